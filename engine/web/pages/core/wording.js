// The engine speaks of flags and of the fields of a job file. Here they get the names that the page has for them.

import { titled } from "./text.js";

/** The label of each flag and field whose own name would not do. @type {Record<string, string>} */
const LABELS = {
  angles: "Angles",
  "by-due": "Urgent work first",
  contour: "Cut out images",
  decimal: "Decimal sign",
  dpi: "Resolution",
  duplex: "Two sides",
  dxf: "DXF version",
  first_cut: "First cut",
  kerf: "Blade",
  max_length: "Longest nest",
  max_setups: "Most set-ups",
  max_strip_height: "Highest strip",
  min_offcut: "Least offcut",
  min_quantity: "Least copies",
  "compare-setups": "Compare set-ups",
  pick: "Worksheet or case",
  setup_cost: "Set-up cost",
  stages: "Most stages",
  "svg-dpi": "Pixels per inch in SVG",
  tile: "Panel overlap",
  "skip-unreadable": "Leave out what cannot be read",
};

/** @param {string} name of a flag, an option or a field */
export function labelOf(name) {
  return LABELS[name] ?? LABELS[name.replaceAll("-", "_")] ?? titled(name);
}

/** Sentences that need more than a label. @type {[RegExp, string][]} */
const PHRASES = [
  [/^(fit|fill) needs a roll with a max_length.*/, "This question needs the roll’s Longest nest."],
  [/give --sheet (WxH )?or --roll( W)?/, "choose the media"],
  [/give --bar LENGTH/, "clear the job and open the list again"],
  [/; no widths, so it is a list for --bar/, "; no widths, so it is cut from bars"],
  [/; use pack( or fit)?$/, "; choose Pack"],
  [/is for fill only/, "is for Fill only"],
  [/for fit and fill only/, "for Check fit and Fill only"],
  [/for pack and strips/, "for Pack and Print run"],
  [/another item has this id/, "another row has this name"],
  [/as a scale column says/, "by Enlarge, in its row’s details"],
  [/start a cut list with a header such as \S+, or give those words to --columns/, "choose what each column holds"],
  [/rotate is off/, "Turn is not ticked"],
  [/give --no-rotate/, "untick Turn"],
  [/give --kerf 0/, "set Blade to 0"],
  [/give --duplex long-edge/, "choose Two sides under Printing"],
  [/--duplex short-edge is/, "Two sides has a choice"],
  [/--tile OVERLAP/, "A Panel overlap, under Printing,"],
  [/--angles ([\d,]+) allows/, "the Angles $1 in the row’s details allow"],
  [/--orders in-turn/, "“One after the other”"],
  [/give --dates dmy( or --dates mdy)?/, "say under Orders how dates are written"],
  [/as no --bleed was given/, "as the job has no Bleed"],
  [/; add --bleed LENGTH/, "; give a Bleed"],
  [/--bleed 0 does/, "a Bleed of 0 in its details does"],
  [/--report FILE\.pdf/, "the job ticket"],
  [/--cut, --mark and --omit choose among its pens/, "its pens"],
  [/; --mark \0\d+\0 keeps it/, "; Mark, under “Read it differently”, keeps it"],
  [/; give --pick NAME, or --pick all|; choose one with --pick NAME/, ""],
  [/,? or give (those words to --columns|--decimal \w+ if the sign is for decimals)|, or choose with --columns/, ""],
  [/ If not, give --columns \w+=|\n--skip-unreadable goes on without it\./, ""],
  [/; --columns file= reads a cut list without its files/, ""],
  [/the columns of --columns \S+/, "these columns,"],
  [/; --roll \S+ keeps its length/, "; give a Longest nest to keep its length"],
  [/(row \d+: .*)it was not uploaded/, "$1the file is missing; drop it together with the list"],
  [/it was not uploaded/, "the file is missing; drop it on the page"],
  [/--method auto/g, "the method auto"],
  [/--encoding auto/g, "the encoding auto"],
  [/(?<=^|[\s(])--(frame|unit|format|long-pages|read-as) (?!changes|takes)([\w.-]+)/g, "--$1 “$2”"],
];

/** @param {string} text from the server */
export function inPageWords(text) {
  /** @type {string[]} */ const quoted = [];
  // What stands in quotes is the user's own.
  let words = text.replace(/"[^"\n]*"/g, (name) => `\0${quoted.push(name) - 1}\0`);
  for (const [phrase, plain] of PHRASES) words = words.replace(phrase, plain);
  const nouns = /** @type {Record<string, string>} */ ({ items: "row", media: "size", rules: "rule" });
  return words
    .replace(/(?<=^|[\s(])--([a-z][a-z-]*[a-z])(?![\w.]\w)/g, (_, name) => labelOf(name))
    .replace(/\b(items|media|rules)\[(\d+)\]/g, (_, list, index) => `${nouns[list]} ${Number(index) + 1}`)
    .replace(/\b(?:max|min|setup|first)_[a-z_]+\b(?!\.\w)/g, (name) => LABELS[name] ?? name)
    .replace(/\0(\d+)\0/g, (_, index) => quoted[Number(index)]);
}
