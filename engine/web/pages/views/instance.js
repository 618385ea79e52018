// The job as a researcher sees it: an instance, with its statistics.

/** @import { Catalogue, DraftJob } from "../core/types.js" */
import { askForJob } from "../core/api.js";
import { button, fill, h, messageOf, notify, openDialog, svg, table } from "../core/dom.js";
import { choice, labelled, parametersForm, textBox } from "../core/fields.js";
import { recall, remember } from "../core/storage.js";
import { number, withUnit } from "../core/text.js";
import { colourOf } from "../drawing/paint.js";
import { boundsOf } from "../drawing/scene.js";
import { adopt } from "../job/adopting.js";
import { figure } from "./outcome.js";

/** @typedef {{ width: number, height: number, area: number, copies: number }} Size */

/** @param {string[][]} ring */
function areaOf(ring) {
  const twice = ring.reduce((sum, [x, y], at) => {
    const [u, v] = ring[(at + 1) % ring.length];
    return sum + Number(x) * Number(v) - Number(u) * Number(y);
  }, 0);
  return Math.abs(twice) / 2;
}

/** @param {DraftJob} job @returns {Size[]} */
function sizesOf(job) {
  return job.items.map(({ outline, holes = [], quantity, ...item }) => {
    const { width, height } = boundsOf(
      outline?.map((vertex) => vertex.map(Number)) ?? [
        [0, 0],
        [Number(item.width), Number(item.height)],
      ],
    );
    const area = outline ? holes.reduce((rest, hole) => rest - areaOf(hole), areaOf(outline)) : width * height;
    return { width, height, area, copies: Number(quantity) || 1 };
  });
}

/** Least, median, mean and greatest, over all copies. @param {Size[]} sizes @param {"width" | "height" | "area"} key @param {number} copies */
function spread(sizes, key, copies) {
  const sorted = [...sizes].sort((a, b) => a[key] - b[key]);
  const ranked = (/** @type {number} */ rank) => sorted.find((size) => (rank -= size.copies) < 0)?.[key] ?? 0;
  const median = (ranked(Math.floor((copies - 1) / 2)) + ranked(Math.floor(copies / 2))) / 2;
  const mean = sizes.reduce((sum, size) => sum + size[key] * size.copies, 0) / copies;
  return [ranked(0), median, mean, ranked(copies - 1)].map((value) =>
    number(value, value < 100 ? 2 : value < 1e4 ? 1 : 0),
  );
}

/** A dot for each item, by width and height. @param {Size[]} sizes */
function scatter(sizes) {
  const most = boundsOf([[0, 0], ...sizes.map(({ width, height }) => [width, height])]);
  const every = Math.ceil(sizes.length / 1000);
  const dots = sizes.flatMap(({ width, height }, at) =>
    at % every === 0
      ? svg("circle", {
          cx: 20 + (190 * width) / most.width,
          cy: 100 - (94 * height) / most.height,
          r: 3.5,
          fill: colourOf(at),
        })
      : [],
  );
  return svg(
    "svg",
    { class: "scatter", viewBox: "0 0 220 118", role: "img", "aria-label": "The items’ heights over their widths" },
    svg("path", { class: "rule", d: "M20 2V100H216" }),
    svg("text", { x: 216, y: 114, "text-anchor": "end" }, `width, to ${number(most.width, 1)}`),
    svg(
      "text",
      { transform: "translate(12 2) rotate(-90)", "text-anchor": "end" },
      `height, to ${number(most.height, 1)}`,
    ),
    ...dots,
  );
}

/** @param {DraftJob} job as the server has read it, so with plain numbers */
export function statistics(job) {
  const sizes = sizesOf(job);
  const copies = sizes.reduce((sum, size) => sum + size.copies, 0);
  const area = sizes.reduce((sum, size) => sum + size.area * size.copies, 0);
  const [medium] = job.media;
  const [width, height] = [Number(medium.width), Number(medium.height)];
  const roll = medium.kind === "roll";
  const single = job.media.length === 1;
  const need = roll
    ? withUnit(Number((area / width).toFixed(2)), job.unit)
    : `${number(area / width / height, 2)} sheets`;
  const facts = h(
    "dl",
    { class: "figures" },
    figure("Items", number(copies)),
    figure("Distinct sizes", number(new Set(sizes.map((size) => `${size.width} ${size.height} ${size.area}`)).size)),
    single
      ? figure(roll ? "Roll width" : "Sheet", roll ? withUnit(width, job.unit) : `${number(width)} × ${number(height)}`)
      : figure("Media", number(job.media.length)),
    single && figure("By area alone", need, "What the items would need if nothing were wasted"),
  );
  const rows = [
    ["Width", ...spread(sizes, "width", copies)],
    ["Height", ...spread(sizes, "height", copies)],
    ["Area", ...spread(sizes, "area", copies)],
  ];
  return [facts, table(["", "Least", "Median", "Mean", "Greatest"], rows), scatter(sizes)];
}

/** @param {Catalogue} catalogue */
export function generateDialog({ generators }) {
  /** @type {{ kind: string, seed?: string, set: Record<string, string> }} */
  const form = recall("generator", { kind: generators[0].name, set: {} });
  const details = h("div", { class: "stack" });
  const notice = h("div");
  const show = (/** @type {string} */ kind) => {
    const generator = generators.find(({ name }) => name === kind) ?? generators[0];
    if (generator.name !== form.kind) Object.assign(form, { kind: generator.name, set: {} });
    fill(details, h("p", { class: "muted" }, generator.summary), parametersForm(generator.parameters, form.set));
  };
  const generate = async () => {
    try {
      adopt(await askForJob("generate", { kind: form.kind, options: { seed: form.seed, set: form.set } }));
      remember("generator", form);
      dialog.close();
    } catch (error) {
      notify(notice, "error", messageOf(error));
    }
  };
  show(form.kind);
  const kinds = labelled(
    "Kind",
    choice(
      generators.map(({ name }) => name),
      form.kind,
      show,
    ),
  );
  const dialog = openDialog(
    "Generate an instance",
    h("div", { class: "row" }, kinds, labelled("Seed", textBox(form, "seed", { placeholder: "1" }))),
    details,
    notice,
    h("footer", {}, button("Generate", generate, "primary")),
  );
}
