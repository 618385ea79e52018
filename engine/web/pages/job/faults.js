/** @import { Fault } from "../core/types.js" */
import { h } from "../core/dom.js";
import { inPageWords, labelOf } from "../core/wording.js";

/** Marks every cell that the server has refused, and says why beside the one that has the focus. */
export class FaultMarks {
  /** @type {Fault[]} */ #faults = [];
  /** @type {Map<Element, Fault>} */ #marked = new Map();

  /** @param {HTMLElement} root @param {(row: number) => unknown} reveal */
  constructor(root, reveal) {
    this.root = root;
    this.reveal = reveal;
    root.addEventListener("focusin", ({ target }) => target instanceof HTMLElement && this.#explain(target));
  }

  /** Says how many there are, if the first has a place on the page. @param {Fault} fault */
  show(fault) {
    const { faults = [], path } = fault;
    this.#faults = path && !faults.some((other) => other.path === path) ? [fault, ...faults] : faults;
    const [, list, index] = this.#faults[0]?.path?.split("/") ?? [];
    if (list === "items" && index !== undefined) this.reveal(Number(index));
    this.apply();
    const place = this.#faults.length > 0 ? this.#placeOf(this.#faults[0]) : undefined;
    if (!place) return 0;
    place.closest("details")?.setAttribute("open", "");
    this.#explain(place);
    (place.querySelector("button") ?? place).focus();
    this.root.querySelector("#complaint")?.scrollIntoView({ block: "nearest" });
    return this.#faults.length;
  }

  /** Typing mends one cell. Any other change may have moved them all. @param {Element | undefined} box */
  forget(box) {
    this.#faults = box ? this.#faults.filter((fault) => fault !== this.#marked.get(box)) : [];
    this.apply();
  }

  /** For cells that have just come into view too. */
  apply() {
    this.root.querySelector(".complaint")?.remove();
    for (const place of this.#marked.keys()) place.ariaInvalid = null;
    this.#marked.clear();
    for (const fault of this.#faults) {
      const place = this.#placeOf(fault);
      if (!place || this.#marked.has(place)) continue;
      place.ariaInvalid = "true";
      this.#marked.set(place, fault);
    }
  }

  /** The control that is nearest to the fault's path. @param {Fault} fault */
  #placeOf({ path = "" }) {
    const steps = path.split("/");
    const least = steps[1] === "items" ? 3 : 2;
    for (let count = steps.length; count >= least; --count) {
      const at = CSS.escape(steps.slice(0, count).join("/"));
      const place =
        this.root.querySelector(`[data-pointer="${at}"]`) ?? this.root.querySelector(`[data-pointer^="${at}/"]`);
      if (place instanceof HTMLElement) return place;
    }
    return undefined;
  }

  /** @param {HTMLElement} place */
  #explain(place) {
    const fault = this.#marked.get(place);
    if (!fault) return;
    this.root.querySelector(".complaint")?.remove();
    // The steps of the path that the marked place does not show are named, but for indexes, which count from 0.
    const unseen = fault.path?.split("/").slice(place.dataset.pointer?.split("/").length) ?? [];
    const words = [...unseen.filter((step) => Number.isNaN(Number(step))).map(labelOf), inPageWords(fault.cause ?? "")];
    const complaint = h("p", { id: "complaint", role: "alert" }, words.join(": "));
    const row = place.closest("tr");
    if (row) row.after(h("tr", { class: "complaint" }, h("td", { colspan: row.cells.length }, complaint)));
    else (place.closest(".row, .fields") ?? place).after(h("div", { class: "complaint" }, complaint));
    place.setAttribute("aria-describedby", "complaint");
  }
}
