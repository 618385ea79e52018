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
/** The lengths that take room, and those that give it. A medium's own size is among the second. */
const TAKING = ["width", "height", "gap", "margin", "bleed", "kerf", "left", "bottom", "at"];
const GIVING = ["max_length", "max_strip_height", "right", "top", "within"];

/**
 * The engine is exact to six places. Rounded this way, all that fitted still fits, and can still be proved.
 * @param {unknown} value a length, or some in an object @param {boolean} up @param {number} noise what such rounding may have left in it
 * @returns {unknown}
 */
function inSixPlaces(value, up, noise) {
  if (typeof value === "object" && value) {
    return Object.fromEntries(Object.entries(value).map(([key, side]) => [key, inSixPlaces(side, up, noise)]));
  }
  const exact = Number(value);
  const round = Number(exact.toFixed(3));
  const six = (up ? Math.ceil(exact * 1e6 - 1e-6) : Math.floor(exact * 1e6 + 1e-6)) / 1e6;
  const shown = Math.abs(exact - round) <= noise ? round : six;
  return shown > 0 ? unmistakable(String(shown)) : value;
}

/**
 * The entry with its lengths from `converted`, and none of the defaults that the server adds.
 * @template {Fields} T
 * @param {T} entry @param {Fields} converted @param {number} noise @param {string[]} [giving]
 */
function merged(entry, converted, noise, giving = GIVING) {
  /** @type {Fields} */ const fields = { ...entry };
  for (const [key, value] of Object.entries(converted)) {
    const isRate = key === "cost" && String(entry.cost).includes("/");
    // An amount that is not given is an area, which the server spells out where that would change its weight.
    const wanted = entry[key] !== undefined || key === "cost" || key === "value";
    if (!wanted || UNCHANGED.includes(key) || isRate) continue;
    fields[key] = [...giving, ...TAKING].includes(key) ? inSixPlaces(value, giving.includes(key), noise) : value;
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
  const noise = (1.1e-6 * MILLIMETRES[job.unit]) / MILLIMETRES[unit];
  return {
    ...merged(job, converted, noise),
    items: job.items.map((item, at) => merged(item, converted.items[at], noise)),
    media: job.media.map((medium, at) => merged(medium, converted.media[at], noise, ["width", "height", "max_length"])),
    rules: job.rules?.map((rule, at) => merged(rule, converted.rules?.[at] ?? {}, noise)),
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
