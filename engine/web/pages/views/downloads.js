/** @import { Catalogue, Fields } from "../core/types.js" */
/** @import { Run } from "../core/run.js" */
import { call } from "../core/api.js";
import { button, fill, h, messageOf, notify, openDialog } from "../core/dom.js";
import { optionsForm } from "../core/fields.js";
import { recall, remember } from "../core/storage.js";
import { hasLayout } from "./outcome.js";

/** Each file's name, title and use. The last three are there without a layout too. */
const FILES = [
  ["result.pdf", "Print PDF", "True size, with the artwork"],
  ["report.pdf", "Job ticket", "A4, a picture of each nest"],
  ["result.dxf", "DXF", "Outlines for a cutter"],
  ["result.svg", "SVG", "A drawing of the layout"],
  ["result.csv", "CSV", "Every item’s position"],
  ["result.txt", "Summary", "As plain text"],
  ["result.json", "Result file", "To verify or draw later"],
  ["job.json", "Job file", "To open or run again"],
];

const ONE_NEST = { name: "nest", type: "number", help: "Put only this nest in the PDF" };

/** @param {Run} run @param {string} name @param {Fields} options @returns {Promise<string[]>} the warnings */
async function download(run, name, options) {
  const given = Object.entries(name === "result.pdf" ? options : {}).filter(([, value]) => value !== false);
  const query = new URLSearchParams(given.map(([key, value]) => [key, String(value)]));
  const response = await call("GET", `${run.path}/${name}?${query}`);
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: query.has("nest") ? `nest-${query.get("nest")}.pdf` : name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return response.headers.get("Snug-Warnings")?.split(",").map(decodeURIComponent) ?? [];
}

/** @param {Run} run */
function reproduction({ status, result }) {
  const command = h(
    "code",
    {},
    ...status.command_line.split(/( )(?=--)/).map((part) => (part === " " ? part : h("span", {}, part))),
  );
  const copy = button("Copy", () => {
    getSelection()?.selectAllChildren(command);
    navigator.clipboard?.writeText(status.command_line).then(
      () => (copy.textContent = "Copied"),
      () => {},
    );
  });
  const note = ["time", "interrupt"].includes(result?.stopped ?? "")
    ? "The clock ended this search, so another may end elsewhere. The result file keeps this very layout, for snug render."
    : "Beside the job file and its artwork, this command gives the same layout.";
  return [
    h("h3", {}, "On the command line"),
    h("div", { class: "command" }, command, copy),
    h("p", { class: "muted" }, note),
  ];
}

/** @param {Catalogue} catalogue @param {Run} run */
export function downloadDialog(catalogue, run) {
  const known = (/** @type {[string, unknown]} */ [key]) => catalogue.options.output.some(({ name }) => name === key);
  /** @type {Fields} */ const options = Object.fromEntries(Object.entries(recall("output", {})).filter(known));
  const notice = h("div");
  const cards = FILES.slice(hasLayout(run.result) ? 0 : -3).map(([name, title, use]) => {
    const fetchIt = async () => {
      fill(notice);
      card.setAttribute("aria-busy", "true");
      await download(run, name, options).then(
        (warnings) =>
          warnings.length > 0 && notify(notice, "error", warnings.map((warning) => `Warning: ${warning}.`).join("\n")),
        (error) => notify(notice, "error", messageOf(error)),
      );
      card.removeAttribute("aria-busy");
    };
    const card = h("button", { type: "button", onclick: fetchIt }, h("strong", {}, title), h("small", {}, use));
    return card;
  });
  const open = Object.values(options).some(Boolean);
  const form = h(
    "details",
    { open },
    h("summary", {}, "Print options"),
    optionsForm([...catalogue.options.output, ONE_NEST], options),
  );
  form.addEventListener("input", () => remember("output", options));
  openDialog(
    "Download",
    h("div", { class: "files" }, ...cards),
    notice,
    hasLayout(run.result) && form,
    ...reproduction(run),
  );
}
