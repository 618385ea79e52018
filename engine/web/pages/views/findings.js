// The sentences and tables that go with a finished run.

/** @import { Edit, Result, Tally } from "../core/types.js" */
/** @import { Run } from "../core/run.js" */
import { button, h, table } from "../core/dom.js";
import { counted, number, placesFor, someOf, stripName, usedLength, withUnit } from "../core/text.js";
import { inPageWords } from "../core/wording.js";
import { nestTitle } from "../drawing/scene.js";
import { tradePlot } from "../drawing/trade.js";
import { copiesMade, distance, hasLayout, objectiveText } from "./outcome.js";

/**
 * What the user can do from here, if the run is of the current job. `remedy` gives nothing for one that it cannot apply.
 * @typedef {{ remedy?: (edits: Edit[]) => (() => unknown) | undefined, limitSetups?: (setups: number) => unknown }} Actions
 */

const MOST_ROWS = 200;

/** @param {Tally[]} tallies */
function listed(tallies) {
  return someOf(
    tallies.map(({ item, quantity }) => `${number(quantity)}\u00a0×\u00a0${item}`),
    30,
  );
}

/** @param {{ item: string }[]} placements */
function contents(placements) {
  /** @type {Map<string, number>} */ const counts = new Map();
  for (const { item } of placements) counts.set(item, (counts.get(item) ?? 0) + 1);
  return listed([...counts].map(([item, quantity]) => ({ item, quantity })));
}

/** @param {string} title @param {string[]} titles @param {string[][]} rows @param {boolean} [open] */
function list(title, titles, rows, open = rows.length <= 12) {
  const rest = rows.length > MOST_ROWS && h("p", { class: "muted" }, "The job ticket lists the rest.");
  return h("details", { open }, h("summary", {}, title), table(titles, rows.slice(0, MOST_ROWS)), rest);
}

/** What was ordered and what is made, for a print run, a fill, and wherever there are extra copies. @param {Result} result */
function designs(result) {
  const { job, command, extra = [] } = result;
  const made = copiesMade(result);
  const filled = command === "fill";
  if (!filled && command !== "strips" && extra.length === 0) return undefined;
  const rows = job.items.map(({ id, quantity }) => {
    const count = made.get(id) ?? 0;
    const difference = Math.abs(count - Number(quantity));
    return [
      id,
      quantity === "any" ? quantity : number(quantity),
      number(count),
      difference > 0 ? number(difference) : "",
    ];
  });
  const title = filled
    ? "The count of each design"
    : `Ordered and made${extra.length > 0 ? `, with extra copies of ${counted(extra.length, "design")}` : ""}`;
  return list(
    title,
    filled ? ["Design", "At most", "Placed", "Left out"] : ["Design", "Ordered", "Made", "Extra"],
    rows,
  );
}

/** @param {Result} result */
function orders({ job, nests }) {
  const items = new Map(job.items.map((item) => [item.id, item]));
  /** @type {Map<string, { dues: Set<string>, places: Set<string> }>} */ const all = new Map();
  for (const [index, { placements }] of nests.entries()) {
    for (const { order, due } of placements.flatMap(({ item }) => items.get(item) ?? [])) {
      if (order === undefined) continue;
      const entry = all.get(order) ?? { dues: new Set(), places: new Set() };
      all.set(order, entry);
      entry.places.add(String(index + 1));
      if (due) entry.dues.add(due);
    }
  }
  const rows = [...all].map(([order, { dues, places }]) => [order, someOf([...dues], 3), someOf([...places], 20)]);
  return (
    rows.length > 0 &&
    list(counted(rows.length, "order"), ["Order", "Due", job.media[0].kind === "roll" ? "Nests" : "Sheets"], rows)
  );
}

/** @param {Result} result */
function offcuts(result) {
  const { job, nests } = result;
  const shown = (/** @type {number} */ side) => number(side, placesFor(job.unit));
  const rows = nests.flatMap((nest, index) =>
    (nest.offcuts ?? []).map(({ width, height }) => [
      job.bars ? shown(height) : `${shown(width)} × ${shown(height)}`,
      nestTitle(result, nest, index),
    ]),
  );
  if (rows.length === 0) return job.min_offcut && h("p", { class: "muted" }, "No offcut of that size is left.");
  return list(`${counted(rows.length, "offcut")}, which Download saves as stock`, ["Size", "From"], rows);
}

/** The least material for each number of set-ups, if that was asked. @param {Result} result @param {Actions} actions */
function setupTrade({ job, trade, nests }, { limitSetups }) {
  if (!trade) return undefined;
  const name = job.media.length > 1 ? "cost" : job.media[0].kind === "roll" ? "length" : "sheets";
  const amount = (/** @type {number | undefined} */ value) =>
    value === undefined ? "" : objectiveText(job, name, value)[1];
  const rows = trade.map(({ setups, status, value, bound = 0, total }, index) => {
    const before = trade[index - 1]?.value;
    const lacking = status === "infeasible" ? "impossible" : "no layout found, and none ruled out";
    return [
      number(setups),
      amount(value),
      amount(before === undefined || value === undefined ? undefined : before - value),
      ...(job.setup_cost ? [amount(total)] : []),
      value === undefined
        ? lacking
        : value === bound
          ? "least material, proved"
          : `at most ${distance(value, bound)} above the least material`,
    ];
  });
  const titles = ["Set-ups", objectiveText(job, name, 0)[0], "Saving", ...(job.setup_cost ? ["Total"] : [])];
  const points = trade.flatMap(({ setups, value }) =>
    value === undefined ? [] : { setups, value, text: amount(value), current: setups === nests.length },
  );
  return h(
    "details",
    { open: true },
    h("summary", {}, "The least material with up to so many set-ups"),
    h(
      "div",
      { class: "tables" },
      points.length > 0 && tradePlot(points, limitSetups),
      table([...titles, "What is known"], rows),
    ),
  );
}

/** @param {Result} result @param {Actions} actions */
function remedyList({ remedies = [], remedy_edits: edits = [] }, { remedy }) {
  if (remedies.length === 0) return [];
  const entries = remedies.map((text, at) => {
    const apply = remedy?.(edits[at] ?? []);
    const link = apply && Object.assign(button("Apply", apply, "link"), { ariaLabel: `Apply: ${inPageWords(text)}` });
    return h("li", {}, inPageWords(text), " ", link);
  });
  return [h("p", {}, h("strong", {}, "Each of these would make it fit:")), h("ul", {}, ...entries)];
}

/** @param {Run} run @param {Actions} [actions] */
export function explanation({ fault, headline, result, status, abandoned }, actions = {}) {
  if (fault) return [h("p", { class: "error-text", role: "alert" }, inPageWords(fault.message))];
  const notes = [
    ...(abandoned ? ["the server was started again, or dropped the job, before the search had ended"] : []),
    ...(status.notes ?? []),
  ];
  const conflict = result?.conflict ?? [];
  return [
    h("p", { class: "headline" }, inPageWords(headline)),
    ...notes.map((note) => h("p", { class: "muted" }, `Note: ${inPageWords(note)}.`)),
    conflict.length > 0 && h("p", {}, h("strong", {}, "These alone cannot fit: "), listed(conflict)),
    ...(result ? [...remedyList(result, actions), setupTrade(result, actions)] : []),
    ...(result && hasLayout(result) ? [designs(result), orders(result), offcuts(result)] : []),
  ];
}

/** The strips and the nests to make. @param {Result} result @param {(nest: number) => void} show */
export function ticket(result, show) {
  const { nests, strips, job } = result;
  if (nests.length < 2 && !strips) return undefined;
  // Among outlines, a height is worked out to the millionth.
  const heightText = job.items.some(({ outline }) => outline) ? usedLength : withUnit;
  const stripRows = strips?.map((strip, index) => [
    stripName(index),
    heightText(strip.height, job.unit),
    number(strip.count),
    contents(strip.placements),
  ]);
  const nestRows = nests
    .slice(0, MOST_ROWS)
    .map((nest, index) => [
      button(nestTitle(result, { ...nest, repeat: 1 }, index), () => show(index), "link"),
      number(nest.repeat),
      contents(nest.strips?.map(({ strip }) => ({ item: stripName(strip) })) ?? nest.placements),
    ]);
  const title = [strips && counted(strips.length, "strip"), counted(nests.length, "distinct nest")].filter(Boolean);
  return h(
    "details",
    { open: strips !== undefined },
    h("summary", {}, title.join(" in ")),
    h(
      "div",
      { class: "tables" },
      stripRows && table(["Strip", "Height", "Times", "Items"], stripRows),
      table(["Nest", "Times", strips ? "Strips" : "Items"], nestRows),
    ),
    nests.length > MOST_ROWS && h("p", { class: "muted" }, "The job ticket lists the rest."),
  );
}
