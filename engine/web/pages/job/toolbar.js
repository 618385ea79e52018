// The job's name, its history, and the jobs before it.

import { call } from "../core/api.js";
import { button, fill, h, iconButton, messageOf, openDialog, saveAs } from "../core/dom.js";
import { textBox } from "../core/fields.js";
import { counted } from "../core/text.js";
import { loadDesk, recentDesks } from "./desk.js";
import { changes, draft, history, inTurn, say, startOver } from "./draft.js";
import { jobToSend } from "./sending.js";

/** For the files that are downloaded. @param {unknown} name of the job */
export function fileStem(name) {
  return (
    String(name ?? "")
      .replace(/[\p{C}\s\\/:*?"<>|]+/gu, " ")
      .trim()
      .slice(0, 80) || "job"
  );
}

async function saveJob() {
  try {
    const { job } = draft;
    const text = await (await call("POST", "read", { job: jobToSend(job), typed: true })).text();
    // The job is the answer's last field, and is cut out as text so that its numbers stay numbers.
    const file = text
      .slice(text.search(/^ {2}"job": /m) + '  "job": '.length, text.lastIndexOf("}"))
      .replace(/^ {2}/gm, "");
    saveAs(new Blob([file]), `${fileStem(job.name)}.json`);
    if (Object.keys(draft.wishes).length > 0) {
      say("note", "This file holds neither the choices under Orders nor the panels. The job file under Download does.");
    }
  } catch (error) {
    say("error", messageOf(error));
  }
}

function recentDialog() {
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
  const entries = recentDesks().map(({ id, title, rows, time }) => {
    const open = () =>
      inTurn(async () => {
        const { draft: text, run } = await loadDesk(id);
        dialog.close();
        if (!text) return say("error", "The browser no longer holds that job.");
        startOver(JSON.parse(text), [`Opened ${title || "the job"} again.`]);
        return changes.dispatchEvent(new CustomEvent("run", { detail: run && { ...run, borrowed: true } }));
      });
    return button(
      [h("strong", {}, title || "Without a name"), h("small", {}, `${counted(rows, "row")} · ${when.format(time)}`)],
      open,
    );
  });
  const none = h("p", { class: "muted" }, "Jobs that you clear or replace, and those of other tabs, are listed here.");
  const dialog = openDialog("Recent jobs", entries.length > 0 ? h("div", { class: "files" }, ...entries) : none);
}

/** Ctrl+Z is for the job, unless a dialog or a box that is no part of it has the focus. @param {KeyboardEvent} event */
function takeKey(event) {
  const key = event.key.toLowerCase();
  const box =
    event.target instanceof HTMLInputElement && event.target.type === "text" && !event.target.closest(".editor");
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  if (box || document.querySelector("dialog")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) history.redo();
  else history.undo();
}

export function jobToolbar() {
  const name = h("span", { class: "job-name" });
  const undo = iconButton("undo", "Undo", () => void history.undo());
  const redo = iconButton("redo", "Redo", () => void history.redo());
  const save = button("Save as file", saveJob, "link");
  const showName = () =>
    fill(name, textBox(draft.job, "name", { placeholder: "Name the job", "aria-label": "Job name" }));
  const update = () => {
    [undo.disabled, redo.disabled] = [!history.canUndo(), !history.canRedo()];
    save.disabled = draft.job.items.length === 0;
  };
  name.addEventListener("input", () => (draft.named = draft.job.name !== undefined || undefined));
  changes.addEventListener("replace", showName);
  changes.addEventListener("edit", update);
  addEventListener("keydown", takeKey);
  // The browser's own undo would reach back into boxes that the history has long passed.
  addEventListener("beforeinput", (event) => {
    if (event.inputType.startsWith("history") && event.target instanceof Element && event.target.closest(".editor"))
      event.preventDefault();
  });
  showName();
  update();
  return h("div", { class: "toolbar" }, name, button("Recent…", recentDialog, "link"), save, undo, redo);
}
