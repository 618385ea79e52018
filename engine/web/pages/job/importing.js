// Files, pasted cells and examples become items here. The server does all the reading.

/** @import { Catalogue, Command, DraftJob, Fault, Fields, Reading } from "../core/types.js" */
import { ApiError, askForJob, call } from "../core/api.js";
import { button, h, messageOf, notify, openDialog } from "../core/dom.js";
import { optionsForm } from "../core/fields.js";
import { counted } from "../core/text.js";
import { draft, dropBlankRows, emptyJob, filesOf, idOf, say, undoable, uploadedFiles } from "./draft.js";
import { cellRange, withHeader } from "./pasted.js";
import { refuseRenamedTerms, renameInRules } from "./rules.js";

const ARTWORK = /\.(pdf|png|jpe?g|tiff?|svg|dxf)$/i;

/** What the cut lists among the examples are meant to go on. @type {Record<string, { command?: Command, job: Fields }>} */
const EXAMPLE_SETTINGS = {
  "cards.csv": {
    command: "pack",
    job: {
      media: [{ kind: "sheet", width: "320", height: "450" }],
      bleed: "2",
      margin: "10",
      guillotine: true,
      overrun: "10",
      setup_cost: "100",
    },
  },
  "parts.svg": { job: { media: [{ kind: "roll", width: "200" }], gap: "2" } },
  "signs.csv": { job: { gap: "5" } },
  "stickers.csv": {
    command: "strips",
    job: { media: [{ kind: "roll", width: "1370", max_length: "2000" }], gap: "3" },
  },
};

/** @param {DraftJob} job @param {string} unit */
export async function convertedJob(job, unit) {
  return (await askForJob("read", { job, options: { unit } })).job;
}

/** A whole job keeps its own unit. Items that join the current job take that job's. @param {object} source @param {Fields} options */
async function read(source, options) {
  const path = "files" in source ? `read?upload=${draft.upload}` : "read";
  const { unit } = draft.job;
  const reading = await askForJob(path, { ...source, options });
  if (reading.job.media.length > 0 || (unit === "mm" && reading.job.unit === "mm")) return reading;
  if (options.unit) return { ...reading, job: await convertedJob(reading.job, unit) };
  return askForJob(path, { ...source, options: { ...options, unit } });
}

/** @param {DraftJob} job */
function append({ items, rules = [], ...settings }) {
  /** @type {Map<string, string>} */ const ids = new Map();
  const taken = new Set(draft.job.items.map(idOf));
  for (const item of items) {
    const name = item.id ?? "";
    for (let count = 2; taken.has(item.id ?? ""); ++count) item.id = `${name} (${count})`;
    taken.add(item.id ?? "");
    ids.set(name, item.id ?? "");
    draft.job.items.push(item);
  }
  renameInRules(rules, ids);
  if (rules.length > 0) draft.job.rules = [...(draft.job.rules ?? []), ...rules];
  Object.assign(draft.job, settings, { media: draft.job.media });
}

/** A job with media takes the place of the current one, and anything else joins it. @param {Reading[]} readings */
export function adopt(readings) {
  const count = readings.reduce((sum, reading) => sum + reading.job.items.length, 0);
  const notes = readings.flatMap((reading) => reading.notes);
  const whole = readings[0].job.media.length > 0;
  const rules = readings.reduce((sum, reading) => sum + (reading.job.rules?.length ?? 0), 0);
  const amount = counted(count, "row") + (rules > 0 ? ` and ${counted(rules, "rule")}` : "");
  dropBlankRows();
  if (!whole) refuseRenamedTerms(readings[0].job, new Set(draft.job.items.map(idOf)));
  undoable([`${whole ? "Opened a job of" : "Added"} ${amount}.`, ...notes], () => {
    for (const { job, command } of readings) {
      if (job.media.length > 0) draft.job = job;
      else append(job);
      // A benchmark, which has no unit, must not be asked the question of the job before it.
      if (command || (job.media.length > 0 && job.unit === "none")) draft.command = command ?? "pack";
    }
  });
}

/** @param {File[]} files @param {Catalogue} catalogue */
async function upload(files, catalogue) {
  const held = new Set(await uploadedFiles());
  const used = new Set(draft.job.items.flatMap(filesOf));
  const onlyArtwork = files.every((file) => ARTWORK.test(file.name));
  /** @type {string[]} */ const names = [];
  for (const file of files) {
    const most = catalogue.limits.upload_bytes;
    if (file.size > most) throw new Error(`${file.name} is larger than this server’s limit, ${most / 2 ** 20} MB.`);
    // Another file of the same name must not become the artwork of the rows that are there.
    const taken = (/** @type {string} */ name) =>
      names.includes(name) || (onlyArtwork && held.has(name) && used.has(name));
    let name = file.name;
    for (let count = 2; taken(name); ++count) name = `(${count}) ${file.name}`;
    say("note", `Reading ${file.name}…`);
    await call("PUT", `uploads/${draft.upload}/${encodeURIComponent(name)}`, file);
    names.push(name);
  }
  return names;
}

/**
 * Artwork that a row or a list names belongs to it, and is no further item.
 * @param {string[]} names @param {boolean} from_folder @param {Fields} options
 */
async function readUploads(names, from_folder, options) {
  const lists = names.filter((name) => !ARTWORK.test(name));
  const readings = lists.length > 0 ? [await read({ files: lists, from_folder }, options)] : [];
  const whole = readings[0]?.job.media.length > 0 ? readings[0].job : undefined;
  const named = new Set([...(whole ? [] : draft.job.items), ...(readings[0]?.job.items ?? [])].flatMap(filesOf));
  const files = names.filter((name) => ARTWORK.test(name) && !named.has(name));
  if (files.length > 0) {
    const unit = (whole ?? draft.job).unit;
    readings.push(
      await askForJob(`read?upload=${draft.upload}`, { files, from_folder, options: { unit, ...options } }),
    );
    if (options.unit) readings[readings.length - 1].job = await convertedJob(readings[readings.length - 1].job, unit);
  }
  if (readings.length > 0) adopt(readings);
  else say("note", "The artwork is with its rows again.");
}

/**
 * Shows why something could not be read, with the means to mend it: the cells, if it is text, and the readers' options.
 * @param {Catalogue} catalogue
 * @param {{ title: string, text?: string, error?: unknown, retry: (text: string, options: Fields) => Promise<void> }} task
 */
function readingDialog(catalogue, { title, text, error, retry }) {
  /** @type {Fields} */ const options = {};
  const notice = h("div");
  const placeholder = "name\twidth\theight\tquantity\nposter\t594\t841\t2\nbanner\t1.2 m\t400\t1";
  const area = h("textarea", { rows: 10, wrap: "off", spellcheck: "false", "aria-label": "Rows", placeholder }, text);
  const complain = (/** @type {unknown} */ cause) => {
    notify(notice, "error", messageOf(cause));
    /** @type {Partial<Fault>} */ const { row, column } = cause instanceof ApiError ? cause.fault : {};
    if (row === undefined || text === undefined) return;
    area.setSelectionRange(...cellRange(area.value, row, column));
    area.focus();
  };
  const attempt = () => {
    if (text !== undefined) area.value = withHeader(area.value);
    retry(area.value, options).then(() => dialog.close(), complain);
  };
  const dialog = openDialog(
    title,
    text !== undefined && area,
    notice,
    h(
      "details",
      { open: text === undefined },
      h("summary", {}, "How to read it"),
      optionsForm(catalogue.options.read, options),
    ),
    h("footer", {}, button(text === undefined ? "Try again" : "Add the rows", attempt, "primary")),
  );
  if (error) complain(error);
}

/** @param {string} text @param {Fields} options */
async function readText(text, options) {
  adopt([await read({ text }, options)]);
}

/** @param {Catalogue} catalogue */
export function pasteDialog(catalogue) {
  readingDialog(catalogue, { title: "Paste rows from a spreadsheet", text: "", retry: readText });
}

/** @param {Catalogue} catalogue @param {string} pasted */
export async function importText(catalogue, pasted) {
  const text = withHeader(pasted);
  await readText(text, {}).catch((error) =>
    readingDialog(catalogue, { title: "Pasted rows", text, error, retry: readText }),
  );
}

/** @param {Catalogue} catalogue @param {File[]} files @param {boolean} [fromFolder] */
export async function importFiles(catalogue, files, fromFolder = false) {
  if (files.length === 0) return;
  const names = await upload(files, catalogue).catch((error) => say("error", messageOf(error)));
  if (!names) return;
  try {
    await readUploads(names, fromFolder, {});
  } catch (error) {
    say("error", messageOf(error));
    const inCell = error instanceof ApiError && error.fault.row !== undefined && files.length === 1;
    const text = inCell && files[0].size < 2 ** 20 ? await files[0].text() : undefined;
    if (text !== undefined && !text.includes("\0") && !text.includes("\uFFFD")) {
      readingDialog(catalogue, { title: files[0].name, text, error, retry: readText });
    } else {
      readingDialog(catalogue, {
        title: "That could not be read",
        error,
        retry: (_, options) => readUploads(names, fromFolder, options),
      });
    }
  }
}

/** @param {string} name */
export async function openExample(name) {
  try {
    const file = await (await fetch(`examples/${encodeURIComponent(name)}`)).blob();
    await uploadedFiles();
    await call("PUT", `uploads/${draft.upload}/${encodeURIComponent(name)}`, file);
    const { job } = await askForJob(`read?upload=${draft.upload}`, { files: [name] });
    const settings = EXAMPLE_SETTINGS[name];
    undoable([`Opened the example ${name}.`], () => {
      draft.job = {
        ...job,
        media: job.media.length > 0 ? job.media : emptyJob().media,
        ...structuredClone(settings?.job),
      };
      draft.command = settings?.command ?? "pack";
    });
  } catch (error) {
    say("error", messageOf(error));
  }
}
