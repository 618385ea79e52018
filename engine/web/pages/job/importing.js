// Files become items here. Artwork that the job is waiting for joins its rows instead.

/** @import { Catalogue, FileList } from "../core/types.js" */
import { call, parseExactly } from "../core/api.js";
import { messageOf } from "../core/dom.js";
import { contentOf, missingAmong, postJob, takeIn } from "../core/files.js";
import { adopt } from "./adopting.js";
import { changes, draft, inTurn, offer, say, startOver } from "./draft.js";
import { askAbout, optionsDialog } from "./questions.js";
import { rejoin } from "./rejoining.js";
import { origin } from "./sending.js";
import { PARTS, Source } from "./source.js";

const ARTWORK = /\.(pdf|ai|png|jpe?g|tiff?)$/i;

/** Reads it, in the place of the rows that it gave before. @param {Catalogue} catalogue @param {Source} source */
function bringIn(catalogue, source) {
  const again = () => bringIn(catalogue, source);
  return inTurn(async () => {
    const reading = await source.read();
    const stem = source.title.replace(/\.\w+$/, "");
    if (stem !== "job" && !source.loose) reading.job.name ??= stem;
    const offers = () => [
      reading.job.items.length > 0 &&
        offer("Read it differently…", () => optionsDialog(catalogue, source, again), reading.job.items),
    ];
    adopt(reading, { files: source.files, replacing: source.rows, offers });
    source.rows = reading.job.items;
  });
}

/** A saved result brings its job and its layout. @param {string} path @param {FileList} files with its artwork */
async function openResult(path, files) {
  const body = `{"result": ${await (await contentOf(files[path]))?.text()}}`;
  const status = await postJob(files, body);
  const { job, command } = parseExactly(await (await call("GET", `jobs/${status.id}/result.json`)).text());
  const notes = [`Opened ${path} with its layout, which was checked. Its bound is as the file states it.`];
  startOver({ job, command, files }, [...notes, ...(status.notes ?? [])]);
  changes.dispatchEvent(new CustomEvent("run", { detail: { status, origin: origin(), opened: true } }));
}

/** @param {Catalogue} catalogue @param {[string, Blob][]} entries each file with its path in the drop */
export async function importFiles(catalogue, entries) {
  if (entries.length === 0) return;
  const fromFolder = entries.some(([path]) => path.includes("/"));
  const missing = await missingAmong(draft.files);
  /** @type {FileList} */ let files = {};
  const results = [];
  try {
    for (const [path, file] of entries) {
      const most = catalogue.limits.upload_bytes;
      if (file.size > most) throw new Error(`${path} is larger than this server’s limit, ${most / 2 ** 20} MB.`);
      say("note", `Reading ${path}…`);
      // Two files of one name may come from a search across folders.
      let own = path;
      for (let count = 2; Object.hasOwn(files, own); ++count) own = `(${count}) ${path}`;
      files[own] = await takeIn(file);
      if (!path.includes("/") && /^\s*\{[^]*"snug-result\//.test(await file.slice(0, 512).text())) results.push(own);
    }
    const others = Object.keys(files).filter((path) => !ARTWORK.test(path) && !path.includes("/"));
    if (results.length === 1 && others.length === 1) return await inTurn(() => openResult(others[0], files));
    if (others.length === 0) files = await rejoin(files, missing);
  } catch (error) {
    return say("error", messageOf(error));
  }
  if (Object.keys(files).length === 0) return;
  const source = new Source({
    title: (Object.keys(files).find((path) => !PARTS.test(path)) ?? Object.keys(files)[0]).split("/")[0],
    files,
    fromFolder,
  });
  await bringIn(catalogue, source).catch((error) =>
    askAbout(catalogue, source, error, () => bringIn(catalogue, source)),
  );
}
