// The forms for all of a job but its items, media and rules. A section is shut until it holds something.

/** @import { Fields } from "../core/types.js" */
/** @import { Child } from "../core/dom.js" */
import { h } from "../core/dom.js";
import { checkBox, choice, fieldChoice, fieldSwitch, grid, labelled } from "../core/fields.js";
import { titled } from "../core/text.js";
import { jobFields } from "./boxes.js";
import { announce, draft, replaced } from "./draft.js";
import { setSides } from "./sides.js";

/** @type {Record<string, string[]>} */
const SIDES = { gap: ["x", "y"], margin: ["left", "right", "bottom", "top"] };

/** @param {string} title @param {unknown[]} values @param {Child[]} children */
function section(title, values, ...children) {
  return h("details", { class: "section", open: values.some(Boolean) }, h("summary", {}, title), ...children);
}

/** @param {string} key @param {string} help */
function spacingFields(key, help) {
  const value = draft.job[key];
  if (typeof value !== "object") return jobFields(draft.job, "", [[key, titled(key), "0", help]]);
  const fields = SIDES[key].map((side) => [side, `${titled(key)} ${side}`, "0", help]);
  return jobFields(/** @type {Fields} */ (value), `/${key}`, fields);
}

/** Where the sides differed, the widest stays. @param {boolean} apart */
function setSidesApart(apart) {
  const { job } = draft;
  const lost = [];
  for (const [key, sides] of Object.entries(SIDES)) {
    const value = job[key];
    if (apart && typeof value !== "object") job[key] = Object.fromEntries(sides.map((side) => [side, value]));
    if (apart || typeof value !== "object") continue;
    const all = sides.map((side) => /** @type {Fields} */ (value)[side]);
    job[key] = all.reduce((widest, one) =>
      parseFloat(String(one ?? 0)) > parseFloat(String(widest ?? 0)) ? one : widest,
    );
    if (new Set(all).size > 1)
      lost.push(`The ${key} is now ${job[key] ?? 0} on all sides; Undo brings back the others.`);
  }
  if (lost.length > 0) announce(lost, () => {});
  else replaced();
}

export function spacingForm() {
  const apart = Object.keys(SIDES).some((key) => typeof draft.job[key] === "object");
  const fields = grid(
    ...spacingFields("gap", "The least distance between two items"),
    ...spacingFields("margin", "Kept clear at the edge"),
    ...jobFields(draft.job, "", [["bleed", "Bleed", "0", "Added on all sides of each item"]]),
  );
  return h(
    "section",
    {},
    h("header", {}, h("h2", {}, "Spacing"), labelled("Per side", checkBox(apart, setSidesApart))),
    fields,
  );
}

export function ordersForm() {
  const { job, wishes } = draft;
  const has = (/** @type {string} */ key) => job.items.some((item) => item[key] !== undefined);
  const wished = [wishes.orders, wishes["by-due"]].some(Boolean);
  if (!has("order") && !has("due") && !wished) return undefined;
  const keep = fieldChoice(wishes, "orders", [
    ["", "Mixed, for the least material"],
    ["apart", "No nest holds two orders"],
    ["together", "Each order in one nest"],
    ["in-turn", "One after the other"],
  ]);
  const unclear = job.items.some(({ due }) => /^\d{1,2}[/.-]\d{1,2}\b/.test(String(due)));
  const dates = fieldChoice(wishes, "dates", [
    ["", "As they show"],
    ["dmy", "Day first"],
    ["mdy", "Month first"],
  ]);
  return section(
    "Orders",
    [true],
    grid(labelled("Orders", keep), unclear && labelled("Dates", dates)),
    labelled("Urgent work first, by the column Due", fieldSwitch(wishes, "by-due")),
  );
}

export function printingForm() {
  const { job, wishes } = draft;
  if (job.bars) return undefined;
  const edge = String(job.duplex ?? (job.items.some(({ back }) => back) ? "long-edge" : ""));
  const sides = choice(
    [
      ["", "No"],
      ["long-edge", "Turn on the long edge"],
      ["short-edge", "Turn on the short edge"],
    ],
    edge,
    setSides,
  );
  const tile = ["tile", "Panel overlap", "no panels", "Cuts what fits no medium into panels that overlap by so much"];
  return section(
    "Printing",
    [edge, wishes.tile, job.make_bleed, job.centre],
    grid(
      labelled("Two sides", sides, "Pages 1 and 2 of a file are front and back"),
      ...jobFields(wishes, "/wishes", [tile]),
    ),
    labelled("Mirror the edges of artwork that lacks bleed", fieldSwitch(job, "make_bleed")),
    labelled("Centre the layout", fieldSwitch(job, "centre")),
  );
}

/** Both sides of the least offcut, of which one stands for both. */
function offcutFields() {
  const { job } = draft;
  const size = /** @type {Fields} */ ({ .../** @type {Fields} */ (job.min_offcut) });
  const help = "Waste of at least this size is listed, and can be saved as stock";
  const sides = job.bars
    ? [["height", "Least offcut", "none", help]]
    : [
        ["width", "Least offcut", "none", help],
        ["height", "by", "the same", help],
      ];
  const fields = jobFields(size, "/min_offcut", sides);
  const take = () => {
    const { width = size.height, height = size.width } = size;
    job.min_offcut = height === undefined ? undefined : { width: job.bars ? "1" : width, height };
  };
  for (const field of fields) field.addEventListener("input", take);
  return fields;
}

export function cuttingForm() {
  const { job } = draft;
  const guillotine = checkBox(job.guillotine === true, (on) => {
    job.guillotine = on || undefined;
    replaced();
  });
  const first = fieldChoice(job, "first_cut", [
    ["", "Either way"],
    ["vertical", "Along the height"],
    ["horizontal", "Along the width"],
  ]);
  const [stages, kerf] = jobFields(job, "", [
    ["stages", "Most stages", "any", "Rounds of parallel guillotine cuts"],
    ["kerf", "Blade", "the gap", "What the blade takes; 0 for a knife"],
  ]);
  return section(
    "Cutting",
    [job.guillotine, job.kerf, job.min_offcut, job.bars],
    !job.bars && labelled("Guillotine: only edge-to-edge cuts", guillotine),
    job.guillotine === true && grid(stages, labelled("First cut", first)),
    grid(kerf, ...offcutFields()),
  );
}

export function runsForm() {
  const fields = [
    ["sheets", "Sheets to use", "1", "How many sheets or nests Check fit and Fill may use"],
    ["overrun", "Overrun, %", "0", "Extra copies that are allowed, in per cent of each quantity, or “any”"],
    ["max_setups", "Most set-ups", "any", "The most distinct nests, such as plates or dies"],
    ["setup_cost", "Set-up cost", "automatic", "What a distinct nest costs, in sheets or length"],
    ["slack", "Slack, %", "automatic", "How much more material a print run may take for a plainer plan"],
    ["max_strip_height", "Highest strip", "automatic", "The highest strip of a print run"],
  ];
  return section(
    "Quantities and set-ups",
    fields.map(([key]) => draft.job[key]),
    grid(...jobFields(draft.job, "", fields)),
  );
}
