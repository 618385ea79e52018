// What has been read joins the job, or takes its place.

/** @import { DraftItem, DraftJob, FileList, Reading } from "../core/types.js" */
/** @import { Child } from "../core/dom.js" */
import { counted } from "../core/text.js";
import { inPageWords, labelOf } from "../core/wording.js";
import { announce, draft, startOver } from "./draft.js";
import { addMedia } from "./media.js";
import { filesOf, followed, freeName, idsOf, isBlank, listsOf } from "./rows.js";

const BAR_LENGTHS = /** @type {Record<string, string>} */ ({ mm: "6000", cm: "600", m: "6", in: "240" });

/** A file with items and media is a job of its own. One with media alone is stock. @param {DraftJob} job */
export function isWhole({ items, media }) {
  return media.length > 0 && items.length > 0;
}

/** Gives each file a name that means no other content in the job. @param {DraftItem[]} items @param {FileList} files */
function takeFiles(items, files) {
  /** @type {Map<string, string>} */ const names = new Map();
  for (const name of new Set(items.flatMap(filesOf))) {
    const digest = Object.hasOwn(files, name) ? files[name] : "";
    const [, stem, ending] = /^(.*?)(\.\w+)?$/s.exec(name) ?? [];
    const isTaken = (/** @type {string} */ other) =>
      Object.hasOwn(draft.files, other) && (digest === "" || draft.files[other] !== digest);
    const free = freeName(stem, isTaken, ending);
    draft.files = { ...draft.files, [free]: digest };
    names.set(name, free);
  }
  for (const side of items.flatMap((item) => [item, item.back ?? []].flat()))
    if (side.file) side.file = names.get(side.file);
}

/** The spacings and the like that a file gives, where they are not the job's. @param {DraftJob} read */
function settingsOf(read) {
  const others = ["format", "unit", "name", "bars", "items", "media", "rules"];
  return Object.entries(read).filter(
    ([key, value]) => !others.includes(key) && JSON.stringify(value) !== JSON.stringify(draft.job[key]),
  );
}

/** They would change the rows that are there, so only an empty job takes them. @param {DraftJob} read @param {boolean} empty */
function wordsOnSettings(read, empty) {
  const labels = settingsOf(read).flatMap(([key]) => (key === "duplex" ? [] : labelOf(key)));
  if (labels.length === 0) return [];
  return [
    empty
      ? `The file also set ${labels.join(", ")}.`
      : `The job keeps its own settings; the file has others for ${labels.join(", ")}.`,
  ];
}

/** Each row as it was read, in JSON. @type {WeakMap<DraftItem, string>} */
const asRead = new WeakMap();

/** @param {DraftJob} read @param {FileList} files */
function append(read, files) {
  const { items, rules = [], media, name, bars } = read;
  const { job } = draft;
  const settings = Object.fromEntries(settingsOf(read).filter(([key]) => job.items.length === 0 || key === "duplex"));
  if (job.items.length === 0 && Boolean(bars) !== Boolean(job.bars)) {
    job.media = bars ? [{ id: "bar", kind: "sheet", height: BAR_LENGTHS[job.unit] }] : [{ kind: "sheet" }];
    job.bars = bars;
  }
  if (job.items.length === 0 && items.length > 0 && !draft.named) job.name = name;
  takeFiles(items, files);
  /** @type {Map<string, string>} */ const ids = new Map();
  const taken = new Set(idsOf(job.items));
  const ruled = new Set(rules.flatMap(listsOf).flat());
  const numbered =
    !rules.some(({ term }) => term) && items.every(({ id = "" }, at) => id === String(at + 1) && !ruled.has(id));
  for (const item of items) {
    const id = freeName(item.id ?? "", (other) => taken.has(other));
    ids.set(item.id ?? "", id);
    taken.add(id);
    // Rows that had no names go on by their numbers here.
    job.items.push(Object.assign(item, { id: numbered ? undefined : id }));
  }
  if (rules.length > 0) job.rules = [...(job.rules ?? []), ...followed(rules, (id) => ids.get(id) ?? id)];
  if (media.length > 0) addMedia(media);
  Object.assign(job, settings);
}

/** @param {DraftJob} job @param {DraftItem[]} staying */
function refuseMisfits({ items, rules, bars }, staying) {
  const taken = new Set(idsOf(staying));
  const clash = items.find(({ id = "" }) => taken.has(id));
  // A term cannot follow an item that gets another id.
  if (clash && rules?.some(({ term }) => term)) {
    throw new Error(`The file has an smt rule, and this job has an item “${clash.id}” already. Rename one of them.`);
  }
  if (staying.length > 0 && Boolean(bars) !== Boolean(draft.job.bars)) {
    throw new Error("Lengths for bars and items with a width cannot share a job. Clear this one first.");
  }
}

/**
 * @param {Reading} reading in the job's unit, unless it is a whole job
 * @param {{ files?: FileList, replacing?: DraftItem[], offers?: () => Child[] }} [how] `replacing` are the rows of an earlier reading of the same
 */
export function adopt({ job, notes, command }, { files = {}, replacing = [], offers } = {}) {
  const parts = [
    job.items.length > 0 && counted(job.items.length, "row"),
    job.rules?.length && counted(job.rules.length, "rule"),
  ];
  const amount = parts.filter(Boolean).join(" and ") || `${counted(job.media.length, "size")} to the media`;
  const words = notes.map(inPageWords);
  if (isWhole(job)) {
    // A benchmark, which has no unit, must not be asked the question of the job before it.
    const asked = command ?? (job.unit === "none" ? "pack" : draft.command);
    return startOver({ job, command: asked, files }, [`Opened a job of ${amount}.`, ...words], offers);
  }
  const gone = new Set(replacing);
  const staying = draft.job.items.filter((item) => !isBlank(item) && !gone.has(item));
  refuseMisfits(job, staying);
  if (job.media.some(({ kind }) => kind !== draft.job.media[0].kind))
    words.unshift("Rolls and sheets do not mix, so the other media wait under their own button.");
  words.unshift(...wordsOnSettings(job, staying.length === 0));
  if (replacing.some((item) => asRead.get(item) !== JSON.stringify(item)))
    words.unshift("Your changes to those rows are gone; Undo brings them back.");
  const change = () => {
    draft.job.items = staying;
    append(job, files);
    for (const item of job.items) asRead.set(item, JSON.stringify(item));
    draft.command = command ?? draft.command;
  };
  return announce([`${replacing.length > 0 ? "Read again as" : "Added"} ${amount}.`, ...words], change, offers);
}
