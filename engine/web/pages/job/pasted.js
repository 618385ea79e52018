// The little that the page must know about pasted cells.

const SIZE = /^[\d\s.,/-]*\d\s*(mm|cm|m|in|pt|"|')?$/;

/** @param {string} line */
function separatorOf(line) {
  return ["\t", ";", "|"].find((sign) => line.includes(sign)) ?? ",";
}

/** Rows copied without their header get one, in the order of the page's table. @param {string} text */
export function withHeader(text) {
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== "");
  const separator = separatorOf(lines[0] ?? "");
  const rows = lines.map((line) => line.split(separator).map((cell) => cell.trim()));
  const count = rows[0]?.length ?? 0;
  const named = count > 3 || rows.some((cells) => !SIZE.test(cells[0]));
  const sizes = rows[0]?.slice(named ? 1 : 0, named ? 3 : 2) ?? [];
  if (count > 5 || sizes.length < 2 || !sizes.every((cell) => SIZE.test(cell))) return text;
  const titles = ["name", "width", "height", "quantity", "rotate"].slice(named ? 0 : 1);
  return `${titles.slice(0, count).join(separator)}\n${text}`;
}

/**
 * Where a cell stands in the text. Without a column it is the whole row.
 * @param {string} text
 * @param {number} row from 1
 * @param {number} [column] from 1
 * @returns {[number, number]}
 */
export function cellRange(text, row, column) {
  const lines = text.split("\n");
  const line = lines[row - 1] ?? "";
  const start = lines.slice(0, row - 1).reduce((sum, earlier) => sum + earlier.length + 1, 0);
  const separator = separatorOf(line);
  const cells = line.matchAll(new RegExp(`(?<=^|[${separator}])(?:"(?:[^"]|"")*"|[^${separator}]*)`, "g"));
  const cell = [...cells].filter((match) => match[0] !== "" || !match.index || line[match.index - 1] === separator)[
    (column ?? 0) - 1
  ];
  return cell?.[0] ? [start + cell.index, start + cell.index + cell[0].length] : [start, start + line.length];
}
