// What is on an item: a picture of its artwork, and the lines and fills of its drawing.

/** @import { Drawing, Item, Mark, Pen, Rectangle } from "../core/types.js" */
/** @import { Run } from "../core/run.js" */
import { queue } from "../core/api.js";

const PIXELS = 640;
/** They take about a megabyte each. */
const MOST_PICTURES = 300;

/** By what they show. Nothing stands for one that is on its way, or that cannot be had. @type {Map<string, ImageBitmap | undefined>} */
const bitmaps = new Map();
/** @type {WeakMap<Item, string>} */ const keys = new WeakMap();
const inTurn = queue();

/** Sends `picture` when one has come, which several viewers may be waiting for. */
export const arrivals = new EventTarget();

/** A drawing's gradients and images, which an `img` shows without running or fetching anything. @param {Drawing} drawing @param {Rectangle} box */
async function paintedSvg({ svg, frame = [1, 0, 0, 1, 0, 0] }, { x, y, width, height }) {
  const scale = PIXELS / Math.max(width, height);
  const size = `width="${Math.ceil(width * scale)}" height="${Math.ceil(height * scale)}" viewBox="${x} ${-y - height} ${width} ${height}"`;
  const spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
  const markup = `<svg ${spaces} ${size}><g transform="scale(1 -1) matrix(${frame.join(" ")})">${svg}</g></svg>`;
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([markup], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return createImageBitmap(image);
}

/** The pictures of one run. Each is fetched when it is first needed. */
export class Pictures {
  #current = true;

  /** @param {Run} run @param {Set<string>} files that the server can draw */
  constructor(run, files) {
    this.run = run;
    this.files = files;
  }

  close() {
    this.#current = false;
  }

  /** @param {Item} item @param {Rectangle} box around it, unturned */
  of(item, box) {
    const { file, drawing } = item;
    if (file === undefined ? !drawing?.svg : !this.files.has(file)) return undefined;
    const key =
      keys.get(item) ?? JSON.stringify({ ...item, id: "", quantity: 1, file: file && this.run.origin.files[file] });
    keys.set(item, key);
    if (!bitmaps.has(key) && bitmaps.size < MOST_PICTURES) {
      bitmaps.set(key, undefined);
      inTurn(async () => {
        if (!this.#current) return bitmaps.delete(key);
        bitmaps.set(key, await this.#fetch(item, box).catch(() => undefined));
        return arrivals.dispatchEvent(new Event("picture"));
      });
    }
    return bitmaps.get(key);
  }

  /** Makes room for the pictures of another job. */
  static tidy() {
    for (const [key, bitmap] of bitmaps) if (!bitmap || bitmaps.size > MOST_PICTURES / 2) bitmaps.delete(key);
  }

  /** @param {Item} item @param {Rectangle} box */
  async #fetch(item, box) {
    if (item.file === undefined && item.drawing) return paintedSvg(item.drawing, box);
    const query = new URLSearchParams({ item: item.id, pixels: String(PIXELS) });
    return createImageBitmap(await (await this.run.file(`picture.png?${query}`)).blob());
  }
}

/** @type {WeakMap<Mark, Path2D>} */ const paths = new WeakMap();

/** @param {CanvasRenderingContext2D} pen @param {Mark} mark @param {Pen} own */
function paintText(pen, { text = "", frame = [], anchor = "start" }, own) {
  const SIZE = 100;
  const [a, b, c, d, e, f] = frame;
  pen.save();
  pen.transform(a, b, c, d, e, f);
  pen.scale(1 / SIZE, -1 / SIZE);
  pen.font = `${SIZE}px sans-serif`;
  pen.textAlign = anchor === "middle" ? "center" : anchor === "end" ? "right" : "left";
  pen.textBaseline = "alphabetic";
  pen.fillStyle = own.fill ?? own.stroke ?? "#000";
  pen.fillText(text, 0, 0);
  pen.restore();
}

/**
 * In the item's own coordinates.
 * @param {CanvasRenderingContext2D} pen @param {Drawing} drawing @param {number} pixel its size there @param {(mark: Mark) => boolean} wanted
 */
export function paintMarks(pen, { pens, marks }, pixel, wanted) {
  for (const mark of marks.filter(wanted)) {
    const own = pens[mark.pen];
    if (mark.text !== undefined) paintText(pen, mark, own);
    let path = paths.get(mark);
    if (!path) {
      const [, , , , x, y] = mark.frame ?? [];
      path = new Path2D(mark.path ?? (mark.text === undefined ? `M${x} ${y}h${pixel}` : ""));
      paths.set(mark, path);
    }
    if (own.fill) {
      pen.fillStyle = own.fill;
      pen.globalAlpha = own.fill_opacity ?? 1;
      pen.fill(path, own.even_odd ? "evenodd" : "nonzero");
      pen.globalAlpha = 1;
    }
    if (!own.stroke) continue;
    pen.strokeStyle = own.stroke;
    pen.lineWidth = Math.max(own.width ?? 0, pixel);
    pen.setLineDash(own.dashes ?? []);
    pen.stroke(path);
  }
}
