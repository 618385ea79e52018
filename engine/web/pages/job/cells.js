// The columns of the table, and what their cells do to a row.

/** @import { DraftItem, DraftJob } from "../core/types.js" */
import { setField } from "../core/fields.js";
import { counted } from "../core/text.js";
import { announce, draft, keepRulesByName } from "./draft.js";

/** The last three are there once an item or a medium has one. @param {DraftJob} job */
export function columnsOf({ items, media, bars }) {
  const used = (/** @type {string} */ key) =>
    [items, media].some((list) => list.some((entry) => entry[key] !== undefined));
  const columns = [
    ["id", "Name", "Name", "text name"],
    !bars && ["width", "Width", "Width", "figure"],
    bars ? ["height", "Length", "Length", "figure"] : ["height", "Height", "Height", "figure"],
    ["quantity", "Qty", "Quantity", "figure"],
    !bars && ["rotate", "Turn", "May turn", "tick"],
    used("material") && ["material", "Material", "Material", "text"],
    used("order") && ["order", "Order", "Order", "text"],
    used("due") && ["due", "Due", "Due", "figure"],
  ];
  return columns.filter((column) => column !== false).map(([key, title, label, kind]) => ({ key, title, label, kind }));
}

/** Whether this field is a size that artwork or a drawing gives. @param {DraftItem} item @param {string} key */
export function hasTrueSize(item, key) {
  return (key === "width" || key === "height") && Boolean(item.outline ?? item.file ?? item.drawing);
}

/** @param {DraftItem} item */
export function mayTurn({ angles, rotate }) {
  return angles ? angles.some((angle) => Number(angle) !== 0) : rotate !== false;
}

/** Its own angles come back with the tick. @param {DraftItem} item @param {boolean} on */
export function setTurning(item, on) {
  if (on === mayTurn(item)) return;
  const { angles, kept_angles } = item;
  Object.assign(
    item,
    on
      ? { rotate: undefined, angles: kept_angles, kept_angles: undefined }
      : { rotate: false, angles: undefined, kept_angles: angles },
  );
}

/** Nothing for any other word. @param {string} cell */
function yesOrNo(cell) {
  if (/^(1|true|yes|y|x|✓|✔|on|ja|wahr|oui|vrai|s[ií])$/i.test(cell)) return true;
  return /^(0|false|no|n|off|nein|falsch|non|faux|nee)$/i.test(cell) ? false : undefined;
}

/** Puts cells in the place of those to the right of this one and below it, as a spreadsheet does. @param {string[][]} rows @param {number} index @param {string} key */
export function pasteOver(rows, index, key) {
  const columns = columnsOf(draft.job).map((column) => column.key);
  const keys = columns.slice(columns.indexOf(key));
  const { items } = draft.job;
  const count = items.length;
  const names = items.flatMap(({ id }) => id ?? []);
  const drawn = items.slice(index, index + rows.length).some((item) => hasTrueSize(item, "width"));
  let [placed, left] = [0, 0];
  /** @param {DraftItem} item @param {string | undefined} field @param {string} cell */
  const put = (item, field, cell) => {
    const turns = yesOrNo(cell);
    if (!field || hasTrueSize(item, field) || (field === "rotate" && turns === undefined)) return cell === "" || ++left;
    if (field === "rotate") setTurning(item, turns === true);
    else setField(item, field, cell);
    return ++placed;
  };
  for (const [down, cells] of rows.entries()) {
    if (!items[index + down] && !cells.some(Boolean)) continue;
    while (items.length <= index + down) items.push({});
    for (const [across, cell] of cells.entries()) put(items[index + down], keys[across], cell);
  }
  const rest = `${counted(left, "cell")} had no column to go to, or would have changed the size of artwork.`;
  const moved =
    key === "id" && drawn ? ["Artwork and outlines have stayed in their rows, whatever these are now called."] : [];
  const now = new Set(items.map(({ id }) => id));
  announce([`Pasted ${counted(placed, "cell")}.`, ...(left > 0 ? [rest] : []), ...moved], () => {
    if (names.length === count && names.every((name) => now.has(name))) keepRulesByName();
  });
}
