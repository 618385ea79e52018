import { svg } from "../core/dom.js";
import { counted } from "../core/text.js";

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [420, 130, 44, 26, 96];

/**
 * The material against the set-ups. Each point is a button.
 * @param {{ setups: number, value: number, text: string, current: boolean }[]} points
 * @param {(setups: number) => unknown} [pick]
 */
export function tradePlot(points, pick) {
  const values = points.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const x = (/** @type {number} */ at) => LEFT + ((WIDTH - 2 * LEFT) * at) / Math.max(1, points.length - 1);
  const y = (/** @type {number} */ value) => BOTTOM - ((BOTTOM - TOP) * (value - least)) / (most - least || 1);
  const every = Math.ceil(points.length / 5);
  const dots = points.map(({ setups, value, text, current }, at) => {
    const label = `Use at most ${counted(setups, "set-up")}: ${text}`;
    const onkeydown = (/** @type {Event} */ event) =>
      event instanceof KeyboardEvent && ["Enter", " "].includes(event.key) && pick?.(setups);
    const asButton = pick ? { role: "button", tabindex: 0, onclick: () => pick(setups), onkeydown } : {};
    return svg(
      "g",
      { class: current ? "point current" : "point", "aria-label": label, ...asButton },
      svg("title", {}, label),
      svg("circle", { class: "reach", cx: x(at), cy: y(value), r: 16 }),
      svg("circle", { cx: x(at), cy: y(value), r: 5 }),
      (at % every === 0 || current) && svg("text", { x: x(at), y: y(value) - 11, "text-anchor": "middle" }, text),
      svg("text", { x: x(at), y: BOTTOM + 19, "text-anchor": "middle" }, String(setups)),
    );
  });
  return svg(
    "svg",
    {
      class: "trade slot-0",
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "group",
      "aria-label": "Material against set-ups",
    },
    svg("path", {
      class: "line",
      d: points.map(({ value }, at) => `${at > 0 ? "L" : "M"}${x(at)} ${y(value)}`).join(""),
    }),
    svg(
      "text",
      { x: WIDTH / 2, y: HEIGHT - 1, "text-anchor": "middle" },
      pick ? "set-ups; pick a point to pack with so many" : "set-ups",
    ),
    ...dots,
  );
}
