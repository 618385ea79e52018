// Boxes for the fields of the job. Each knows its place in it, so that a fault can be shown there.

/** @import { Fields } from "../core/types.js" */
/** @import { Attributes } from "../core/dom.js" */
import { labelled, textBox } from "../core/fields.js";
import { placesFor } from "../core/text.js";
import { draft } from "./draft.js";

const AMOUNTS = ["cost", "value", "setup_cost"];

/** @param {Fields} target @param {string} key @param {Attributes} [attributes] */
export function jobBox(target, key, attributes = {}) {
  const suggested = key === "material" ? { list: "materials" } : {};
  return textBox(target, key, { ...suggested, ...attributes }, AMOUNTS.includes(key) ? 6 : placesFor(draft.job.unit));
}

/**
 * @param {Fields} target
 * @param {string} pointer where `target` is in the job
 * @param {string[][]} fields each a key, a label, what an empty box means, and a word of help
 */
export function jobFields(target, pointer, fields) {
  return fields.map(([key, label, placeholder, help]) =>
    labelled(label, jobBox(target, key, { placeholder, "data-pointer": `${pointer}/${key}` }), help),
  );
}
