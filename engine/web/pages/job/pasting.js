// Pasted rows become items. The user sees what each column was read as, and may say otherwise.

/** @import { DraftItem, Fault } from "../core/types.js" */
import { ApiError } from "../core/api.js";
import { button, fill, h, messageOf, notify, openDialog } from "../core/dom.js";
import { choice, labelled } from "../core/fields.js";
import { counted } from "../core/text.js";
import { adopt, isWhole } from "./adopting.js";
import { inTurn, offer } from "./draft.js";
import { cellRange, columnCount, guessRoles, rowsOf, separatorOf, startsWithItem, tabSeparated } from "./pasted.js";
import { Source } from "./source.js";

const ROWS_SHOWN = 5;
/** @type {[string, string][]} */
const ROLES = [
  ["-", "Leave out"],
  ["id", "Name"],
  ["width", "Width"],
  ["height", "Height"],
  ["size", "Width × height"],
  ["quantity", "Quantity"],
  ["rotate", "May turn"],
  ["grain", "Grain"],
  ["material", "Material"],
  ["thickness", "Thickness"],
  ["order", "Order"],
  ["due", "Due"],
  ["bleed", "Bleed"],
  ["overrun", "Overrun"],
  ["value", "Value"],
];

/** @typedef {{ roles?: string[], separator?: string, title?: string, replacing?: DraftItem[] }} Columns without roles, the header tells them */

/** @param {string} text @param {Columns} how */
function addRows(text, { roles, separator = separatorOf(text), title, replacing }) {
  const source = new Source({ title: "", text: roles ? tabSeparated(rowsOf(text, separator)) : text });
  if (roles) {
    // A header must not fill a role that the user has given to no column.
    const unused = ROLES.slice(1).flatMap(([role]) => (roles.includes(role) ? [] : `${role}=`));
    source.options.columns = [...roles, ...unused].join(",");
    if (separator === ",") source.options.decimal = "point";
  }
  return inTurn(async () => {
    const reading = await source.read();
    const used = reading.columns ?? roles;
    const change = () => columnsDialog(text, { roles: used, separator, title, replacing: reading.job.items });
    const names = used?.filter((role) => role !== "-").map((role) => ROLES.find(([own]) => own === role)?.[1] ?? role);
    if (names)
      reading.notes = [
        `The columns were read as ${names.join(", ")}.`,
        ...reading.notes
          .map((note) => note.replace(/^read [^;]*(; (\w)|$)/, (_, __, first = "") => first.toUpperCase()))
          .filter(Boolean),
      ];
    reading.job.name ??= title?.replace(/\.\w+$/, "");
    adopt(reading, {
      replacing,
      offers: () => [used && !isWhole(reading.job) && offer("Change the columns…", change, reading.job.items)],
    });
  });
}

/** @param {string} text @param {Columns} [given] @param {unknown} [error] why it could not be read so */
export function columnsDialog(text, given = {}, error) {
  const how = { separator: separatorOf(text), ...given };
  const placeholder = "name\twidth\theight\tquantity\nposter\t594\t841\t2\nbanner\t1.2 m\t400\t1";
  const area = h("textarea", { rows: 6, wrap: "off", spellcheck: "false", "aria-label": "Rows", placeholder }, text);
  const [preview, notice, separator] = [h("div", { class: "preview" }), h("div"), h("div")];
  let chosen = given.roles !== undefined;
  /** @param {number} at @param {string} role */
  const choose = (at, role) => {
    const count = columnCount(rowsOf(area.value, how.separator));
    const roles = Array.from({ length: count }, (_, other) => how.roles?.[other] ?? "-");
    how.roles = roles.map((own, other) => (other === at ? role : own === role ? "-" : own));
    chosen = true;
    show();
    preview.querySelectorAll("select")[at].focus();
  };
  const show = () => {
    const rows = rowsOf(area.value, how.separator);
    const count = columnCount(rows);
    const head = Array.from({ length: count }, (_, at) => {
      const role = how.roles?.[at] ?? (how.roles ? "-" : "");
      /** @type {[string, string][]} */ const rare = ROLES.some(([own]) => own === role)
        ? []
        : [[role, role || "By its title"]];
      return h(
        "th",
        {},
        choice([...rare, ...ROLES], role, (other) => choose(at, other), { "aria-label": `Column ${at + 1}` }),
      );
    });
    const body = rows
      .slice(0, ROWS_SHOWN)
      .map((cells) => h("tr", {}, ...head.map((_, at) => h("td", {}, cells[at] ?? ""))));
    const more = rows.length > ROWS_SHOWN && h("small", {}, `and ${counted(rows.length - ROWS_SHOWN, "more row")}`);
    fill(
      preview,
      count > 0 && h("table", { class: "facts" }, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...body)),
      more,
    );
  };
  const guess = () => {
    const rows = rowsOf(area.value, how.separator);
    if (!chosen) how.roles = startsWithItem(rows) ? guessRoles(rows).roles : undefined;
    show();
  };
  const showSeparator = () => {
    const signs = /** @type {[string, string][]} */ ([
      ["\t", "Tabs"],
      [";", "Semicolons"],
      [",", "Commas"],
      ["|", "Bars"],
      [" ", "Blanks"],
    ]);
    const part = (/** @type {string} */ sign) => {
      [how.separator, chosen] = [sign, false];
      guess();
    };
    fill(separator, labelled("Cells are parted by", choice(signs, how.separator, part)));
  };
  area.addEventListener("input", () => {
    if (!chosen) how.separator = separatorOf(area.value);
    showSeparator();
    guess();
  });
  const complain = (/** @type {unknown} */ cause) => {
    notify(notice, "error", messageOf(cause));
    /** @type {Partial<Fault>} */ const { row, column } = cause instanceof ApiError ? cause.fault : {};
    if (row === undefined) return;
    area.setSelectionRange(...cellRange(area.value, row, column));
    area.focus();
  };
  const attempt = async () => {
    const sized = !how.roles || how.roles.includes("size") || how.roles.includes("height");
    if (!sized) return notify(notice, "error", "Choose the columns of the width and the height.");
    return addRows(area.value, how).then(() => dialog.close(), complain);
  };
  const go = button(how.replacing ? "Replace the rows" : "Add the rows", attempt, "primary");
  const dialog = openDialog(
    text === "" ? "Paste rows from a spreadsheet" : "What is in each column?",
    area,
    preview,
    notice,
    h("footer", {}, separator, go),
  );
  showSeparator();
  guess();
  if (text !== "") go.focus();
  if (error) complain(error);
}

/** Rows that can be read in one way only are added at once. @param {string} text */
export async function importText(text) {
  const rows = rowsOf(text);
  const guess = startsWithItem(rows) ? guessRoles(rows) : undefined;
  if (guess && !guess.sure) return columnsDialog(text);
  return addRows(text, { roles: guess?.roles }).catch((error) => columnsDialog(text, {}, error));
}
