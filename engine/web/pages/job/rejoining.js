// Artwork that a job names, and that the browser does not hold, comes back to its rows here.

/** @import { FileList } from "../core/types.js" */
import { button, h, openDialog } from "../core/dom.js";
import { storeFiles } from "../core/files.js";
import { someOf } from "../core/text.js";
import { announce, changes, draft } from "./draft.js";
import { origin } from "./sending.js";

/** @param {string} path */
const bareName = (path) => path.slice(path.lastIndexOf("/") + 1);

/** @param {FileList} found the content of some of the job's files */
export function attachArtwork(found) {
  const waiting = Object.keys(found).every((name) => ["", found[name]].includes(draft.files[name])) && origin().key;
  announce(["The artwork is with its rows again."], () => (draft.files = { ...draft.files, ...found }));
  changes.dispatchEvent(new CustomEvent("artwork", { detail: waiting }));
  return storeFiles(Object.values(draft.files));
}

/** The dropped file for each name, where neither could be meant for another. @param {string[]} names @param {string[]} paths */
function namesakes(names, paths) {
  /** @param {string} name @param {string} path */
  const shared = (name, path) => {
    const agree = `/${path}`.endsWith(`/${name}`) || `/${name}`.endsWith(`/${path}`);
    return agree ? Math.min(name.length, path.length) : 0;
  };
  return names.flatMap((name) => {
    const alike = paths.filter((path) => bareName(path) === bareName(name));
    const rivals = names.filter((other) => other !== name && bareName(other) === bareName(name));
    const isBest = (/** @type {string} */ path) =>
      shared(name, path) > 0 &&
      alike.every((other) => other === path || shared(name, other) < shared(name, path)) &&
      rivals.every((other) => shared(other, path) < shared(name, path));
    return alike.filter(isBest).map((path) => [name, path]);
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

/** Returns the files that were no missing artwork. @param {FileList} files @param {string[]} missing before these came */
export async function rejoin(files, missing) {
  const paths = Object.keys(files);
  const same = missing.flatMap((name) =>
    paths.filter((path) => draft.files[name] === files[path]).map((path) => [name, path]),
  );
  const alike = namesakes(
    missing.filter((name) => draft.files[name] === ""),
    paths,
  );
  const meant = alike.length > 0 && (await confirmArtwork(alike.map(([name]) => name)));
  if (meant === undefined) return {};
  const pairs = [...same, ...(meant ? alike : [])];
  if (pairs.length === 0) return files;
  await attachArtwork(Object.fromEntries(pairs.map(([name, path]) => [name, files[path]])));
  // Whatever else lies in the folders of that artwork, such as their lists, is in the job already.
  const used = new Set(pairs.map(([, path]) => path.split("/")[0]));
  return Object.fromEntries(Object.entries(files).filter(([path]) => !used.has(path.split("/")[0])));
}
