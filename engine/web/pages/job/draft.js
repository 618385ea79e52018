// The job that is being edited, and its history. Every change goes through `edited`.

/** @import { Command, Draft, DraftItem, DraftJob } from "../core/types.js" */
/** @import { Child } from "../core/dom.js" */
import { queue } from "../core/api.js";
import { byId, button, fill, notify } from "../core/dom.js";
import { openDesk, saveDraft, startNewDesk } from "./desk.js";
import { earlierDraft, forgetEarlierDraft } from "./migration.js";
import { RuleKeeper, filesOf, isBlank } from "./rows.js";

const MOST_STEPS = 500;
const MOST_LETTERS = 100_000_000;

/** @type {[Command, string][]} */
export const QUESTIONS = [
  ["pack", "Pack"],
  ["fit", "Check fit"],
  ["fill", "Fill"],
  ["strips", "Print run"],
];

/** @returns {DraftJob} */
export function emptyJob() {
  return { unit: "mm", media: [{ kind: "roll", width: "1600" }], items: [] };
}

const desk = await openDesk();
const earlier = earlierDraft();

/** The run that the desk held when the page was opened. */
export const savedRun = earlier ? undefined : desk.run;

/** @type {Draft} */
export const draft = earlier ??
  JSON.parse(desk.draft ?? "null") ?? { job: emptyJob(), command: "pack", files: {}, wishes: {} };

/** Sends `edit` for any change, after `replace` for one that the forms did not make themselves, and `desk` for a new desk. */
export const changes = new EventTarget();

/** Changes that need the server are made one after the other. */
export const inTurn = queue();

const ruleKeeper = new RuleKeeper();
/** @type {string[]} */ const past = [];
/** @type {string[]} */ const future = [];
/** The box whose typing the last step holds. @type {EventTarget | null | undefined} */ let typing;
let present = settled();
let shownJob = draft.job;

/** The draft as JSON. It changes with every edit, and only then. */
export function snapshot() {
  return present;
}

function settled() {
  ruleKeeper.follow(draft.job);
  if (draft.job.media.length === 0) draft.job.media = [{ kind: "sheet" }];
  const used = draft.job.items.flatMap(filesOf);
  draft.files = Object.fromEntries(
    used.map((name) => [name, Object.hasOwn(draft.files, name) ? draft.files[name] : ""]),
  );
  return JSON.stringify(draft);
}

async function save() {
  const saved = await saveDraft(draft, present);
  if (!saved) say("error", "The browser could not keep this job, so a reload would lose it. Save it as a file.");
  return saved;
}

if (earlier) {
  startNewDesk();
  if (await saveDraft(draft, present)) forgetEarlierDraft();
}

/** @param {Event} [event] of the control that made the change. Typing in one box is one step. */
export function edited(event) {
  const now = settled();
  if (now === present) return;
  const box = event?.target instanceof HTMLInputElement && event.target.type === "text" ? event.target : undefined;
  if (!box || box !== typing) past.push(present);
  while (past.length > Math.max(1, Math.min(MOST_STEPS, MOST_LETTERS / now.length))) past.shift();
  [present, typing, future.length] = [now, box, 0];
  save();
  changes.dispatchEvent(new CustomEvent("edit", { detail: box }));
}

addEventListener("focusout", () => (typing = undefined));

/** A dialog that is about the job holds on to its parts, so it must not outlive them. */
function closeDialogsOfOtherJob() {
  if (shownJob === draft.job) return;
  shownJob = draft.job;
  for (const dialog of document.querySelectorAll("dialog")) if (dialog.classList.contains("of-job")) dialog.close();
}

export function replaced() {
  closeDialogsOfOtherJob();
  edited();
  changes.dispatchEvent(new Event("replace"));
}

/** For rows that have changed places: the rules then stay with the names. */
export function keepRulesByName() {
  ruleKeeper.reset(draft.job);
}

/** Puts a whole other draft in the place of this one. @param {Partial<Draft>} other */
export function become(other) {
  delete draft.shelved;
  delete draft.named;
  Object.assign(draft, { files: {}, wishes: {} }, other);
  ruleKeeper.reset(draft.job);
}

/** @param {string[]} from @param {string[]} to */
function step(from, to) {
  const text = from.pop();
  if (text === undefined) return;
  to.push(present);
  become(JSON.parse(text));
  [present, typing] = [settled(), undefined];
  closeDialogsOfOtherJob();
  save();
  for (const place of ["job-notice", "compare-notice"]) fill(byId(place));
  for (const name of ["edit", "replace"]) changes.dispatchEvent(new Event(name));
}

export const history = {
  undo: () => inTurn(() => step(past, future)),
  redo: () => inTurn(() => step(future, past)),
  canUndo: () => past.length > 0,
  canRedo: () => future.length > 0,
};

/** Says something about the job, in the view that is open. @param {"note" | "error"} kind @param {Child[]} children */
export function say(kind, ...children) {
  notify(byId(byId("compare").hidden ? "job-notice" : "compare-notice"), kind, ...children);
}

/**
 * A link in a notice that holds only until the next edit, or as long as one of these rows is there.
 * @param {string} label @param {() => unknown} action @param {DraftItem[]} [rows]
 */
export function offer(label, action, rows = []) {
  const link = button(label, action, "link");
  const own = new Set(rows);
  const check = () => {
    if (link.isConnected && draft.job.items.some((item) => own.has(item))) return;
    link.remove();
    changes.removeEventListener("edit", check);
  };
  changes.addEventListener("edit", check);
  return link;
}

/** Makes a change as one step, and says so. @param {string[]} sentences @param {() => void} change @param {() => Child[]} [offers] */
export function announce(sentences, change, offers = () => []) {
  change();
  replaced();
  say("note", sentences.join("\n"), ...offers());
}

/** Goes on with another job. The one that was there stays among the recent ones. @param {Partial<Draft>} other @param {string[]} sentences @param {() => Child[]} [offers] */
export function startOver(other, sentences, offers) {
  if (draft.job.items.length > 0) startNewDesk();
  announce(sentences, () => become(other), offers);
  save();
  changes.dispatchEvent(new Event("desk"));
}

/** Rows with nothing in them are no items. */
export function dropBlankRows() {
  if (!draft.job.items.some(isBlank)) return;
  draft.job.items = draft.job.items.filter((item) => !isBlank(item));
  replaced();
}
