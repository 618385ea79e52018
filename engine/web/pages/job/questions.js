// The dialogs in which the user says how files are to be read.

/** @import { Catalogue, Fault } from "../core/types.js" */
/** @import { Child } from "../core/dom.js" */
/** @import { Source } from "./source.js" */
import { ApiError } from "../core/api.js";
import { button, h, messageOf, notify, openDialog } from "../core/dom.js";
import { choice, fieldChoice, grid, labelled, optionsForm, textBox } from "../core/fields.js";
import { contentOf, takeIn } from "../core/files.js";
import { say } from "./draft.js";
import { cellRange } from "./pasted.js";
import { columnsDialog } from "./pasting.js";
import { pensForm } from "./pens.js";

const LISTS = /\.(csv|tsv|txt|xlsx|xlsm)$/i;

/** The readers' options that a shop meets. The others are there for benchmarks and odd files. */
const USUAL = ["unit", "duplex", "contour", "frame"];

/** @param {Catalogue} catalogue @param {Source} source @param {string[]} but */
function otherOptions({ options }, source, but) {
  const form = optionsForm(
    options.read.filter(({ name }) => !but.includes(name)),
    source.options,
  );
  return h("details", {}, h("summary", {}, "More options"), form);
}

/** The text of a file of the source, if a box can show it. @param {Source} source @param {string | undefined} path */
async function plainText({ files }, path) {
  const blob = path !== undefined && Object.hasOwn(files, path) ? await contentOf(files[path]) : undefined;
  const text = blob && blob.size < 2 ** 20 ? await blob.text() : "\0";
  return text.includes("\0") || text.includes("\uFFFD") ? undefined : text.replaceAll("\r\n", "\n");
}

/** @param {Source} source @param {string[]} images */
function resolutionQuestion({ resolutions }, images) {
  const boxes = images.map((path) => textBox(resolutions, path, { placeholder: "dpi", inputmode: "decimal" }));
  // An empty box takes the answer above it, which it shows.
  const follow = () => {
    for (const [at, box] of boxes.entries()) {
      const above = at > 0 ? resolutions[images[at - 1]] : undefined;
      if (box.value.trim() !== "") continue;
      box.placeholder = above ?? "dpi";
      if (above === undefined) delete resolutions[images[at]];
      else resolutions[images[at]] = above;
    }
  };
  const form = grid(...boxes.map((box, at) => labelled(images[at], box)));
  form.addEventListener("input", follow);
  const text = `${images.length > 1 ? "These images do" : "This image does"} not say how large to print. Give the pixels per inch.`;
  return { title: "At what resolution?", text, form };
}

/** The one thing that the reader wants to know, by the flag that its complaint names. @param {Source} source @param {Fault} fault */
function questionIn(source, { message, images }) {
  if (images) return resolutionQuestion(source, images);
  if (message.includes("is no resolution"))
    return { ...resolutionQuestion(source, Object.keys(source.resolutions)), text: message };
  // An answer holds for all the lists of a drop, and could spoil the others.
  const alone = Object.keys(source.files).filter((path) => LISTS.test(path)).length < 2;
  /** @param {string} title @param {string} option @param {string} label @param {[string, string][]} choices */
  const among = (title, option, label, choices) => {
    source.options[option] = choices[0][0];
    return {
      title,
      form: labelled(
        label,
        choice(choices, choices[0][0], (value) => (source.options[option] = value)),
      ),
    };
  };
  const sheets = /hold a list \((.*)\); give --pick/.exec(message)?.[1].match(/(?<=^"|, ").*?(?="(?:, "|$))/g);
  if (sheets && !alone)
    return among("Which worksheets?", "pick", "Drop it alone to choose one, or read", [
      ["all", "All that hold a list"],
    ]);
  if (sheets)
    return among("Which worksheet?", "pick", "Worksheet", [
      ...sheets.map((name) => /** @type {[string, string]} */ ([name, name])),
      ["all", "All of them"],
    ]);
  if (message.includes("--pick"))
    return { title: "Which one?", form: labelled("Name", textBox(source.options, "pick")) };
  if (alone && message.includes("--decimal")) {
    return among("Which is the decimal sign?", "decimal", "Decimal sign", [
      ["comma", "A comma: 1.200,5"],
      ["point", "A point: 1,200.5"],
    ]);
  }
  if (message.includes("--format strip-wh")) {
    return among("Which size comes first?", "format", "The first size is", [
      ["strip-wh", "The width"],
      ["strip-hw", "The height"],
    ]);
  }
  return undefined;
}

/**
 * Asks what it takes to read the source, until that works or the user gives up.
 * @param {Catalogue} catalogue @param {Source} source @param {unknown} error @param {() => Promise<void>} retry
 */
export async function askAbout(catalogue, source, error, retry) {
  if (!(error instanceof ApiError) || error.fault.code !== "bad_input") return say("error", messageOf(error));
  say("error", `Nothing was added from ${source.title}.`);
  const { fault } = error;
  /** @type {{ title: string, text?: string, form: HTMLElement } | undefined} */
  const question = questionIn(source, fault);
  const paths = Object.keys(source.files);
  const path = fault.file ?? (paths.length === 1 ? paths[0] : undefined);
  const text = question ? undefined : await plainText(source, path);
  if (text !== undefined && paths.length === 1 && fault.row === undefined && fault.message.includes("--columns")) {
    return columnsDialog(text, { title: source.title });
  }
  const area =
    text !== undefined && fault.row !== undefined
      ? h("textarea", { rows: 10, wrap: "off", spellcheck: "false", "aria-label": "Rows" }, text)
      : undefined;
  const skips = !question && !area && fault.message.includes("--skip-unreadable");
  const notice = h("div");
  const attempt = async () => {
    if (area && path) source.files[path] = await takeIn(new Blob([area.value]));
    if (skips) source.options["skip-unreadable"] = true;
    const next = await retry().catch((cause) => cause);
    dialog.close();
    if (next) await askAbout(catalogue, source, next, retry);
  };
  const go = button(skips ? "Go on without it" : question || area ? "Add the rows" : "Try again", attempt, "primary");
  const dialog = openDialog(
    question?.title ?? (area ? `Mend this cell of ${path}` : "That could not be read"),
    question ? h("p", { class: "muted" }, question.text ?? messageOf(error)) : notice,
    question?.form ?? area,
    !question && otherOptions(catalogue, source, []),
    h("footer", {}, go),
  );
  notify(notice, "error", messageOf(error));
  area?.setSelectionRange(...cellRange(area.value, fault.row ?? 1, fault.column));
  (question?.form.querySelector(/** @type {"input"} */ ("input, select")) ?? area ?? go).focus();
}

/** For what could be read, but not as it was meant. @param {Catalogue} catalogue @param {Source} source @param {() => Promise<void>} again */
export function optionsDialog(catalogue, source, again) {
  const { options, files } = source;
  const has = (/** @type {RegExp} */ ending) => Object.keys(files).some((path) => ending.test(path));
  const notice = h("div");
  const units = ["mm", "cm", "m", "in", "pt"].map((unit) => /** @type {[string, string]} */ ([unit, unit]));
  /** @type {Child[]} */
  const fields = [
    labelled("Bare numbers are in", fieldChoice(options, "unit", [["", "The job’s unit"], ...units])),
    has(/\.(pdf|ai|tiff?)$/i) &&
      labelled(
        "Pages are",
        fieldChoice(options, "duplex", [
          ["", "Items of their own"],
          ["long-edge", "Front and back"],
          ["short-edge", "The same, short edge"],
        ]),
      ),
    has(/\.(png|tiff?)$/i) &&
      labelled("Cut out images, at a distance of", textBox(options, "contour", { placeholder: "do not" })),
    has(/\.(svg|dxf)$/i) &&
      labelled(
        "A frame around the parts is",
        fieldChoice(options, "frame", [
          ["", "As it looks"],
          ["stock", "The sheet"],
          ["part", "A part"],
        ]),
      ),
  ];
  const read = () =>
    again().then(
      () => dialog.close(),
      (error) => notify(notice, "error", messageOf(error)),
    );
  const pens = pensForm(source);
  const dialog = openDialog(
    `Read ${source.title} differently`,
    pens,
    grid(...fields),
    otherOptions(catalogue, source, pens ? [...USUAL, "cut", "mark", "omit"] : USUAL),
    notice,
    h("footer", {}, button("Read it again", read, "primary")),
  );
}
