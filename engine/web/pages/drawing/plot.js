import { h, svg } from "../core/dom.js";
import { number } from "../core/text.js";
import { boundsOf } from "./scene.js";

/**
 * `slot` chooses the colour. A line in `steps` holds each value until the next.
 * @typedef {{ name: string, points: number[][], slot: number, dashed?: boolean, steps?: boolean }} Line
 */

/** Round numbers from at most `low` to at least `high`. @param {number} low @param {number} high @param {number} count */
function ticks(low, high, count) {
  const rough = (high - low || Math.abs(high) / 10 || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(1, Math.ceil(high / step) - first) + 1 }, (_, at) => (first + at) * step);
}

/**
 * First layouts are far worse than all that follow, and after the last change nothing happens. Both are left out.
 * @param {Line[]} lines
 */
function whereTheyDiffer(lines) {
  const changes = lines.flatMap(({ points }) =>
    points.filter(([, value], at) => at === 0 || value !== points[at - 1][1]),
  );
  const last = changes.reduce((most, [time]) => Math.max(most, time), 0);
  const end = lines.reduce((most, { points }) => Math.max(most, points[points.length - 1][0]), 0);
  const settled = lines.flatMap(({ points }) =>
    points.slice(
      Math.max(
        0,
        points.findLastIndex(([time]) => time <= last / 10),
      ),
    ),
  );
  return { ...boundsOf(settled), x: 0, width: Math.min(end, 1.2 * last) || end };
}

/**
 * Values that span more than three powers of ten, such as temperatures, get a logarithmic axis.
 * @param {string} title
 * @param {string} across what the x axis counts
 * @param {Line[]} lines those without a name stay out of the legend
 * @param {number} width in pixels
 * @param {boolean} [zoomed] to where the lines differ
 */
export function plot(title, across, lines, width, zoomed = false) {
  const height = width > 600 ? 230 : 170;
  const drawn = lines.filter((line) => line.points.length > 0);
  if (drawn.length === 0) return undefined;
  const bounds = zoomed ? whereTheyDiffer(drawn) : boundsOf(drawn.flatMap((line) => line.points));
  const xs = ticks(0, bounds.x + bounds.width, width > 600 ? 10 : 4);
  const logarithmic = bounds.y > 0 && bounds.height > 1000 * bounds.y;
  const scaled = logarithmic ? Math.log10 : Number;
  const [low, high] = [scaled(bounds.y), scaled(bounds.y + bounds.height)];
  const ys = ticks(low, high, logarithmic ? 3 : 4);
  const label = (/** @type {number} */ tick) =>
    !logarithmic ? number(tick) : Math.abs(tick) < 4 ? number(10 ** tick) : `1e${tick}`;
  const left = 14 + 7 * Math.max(...ys.map((tick) => label(tick).length));
  const [right, top, bottom] = [width - 22, 10, height - 36];
  const x = (/** @type {number} */ value) => (left + ((right - left) * value) / xs[xs.length - 1]).toFixed(1);
  const y = (/** @type {number} */ value) =>
    (bottom - ((bottom - top) * (value - ys[0])) / (ys[ys.length - 1] - ys[0])).toFixed(1);
  const marks = drawn.flatMap(({ points: values, slot, dashed, steps }) => {
    const points = values.map(([u, v]) => [u, scaled(v)]);
    const d = points.map(([u, v], at) =>
      at === 0 ? `M${x(u)} ${y(v)}` : steps ? `H${x(u)}V${y(v)}` : `L${x(u)} ${y(v)}`,
    );
    const [u, v] = [Math.min(points[points.length - 1][0], xs[xs.length - 1]), points[points.length - 1][1]];
    const path = svg("path", { class: `line slot-${slot}${dashed ? " dashed" : ""}`, d: d.join("") });
    return dashed ? [path] : [path, svg("circle", { class: `slot-${slot}`, cx: x(u), cy: y(v), r: 3.5 })];
  });
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title },
    ...ys.map((tick) => svg("path", { class: "rule", d: `M${left} ${y(tick)}H${right}` })),
    ...ys.map((tick) => svg("text", { x: left - 8, y: y(tick), dy: 4, "text-anchor": "end" }, label(tick))),
    ...xs.map((tick) => svg("text", { x: x(tick), y: bottom + 16, "text-anchor": "middle" }, number(tick))),
    svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, across),
    // An inner picture hides what lies beyond the axes.
    svg(
      "svg",
      {
        x: left - 4,
        y: top - 4,
        width: right - left + 8,
        height: bottom - top + 8,
        viewBox: [left - 4, top - 4, right - left + 8, bottom - top + 8].join(" "),
      },
      ...marks,
    ),
  );
  const keys = drawn
    .filter(({ name }) => name)
    .map(({ name, slot, dashed }) =>
      h("span", { class: "key" }, h("i", { class: `slot-${slot}${dashed ? " dashed" : ""}` }), name),
    );
  return h("figure", { class: "plot" }, h("figcaption", {}, h("strong", {}, title), ...keys), picture);
}
