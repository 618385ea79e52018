/** @import { Catalogue } from "../core/types.js" */
import { h, messageOf } from "../core/dom.js";
import { say } from "./draft.js";
import { importFiles, importText } from "./importing.js";

/** @param {FileSystemEntry} entry @returns {Promise<File[]>} */
async function filesIn(entry) {
  if (entry.name.startsWith(".") || /^(thumbs\.db|desktop\.ini)$/i.test(entry.name)) return [];
  if (entry.isFile)
    return [await new Promise((done, fail) => /** @type {FileSystemFileEntry} */ (entry).file(done, fail))];
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */ const batch = await new Promise((done, fail) => reader.readEntries(done, fail));
    if (batch.length === 0) return files.sort((a, b) => a.name.localeCompare(b.name));
    for (const child of batch) files.push(...(await filesIn(child)));
  }
}

/** @param {DataTransfer} transfer */
async function droppedFiles(transfer) {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return { files: [...transfer.files], fromFolder: false };
  return { files: (await Promise.all(entries.map(filesIn))).flat(), fromFolder: true };
}

/** @param {Catalogue} catalogue */
export function chooseFiles(catalogue) {
  const input = h("input", { type: "file", multiple: true });
  input.addEventListener("change", () => importFiles(catalogue, [...(input.files ?? [])]));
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
    droppedFiles(event.dataTransfer).then(
      ({ files, fromFolder }) => importFiles(catalogue, files, fromFolder),
      (error) => say("error", messageOf(error)),
    );
  });
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    // One cell is for the box that has the focus.
    if (document.querySelector("dialog") || !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    showJob();
    importText(catalogue, text);
  });
}
