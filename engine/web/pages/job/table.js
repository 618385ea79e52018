/** @import { DraftItem } from "../core/types.js" */
import { fill, h, iconButton, svg } from "../core/dom.js";
import { checkBox } from "../core/fields.js";
import { number, placesFor } from "../core/text.js";
import { colourOf } from "../drawing/paint.js";
import { boundsOf, ringPath } from "../drawing/scene.js";
import { jobBox } from "./boxes.js";
import { columnsOf, hasTrueSize, mayTurn, setTurning } from "./cells.js";
import { editItem } from "./details.js";
import { draft, edited, replaced } from "./draft.js";
import { idsOf } from "./rows.js";

const PAGE = 50;
const RARE_FIELDS = ["bleed", "overrun", "value", "min_quantity", "at", "back", "scale", "angles"];
/** In letters. A longer name is shortened, but never a number. */
const LONGEST_NAME = 14;

/** @param {DraftItem} item @param {number} index */
function swatch(item, index) {
  const bounds = item.outline ? boundsOf(item.outline.map((vertex) => vertex.map(Number))) : undefined;
  const { x, y, width, height } = bounds ?? { x: 0, y: 0, width: 1, height: 1 };
  const d = item.outline ? [item.outline, ...(item.holes ?? [])].map(ringPath).join("") : "M.15 .15h.7v.7h-.7z";
  const path = svg("path", { d, fill: colourOf(index), "fill-rule": "evenodd", transform: "scale(1 -1)" });
  const viewBox = `${x} ${-y - height} ${width} ${height}`;
  return { bounds, picture: svg("svg", { class: "swatch", viewBox, "aria-hidden": "true" }, path) };
}

/** @param {HTMLInputElement} box */
function fitToText(box) {
  const letters = box.parentElement?.matches(".text") ? Math.min(box.value.length + 2, LONGEST_NAME) : box.value.length;
  box.style.minWidth = `calc(${Math.max(letters, 2)}ch + 16px)`;
}

/**
 * The job's items, a page at a time. The last row is always empty, and typing in it adds an item. It sends `rows` when
 * it shows others, and `choose` when others are selected.
 */
export class ItemTable extends EventTarget {
  /** @type {Set<DraftItem>} */ selected = new Set();
  #head = h("tr");
  #body = h("tbody");
  #pager = h("div", { class: "pager" });
  #first = 0;
  #lastSelected = 0;
  #columns = columnsOf(draft.job);
  /** @type {Map<string, string>} */ #marks = new Map();

  /** @param {(id: string | undefined) => void} point told which item the user is at */
  constructor(point) {
    super();
    this.point = point;
    const grid = h("table", { class: "items", "aria-label": "Items" }, h("thead", {}, this.#head), this.#body);
    this.element = h("div", {}, h("div", { class: "scroller" }, grid), this.#pager);
    this.#body.addEventListener("keydown", (event) => this.#move(event));
    this.#body.addEventListener(
      "input",
      ({ target }) => target instanceof HTMLInputElement && target.type === "text" && fitToText(target),
    );
    for (const name of ["pointerleave", "focusout"]) this.#body.addEventListener(name, () => point(undefined));
  }

  show(first = this.#first) {
    const { items } = draft.job;
    this.#columns = columnsOf(draft.job);
    this.selected = new Set(items.filter((item) => this.selected.has(item)));
    this.#first = Math.max(0, Math.min(first, items.length - (items.length % PAGE)));
    const titles = this.#columns.map(({ title, kind }) => h("th", { scope: "col", class: kind }, title));
    const all = checkBox(
      items.length > 0 && this.selected.size === items.length,
      (on) => this.select(on ? draft.job.items : []),
      {
        "aria-label": "Select all rows",
      },
    );
    fill(this.#head, h("td", { class: "pick" }, all), ...titles, h("td", { class: "tail" }));
    const rows = items.slice(this.#first, this.#first + PAGE).map((item, at) => this.#row(item, this.#first + at));
    fill(this.#body, ...rows, rows.length < PAGE && this.#row({}, items.length));
    this.element.classList.toggle("wide", this.#columns.length > 5);
    this.#showPager();
    this.#applyMarks();
    for (const name of ["rows", "choose"]) this.dispatchEvent(new Event(name));
  }

  /** @param {DraftItem[]} items */
  select(items) {
    this.selected = new Set(items);
    for (const [at, row] of this.#rows.entries()) {
      const box = row.querySelector("input");
      if (box) box.checked = this.selected.has(draft.job.items[this.#first + at]);
    }
    const all = this.#head.querySelector("input");
    if (all) all.checked = items.length > 0 && this.selected.size === draft.job.items.length;
    this.dispatchEvent(new Event("choose"));
  }

  /** Turns to the page of a row, and scrolls to it. @param {number} index */
  reveal(index) {
    if (index < this.#first || index >= this.#first + PAGE) this.show(index - (index % PAGE));
    const row = this.#body.querySelector(`[data-pointer="/items/${index}"]`);
    const scroller = this.#body.closest(".scroller");
    if (!row || !scroller) return undefined;
    // Only the table scrolls: on a tablet the page would take the layout away from under the finger.
    const [inner, outer] = [row.getBoundingClientRect(), scroller.getBoundingClientRect()];
    scroller.scrollTop += Math.min(0, inner.top - outer.top - inner.height) + Math.max(0, inner.bottom - outer.bottom);
    return row;
  }

  /** Returns the box of its name. @param {string | undefined} id */
  highlight(id) {
    this.#body.querySelector(".pointed")?.classList.remove("pointed");
    const index = id === undefined ? -1 : idsOf(draft.job.items).indexOf(id);
    const row = index < 0 ? undefined : this.reveal(index);
    row?.classList.add("pointed");
    return row?.querySelector(/** @type {"input"} */ ("input[type=text]"));
  }

  /** Marks the items in conflict. @param {Map<string, string>} marks what to say of each id */
  mark(marks) {
    if (marks.size === 0 && this.#marks.size === 0) return;
    this.#marks = marks;
    this.#applyMarks();
    const first = idsOf(draft.job.items).findIndex((id) => marks.has(id));
    if (first >= 0) this.reveal(first);
  }

  get #rows() {
    return [...this.#body.querySelectorAll("tr[data-pointer]")];
  }

  #applyMarks() {
    const ids = idsOf(draft.job.items);
    for (const [at, row] of this.#rows.entries()) {
      const mark = this.#marks.get(ids[this.#first + at]);
      row.classList.toggle("conflict", mark !== undefined);
      row.setAttribute("title", mark ?? draft.job.items[this.#first + at]?.file ?? "");
    }
  }

  #showPager() {
    const count = draft.job.items.length;
    this.#pager.hidden = count < PAGE;
    const turn = (/** @type {number} */ pages, /** @type {number} */ at) => {
      this.show(this.#first + pages * PAGE);
      this.#pager.querySelectorAll("button")[at].focus();
    };
    const last = Math.min(count, this.#first + PAGE);
    fill(
      this.#pager,
      iconButton("previous", "Earlier rows", () => turn(-1, 0)),
      this.#first < last ? `${number(this.#first + 1)}–${number(last)} of ${number(count)}` : "New rows",
      iconButton("next", "Later rows", () => turn(1, 1)),
    );
  }

  /** With Shift, all rows since the last one follow. @param {DraftItem} item @param {number} index */
  #selector(item, index) {
    const box = h("input", {
      type: "checkbox",
      checked: this.selected.has(item),
      "aria-label": `Select row ${index + 1}`,
    });
    box.addEventListener("click", ({ shiftKey }) => {
      const other = shiftKey ? this.#lastSelected : index;
      const range = new Set(draft.job.items.slice(Math.min(index, other), Math.max(index, other) + 1));
      this.#lastSelected = index;
      this.select(draft.job.items.filter((one) => (range.has(one) ? box.checked : this.selected.has(one))));
    });
    // Tab goes from cell to cell. From the first of these boxes, the arrows lead to the others.
    box.tabIndex = index % PAGE === 0 ? 0 : -1;
    return box;
  }

  /** @param {DraftItem} item @param {number} index */
  #row(item, index) {
    const pointer = `/items/${index}`;
    const { bounds, picture } = swatch(item, index);
    const fresh = index === draft.job.items.length;
    const placeholders = /** @type {Record<string, string>} */ ({
      id: fresh ? "Add an item" : String(index + 1),
      quantity: "1",
    });
    const cells = this.#columns.map(({ key, label, kind }) => {
      const attributes = { "aria-label": `${label}, row ${index + 1}`, "data-pointer": `${pointer}/${key}` };
      if (key === "rotate")
        return h(
          "td",
          { class: kind },
          checkBox(mayTurn(item), (on) => setTurning(item, on), attributes),
        );
      const fixed = hasTrueSize(item, key);
      const sizes = bounds && { width: bounds.width.toFixed(7), height: bounds.height.toFixed(7) };
      const box = jobBox(fixed && sizes ? sizes : item, key, {
        ...attributes,
        placeholder: placeholders[key],
        readonly: fixed,
      });
      if (fixed)
        box.title = `${number(Number(box.value), placesFor(draft.job.unit))}, as its ${item.file ? "artwork" : "drawing"} measures`;
      const cell = h("td", { class: kind }, box);
      fitToText(box);
      return cell;
    });
    const back = () => this.reveal(index)?.querySelector("button")?.focus();
    const more = iconButton("more", `Details of row ${index + 1}`, () => void editItem(item, index, back));
    more.classList.toggle(
      "set",
      RARE_FIELDS.some((key) => item[key] !== undefined),
    );
    const remove = iconButton("close", `Remove row ${index + 1}`, () => {
      draft.job.items = draft.job.items.filter((other) => other !== item);
      replaced();
      this.reveal(index)
        ?.querySelector(/** @type {"input"} */ ("input[type=text]"))
        ?.focus();
    });
    const row = h(
      "tr",
      { class: fresh && "fresh", "data-pointer": pointer },
      h("td", { class: "pick" }, picture, this.#selector(item, index)),
      ...cells,
      h("td", { class: "tail" }, h("span", { class: "actions" }, more, remove)),
    );
    for (const name of ["pointerenter", "focusin"])
      row.addEventListener(name, () => this.point(idsOf(draft.job.items)[index]));
    if (fresh) row.addEventListener("input", (event) => this.#adopt(row, item, event), { once: true });
    return row;
  }

  /** @param {HTMLElement} row @param {DraftItem} item @param {Event} event */
  #adopt(row, item, event) {
    const count = draft.job.items.push(item);
    row.classList.remove("fresh");
    row.querySelector("input[type=text]")?.setAttribute("placeholder", String(count));
    if (count % PAGE !== 0) this.#body.append(this.#row({}, count));
    this.#showPager();
    edited(event);
  }

  /** The arrows and Enter go up and down, as in a spreadsheet. @param {KeyboardEvent} event */
  #move(event) {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
    const cell = event.target instanceof HTMLInputElement ? event.target.closest("td") : null;
    if (!step || !cell || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    event.preventDefault();
    const index = Number(cell.closest("tr")?.dataset.pointer?.split("/")[2]) + step;
    if (index < 0 || index > draft.job.items.length) return;
    const start = event.key === "Enter" && index === draft.job.items.length;
    const box = this.reveal(index)?.children[start ? 1 : cell.cellIndex].querySelector("input");
    box?.focus();
    box?.select();
  }
}
