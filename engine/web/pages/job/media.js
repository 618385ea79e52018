// The form for the rolls, sheets or bars of a job.

/** @import { DraftMedium } from "../core/types.js" */
import { button, h, iconButton, messageOf } from "../core/dom.js";
import { segments } from "../core/fields.js";
import { titled } from "../core/text.js";
import { jobFields } from "./boxes.js";
import { editMedium } from "./details.js";
import { draft, inTurn, replaced, say } from "./draft.js";
import { presetMenu } from "./presets.js";
import { freeName } from "./rows.js";
import { convertedJob } from "./units.js";

/** The media of one kind wait, with their prices and stock, while the other is in use. @param {DraftMedium[]} media */
export function setMedia(media) {
  const { job } = draft;
  if (media[0].kind !== job.media[0]?.kind && job.media.length > 0)
    draft.shelved = { unit: job.unit, media: job.media };
  job.media = media;
}

/** Adds media to those of their kind, with names of their own. @param {DraftMedium[]} media */
export function addMedia(media) {
  const all = draft.job.media.filter(({ kind, width, height }) => kind === media[0].kind && (width ?? height));
  for (const medium of media) {
    const id = freeName(medium.id ?? `${medium.kind} ${all.length + 1}`, (name) =>
      all.some((other) => other.id === name),
    );
    all.push({ ...medium, id });
  }
  setMedia(all);
}

/** @param {"roll" | "sheet"} kind */
async function changeKind(kind) {
  const { job, shelved } = draft;
  if (job.media[0]?.kind === kind) return;
  const alike = job.media.map(({ id, width, height, max_length, material }, index) => ({
    id: id && !/^(roll|sheet)( \d+)?$/.test(id) ? id : index > 0 ? `${kind} ${index + 1}` : undefined,
    kind,
    width,
    material,
    [kind === "roll" ? "max_length" : "height"]: height ?? max_length,
  }));
  const waiting = shelved?.media[0].kind === kind && (await convertedJob({ ...shelved, items: [] }, job.unit)).media;
  setMedia(waiting || alike);
}

/** @param {DraftMedium} medium @param {number} index */
function mediumRow(medium, index) {
  const { media, bars } = draft.job;
  const pointer = `/media/${index}`;
  const fields = [
    media.length > 1 && ["id", "Name", medium.kind],
    !bars && ["width", `${titled(medium.kind)} width`],
    medium.kind === "roll" ? ["max_length", "Longest nest", "any"] : ["height", bars ? "Bar length" : "Sheet height"],
  ];
  const back = () => document.querySelector(/** @type {"button"} */ (`[data-pointer="${pointer}"] button`))?.focus();
  const more = iconButton("more", "Name, cost, stock and defects", () => editMedium(medium, back));
  more.classList.toggle(
    "set",
    ["material", "cost", "quantity", "defects"].some((key) => medium[key] !== undefined),
  );
  const remove = () => {
    media.splice(index, 1);
    replaced();
  };
  return h(
    "div",
    { class: "row", "data-pointer": pointer },
    ...jobFields(
      medium,
      pointer,
      fields.filter((field) => field !== false),
    ),
    more,
    media.length > 1 && iconButton("close", "Remove this size", remove),
  );
}

export function mediaForm() {
  const { media, bars } = draft.job;
  const choose = (/** @type {string} */ kind) =>
    inTurn(() => changeKind(kind === "roll" ? "roll" : "sheet"))
      .catch((error) => say("error", messageOf(error)))
      .then(replaced);
  const kinds = segments(
    "Media",
    [
      ["roll", "Roll"],
      ["sheet", "Sheets"],
    ],
    media[0].kind,
    choose,
  );
  const add = () => {
    const { kind } = media[0];
    media.push({
      id: freeName(`${bars ? "bar" : kind} ${media.length + 1}`, (name) => media.some(({ id }) => id === name)),
      kind,
    });
    replaced();
    document.querySelectorAll(/** @type {"input"} */ (`[data-pointer="/media/${media.length - 1}"] input`))[1].focus();
  };
  const head = h(
    "header",
    {},
    h("h2", {}, bars ? "Bars" : "Media"),
    !bars && kinds,
    button("Add a size", add),
    !bars && presetMenu(),
  );
  return h("section", {}, head, h("div", { class: "stack", "data-pointer": "/media" }, ...media.map(mediumRow)));
}
