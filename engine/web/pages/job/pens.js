/** @import { Source } from "./source.js" */
import { h, svg, table } from "../core/dom.js";
import { choice, labelled, textBox } from "../core/fields.js";

const MOST_PENS = 40;
const USES = ["cut", "mark", "omit"];
const ROLES = /** @type {Record<string, string>} */ ({ edge: "cut", cut: "cut", trace: "marked", print: "printed" });

/** The pens on the source's parts, by the word that names each to the readers. @param {Source} source */
function pensOf({ rows }) {
  const marks = rows.flatMap(
    ({ drawing }) => drawing?.marks.map(({ pen, role }) => ({ ...drawing.pens[pen], role })) ?? [],
  );
  /** @type {Map<string | undefined, Set<string | undefined>>} */ const colours = new Map();
  for (const { layer, stroke, fill } of marks)
    colours.set(layer, (colours.get(layer) ?? new Set()).add(stroke ?? fill));
  /** @type {Map<string, { colour?: string, roles: Set<string> }>} */ const pens = new Map();
  for (const { ink, layer, stroke, fill, role = "trace" } of marks) {
    const colour = stroke ?? fill;
    const word = ink ?? (layer && colours.get(layer)?.size === 1 ? layer : colour);
    if (word) pens.set(word, { colour, roles: (pens.get(word)?.roles ?? new Set()).add(ROLES[role]) });
  }
  return pens;
}

/** Which layers, colours and inks cut, which only mark, and which are left out. @param {Source} source */
export function pensForm(source) {
  const { options } = source;
  const wordsFor = (/** @type {string} */ use) => /** @type {string[]} */ ([options[use] ?? []].flat());
  const pens = pensOf(source);
  for (const word of USES.flatMap(wordsFor)) if (!pens.has(word)) pens.set(word, { roles: new Set(["left out"]) });
  if (pens.size === 0) return undefined;
  /** @param {string} word @param {string} chosen */
  const set = (word, chosen) => {
    for (const use of USES)
      options[use] = [...wordsFor(use).filter((other) => other !== word), ...(use === chosen ? [word] : [])];
  };
  // Those that draw lines come before the many colours of a picture.
  const listed = [...pens].sort(([, a], [, b]) => Number(a.roles.has("printed")) - Number(b.roles.has("printed")));
  const rows = listed.slice(0, MOST_PENS).map(([word, { colour = "none", roles }]) => [
    h(
      "span",
      { class: "pen" },
      svg("svg", { viewBox: "0 0 1 1" }, svg("rect", { width: 1, height: 1, fill: colour })),
      word,
    ),
    [...roles].join(" and "),
    choice(
      [
        ["", "As found"],
        ["cut", "Cut through"],
        ["mark", "Only mark"],
        ["omit", "Leave out"],
      ],
      USES.find((use) => wordsFor(use).includes(word)) ?? "",
      (use) => set(word, use),
      { "aria-label": `Pen ${word}` },
    ),
  ]);
  /** @type {Record<string, string>} */ const typed = {};
  let added = "";
  const other = labelled(
    "Bring back a layer or a line type that was left out",
    textBox(typed, "name", { placeholder: "its name" }),
  );
  other.addEventListener("input", () => {
    set(added, "");
    if ((added = typed.name?.trim() ?? "")) set(added, "mark");
  });
  return h("div", { class: "stack" }, table(["Layer, colour or ink", "Is now", "Is to be"], rows), other);
}
