/** @import { Catalogue } from "../core/types.js" */
import { h, messageOf } from "../core/dom.js";
import { pasteOver } from "./cells.js";
import { draft, say } from "./draft.js";
import { importFiles } from "./importing.js";
import { rowsOf, startsWithItem } from "./pasted.js";
import { importText } from "./pasting.js";

/** Each with its path in the drop. @param {FileSystemEntry} entry @returns {Promise<[string, File][]>} */
async function filesIn(entry) {
  // The server would leave these out too, but a program may hold its lock file shut.
  if (/^(\.|~\$)/.test(entry.name)) return [];
  if (entry.isFile) {
    /** @type {File} */ const file = await new Promise((done, fail) =>
      /** @type {FileSystemFileEntry} */ (entry).file(done, fail),
    );
    return [[entry.name, file]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {[string, File][]} */ const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */ const batch = await new Promise((done, fail) => reader.readEntries(done, fail));
    if (batch.length === 0) return files;
    for (const child of batch)
      for (const [path, file] of await filesIn(child)) files.push([`${entry.name}/${path}`, file]);
  }
}

/** @param {Iterable<File>} files @returns {[string, File][]} */
const byName = (files) => [...files].map((file) => [file.name, file]);

/** @param {DataTransfer} transfer @returns {Promise<[string, File][]>} */
async function droppedFiles(transfer) {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return byName(transfer.files);
  const lists = await Promise.all(entries.map(filesIn));
  // Two folders of one name may come from different places.
  return lists.flatMap((files, at) => {
    const twin = entries.findIndex(({ name }) => name === entries[at].name) < at;
    return files.map(([path, file]) => /** @type {[string, File]} */ ([twin ? `(${at + 1}) ${path}` : path, file]));
  });
}

/** Cells that are pasted onto a row replace its own. Anywhere else, and with a header, they are new rows. @param {string} text @param {EventTarget | null} target */
function takeCells(text, target) {
  const [, list, index, key] = (target instanceof HTMLInputElement && target.dataset.pointer?.split("/")) || [];
  const rows = rowsOf(text, "\t");
  const titled = rows[0].length > 1 && rows.length > 1 && !startsWithItem(rows) && key === "id";
  const onRow =
    list === "items" &&
    (Number(index) < draft.job.items.length || key !== "id" || (rows[0].length === 1 && !/[,;]/.test(text)));
  return onRow && !titled ? pasteOver(rows, Number(index), key) : importText(text);
}

/** @param {Catalogue} catalogue */
export function chooseFiles(catalogue) {
  const input = h("input", { type: "file", multiple: true });
  input.addEventListener("change", () => importFiles(catalogue, byName(input.files ?? [])));
  input.click();
}

/** Files and folders may be dropped, and cells pasted, anywhere on the page. @param {Catalogue} catalogue */
export function acceptDrops(catalogue) {
  const { classList } = document.body;
  const showJob = () => location.hash === "#guide" && (location.hash = "#pack");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || classList.remove("dropping"));
  addEventListener("drop", (event) => {
    classList.remove("dropping");
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    showJob();
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    droppedFiles(event.dataTransfer).then(
      (files) => importFiles(catalogue, files),
      (error) => say("error", messageOf(error)),
    );
  });
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const box = event.target instanceof HTMLInputElement ? event.target : undefined;
    // A spreadsheet ends even one cell with a line break. Anything less is typed into the box as usual.
    if (document.querySelector("dialog") || (box ? !/[\t\n]/.test(text) : text.trim() === "")) return;
    if (box && !box.closest(".items") && !/[\t\n]/.test(text.trim())) return box.select();
    event.preventDefault();
    showJob();
    takeCells(text, event.target);
  });
}
