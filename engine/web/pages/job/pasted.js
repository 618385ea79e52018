// The little that the page must know about pasted cells. What is in a cell is for the server to read.

const LENGTH = /^~?\d[\d\s.,/-]*(mm|cm|m|in|pt|ft|["”″]|['’′](\s*-?\s*\d[\d\s./]*["”″]?)?)?$/i;
const TWO_LENGTHS = /^\d[^x×]*[x×]\s*\d[^x×]*$/i;
const YES_OR_NO = /^([01xyn✓✔]|true|false|yes|no|ja|nein|oui|non)$/i;

/** A comma that only ever stands once between digits is a decimal sign. @param {string} text */
export function separatorOf(text) {
  const decimal = text.split("\n").every((line) => /^[^,]*$|^\s*\d+,\d+\s*[a-z]*\s*$/i.test(line));
  return ["\t", ";", "|"].find((sign) => text.includes(sign)) ?? (decimal ? "\t" : ",");
}

/** Each cell with its place in the text, row by row. @param {string} text @param {string} separator */
function* cellsIn(text, separator) {
  const cell = new RegExp(
    `("(?:[^"]|"")*"(?=[${separator}\\r\\n]|$)|[^${separator}\\r\\n]*)([${separator}]|\\r\\n?|\\n|$)`,
    "y",
  );
  for (
    let row = 0, match;
    cell.lastIndex < text.length && (match = cell.exec(text));
    row += Number(match[2] !== separator)
  ) {
    yield { row, start: match.index, written: match[1] };
  }
}

/** Empty lines stay, so that rows keep their numbers. @param {string} text */
export function rowsOf(text, separator = separatorOf(text)) {
  /** @type {string[][]} */ const rows = [];
  for (const { row, written } of cellsIn(text, separator)) {
    (rows[row] ??= []).push((/^".*"$/s.test(written) ? written.slice(1, -1).replaceAll('""', '"') : written).trim());
  }

  return rows;
}

/** @param {string[][]} rows */
export function columnCount(rows) {
  return rows.reduce((most, cells) => Math.max(most, cells.length), 0);
}

/** @param {string[][]} rows */
export function tabSeparated(rows) {
  const quoted = (/** @type {string} */ cell) => (/^"|[\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  // With a tab at its end, no line can be taken for one with another separator.
  return rows.map((cells) => `${cells.map(quoted).join("\t")}\t\n`).join("");
}

/** Whether the first row is an item, rather than a header or a title. @param {string[][]} rows */
export function startsWithItem(rows) {
  const first = rows.find((cells) => cells.some(Boolean)) ?? [];
  return (
    first.some((cell) => LENGTH.test(cell) || TWO_LENGTHS.test(cell)) &&
    !rows.some((cells) => cells.some((cell) => /^(width|breite|largeur)\b/i.test(cell)))
  );
}

/** What the columns of rows without a header seem to be. It is `sure` if they leave no other way. @param {string[][]} rows */
export function guessRoles(rows) {
  const count = columnCount(rows);
  const kinds = Array.from({ length: count }, (_, at) => {
    const cells = rows.map((row) => row[at]).filter(Boolean);
    const mostly = (/** @type {RegExp} */ form) => cells.filter((cell) => form.test(cell)).length > cells.length / 2;
    if (cells.length === 0) return "empty";
    if (at >= 4 && cells.every((cell) => YES_OR_NO.test(cell))) return "tick";
    return mostly(LENGTH) ? "number" : mostly(TWO_LENGTHS) ? "size" : mostly(YES_OR_NO) && at > 1 ? "tick" : "text";
  });
  const numbers = kinds.filter((kind) => kind === "number").length;
  const numbered = numbers > 3 && kinds[0] === "number";
  /** @type {Record<string, string[]>} */
  const free = {
    number: kinds.includes("size") ? ["quantity"] : [...(numbered ? ["id"] : []), "width", "height", "quantity"],
    size: ["size"],
    tick: ["rotate"],
    text: numbered ? ["material"] : ["id", "material"],
    empty: [],
  };
  const roles = kinds.map((kind) => free[kind].shift() ?? "-");
  const plain = roles.every((role, at) => (role === "-" ? kinds[at] === "empty" : role !== "material"));
  const named = roles.indexOf("id") <= 0 || roles.indexOf("id") < roles.indexOf("width");
  // A part's number or a quantity may stand where a size is expected.
  const isPlausible = (/** @type {string[]} */ cells) => {
    const [width, height, quantity] = ["width", "height", "quantity"].map((role) =>
      parseFloat(cells[roles.indexOf(role)]),
    );
    return !(quantity > Math.max(10, Math.min(width, height) / 4));
  };
  return {
    roles,
    sure:
      rows.every(isPlausible) && plain && named && !numbered && (roles.includes("height") || roles.includes("size")),
  };
}

/**
 * Where a cell stands in the text. Without a column it is the whole row.
 * @param {string} text
 * @param {number} row from 1
 * @param {number} [column] from 1
 * @returns {[number, number]}
 */
export function cellRange(text, row, column) {
  const cells = [...cellsIn(text, separatorOf(text))].filter((cell) => cell.row === row - 1);
  const own = cells[(column ?? 0) - 1];
  const [first, last] = own ? [own, own] : [cells[0], cells.at(-1)];
  return last ? [first.start, last.start + last.written.length] : [0, 0];
}
