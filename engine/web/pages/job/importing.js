// Files become items here. Artwork that the job is waiting for joins its rows instead.

/** @import { Catalogue, FileList } from "../core/types.js" */
import { call, parseExactly } from "../core/api.js";
import { button, h, messageOf, openDialog } from "../core/dom.js";
import { artwork, contentOf, missingAmong, storeFiles, takeIn } from "../core/files.js";
import { someOf } from "../core/text.js";
import { adopt } from "./adopting.js";
import { announce, changes, draft, inTurn, offer, say, startOver } from "./draft.js";
import { askAbout, optionsDialog } from "./questions.js";
import { origin } from "./sending.js";
import { PARTS, Source } from "./source.js";

const ARTWORK = /\.(pdf|ai|png|jpe?g|tiff?)$/i;

/** @param {string} path */
const bareName = (path) => path.slice(path.lastIndexOf("/") + 1);

/** Reads it, in the place of the rows that it gave before. @param {Catalogue} catalogue @param {Source} source */
export function bringIn(catalogue, source) {
  const again = () => bringIn(catalogue, source);
  return inTurn(async () => {
    const reading = await source.read();
    const stem = source.title.replace(/\.\w+$/, "");
    if (stem !== "job" && !source.loose) reading.job.name ??= stem;
    const offers = () => [
      offer("Read it differently…", () => optionsDialog(catalogue, source, again), reading.job.items),
    ];
    adopt(reading, { files: source.files, replacing: source.rows, offers });
    source.rows = reading.job.items;
  });
}

/** A name alone does not show that it is the same file. @param {string[]} names @returns {Promise<boolean | undefined>} */
function confirmArtwork(names) {
  return new Promise((done) => {
    const answer = (/** @type {boolean} */ yes) => () => {
      done(yes);
      dialog.close();
    };
    const use = button("Use it for those rows", answer(true), "primary");
    const dialog = openDialog(
      "Is this the artwork that is missing?",
      h("p", {}, `Rows of this job name ${someOf(names, 5)}. Snug has not seen what was in it.`),
      h("footer", {}, button("Add it as new rows", answer(false)), use),
    );
    dialog.addEventListener("close", () => done(undefined));
    use.focus();
  });
}

/** Returns the files that are no missing artwork. @param {FileList} files @param {string[]} missing before these came */
async function rejoin(files, missing) {
  const paths = Object.keys(files);
  const same = paths.filter((path) => missing.some((name) => draft.files[name] === files[path]));
  /** @type {FileList} */ const namesakes = {};
  for (const name of missing.filter((one) => draft.files[one] === "")) {
    const exact = paths.filter((path) => `/${path}`.endsWith(`/${name}`));
    const found = exact.length > 0 ? exact : paths.filter((path) => path === bareName(name));
    const rivals = missing.filter((other) => bareName(other) === bareName(name));
    if (found.length === 1 && (exact.length === 1 || rivals.length === 1)) namesakes[name] = found[0];
  }
  const meant = Object.keys(namesakes).length > 0 && (await confirmArtwork(Object.keys(namesakes)));
  if (meant === undefined) return {};
  const used = new Set([...same, ...(meant ? Object.values(namesakes) : [])]);
  if (used.size === 0) return files;
  const waiting = origin().key;
  const named = Object.entries(meant ? namesakes : {}).map(([name, path]) => [name, files[path]]);
  announce(
    ["The artwork is with its rows again."],
    () => (draft.files = { ...draft.files, ...Object.fromEntries(named) }),
  );
  changes.dispatchEvent(new CustomEvent("artwork", { detail: waiting }));
  await storeFiles(Object.values(draft.files));
  return Object.fromEntries(Object.entries(files).filter(([path]) => !used.has(path)));
}

/** A saved result brings its job and its layout. @param {string} path @param {FileList} files with its artwork */
async function openResult(path, files) {
  const body = `{"result": ${await (await contentOf(files[path]))?.text()}}`;
  const status = await (await artwork.with(files, (query) => call("POST", `jobs${query}`, body))).json();
  const { job, command } = parseExactly(await (await call("GET", `jobs/${status.id}/result.json`)).text());
  const notes = [`Opened ${path} with its layout, which was checked. Its bound is as the file states it.`];
  startOver({ job, command, files }, notes);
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
      if (!fromFolder && /^\s*\{[^]*"snug-result\//.test(await file.slice(0, 512).text())) results.push(own);
    }
    const others = Object.keys(files).filter((path) => !ARTWORK.test(path));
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
