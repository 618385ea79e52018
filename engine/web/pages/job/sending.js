// The draft as the server gets it.

/** @import { DraftJob, Fields, Origin, SavedRun } from "../core/types.js" */
import { digestOf, postJob } from "../core/files.js";
import { draft, snapshot } from "./draft.js";
import { idsOf, isBlank } from "./rows.js";

/** Each material in its first spelling: `oak` and `Oak ` are one. @param {DraftJob} job */
export function materialsOf({ items, media }) {
  /** @type {Map<string, string>} */ const spellings = new Map();
  const keyOf = (/** @type {string} */ name) => name.trim().replace(/\s+/g, " ").normalize().toLowerCase();
  for (const { material } of [...media, ...items]) {
    if (material && !spellings.has(keyOf(material))) spellings.set(keyOf(material), material.trim());
  }
  const spelling = (/** @type {string | undefined} */ name) => name && spellings.get(keyOf(name));
  return { names: [...spellings.values()], spelling };
}

/** Without what only the forms remember. @param {DraftJob} job @returns {DraftJob} */
export function jobToSend(job) {
  const { spelling } = materialsOf(job);
  const ids = idsOf(job.items);
  const bar = job.bars ? { width: "1", rotate: false } : {};
  const items = job.items.flatMap((item, index) =>
    isBlank(item) ? [] : { ...item, ...bar, id: ids[index], material: spelling(item.material), kept_angles: undefined },
  );
  const media = job.media.map((medium) => ({
    ...medium,
    ...(job.bars ? { width: "1" } : {}),
    material: spelling(medium.material),
  }));
  return { ...job, items, media, ...(job.guillotine ? {} : { stages: undefined, first_cut: undefined }) };
}

/** The order of fields tells nothing. @param {string} _ @param {unknown} value */
function inOrder(_, value) {
  if (!value || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** @type {Origin | undefined} */ let known;

/** Two drafts have the same key if they ask the same. @returns {Origin} */
export function origin() {
  if (known?.draft === snapshot()) return known;
  const { job, command, wishes, files } = draft;
  const asked = JSON.stringify([jobToSend(job), command, wishes, files], inOrder);
  return (known = { key: digestOf(new TextEncoder().encode(asked)), draft: snapshot(), files: { ...files } });
}

/** Puts the job in the server's queue. @param {Fields} given the options of the search @returns {Promise<SavedRun>} */
export async function submit(given) {
  // The command line that repeats the run is shorter without what is the default anyway.
  const search = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== "auto"));
  const from = origin();
  const body = JSON.stringify({
    command: draft.command,
    job: jobToSend(draft.job),
    typed: true,
    options: { ...draft.wishes, ...search },
  });
  return { status: await postJob(from.files, body), origin: from };
}
