/** @import { Catalogue, Fault } from "../core/types.js" */
import { ApiError } from "../core/api.js";
import { button, fill, h, icon, messageOf } from "../core/dom.js";
import { choice } from "../core/fields.js";
import { counted, number } from "../core/text.js";
import { announce, changes, draft, edited, emptyJob, inTurn, say, startOver } from "./draft.js";
import { chooseFiles } from "./dropping.js";
import { exampleMenu } from "./examples.js";
import { FaultMarks } from "./faults.js";
import { mediaForm } from "./media.js";
import { columnsDialog } from "./pasting.js";
import { editRule } from "./rule-dialog.js";
import { RuleList } from "./rules.js";
import { materialsOf } from "./sending.js";
import { cuttingForm, ordersForm, printingForm, runsForm, spacingForm } from "./settings.js";
import { ItemTable } from "./table.js";
import { jobToolbar } from "./toolbar.js";
import { changeUnit } from "./units.js";

/** @type {(string | [string, string])[]} */
const UNITS = ["mm", "cm", "m", "in", "pt", ["none", "no unit"]];

/** The media and the settings stay, unless they were those of a benchmark or of bars. */
function clear() {
  const { job, command, wishes, shelved } = draft;
  const rest = job.unit === "none" || job.bars ? emptyJob() : { ...job, items: [], rules: undefined, name: undefined };
  startOver({ job: rest, command, wishes, shelved }, [
    job.rules ? "The items and their rules are cleared." : "The items are cleared.",
  ]);
}

/** The whole job, as forms. */
export class JobEditor {
  rules = new RuleList();
  #unit = h("span");
  #totals = h("div", { class: "totals" });
  #forms = h("div", { class: "settings" });
  #materials = h("datalist", { id: "materials" });

  /** @param {Catalogue} catalogue @param {(id: string | undefined) => void} point */
  constructor(catalogue, point) {
    this.table = new ItemTable(point);
    const choose = () => chooseFiles(catalogue);
    const hint = h(
      "span",
      {},
      h("strong", {}, "Drop a cut list, artwork or drawings"),
      "or paste rows, or type them above",
    );
    this.dropZone = button([icon("upload"), hint], choose, "drop-zone");
    const head = h(
      "header",
      {},
      h("h2", {}, "Items"),
      button("Open…", choose),
      button("Paste…", () => columnsDialog("")),
      exampleMenu(catalogue),
      this.#unit,
    );
    const items = h(
      "section",
      {},
      head,
      h("div", { id: "job-notice" }),
      this.table.element,
      this.dropZone,
      this.#totals,
    );
    this.element = h("div", { class: "editor" }, jobToolbar(), items, this.rules.element, this.#forms, this.#materials);
    this.faults = new FaultMarks(this.element, (row) => this.table.reveal(row));
    this.element.addEventListener("input", edited);
    this.table.addEventListener("rows", () => this.faults.apply());
    this.table.addEventListener("choose", () => this.#showTotals());
    changes.addEventListener("replace", () => this.#show());
    changes.addEventListener("edit", (event) => {
      this.faults.forget(event instanceof CustomEvent ? (event.detail ?? undefined) : undefined);
      this.#update();
    });
    this.#show();
    this.#update();
  }

  /** Marks the cells that caused it, and says how many. @param {Fault} fault */
  blame(fault) {
    return this.faults.show(fault);
  }

  /** Until the conversion is done, the numbers are in the old unit, and so it stays on show. @param {string} unit */
  async #changeUnit(unit) {
    const select = this.#unit.querySelector("select");
    if (select) select.value = draft.job.unit;
    await changeUnit(unit).catch((error) => {
      const marked = error instanceof ApiError && this.blame(error.fault) > 0;
      say(
        "error",
        `The unit is still ${draft.job.unit}. ${marked ? "Mend the marked cells first." : messageOf(error)}`,
      );
    });
  }

  #show() {
    const focused = this.element.contains(document.activeElement) && document.activeElement?.ariaLabel;
    const titleOf = (/** @type {Element} */ section) => section.firstElementChild?.textContent;
    const open = new Set([...this.#forms.querySelectorAll("details[open]")].map(titleOf));
    fill(
      this.#unit,
      choice(UNITS, draft.job.unit, (unit) => this.#changeUnit(unit), { "aria-label": "Unit" }),
    );
    fill(this.#forms, mediaForm(), spacingForm(), ordersForm(), printingForm(), cuttingForm(), runsForm());
    for (const section of this.#forms.querySelectorAll("details")) section.open ||= open.has(titleOf(section));
    this.table.show();
    if (focused) {
      const controls = /** @type {HTMLElement[]} */ ([...this.element.querySelectorAll("input, select")]);
      controls.find(({ ariaLabel }) => ariaLabel === focused)?.focus();
    }
  }

  #update() {
    this.dropZone.hidden = draft.job.items.length > 0;
    const { names } = materialsOf(draft.job);
    // What is being typed would suggest itself.
    const typed = document.activeElement instanceof HTMLInputElement && document.activeElement.value.trim();
    fill(this.#materials, ...names.map((value) => value !== typed && h("option", { value })));
    this.rules.show();
    this.#showTotals();
  }

  #showTotals() {
    const { items } = draft.job;
    const chosen = items.filter((item) => this.table.selected.has(item));
    const copies = items.reduce((sum, item) => sum + Number(item.quantity ?? 1), 0);
    const orders = new Set(items.flatMap((item) => item.order ?? [])).size;
    const parts = [
      counted(items.length, "row"),
      copies > items.length && `${number(copies)} copies`,
      orders > 0 && counted(orders, "order"),
    ];
    const remove = () =>
      announce(
        [`Removed ${counted(chosen.length, "row")}.`],
        () => (draft.job.items = items.filter((item) => !this.table.selected.has(item))),
      );
    const rule = () => void editRule(undefined, chosen, () => this.table.select([]));
    this.#totals.hidden = items.length === 0;
    fill(
      this.#totals,
      h(
        "span",
        { class: "muted count" },
        chosen.length > 0 ? `${number(chosen.length)} selected` : parts.filter(Boolean).join(", "),
      ),
      button(chosen.length > 0 ? "Make a rule…" : "Add a rule…", rule, "link"),
      chosen.length > 0
        ? button("Remove them", remove, "link")
        : button("Clear", () => inTurn(clear).then(() => this.dropZone.focus()), "link"),
    );
  }
}
