// Each tab has a desk of its own in the browser's database: a job, and its last run. Desks that no tab has open are
// the recent jobs.

/** @import { Draft, SavedRun } from "../core/types.js" */
import { digestOf, storeFiles } from "../core/files.js";
import { keep, keepOnly, kept, recall, remember } from "../core/storage.js";

/** @typedef {{ id: string, time: number, open: boolean, title: string, rows: number, key: string, files: string[], runFiles: string[], ran?: boolean }} Desk */

const MOST_DESKS = 20;
const LONGEST_OPEN_MS = 60 * 24 * 3600 * 1000;
const OWN_DESK = "snug.1.desk";

/** The newest comes first. @returns {Desk[]} */
const desks = () => recall("desks", []);

/** @returns {Desk} */
function newDesk() {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  return { id, time: Date.now(), open: true, title: "", rows: 0, key: "", files: [], runFiles: [] };
}

let own = newDesk();

function register() {
  const repeats = (/** @type {Desk} */ { key, ran }) => key === own.key && (own.ran || !ran);
  const others = desks().filter((desk) => desk.id !== own.id && (desk.open || (desk.rows > 0 && !repeats(desk))));
  const all = [own, ...others].sort((a, b) => b.time - a.time);
  // A tab that has crashed never says that it is closed.
  const inUse = (/** @type {Desk} */ desk) => desk === own || (desk.open && Date.now() - desk.time < LONGEST_OPEN_MS);
  remember(
    "desks",
    all.filter((desk, at) => at < MOST_DESKS || inUse(desk)),
  );
}

/** @param {Desk} desk */
function sitAt(desk) {
  own = { ...desk, open: true };
  try {
    sessionStorage.setItem(OWN_DESK, own.id);
  } catch {
    // A reload then finds the newest desk.
  }
}

function ownId() {
  try {
    return sessionStorage.getItem(OWN_DESK);
  } catch {
    return null;
  }
}

/** @param {string} id @returns {Promise<{ draft?: string, run?: SavedRun }>} */
export async function loadDesk(id) {
  const [draft, run] = await Promise.all([kept(`draft ${id}`), kept(`run ${id}`)]);
  return { draft, run };
}

/** A reload finds its own desk, and a new tab the newest. One that another tab has open is copied. */
export async function openDesk() {
  const found = desks().find(({ id }) => id === ownId()) ?? desks()[0];
  const copied = found?.open ?? false;
  sitAt(found ? { ...found, id: copied ? own.id : found.id } : own);
  register();
  const content = found ? await loadDesk(found.id) : {};
  if (copied && content.run) content.run.borrowed = true;
  if (copied) await Promise.all([keep(`draft ${own.id}`, content.draft), keep(`run ${own.id}`, content.run)]);
  keepOnly((key) => {
    const [kind, name] = key.split(" ");
    return desks().some(({ id, files, runFiles }) => (kind === "file" ? [...files, ...runFiles] : [id]).includes(name));
  });
  return content;
}

function leaveDesk() {
  Object.assign(own, { open: false, time: Date.now() });
  register();
}

addEventListener("pagehide", leaveDesk);
// Another tab may have taken the desk while the browser held this page in memory.
addEventListener("pageshow", (event) => event.persisted && location.reload());

/** Leaves the desk as it is among the recent ones, and goes on at a new one. */
export function startNewDesk() {
  leaveDesk();
  sitAt(newDesk());
}

export function recentDesks() {
  const all = desks().filter(({ rows, key }) => rows > 0 && key !== own.key);
  return all.filter(({ key }, at) => all.findIndex((other) => other.key === key) === at);
}

/** Says whether the browser kept it all. @param {Draft} draft @param {string} text the same as JSON */
export async function saveDraft({ job, files }, text) {
  const title = String(job.name ?? job.items[0]?.id ?? "").slice(0, 80);
  const key = digestOf(new TextEncoder().encode(text));
  Object.assign(own, { time: Date.now(), title, rows: job.items.length, key, files: Object.values(files) });
  register();
  return (await Promise.all([keep(`draft ${own.id}`, text), storeFiles(own.files)])).every(Boolean);
}

/** @param {SavedRun | undefined} run */
export function saveRun(run) {
  own.ran = Boolean(run?.text);
  own.runFiles = Object.values(run?.origin.files ?? {});
  register();
  return keep(`run ${own.id}`, run);
}
