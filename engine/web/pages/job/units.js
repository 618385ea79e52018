// A change of unit converts every length, in one step. The server does the sums.

/** @import { DraftJob, Fields } from "../core/types.js" */
import { askForJob, unmistakable } from "../core/api.js";
import { announce, draft, inTurn, offer, snapshot } from "./draft.js";
import { idsOf } from "./rows.js";

/** Fields that no unit changes, and that stay as they were typed. */
const UNCHANGED = ["id", "name", "material", "quantity", "min_quantity", "overrun", "slack", "file", "page", "back"];

/** There and back, 100 comes out as 99.999999999999999999. @param {string} number */
function withoutDrift(number) {
  return /\.\d{0,8}(0{7,}|9{7,})\d{0,3}$/.test(number) ? String(Number(Number(number).toFixed(8))) : number;
}

const MILLIMETRES = /** @type {Record<string, number>} */ ({ mm: 1, cm: 10, m: 1000, in: 25.4, pt: 25.4 / 72 });
/** The sizes that give room, and the places of pins and defects, are rounded up. The sizes that take room are rounded down. */
const DOWN =
  /^((item|job)\/(width|height|gap|margin|bleed|kerf|panel\/[xy])|rule\/(left|bottom)|medium\/defects\/\d+\/(width|height))(\/|$)/;
const UP =
  /^(medium\/(width|height|max_length|defects\/\d+\/[xy])|item\/(at\/[xy]|panel\/(width|height))|rule\/(right|top|within)|job\/max_strip_height)$/;

/**
 * The engine is exact to six places. Rounded this way, what fitted still fits, and can still be proved.
 * @param {unknown} value @param {unknown} before in the old unit @param {string} path @param {number} factor from that unit
 * @returns {unknown}
 */
function inSixPlaces(value, before, path, factor) {
  if (typeof value === "object" && value) {
    if (!/\/(gap|margin|at|panel|defects)\b/.test(path)) return value;
    const old = (/** @type {string} */ key) =>
      typeof before === "object" ? /** @type {Fields} */ (before)?.[key] : before;
    const entries = Object.entries(value).map(([key, inner]) => [
      key,
      inSixPlaces(inner, old(key), `${path}/${key}`, factor),
    ]);
    return Array.isArray(value) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries);
  }
  if (!UP.test(path) && !DOWN.test(path)) return value;
  const exact = Number(value);
  // A number with so many places comes from such a rounding, which this one takes back.
  const noise = /\.\d{5}/.test(String(before)) ? 1.1e-6 * factor : 0;
  const plain = [0, 1, 2, 3, 4]
    .map((places) => Number(exact.toFixed(places)))
    .find((near) => Math.abs(near - exact) <= noise);
  const six = (UP.test(path) ? Math.ceil(exact * 1e6 - 1e-6) : Math.floor(exact * 1e6 + 1e-6)) / 1e6;
  return (plain ?? six) > 0 ? unmistakable(String(plain ?? six)) : value;
}

/**
 * The entry with its lengths from `converted`, and none of the defaults that the server adds.
 * @template {Fields} T
 * @param {T} entry @param {Fields} converted @param {string} kind @param {number} factor
 */
function merged(entry, converted, kind, factor) {
  /** @type {Fields} */ const fields = { ...entry };
  for (const [key, value] of Object.entries(converted)) {
    const isRate = key === "cost" && String(entry.cost).includes("/");
    // An amount that is not given is an area, which the server spells out where that would change its weight.
    const wanted = entry[key] !== undefined || key === "cost" || key === "value";
    if (wanted && !UNCHANGED.includes(key) && !isRate)
      fields[key] = inSixPlaces(value, entry[key], `${kind}/${key}`, factor);
  }
  return /** @type {T} */ (fields);
}

/** It may be half filled in. @param {DraftJob} job @param {string} unit @returns {Promise<DraftJob>} */
export async function convertedJob(job, unit) {
  if (job.unit === unit || job.unit === "none" || unit === "none") return { ...structuredClone(job), unit };
  const ids = idsOf(job.items);
  const size = { width: "1", height: "1" };
  const items = job.items.map((item, at) => ({
    ...(item.outline ? {} : size),
    ...item,
    id: ids[at],
    kept_angles: undefined,
  }));
  const media = job.media.map((medium) => ({ ...(medium.kind === "sheet" ? size : { width: "1" }), ...medium }));
  const request = { job: { ...job, items, media }, typed: true, options: { unit } };
  const converted = (await askForJob("read", request, withoutDrift)).job;
  const factor = MILLIMETRES[job.unit] / MILLIMETRES[unit];
  return {
    ...merged(job, converted, "job", factor),
    items: job.items.map((item, at) => merged(item, converted.items[at], "item", factor)),
    media: job.media.map((medium, at) => merged(medium, converted.media[at], "medium", factor)),
    rules: job.rules?.map((rule, at) => merged(rule, converted.rules?.[at] ?? {}, "rule", factor)),
  };
}

/** The draft's job in this unit, though the user may go on typing. @param {string} unit */
export async function convertedDraft(unit) {
  for (;;) {
    const before = snapshot();
    const job = await convertedJob(draft.job, unit);
    if (snapshot() === before) return job;
  }
}

/** @param {DraftJob} job in its new unit */
export function takeConverted(job) {
  const { tile } = draft.wishes;
  const hadUnit = draft.job.unit !== job.unit && draft.job.unit !== "none" && job.unit !== "none";
  if (hadUnit && Number(tile) > 0) draft.wishes.tile = `${tile} ${draft.job.unit}`;
  draft.job = job;
}

/** @param {string} unit */
export function changeUnit(unit) {
  return inTurn(async () => {
    if (unit === "none" && draft.job.items.some(({ file }) => file))
      throw new Error("Artwork has a true size, so it needs a unit.");
    const job = await convertedDraft(unit);
    const [before, wishes] = [draft.job, { ...draft.wishes }];
    if (before.unit === unit) return;
    if (before.unit === "none" || unit === "none")
      return announce(["The numbers stay as they are."], () => takeConverted(job));
    // This mends a list that was read in the wrong unit. Artwork has a true size.
    const relabel = () =>
      announce([`The numbers now mean ${unit}.`], () => Object.assign(draft, { job: { ...before, unit }, wishes }));
    const sized = before.items.length > 0 && !before.items.some((item) => item.file);
    announce(
      [`Converted from ${before.unit} to ${unit}.`],
      () => takeConverted(job),
      () => [sized && offer(`Keep the numbers, and read them as ${unit}`, relabel)],
    );
  });
}
