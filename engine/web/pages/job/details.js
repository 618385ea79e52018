// Dialogs for the fields that few items and media have.

/** @import { DraftItem, DraftMedium, Fields } from "../core/types.js" */
/** @import { Child } from "../core/dom.js" */
import { unmistakable } from "../core/api.js";
import { button, fill, h, iconButton, openDialog } from "../core/dom.js";
import { grid, labelled } from "../core/fields.js";
import { takeIn } from "../core/files.js";
import { jobBox } from "./boxes.js";
import { draft, edited, replaced } from "./draft.js";
import { attachArtwork } from "./rejoining.js";
import { filesOf, idsOf } from "./rows.js";

/** @param {string} title @param {() => void} closed @param {Child[]} children */
function open(title, closed, ...children) {
  const done = button("Done", () => dialog.close(), "primary");
  const dialog = openDialog(title, ...children, h("footer", {}, done));
  dialog.classList.add("of-job");
  dialog.addEventListener("input", edited);
  dialog.addEventListener("close", () => {
    replaced();
    closed();
  });
}

/** @param {Fields} target @param {string[][]} fields each a key, a label and what an empty box means */
function boxes(target, fields) {
  return fields.map(([key, label, placeholder]) => labelled(label, jobBox(target, key, { placeholder })));
}

/** The one way to print artwork at another size. @param {DraftItem} item */
function scaleField(item) {
  const [width, height] = [item.width, item.height].map((side) => Number(side) / Number(item.scale ?? 1));
  const box = h("input", {
    type: "text",
    value: String(Number(item.scale ?? 0) || ""),
    placeholder: "1",
    inputmode: "decimal",
  });
  const text = (/** @type {number} */ value) => unmistakable(String(Number(value.toFixed(6))));
  box.addEventListener("input", () => {
    const scale = Number(box.value.replace(",", ".").trim() || 1);
    box.ariaInvalid = scale > 0 ? null : "true";
    if (!(scale > 0)) return;
    Object.assign(item, {
      width: text(width * scale),
      height: text(height * scale),
      scale: scale === 1 ? undefined : text(scale),
    });
  });
  return labelled("Enlarge, times", box, "10 for artwork that is drawn at 1:10");
}

/** For a file that is missing, or that the job knows by another name than the disk does. @param {string} name */
function fileChooser(name) {
  const input = h("input", { type: "file", hidden: true, "aria-label": `File for ${name}` });
  input.addEventListener("change", async () => {
    const [file] = input.files ?? [];
    if (!file) return;
    const digest = await takeIn(file);
    input.closest("dialog")?.close();
    await attachArtwork({ [name]: digest });
  });
  return h(
    "span",
    {},
    " ",
    button(`Choose ${name}…`, () => input.click(), "link"),
    input,
  );
}

/** @param {DraftItem} item */
function artworkLine(item) {
  const { file, page = "1", back } = item;
  const other = back && `. Its back is ${back.file ? `${back.file}, ` : ""}page ${back.page ?? 1}`;
  const unknown = [...new Set(filesOf(item))].filter((name) => draft.files[name] === "");
  return h("p", { class: "muted" }, `Artwork: ${file}, page ${page}${other ?? ""}.`, ...unknown.map(fileChooser));
}

/** @param {DraftItem} item @param {number} index @param {() => void} closed */
export function editItem(item, index, closed) {
  const pin = item.at ?? {};
  const pinFields = grid(
    ...boxes(pin, [
      ["x", "x", ""],
      ["y", "y", ""],
      ["rotation", "Rotation", "0"],
    ]),
  );
  pinFields.addEventListener("input", () => (item.at = Object.keys(pin).length > 0 ? pin : undefined));
  const angles = h("input", {
    type: "text",
    value: (item.angles ?? item.kept_angles)?.join(" "),
    placeholder: "0 90 180 270",
  });
  angles.addEventListener("input", () =>
    Object.assign(item, {
      angles: angles.value.match(/[^\s,;°]+/g) ?? undefined,
      rotate: undefined,
      kept_angles: undefined,
    }),
  );
  const fields = [
    ["material", "Material", "any"],
    ["order", "Order", "none"],
    ["due", "Due", "none"],
    ["bleed", "Bleed", "the job’s"],
    ["overrun", "Overrun, % or “any”", "the job’s"],
    ["value", "Value, for Fill", "its area"],
    ["min_quantity", "Least copies, for Fill", "0"],
  ];
  const scalable = item.file !== undefined && !item.outline && !item.drawing && !item.panel;
  open(
    `Item ${idsOf(draft.job.items)[index]}`,
    closed,
    item.file !== undefined && artworkLine(item),
    grid(...boxes(item, fields), item.outline && labelled("Angles, in degrees", angles), scalable && scaleField(item)),
    h("h3", {}, "Pinned position, for Check fit and Fill"),
    pinFields,
  );
}

/** @param {DraftMedium} medium */
function defectList(medium) {
  const list = h("div", { class: "stack" });
  const change = (/** @type {Fields[]} */ defects) => {
    medium.defects = defects.length > 0 ? defects : undefined;
    edited();
    show();
    list.querySelector("button.add")?.parentElement?.previousElementSibling?.querySelector("input")?.focus();
  };
  const show = () => {
    const defects = medium.defects ?? [];
    const rows = defects.map((defect) =>
      h(
        "div",
        { class: "row" },
        ...boxes(defect, [
          ["x", "x"],
          ["y", "y"],
          ["width", "Width"],
          ["height", "Height"],
        ]),
        iconButton("close", "Remove the defect", () => change(defects.filter((other) => other !== defect))),
      ),
    );
    fill(
      list,
      ...rows,
      h(
        "div",
        {},
        button("Add a defect", () => change([...defects, {}]), "add"),
      ),
    );
  };
  show();
  return list;
}

/** @param {DraftMedium} medium @param {() => void} closed */
export function editMedium(medium, closed) {
  const sheet = medium.kind === "sheet";
  const fields = [
    ["id", "Name", medium.kind],
    ["material", "Material", "any"],
    ["cost", sheet ? "Cost of one, or as 12/m2" : "Cost, as 4.5/m or 3/m2", sheet ? "its area" : "its width"],
    ...(sheet ? [["quantity", "In stock", "unlimited"]] : []),
  ];
  open(
    draft.job.bars ? "Bar" : sheet ? "Sheet" : "Roll",
    closed,
    grid(...boxes(medium, fields)),
    sheet && !draft.job.bars && h("h3", {}, "Defects that no item may cover"),
    sheet && !draft.job.bars && defectList(medium),
  );
}
