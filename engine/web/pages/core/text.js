/** By the number of decimal places. Making one takes far longer than using it. @type {Intl.NumberFormat[]} */
const formats = [];

/** @param {number} value @param {number} [places] */
export function number(value, places = 6) {
  formats[places] ??= new Intl.NumberFormat("en", { maximumFractionDigits: places });
  // A comma would be a decimal sign to half of the users.
  return formats[places].format(value).replaceAll(",", Math.abs(value) < 10_000 ? "" : "\u202f");
}

/** @param {number} value @param {string} unit @param {number} [places] */
export function withUnit(value, unit, places) {
  return unit === "none" ? number(value, places) : `${number(value, places)} ${unit}`;
}

/** A length of material, rounded up to what can be measured. @param {number} value @param {string} unit */
export function usedLength(value, unit) {
  const steps = unit === "m" || unit === "in" ? 10_000 : 100;
  return withUnit(Math.ceil(value * steps - 1e-6) / steps, unit);
}

/** Halves are rounded up, as in the engine's own sentences. @param {number} share */
export function percent(share) {
  return `${(Math.floor(Math.round(share * 1e6) / 1e3 + 0.5) / 10).toFixed(1)}%`;
}

/** As the job ticket writes a price. @param {number} amount */
export function money(amount) {
  const cents = Math.floor(Math.round(amount * 1e6) / 1e4 + 0.5);
  return cents === 0 && amount > 0 ? number(amount) : (cents / 100).toFixed(2);
}

/** The decimal places that are worth showing of a length. @param {string} unit */
export function placesFor(unit) {
  return { mm: 2, pt: 2, cm: 3, in: 3, m: 5 }[unit] ?? 6;
}

/** A number of a job as a box shows it. Any other text stays. @param {string} text @param {number} places */
export function rounded(text, places) {
  const decimals = /^-?\d+\.(\d+)$/.exec(text)?.[1].length ?? 0;
  return decimals > 3 ? String(Number(Number(text).toFixed(places)) || text) : text;
}

/** The first few, and how many more there are. @param {string[]} words @param {number} most */
export function someOf(words, most, between = ", ") {
  return words.slice(0, most).join(between) + (words.length > most ? ` and ${number(words.length - most)} more` : "");
}

/** @param {number} seconds */
export function duration(seconds) {
  return seconds < 0.1 ? `${Math.ceil(1000 * seconds)} ms` : `${seconds.toFixed(1)} s`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** `Max strip height` for `max-strip-height`. @param {string} name */
export function titled(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replace(/[-_]/g, " ");
}

/** A, B, ..., Z, AA, as on the job ticket. @param {number} index @returns {string} */
export function stripName(index) {
  return (index >= 26 ? stripName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

/** @param {string | undefined} name @param {number} index of the rule in its job */
export function ruleTitle(name, index) {
  return name ?? `Rule ${index + 1}`;
}
