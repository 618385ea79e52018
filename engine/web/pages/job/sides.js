// Turning two sides on or off pairs the pages of each file, or parts them again.

/** @import { DraftItem } from "../core/types.js" */
import { counted } from "../core/text.js";
import { announce, draft } from "./draft.js";
import { freeName, idsOf } from "./rows.js";

/** Whether `next` is the page behind `item`. @param {DraftItem} item @param {DraftItem | undefined} next */
function isItsBack(item, next) {
  const page = Number(item.page ?? 1);
  const same = ["file", "width", "height", "order"].every((key) => item[key] === next?.[key]);
  return (
    item.file !== undefined && same && !item.back && !next?.back && page % 2 === 1 && Number(next?.page) === page + 1
  );
}

/** @param {DraftItem[]} items */
function paired(items) {
  return items.flatMap((item, at) => {
    if (at > 0 && isItsBack(items[at - 1], item)) return [];
    return isItsBack(item, items[at + 1]) ? { ...item, back: { page: items[at + 1].page } } : item;
  });
}

/** @param {DraftItem[]} items */
function parted(items) {
  const taken = new Set(idsOf(items));
  return items.flatMap(({ back, ...front }) => {
    // The back of a cut-out shape has no outline of its own.
    if (!back || front.outline) return front;
    const id = freeName(`${front.id ?? "row"} back`, (name) => taken.has(name));
    taken.add(id);
    return [front, { ...front, id, file: back.file ?? front.file, page: back.page, drawing: undefined, at: undefined }];
  });
}

/** @param {string} edge about which the sheet turns; empty for one side */
export function setSides(edge) {
  const { job } = draft;
  const items = edge ? paired(job.items) : parted(job.items);
  const moved = Math.abs(items.length - job.items.length);
  const backs = job.items.filter(({ back }) => back).length;
  const sentences = edge
    ? [
        moved > 0
          ? `Took ${counted(moved, "page")} for the back of the page before, with that one’s quantity.`
          : "The sheets have two sides.",
      ]
    : [
        "The sheets have one side.",
        moved > 0 && `Made a row of each of ${counted(moved, "back")}.`,
        backs > moved && `Left out ${counted(backs - moved, "back")} of cut-out shapes.`,
      ];
  announce(
    sentences.filter((sentence) => sentence !== false),
    () => Object.assign(job, { items, duplex: edge || undefined }),
  );
}
