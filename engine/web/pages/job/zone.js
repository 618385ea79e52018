/** @import { DraftRule } from "../core/types.js" */
import { fill, h, svg } from "../core/dom.js";
import { grid, labelled } from "../core/fields.js";
import { titled } from "../core/text.js";
import { jobBox } from "./boxes.js";
import { draft } from "./draft.js";

const SIDES = ["left", "right", "bottom", "top"];
const [WIDTH, HEIGHT, RIM] = [560, 260, 14];

/** A zone is drawn on a picture of the medium, or typed. @param {DraftRule} rule */
export function zoneForm(rule) {
  const [medium] = draft.job.media;
  const width = Number(medium.width);
  const height = Number(medium.height ?? medium.max_length ?? width);
  const boxes = grid();
  const showBoxes = () =>
    fill(boxes, ...SIDES.map((side) => labelled(titled(side), jobBox(rule, side, { placeholder: "the edge" }))));
  showBoxes();
  // A size with a unit of its own is known only to the server.
  if (!(width > 0 && height > 0)) return boxes;
  const scale = Math.min((WIDTH - 2 * RIM) / width, (HEIGHT - 2 * RIM) / height);
  const [x0, y0] = [(WIDTH - width * scale) / 2, HEIGHT - RIM];
  const zone = svg("path", { class: "zone" });
  const rectangle = (/** @type {number[]} */ [left, right, bottom, top]) =>
    `M${x0 + left * scale} ${y0 - bottom * scale}H${x0 + right * scale}V${y0 - top * scale}H${x0 + left * scale}Z`;
  const ends = [0, width, 0, height];
  const showZone = () => {
    const edges = SIDES.map((side, at) => Number(rule[side] ?? ends[at]));
    zone.setAttribute("d", SIDES.some((side) => side in rule) && !edges.some(Number.isNaN) ? rectangle(edges) : "");
  };
  const picture = svg(
    "svg",
    { class: "zone-picture", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "Drag to draw the zone" },
    svg("path", { class: "medium", d: rectangle(ends) }),
    zone,
  );
  const step = 10 ** Math.floor(Math.log10(width / 100));
  const pointOf = (/** @type {PointerEvent} */ { clientX, clientY }) => {
    const box = picture.getBoundingClientRect();
    const [x, y] = [clientX - box.x, clientY - box.y].map((pixels) => (pixels * WIDTH) / box.width);
    return [(x - x0) / scale, (y0 - y) / scale].map((at) => Number((Math.round(at / step) * step).toFixed(6)));
  };
  /** @type {number[] | undefined} */ let start;
  picture.addEventListener("pointerdown", (event) => {
    start = pointOf(event);
    picture.setPointerCapture(event.pointerId);
  });
  picture.addEventListener("pointermove", (event) => {
    if (!start) return;
    const [x, y] = pointOf(event);
    const edges = [Math.min(x, start[0]), Math.max(x, start[0]), Math.min(y, start[1]), Math.max(y, start[1])];
    // An edge that is drawn past the medium's is no limit.
    for (const [at, side] of SIDES.entries()) {
      if (edges[at] > 0 && edges[at] < ends[at | 1]) rule[side] = String(edges[at]);
      else delete rule[side];
    }
    showBoxes();
    showZone();
  });
  picture.addEventListener("lostpointercapture", () => (start = undefined));
  boxes.addEventListener("input", showZone);
  showZone();
  return h(
    "div",
    { class: "stack" },
    picture,
    h("small", {}, "Drag over the medium. Edges count from its lower left corner."),
    boxes,
  );
}
