// What a run has found, in a word and a few figures.

/** @import { Result } from "../core/types.js" */
/** @import { Run } from "../core/run.js" */
import { h } from "../core/dom.js";
import { duration, money, number, percent, someOf, titled, usedLength } from "../core/text.js";

/** @param {Result | undefined} result */
export function hasLayout(result) {
  return result?.status === "optimal" || result?.status === "feasible";
}

/** What the viewer can show of a run. @param {Run | undefined} run */
export function drawable(run) {
  const result = run?.result;
  return result?.status === "infeasible" || result?.nests.length ? result : undefined;
}

/** Where set-ups have a cost, it is the total that is made least. @param {Result} result */
function pricedTotal({ job, total }) {
  return job.setup_cost ? total : undefined;
}

/** How many copies of each item are made. @param {Result} result */
export function copiesMade({ nests }) {
  /** @type {Map<string, number>} */ const counts = new Map();
  for (const { placements, repeat } of nests)
    for (const { item } of placements) counts.set(item, (counts.get(item) ?? 0) + repeat);
  return counts;
}

/** The state in a word or two, and its tone. @param {Run} run @returns {[string, string]} */
function verdict({ over, waiting, stopping, reconnecting, abandoned, fault, result }) {
  if (reconnecting) return ["Reconnecting", "busy"];
  if (!over) return [stopping ? "Stopping" : waiting ? "Waiting its turn" : "Searching", "busy"];
  if (fault) return ["Failed", "bad"];
  if (!result) return [abandoned ? "Interrupted" : "Cancelled", "plain"];
  if (result.status === "infeasible") return ["Does not fit", "bad"];
  if (result.status === "unknown") return ["No answer", "plain"];
  if (result.nests.every(({ placements }) => placements.length === 0)) {
    return result.status === "optimal" ? ["Nothing fits", "bad"] : ["Nothing placed", "plain"];
  }
  if (result.command === "fit") return ["It fits", "good"];
  const total = pricedTotal(result);
  if (total ? total.value === total.bound : result.status === "optimal") return ["Optimal", "good"];
  return [result.stopped === "interrupt" ? "Stopped: best so far" : "Best found", "plain"];
}

/** Keeps a live region up to date without making a screen reader repeat it. @param {HTMLElement} pill @param {Run} run @param {boolean} stale */
export function showVerdict(pill, run, stale) {
  const [text, tone] = stale ? ["Out of date", "warn"] : verdict(run);
  if (pill.textContent !== text) pill.textContent = text;
  pill.className = `pill ${tone}`;
}

/** Whether a finished run has a layout, and a better one than another run of the same job. @param {Run} run @param {Run} other */
export function isBetter({ result, origin }, { result: rival, origin: { key } }) {
  if (key !== origin.key || !result || !hasLayout(result)) return false;
  if (!rival || !hasLayout(rival)) return true;
  const [own = 0, others = 0] = [result, rival].map((one) => (pricedTotal(one) ?? one.objective)?.value);
  return result.command === "fill" ? own > others : own < others;
}

/** @param {string} label @param {string} value @param {string} [help] */
export function figure(label, value, help) {
  return h("div", { title: help }, h("dt", {}, label), h("dd", {}, value));
}

/** The objective's title, and an amount of it. @param {Result["job"]} job @param {string} name @param {number} value */
export function objectiveText({ unit, media, bars }, name, value) {
  if (name === "sheets" && bars) return ["Bars", number(value)];
  if (name === "length") return ["Length", usedLength(value, unit)];
  if (name !== "cost") return [titled(name), number(value, 2)];
  // Without any prices but those of free offcuts, the cost of several media is their area.
  if (media.some(({ cost }) => cost) || media.every(({ cost }) => cost === 0)) return ["Cost", money(value)];
  if (bars) return ["Length", usedLength(value, unit)];
  if (unit === "mm") return ["Area", `${number(value / 1e6, 3)} m²`];
  return ["Area", number(value, 3) + (unit === "none" ? "" : ` ${unit}²`)];
}

/** Rounded up, as it is a promise. @param {number} value @param {number} bound */
export function distance(value, bound) {
  return value === bound ? "0%" : percent(Math.ceil((1000 * Math.abs(value - bound)) / (bound || value)) / 1000);
}

/** A fill is about how many there are of each design. @param {Result} result */
function fillFigures(result) {
  const MOST = 4;
  const counts = [...copiesMade(result)];
  const copies = counts.reduce((sum, [, count]) => sum + count, 0);
  if (counts.length > 0 && counts.length <= MOST)
    return counts.map(([id, count]) => figure(id, number(count), "The copies that are placed"));
  return [
    figure(
      "Copies",
      number(copies),
      someOf(
        counts.map(([id, count]) => `${count} × ${id}`),
        30,
      ),
    ),
  ];
}

/** @param {Run} run */
export function figures({ result, seconds }) {
  const time = figure("Time", duration(seconds));
  if (!result || !hasLayout(result)) return [time];
  const coverage = figure("Coverage", percent(result.coverage ?? 0), "The share of the material that items cover");
  if (!result.objective) return [coverage, time];
  const { job, objective, nests } = result;
  const total = pricedTotal(result);
  const { value, bound } = total ?? objective;
  const [title, amount] = objectiveText(job, objective.name, objective.value);
  const proof = total ? "no total is below" : "no layout is better than";
  return [
    ...(result.command === "fill" ? fillFigures(result) : []),
    ...(result.command !== "fill" || job.items.some((item) => "value" in item) ? [figure(title, amount)] : []),
    ...(total || job.max_setups ? [figure("Set-ups", number(nests.length), "The distinct nests")] : []),
    total
      ? figure("Total", objectiveText(job, objective.name, value)[1], "The material and the cost of the set-ups")
      : coverage,
    figure("From the bound", distance(value, bound), `It is proved that ${proof} ${number(bound)}`),
    time,
  ];
}
