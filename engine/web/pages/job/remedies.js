/** @import { DraftJob, Edit, Fields } from "../core/types.js" */
import { unmistakable } from "../core/api.js";
import { idsOf } from "./rows.js";

/** What each edit is about. A panel, or a rule that comes from the orders, is not in the job. @param {DraftJob} job @param {Edit[]} edits @param {string[]} mediumIds as the server has them */
function targetsOf(job, edits, mediumIds) {
  const rows = new Map(idsOf(job.items).map((id, index) => [id, job.items[index]]));
  return edits.map(({ item, medium, rule }) => {
    if (item !== undefined) return rows.get(item);
    if (medium !== undefined) return job.media[mediumIds.indexOf(medium)];
    return rule === undefined ? job : job.rules?.[rule];
  });
}

/** @param {DraftJob} job @param {Edit[]} edits @param {string[]} mediumIds */
export function canApply(job, edits, mediumIds) {
  return edits.length > 0 && targetsOf(job, edits, mediumIds).every(Boolean);
}

/** Makes the edits of a remedy. @param {DraftJob} job @param {Edit[]} edits @param {string[]} mediumIds */
export function applyEdits(job, edits, mediumIds) {
  for (const [at, target] of targetsOf(job, edits, mediumIds).entries()) {
    const { field, value } = edits[at];
    if (field === undefined) {
      job.items = job.items.filter((item) => item !== target);
      job.rules = job.rules?.filter((rule) => rule !== target);
      continue;
    }
    const [outer, inner] = field.split("/");
    const owner = /** @type {Fields} */ (inner ? /** @type {Fields} */ (target)[outer] : target);
    if (value === undefined) delete owner[inner ?? outer];
    else owner[inner ?? outer] = typeof value === "number" ? unmistakable(String(value)) : value;
  }
}
