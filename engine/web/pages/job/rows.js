// What the rows of a job are called, and what follows from that.

/** @import { DraftItem, DraftJob, DraftRule } from "../core/types.js" */

/** @param {DraftItem} item */
export function isBlank(item) {
  return Object.entries(item).every(([key, value]) => key === "rotate" || value === undefined);
}

/** `name`, or else the first of `name (2)`, `name (3)` and so on that is free. @param {string} name @param {(name: string) => boolean} isTaken */
export function freeName(name, isTaken, ending = "") {
  let free = name + ending;
  for (let count = 2; isTaken(free); ++count) free = `${name} (${count})${ending}`;
  return free;
}

/** The id of each row. One without a name goes by its number. @param {DraftItem[]} items */
export function idsOf(items) {
  const named = new Set(items.map(({ id }) => id));
  return items.map(({ id }, index) => id ?? freeName(String(index + 1), (name) => named.has(name)));
}

/** The files of an item's front and back. @param {DraftItem} item */
export function filesOf(item) {
  return [item.file ?? [], item.back?.file ?? []].flat();
}

/** The lists of ids that a rule has. @param {DraftRule} rule */
export function listsOf(rule) {
  return [rule.items, rule.first, rule.then, ...(rule.groups ?? [])].filter((list) => list !== undefined);
}

/** Gives the rules their items' new ids, and drops those of which nothing is left. @param {DraftRule[]} rules @param {(id: string) => string | undefined} successor */
export function followed(rules, successor) {
  return rules.filter((rule) => {
    for (const list of listsOf(rule)) list.splice(0, Infinity, ...list.flatMap((id) => successor(id) ?? []));
    if (rule.groups) rule.groups = rule.groups.filter((group) => group.length > 0);
    return rule.groups ? rule.groups.length > 1 : listsOf(rule).every((list) => list.length > 0);
  });
}

/** Keeps the rules with their rows when these are renamed, renumbered or removed. */
export class RuleKeeper {
  /** By what id the rules know each row. @type {Map<DraftItem, string>} */ #known = new Map();

  /** @param {DraftJob} job */
  reset({ items }) {
    const ids = idsOf(items);
    this.#known = new Map(items.map((item, index) => [item, ids[index]]));
  }

  /** @param {DraftJob} job */
  follow(job) {
    const before = this.#known;
    this.reset(job);
    if (!job.rules) return;
    /** @type {Map<string, number>} */ const uses = new Map();
    for (const id of this.#known.values()) uses.set(id, (uses.get(id) ?? 0) + 1);
    /** @type {Map<string, string | undefined>} */ const successors = new Map();
    for (const [item, id] of before) {
      const now = this.#known.get(item);
      // While a name is typed, it may pass through that of another row.
      if (now !== undefined && uses.get(now) !== 1) this.#known.set(item, id);
      else if (now !== undefined) successors.set(id, now);
    }
    // A row that was read or converted again is another object with the same id.
    const fresh = new Set([...this.#known].flatMap(([item, id]) => (before.has(item) ? [] : id)));
    for (const [item, id] of before) if (!this.#known.has(item) && !fresh.has(id)) successors.set(id, undefined);
    job.rules = followed(job.rules, (id) => (successors.has(id) ? successors.get(id) : id));
    if (job.rules.length === 0) delete job.rules;
  }
}
