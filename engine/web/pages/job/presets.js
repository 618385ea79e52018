/** @import { DraftMedium, Fields } from "../core/types.js" */
import { button, fill, h, iconButton, messageOf, openDialog } from "../core/dom.js";
import { labelled, menu, textBox } from "../core/fields.js";
import { recall, remember } from "../core/storage.js";
import { announce, draft, inTurn, offer, say } from "./draft.js";
import { addMedia, setMedia } from "./media.js";
import { withDecimalPoints } from "./migration.js";
import { convertedDraft, convertedJob, takeConverted } from "./units.js";

/** @typedef {{ name: string, unit: string, media: DraftMedium[], spacing?: Fields }} Preset */

const SPACING = ["gap", "margin", "bleed"];

/** @param {string} name @param {string} unit @param {string} width @param {string} [height] @returns {Preset} */
function standard(name, unit, width, height) {
  return { name, unit, media: [height ? { kind: "sheet", width, height } : { kind: "roll", width }] };
}

const STANDARD = [
  standard("Roll, 610 mm", "mm", "610"),
  standard("Roll, 1370 mm", "mm", "1370"),
  standard("Roll, 1600 mm", "mm", "1600"),
  standard("Roll, 54 in", "in", "54"),
  standard("A4", "mm", "210", "297"),
  standard("A3", "mm", "297", "420"),
  standard("SRA3", "mm", "320", "450"),
  standard("Sheet, 700 × 1000 mm", "mm", "700", "1000"),
  standard("Board, 1220 × 2440 mm", "mm", "1220", "2440"),
  standard("Board, 48 × 96 in", "in", "48", "96"),
];

/** @returns {Preset[]} */
const saved = () => recall("presets", []);

/** A job without items takes the preset's unit, and any other keeps its own. @param {Preset} preset */
async function apply({ name, unit, media, spacing }) {
  const empty = draft.job.items.length === 0;
  const own = withDecimalPoints({ unit, media, items: [], ...spacing });
  const fitted = await convertedJob(own, empty ? unit : draft.job.unit);
  const job = await convertedDraft(fitted.unit);
  const before = job.media;
  const keepBoth = () =>
    announce([`Added ${name} to the media.`], () => {
      draft.job.media = before;
      addMedia(fitted.media);
    });
  const converted = job.unit === draft.job.unit ? [] : [`The job is now in ${unit}.`];
  const change = () => {
    takeConverted(job);
    setMedia(fitted.media);
    if (spacing) for (const key of SPACING) job[key] = /** @type {Fields} */ (fitted)[key];
  };
  const worthKeeping = !empty && before[0].kind === media[0].kind;
  announce([`The media are now ${name}.`, ...converted], change, () => [
    worthKeeping && offer("Keep the others too", keepBoth),
  ]);
}

/** @param {() => void} changed */
function manage(changed) {
  /** @type {Fields} */ const form = {};
  const list = h("ul", { class: "presets" });
  const keep = (/** @type {Preset[]} */ presets) => {
    remember("presets", presets);
    const remove = (/** @type {Preset} */ gone) => keep(presets.filter((preset) => preset !== gone));
    fill(
      list,
      ...presets.map((one) =>
        h(
          "li",
          {},
          one.name,
          iconButton("close", `Delete ${one.name}`, () => remove(one)),
        ),
      ),
    );
  };
  const add = () => {
    const name = String(form.id ?? "").trim();
    if (name === "") return box.focus();
    const spacing = Object.fromEntries(SPACING.map((key) => [key, draft.job[key]]));
    keep([
      ...saved().filter((preset) => preset.name !== name),
      { name, unit: draft.job.unit, media: draft.job.media, spacing },
    ]);
    return dialog.close();
  };
  const box = textBox(form, "id");
  keep(saved());
  const dialog = openDialog(
    "Your presets",
    h("p", { class: "muted" }, "A preset holds the media, gap, margin and bleed. It stays in this browser."),
    h("div", { class: "row" }, labelled("Save the current ones as", box), button("Save", add, "primary")),
    list,
  );
  dialog.addEventListener("close", changed);
}

/** A menu of the usual media, and of the user's own. @returns {HTMLElement} */
export function presetMenu() {
  const presets = [...saved(), ...STANDARD];
  const entries = presets.map((preset, index) => /** @type {[string, string]} */ ([String(index), preset.name]));
  const element = menu("Presets", [...entries, ["manage", "Save or delete…"]], (value) => {
    if (value === "manage") manage(() => element.replaceWith(presetMenu()));
    else inTurn(() => apply(presets[Number(value)])).catch((error) => say("error", messageOf(error)));
  });
  return element;
}
