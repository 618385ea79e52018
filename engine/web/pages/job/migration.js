// Version 0.1 kept one job for all tabs in local storage, and no artwork.

/** @import { Command, Draft, DraftJob } from "../core/types.js" */
import { unmistakable } from "../core/api.js";
import { recall, remember } from "../core/storage.js";

const NAMES = ["id", "name", "material", "order", "due", "file", "term", "items", "first", "then", "groups"];

/** In that version a point was always for decimals. @template T @param {T} fields @returns {T} */
export function withDecimalPoints(fields) {
  return JSON.parse(JSON.stringify(fields), (key, value) =>
    typeof value === "string" && Number.isNaN(Number(key)) && !NAMES.includes(key) && key !== "quantity"
      ? unmistakable(value)
      : value,
  );
}

/** @returns {Draft | undefined} */
export function earlierDraft() {
  const saved = recall("draft", /** @type {{ job: DraftJob, command: Command } | undefined} */ (undefined));
  if (!saved?.job?.items) return undefined;
  const job = withDecimalPoints(saved.job);
  for (const [index, item] of job.items.entries()) {
    const { outline, holes } = saved.job.items[index];
    if (outline) item.outline = outline.map((vertex) => vertex.map(unmistakable));
    if (holes) item.holes = holes.map((hole) => hole.map((vertex) => vertex.map(unmistakable)));
  }
  return { job, command: saved.command, files: {}, wishes: {} };
}

export function forgetEarlierDraft() {
  for (const key of ["draft", "run"]) remember(key, null);
}
