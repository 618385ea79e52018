// What a run has found, in figures and words.

/** @import { Result, Tally } from "../core/types.js" */
/** @import { Run } from "../core/run.js" */
import { button, h, table } from "../core/dom.js";
import { counted, duration, number, percent, stripName, titled, usedLength, withUnit } from "../core/text.js";
import { nestTitle } from "../drawing/scene.js";

/** @param {Result | undefined} result */
export function hasLayout(result) {
  return result?.status === "optimal" || result?.status === "feasible";
}

/** What the viewer can show of a run. @param {Run | undefined} run */
export function drawable(run) {
  return run?.result?.status === "unknown" ? undefined : run?.result;
}

/** The state in a word or two, and its tone. @param {Run} run @returns {[string, string]} */
export function verdict({ over, waiting, stopping, fault, result }) {
  if (!over) return [stopping ? "Stopping" : waiting ? "Waiting its turn" : "Searching", "busy"];
  if (fault) return ["Failed", "bad"];
  if (!result) return ["Cancelled", "plain"];
  if (result.status === "infeasible") return ["Does not fit", "bad"];
  if (result.status === "unknown") return ["No answer", "plain"];
  if (result.command === "fit") return ["It fits", "good"];
  if (result.status === "optimal") return ["Optimal", "good"];
  return [result.stopped === "interrupt" ? "Stopped: best so far" : "Best found", "plain"];
}

/** Keeps a live region up to date without making a screen reader repeat it. @param {HTMLElement} pill @param {Run} run */
export function showVerdict(pill, run) {
  const [text, tone] = verdict(run);
  if (pill.textContent !== text) pill.textContent = text;
  pill.className = `pill ${tone}`;
}

/** @param {string} label @param {string} value @param {string} [help] */
export function figure(label, value, help) {
  return h("div", { title: help }, h("dt", {}, label), h("dd", {}, value));
}

/** @param {Result["job"]} job @param {string} name @param {number} value */
function objectiveFigure({ unit, media }, name, value) {
  if (name === "length") return figure("Length", usedLength(value, unit));
  // Without any prices, the cost of several media is their area.
  if (name !== "cost" || media.some(({ cost }) => cost !== undefined)) return figure(titled(name), number(value, 2));
  if (unit === "mm") return figure("Area", `${number(value / 1e6, 3)} m²`);
  return figure("Area", number(value, 3) + (unit === "none" ? "" : ` ${unit}²`));
}

/** @param {Run} run */
export function figures({ result, seconds }) {
  const time = figure("Time", duration(seconds));
  if (!result || !hasLayout(result)) return [time];
  const coverage = figure("Coverage", percent(result.coverage ?? 0), "The share of the material that items cover");
  if (!result.objective) return [coverage, time];
  const { name, value, bound } = result.objective;
  // Rounded up, as it is a promise.
  const share = Math.ceil((1000 * Math.abs(value - bound)) / (bound || value)) / 1000;
  const distance = value === bound ? "0%" : percent(share);
  return [
    objectiveFigure(result.job, name, value),
    coverage,
    figure("From the bound", distance, `It is proved that no layout is better than ${number(bound)}`),
    time,
  ];
}

/** @param {Tally[]} tallies */
function listed(tallies) {
  const MOST = 30;
  const names = tallies.slice(0, MOST).map(({ item, quantity }) => `${number(quantity)}\u00a0×\u00a0${item}`);
  return names.join(", ") + (tallies.length > MOST ? ` and ${number(tallies.length - MOST)} more` : "");
}

/** @param {{ item: string }[]} placements */
function contents(placements) {
  /** @type {Map<string, number>} */ const counts = new Map();
  for (const { item } of placements) counts.set(item, (counts.get(item) ?? 0) + 1);
  return listed([...counts].map(([item, quantity]) => ({ item, quantity })));
}

/** The sentences that go with a finished run. @param {Run} run */
export function explanation({ fault, headline, result }) {
  if (fault) return [h("p", { class: "error-text", role: "alert" }, fault.message)];
  /** @param {string} label @param {Tally[]} [tallies] */
  const line = (label, tallies = []) => tallies.length > 0 && h("p", {}, h("strong", {}, label), listed(tallies));
  const remedies = result?.remedies ?? [];
  return [
    h("p", { class: "headline" }, headline),
    line("These alone cannot fit: ", result?.conflict),
    line("Left out: ", result?.unplaced),
    line("Extra copies: ", result?.extra),
    remedies.length > 0 && h("p", {}, h("strong", {}, "Each of these would make it fit:")),
    remedies.length > 0 && h("ul", {}, ...remedies.map((remedy) => h("li", {}, remedy))),
  ];
}

/** The strips and the nests to make. @param {Result} result @param {(nest: number) => void} show */
export function ticket(result, show) {
  const MOST = 200;
  const { nests, strips, job } = result;
  if (nests.length < 2 && !strips) return undefined;
  const stripRows = strips?.map((strip, index) => [
    stripName(index),
    withUnit(strip.height, job.unit),
    number(strip.count),
    contents(strip.placements),
  ]);
  const nestRows = nests
    .slice(0, MOST)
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
    nests.length > MOST && h("p", { class: "muted" }, "The job ticket lists the rest."),
  );
}
