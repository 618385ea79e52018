/** @import { Catalogue, Fields, Result } from "../core/types.js" */
/** @import { Run } from "../core/run.js" */
import { button, fill, h, messageOf, notify, openDialog, saveAs } from "../core/dom.js";
import { optionsForm } from "../core/fields.js";
import { recall, remember } from "../core/storage.js";
import { inPageWords } from "../core/wording.js";
import { fileStem } from "../job/toolbar.js";
import { hasLayout } from "./outcome.js";

/** @param {Result} result */
const drawn = (result) => hasLayout(result) && result.nests.length > 0;
/** @param {Result} result */
const flat = (result) => drawn(result) && !result.job.bars;
/** @param {Result} result */
const claims = ({ status, objective, job }) =>
  (status === "infeasible" || objective) && !job.items.some(({ outline }) => outline);

/**
 * Each file's name on the server, its ending here, its title and its use, and which results have it.
 * @type {[string, string, string, string, (result: Result) => unknown][]}
 */
const FILES = [
  ["result.pdf", ".pdf", "Print PDF", "True size, with the artwork", flat],
  ["report.pdf", " ticket.pdf", "Job ticket", "A4, a picture of each nest", drawn],
  ["result.dxf", ".dxf", "DXF", "Lines for a cutter", flat],
  ["result.svg", ".svg", "SVG", "A drawing of the layout", drawn],
  ["result.csv", ".csv", "CSV", "Every item’s position", drawn],
  [
    "offcuts.json",
    " offcuts.json",
    "Offcuts",
    "Stock to drop on the next job",
    (result) => drawn(result) && result.job.min_offcut,
  ],
  ["certificate.txt", " certificate.txt", "Certificate", "A proof that others can check", claims],
  ["result.txt", ".txt", "Summary", "As plain text", Boolean],
  ["result.json", " result.json", "Result file", "To open or verify later", Boolean],
  ["job.json", ".json", "Job file", "To open or run again", Boolean],
];

/** The print options that shape each file. @type {Record<string, RegExp>} */
const OPTIONS = {
  "result.pdf": /^(?!dxf)/,
  "result.dxf": /^(nest|dxf|registration-marks|mark-distance)$/,
  "result.svg": /^(nest|registration-marks|mark-distance)$/,
};
const ONE_NEST = { name: "nest", type: "number", help: "Only this nest, in the PDF, DXF or SVG" };
const SECONDS_FOR_A_CERTIFICATE = "60";

/** @param {Run} run @param {string} name @param {string} ending @param {Fields} options @returns {Promise<string[]>} the warnings */
async function download(run, name, ending, options) {
  const given = Object.entries(options).filter(([key, value]) => value !== false && OPTIONS[name]?.test(key));
  const query = new URLSearchParams(given.map(([key, value]) => [key, String(value)]));
  if (name === "certificate.txt") query.set("time", SECONDS_FOR_A_CERTIFICATE);
  const response = await run.file(`${name}?${query}`);
  saveAs(
    await response.blob(),
    fileStem(run.result?.job.name) + (query.has("nest") ? ` nest ${query.get("nest")}` : "") + ending,
  );
  return response.headers.get("Snug-Warnings")?.split(",").map(decodeURIComponent) ?? [];
}

/** @param {Run} run */
function reproduction({ status, result, origin, opened }) {
  if (opened) return [];
  const file = `${fileStem(result?.job.name)}.json`;
  const quoted = /^[\w][\w.-]*$/.test(file) ? file : `'./${file.replaceAll("'", "'\\''")}'`;
  const line = status.command_line.replace("job.json", () => quoted);
  const command = h("code", {}, ...line.split(/( )(?=--)/).map((part) => (part === " " ? part : h("span", {}, part))));
  const copy = button("Copy", () => {
    getSelection()?.selectAllChildren(command);
    navigator.clipboard?.writeText(line).then(
      () => (copy.textContent = "Copied"),
      () => {},
    );
  });
  const note = ["time", "interrupt"].includes(result?.stopped ?? "")
    ? "The clock ended this search, so another may end elsewhere. The result file keeps this very layout."
    : `Beside the job file${Object.keys(origin.files).length > 0 ? " and its artwork" : ""}, this command gives the same layout.`;
  const summary = h("summary", {}, "On the command line");
  return [h("details", {}, summary, h("div", { class: "command" }, command, copy), h("p", { class: "muted" }, note))];
}

/** @param {Catalogue} catalogue @param {Run} run @param {(() => unknown) | undefined} runAgain if the job has changed since */
export function downloadDialog(catalogue, run, runAgain) {
  const { result } = run;
  if (!result) return;
  const known = (/** @type {[string, unknown]} */ [key]) => catalogue.options.output.some(({ name }) => name === key);
  /** @type {Fields} */ const options = Object.fromEntries(Object.entries(recall("output", {})).filter(known));
  const notice = h("div");
  const cards = FILES.filter((file) => file[4](result)).map(([name, ending, title, use]) => {
    const fetchIt = () => {
      fill(notice);
      if (name === "certificate.txt") notify(notice, "note", "Proving it once more may take a minute.");
      const warn = (/** @type {string[]} */ warnings) =>
        warnings.length > 0
          ? notify(notice, "error", warnings.map((warning) => `Warning: ${inPageWords(warning)}.`).join("\n"))
          : fill(notice);
      return download(run, name, ending, options).then(warn, (error) => notify(notice, "error", messageOf(error)));
    };
    return button([h("strong", {}, title), h("small", {}, use)], fetchIt);
  });
  const form = h(
    "details",
    { open: Object.values(options).some(Boolean) },
    h("summary", {}, "Options for the printer and the cutter"),
    optionsForm([...catalogue.options.output, ONE_NEST], options),
  );
  form.addEventListener("input", () => remember("output", options));
  const files = h("div", { class: "files", hidden: runAgain !== undefined }, ...cards);
  const again = () => {
    dialog.close();
    runAgain?.();
  };
  const anyway = button("Show the earlier job’s files", () => ([files.hidden, anyway.hidden] = [false, true]));
  const warning =
    runAgain &&
    h(
      "div",
      { class: "banner", role: "alert" },
      h("strong", {}, "The job has changed. These files are of the job as it was."),
      button("Run it again", again, "primary"),
      anyway,
    );
  const dialog = openDialog("Download", warning, files, notice, flat(result) && form, ...reproduction(run));
  dialog.classList.add("of-job");
}
