/** @import { DraftRule } from "../core/types.js" */
import { fill, h, iconButton } from "../core/dom.js";
import { counted, placesFor, rounded, ruleTitle, someOf } from "../core/text.js";
import { announce, draft } from "./draft.js";
import { listsOf } from "./rows.js";
import { editRule } from "./rule-dialog.js";

const MOST_RULES = 100;
const MOST_IDS = 4;
const SETTINGS = ["within", "left", "right", "bottom", "top", "axis", "count", "term"];

/** @param {DraftRule} rule */
function summaryOf(rule) {
  const lists = listsOf(rule).map((ids) => someOf(ids, MOST_IDS));
  const shown = (/** @type {string} */ key) => rounded(String(rule[key]).slice(0, 200), placesFor(draft.job.unit));
  const settings = SETTINGS.filter((key) => rule[key] !== undefined).map((key) => `${key} ${shown(key)}`);
  return `${rule.kind.replace("_", " ")}: ${[someOf(lists, MOST_IDS, " | "), ...settings].filter(Boolean).join("; ")}`;
}

/** The job's rules, with those marked that clash. */
export class RuleList {
  element = h("section", { class: "rules" });
  /** @type {number[]} */ #clashing = [];

  /** @param {number[]} indexes */
  mark(indexes) {
    if (indexes.join() === this.#clashing.join()) return;
    this.#clashing = indexes;
    this.show();
    this.element.querySelector(".conflict")?.scrollIntoView({ block: "nearest" });
  }

  show() {
    const rules = draft.job.rules ?? [];
    const rows = rules.flatMap((rule, index) =>
      index < MOST_RULES || this.#clashing.includes(index) ? this.#row(rule, index) : [],
    );
    this.element.hidden = rules.length === 0;
    if (rules.length === 0) return fill(this.element);
    return fill(
      this.element,
      h("header", {}, h("h2", {}, "Rules")),
      h("div", { "data-pointer": "/rules" }, ...rows),
      rules.length > rows.length &&
        h("p", { class: "muted" }, `And ${counted(rules.length - rows.length, "more rule")}.`),
    );
  }

  /** @param {DraftRule} rule @param {number} index */
  #row(rule, index) {
    const title = ruleTitle(rule.name, index);
    const clashes = this.#clashing.includes(index);
    const remove = () => announce([`Removed ${title}.`], () => draft.job.rules?.splice(index, 1));
    return h(
      "div",
      { class: `row entry${clashes ? " conflict" : ""}`, "data-pointer": `/rules/${index}` },
      h("span", {}, h("strong", {}, title), ` ${summaryOf(rule)}`),
      clashes && h("span", { class: "pill bad" }, "Clashes"),
      iconButton("more", `Edit ${title}`, () => void editRule(index, [])),
      iconButton("close", `Remove ${title}`, remove),
    );
  }
}
