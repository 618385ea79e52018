/** @import { DraftItem, DraftRule } from "../core/types.js" */
import { button, fill, h, notify, openDialog } from "../core/dom.js";
import { choice, fieldChoice, grid, labelled, setField } from "../core/fields.js";
import { ruleTitle, someOf } from "../core/text.js";
import { jobBox } from "./boxes.js";
import { announce, draft } from "./draft.js";
import { idsOf, isBlank, listsOf } from "./rows.js";
import { zoneForm } from "./zone.js";

/**
 * What can be asked of some rows: its words, the least number of rows, and the rule for them and the other rows.
 * @type {Record<string, [string, number, (some: string[], others: string[]) => DraftRule]>}
 */
const KINDS = {
  together: ["Keep them in one nest", 1, (items) => ({ kind: "together", items })],
  apart: ["Keep them apart from each other", 2, (some) => ({ kind: "apart", groups: some.map((id) => [id]) })],
  alone: ["Keep them apart from the other rows", 1, (some, others) => ({ kind: "apart", groups: [some, others] })],
  first: ["Make them before the other rows", 1, (first, then) => ({ kind: "before", first, then })],
  last: ["Make them after the other rows", 1, (then, first) => ({ kind: "before", first, then })],
  zone: ["Keep them within a zone", 1, (items) => ({ kind: "zone", items })],
  same_turn: ["Turn them all the same way", 1, (items) => ({ kind: "same_turn", items })],
  row: ["Lay them in a row, as they are listed", 2, (items) => ({ kind: "row", items, axis: "x" })],
  one_setup: ["Print them from one set-up", 1, (items) => ({ kind: "one_setup", items })],
  most_designs: ["Limit the designs in a nest", 0, () => ({ kind: "most_designs", count: "2" })],
  smt: ["A term of your own, in SMT-LIB", 0, () => ({ kind: "smt" })],
};

/** @param {DraftRule} rule */
function settingsOf(rule) {
  const term = h(
    "textarea",
    { rows: 4, spellcheck: "false", placeholder: '(<= (y "door") 500)' },
    String(rule.term ?? ""),
  );
  term.addEventListener("input", () => setField(rule, "term", term.value));
  /** @type {Record<string, () => HTMLElement>} */
  const fields = {
    together: () => labelled("Within a length of", jobBox(rule, "within", { placeholder: "any" })),
    row: () =>
      labelled(
        "Along",
        fieldChoice(rule, "axis", [
          ["x", "The width"],
          ["y", "The height"],
        ]),
      ),
    most_designs: () => labelled("At most", jobBox(rule, "count")),
  };
  const lists = listsOf(rule).map((ids) => someOf(ids, 6));
  return [
    lists.length > 0 && h("p", { class: "muted" }, someOf(lists, 6, rule.kind === "before" ? " — before — " : " | ")),
    rule.kind === "zone" && zoneForm(rule),
    rule.kind === "smt" && labelled("Term", term),
    grid(fields[rule.kind]?.(), labelled("Name of the rule", jobBox(rule, "name", { placeholder: "none" }))),
  ];
}

/** @param {DraftRule} rule */
function whatIsMissing(rule) {
  const sides = ["left", "right", "bottom", "top"].some((side) => rule[side] !== undefined);
  if (rule.kind === "zone" && !sides) return "Drag over the medium to draw the zone, or type its edges.";
  if (rule.kind === "smt" && !rule.term) return "Write the term.";
  return rule.kind === "most_designs" && !rule.count ? "Give a number." : undefined;
}

/**
 * @param {number | undefined} index of the rule to change; nothing for a new one
 * @param {DraftItem[]} chosen the rows for a new one; none stands for all
 * @param {() => void} [made]
 */
export function editRule(index, chosen, made) {
  const { items, rules = [] } = draft.job;
  const ids = idsOf(items);
  const picked = new Set(chosen.length > 0 ? chosen : items);
  const [some, others] = [true, false].map((on) =>
    ids.filter((_, at) => picked.has(items[at]) === on && !isBlank(items[at])),
  );
  const offered = Object.entries(KINDS).filter(
    ([, [, least, make]]) => some.length >= least && listsOf(make(some, others)).every((list) => list.length > 0),
  );
  let rule = index === undefined ? offered[0][1][2](some, others) : structuredClone(rules[index]);
  const [settings, notice] = [h("div", { class: "stack" }, ...settingsOf(rule)), h("div")];
  const choose = (/** @type {string} */ kind) => {
    rule = { ...KINDS[kind][2](some, others), name: rule.name };
    fill(settings, ...settingsOf(rule));
  };
  const accept = () => {
    const missing = whatIsMissing(rule);
    if (missing) return notify(notice, "error", missing);
    dialog.close();
    announce([index === undefined ? "Added the rule." : "Changed the rule."], () => {
      draft.job.rules =
        index === undefined ? [...rules, rule] : rules.map((other, at) => (at === index ? rule : other));
    });
    return made?.();
  };
  const kinds = choice(
    offered.map(([kind, [words]]) => [kind, words]),
    "",
    choose,
  );
  const dialog = openDialog(
    index !== undefined
      ? ruleTitle(rule.name, index)
      : chosen.length > 0
        ? "A rule for the selected rows"
        : "A rule for all rows",
    index === undefined &&
      chosen.length === 0 &&
      h("p", { class: "muted" }, "For a rule about some rows, tick them in the table first."),
    index === undefined && labelled("Rule", kinds),
    settings,
    notice,
    h("footer", {}, button(index === undefined ? "Add the rule" : "Change the rule", accept, "primary")),
  );
  dialog.classList.add("of-job");
}
