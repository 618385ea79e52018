// The job that is being edited. Both views work on it, and it outlasts a reload.

/** @import { Command, DraftItem, DraftJob, Status } from "../core/types.js" */
import { call, isFault } from "../core/api.js";
import { byId, button, notify } from "../core/dom.js";
import { recall, remember } from "../core/storage.js";

/** @returns {DraftJob} */
export function emptyJob() {
  return { unit: "mm", media: [{ kind: "roll", width: "1600" }], items: [] };
}

/** @type {{ job: DraftJob, command: Command, upload: string }} */
export const draft = recall("draft", { job: emptyJob(), command: "pack", upload: "" });

/** Sends `edit` for any change, after `replace` for one that the forms did not make themselves. */
export const changes = new EventTarget();

/** @type {[Command, string][]} */
export const QUESTIONS = [
  ["pack", "Pack"],
  ["fit", "Check fit"],
  ["fill", "Fill"],
  ["strips", "Print run"],
];

let saving = 0;

function save() {
  clearTimeout(saving);
  saving = 0;
  if (!remember("draft", draft)) say("note", "The browser could not keep this job, so a reload would lose it.");
}

addEventListener("pagehide", () => saving && save());

export function edited() {
  saving ||= setTimeout(save, 300);
  changes.dispatchEvent(new Event("edit"));
}

export function replaced() {
  changes.dispatchEvent(new Event("replace"));
  edited();
}

/** Says something about the job, in the view that is open. @param {"note" | "error"} kind @param {import("../core/dom.js").Child[]} children */
export function say(kind, ...children) {
  notify(byId(byId("compare").hidden ? "job-notice" : "compare-notice"), kind, ...children);
}

/** Makes a large change, and offers to take it back. @param {string[]} sentences @param {() => void} change */
export function undoable(sentences, change) {
  const before = structuredClone({ job: draft.job, command: draft.command });
  change();
  replaced();
  const undo = () => {
    Object.assign(draft, before);
    replaced();
    say("note", "The job is as it was.");
  };
  const offer = button("Undo", undo, "link");
  // Later it would take the next edits back too.
  changes.addEventListener("edit", () => offer.remove(), { once: true });
  say("note", sentences.join("\n"), before.job.items.length > 0 && offer);
}

/** The id that the server gives an item. @param {DraftItem} item @param {number} index */
export function idOf(item, index) {
  return item.id ?? String(index + 1);
}

/** Rows with nothing in them are no items. */
export function dropBlankRows() {
  const filled = draft.job.items.filter((item) => Object.keys(item).some((key) => key !== "rotate"));
  if (filled.length === draft.job.items.length) return;
  draft.job.items = filled;
  replaced();
}

/** The names of the files that the server holds for us. It starts without any. @returns {Promise<string[]>} */
export async function uploadedFiles() {
  try {
    if (draft.upload) return (await (await call("GET", `uploads/${draft.upload}`)).json()).files;
  } catch (error) {
    if (!isFault(error, "not_found")) throw error;
  }
  draft.upload = (await (await call("POST", "uploads")).json()).id;
  save();
  return [];
}

/** The files of an item's front and back. @param {import("../core/types.js").DraftItem} item */
export function filesOf(item) {
  return [item.file ?? [], item.back?.file ?? []].flat();
}

/** Puts the job in the server's queue. @param {object} given @returns {Promise<Status>} */
export async function submit(given) {
  // The command line that repeats the run is shorter without what is the default anyway.
  const options = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== "auto"));
  const wanted = new Set(draft.job.items.flatMap(filesOf));
  let path = "jobs";
  if (wanted.size > 0) {
    for (const name of await uploadedFiles()) wanted.delete(name);
    path += `?upload=${draft.upload}`;
  }
  if (wanted.size > 0) say("error", `For a PDF, drop this artwork and run the job again: ${[...wanted].join(", ")}`);
  return (await call("POST", path, { command: draft.command, job: draft.job, options })).json();
}
