// Draws a scene on a canvas. Plain rectangles in screen coordinates keep ten thousand items quick.

/** @import { Rectangle } from "../core/types.js" */
/** @import { Frame, Piece, Scene } from "./scene.js" */
/** @import { Pictures } from "./artwork.js" */
import { number, ruleTitle, stripName } from "../core/text.js";
import { paintMarks } from "./artwork.js";
import { marginsOf, onScene, turnedBounds } from "./scene.js";

/** A point of the scene is on the screen at its coordinates times `scale`, plus `x` and `y`. @typedef {{ x: number, y: number, scale: number }} Camera */

const COLOURS = [
  "#9cc5e8",
  "#f5c98f",
  "#a5d6ae",
  "#c8bfe8",
  "#f3b2a6",
  "#eee19a",
  "#8fd3cb",
  "#efc0dc",
  "#cdd3a4",
  "#b9cfe0",
  "#dfc2a2",
  "#c4e6c9",
];
const INK = "#1d2733";
const CONFLICT = "#f4a9a0";
const ALERT = "#d6372a";
const OFFCUT = "#2e9e5b";
const ZONE = "#8f74e8";
/** In pixels. A smaller item is a plain patch of colour. */
const LEAST_FOR_DETAIL = 14;

/** Around each item, unturned. @type {WeakMap<Piece["item"], Rectangle>} */
const boxes = new WeakMap();

/** @param {number} index of an item in its job */
export function colourOf(index) {
  return COLOURS[index % COLOURS.length];
}

/** One drawing of one view. */
export class Painter {
  /** Those whose print would hide a label. @type {Set<Piece>} */ #printed = new Set();

  /** @param {CanvasRenderingContext2D} pen @param {Camera} camera @param {Pictures} [pictures] */
  constructor(pen, camera, pictures) {
    this.pictures = pictures;
    const style = getComputedStyle(pen.canvas);
    this.pen = pen;
    this.camera = camera;
    this.width = pen.canvas.clientWidth;
    this.height = pen.canvas.clientHeight;
    this.font = style.fontFamily;
    // The style sheet chooses these for the theme.
    this.colours = {
      text: style.color,
      paper: style.outlineColor,
      edge: style.borderTopColor,
      accent: style.caretColor,
    };
  }

  /** @param {Scene} scene @param {number} shown how many of its pieces @param {string | undefined} pointed an item's id */
  paint(scene, shown, pointed) {
    const { pen } = this;
    pen.setTransform(pen.canvas.width / this.width, 0, 0, pen.canvas.height / this.height, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    pen.lineJoin = "round";
    const frames = scene.frames.filter((frame) => this.#visible(frame, 30));
    const pieces = scene.pieces.filter((piece, at) => at < shown && this.#visible(piece, 0));
    for (const frame of frames) if (!frame.loose) this.#medium(scene, frame);
    for (const piece of pieces) if (piece.bleed * this.camera.scale > 0.7) this.#bleed(piece);
    let colour = "";
    pen.strokeStyle = "#1d273366";
    pen.lineWidth = 1;
    for (const piece of pieces) {
      const own = piece.frame.loose ? CONFLICT : colourOf(piece.index);
      if (own !== colour) pen.fillStyle = colour = own;
      this.#piece(piece);
    }
    for (const piece of pieces) if (piece.shape && !piece.frame.loose) this.#artwork(piece, piece.shape);
    for (const frame of frames) if (!frame.loose) this.#areas(scene, frame);
    for (const frame of frames) this.#notes(scene, frame, shown >= scene.pieces.length);
    for (const piece of pieces) this.#label(piece, scene.result.job.bars);
    pen.strokeStyle = this.colours.accent;
    for (const piece of pieces) if (piece.item.id === pointed) this.#outline(piece, 2.5);
  }

  /** @param {Rectangle} box @param {number} slack in pixels */
  #visible(box, slack) {
    const { x, y, scale } = this.camera;
    const [left, top] = [box.x * scale + x, box.y * scale + y];
    return (
      left < this.width + slack &&
      top < this.height + slack &&
      left + box.width * scale > -slack &&
      top + box.height * scale > -slack
    );
  }

  /** @param {Rectangle} box @param {number} [grown] in pixels @returns {[number, number, number, number]} */
  #screen(box, grown = 0) {
    const { x, y, scale } = this.camera;
    return [
      box.x * scale + x - grown,
      box.y * scale + y - grown,
      box.width * scale + 2 * grown,
      box.height * scale + 2 * grown,
    ];
  }

  /** @param {NonNullable<Piece["shape"]>} shape @param {number} lineWidth in pixels @param {boolean} filled */
  #shape({ path, matrix: { a, b, c, d, e, f } }, lineWidth, filled) {
    const { pen, camera } = this;
    pen.save();
    pen.transform(camera.scale, 0, 0, camera.scale, camera.x, camera.y);
    pen.transform(a, b, c, d, e, f);
    pen.lineWidth = lineWidth / camera.scale;
    if (filled) pen.fill(path, "evenodd");
    if (lineWidth > 0) pen.stroke(path);
    pen.restore();
  }

  /** @param {Piece} piece @param {number} lineWidth */
  #outline(piece, lineWidth) {
    this.pen.lineWidth = lineWidth;
    if (piece.shape) this.#shape(piece.shape, lineWidth, false);
    else this.pen.strokeRect(...this.#screen(piece));
  }

  /** @param {Piece} piece */
  #piece(piece) {
    const side = Math.min(piece.width, piece.height) * this.camera.scale;
    if (piece.shape) return this.#shape(piece.shape, side > 8 ? 1 : 0, true);
    // Between small items a hair of the material shows, which is far cheaper than an outline.
    const box = this.#screen(piece, -Math.min(0.5, side / 12));
    this.pen.fillRect(box[0], box[1], box[2], box[3]);
    if (side > 16) this.pen.strokeRect(box[0], box[1], box[2], box[3]);
  }

  /** @param {Piece} piece @param {NonNullable<Piece["shape"]>} shape */
  #artwork(piece, { path, matrix: { a, b, c, d, e, f } }) {
    const { pen, camera } = this;
    const { item } = piece;
    if ((!item.file && !item.drawing) || Math.max(piece.width, piece.height) * camera.scale < LEAST_FOR_DETAIL) return;
    const box = boxes.get(item) ?? turnedBounds(item, 0);
    boxes.set(item, box);
    const picture = this.pictures?.of(item, box);
    const isPrint = (/** @type {{ role?: string }} */ { role }) => role === "print";
    const filled = item.drawing?.marks.some((mark) => mark.path && item.drawing?.pens[mark.pen].fill);
    if (picture || filled || item.drawing?.marks.some(({ text, role }) => text || role === "cut"))
      this.#printed.add(piece);
    pen.save();
    pen.transform(camera.scale, 0, 0, camera.scale, camera.x, camera.y);
    pen.transform(a, b, c, d, e, f);
    pen.save();
    pen.clip(path, "evenodd");
    if (picture) {
      pen.fillStyle = "#fff";
      pen.fill(path);
      pen.scale(1, -1);
      pen.drawImage(picture, box.x, -box.y - box.height, box.width, box.height);
    } else if (item.drawing) {
      paintMarks(pen, item.drawing, 1 / camera.scale, isPrint);
    }
    pen.restore();
    pen.lineWidth = 1 / camera.scale;
    if (picture) pen.stroke(path);
    const { drawing } = item;
    if (drawing)
      paintMarks(pen, drawing, 1 / camera.scale, (mark) => !isPrint(mark) && !(picture && drawing.pens[mark.pen].fill));
    pen.restore();
  }

  /** The offcuts, and the zones of rules. @param {Scene} scene @param {Frame} frame */
  #areas({ result: { job } }, frame) {
    const { pen } = this;
    /** @param {Rectangle} area @param {string} colour @param {string} text */
    const show = (area, colour, text) => {
      const [x, y, width, height] = this.#screen(onScene(frame, area), -1);
      pen.strokeStyle = pen.fillStyle = colour;
      pen.strokeRect(x, y, width, height);
      if (height > 16) pen.fillText(this.#shortened(text, width - 10), x + 5, y + Math.min(height / 2, 11));
    };
    pen.save();
    pen.setLineDash([5, 4]);
    Object.assign(pen, { lineWidth: 1.3, font: `500 11px ${this.font}`, textAlign: "left", textBaseline: "middle" });
    for (const offcut of frame.nest.offcuts ?? []) {
      const size = [...(job.bars ? [] : [offcut.width]), offcut.height].map((side) => number(side, 2));
      show(offcut, OFFCUT, `Offcut ${size.join(" × ")}`);
    }
    const { width } = frame.medium;
    for (const [index, { kind, name, left = 0, right = width, bottom = 0, top = frame.length }] of (
      job.rules ?? []
    ).entries()) {
      const area = {
        x: left,
        y: bottom,
        width: Math.min(right, width) - left,
        height: Math.min(top, frame.length) - bottom,
      };
      if (kind === "zone" && area.width > 0 && area.height > 0) show(area, ZONE, ruleTitle(name, index));
    }
    pen.restore();
  }

  /** @param {Piece} piece */
  #bleed(piece) {
    const reach = piece.bleed * this.camera.scale;
    this.pen.fillStyle = this.pen.strokeStyle = `${colourOf(piece.index)}66`;
    if (piece.shape) this.#shape(piece.shape, 2 * reach, false);
    else this.pen.fillRect(...this.#screen(piece, reach));
  }

  /** @param {Scene} scene @param {Frame} frame */
  #medium({ result }, frame) {
    const { pen } = this;
    pen.fillStyle = this.colours.paper;
    pen.strokeStyle = this.colours.edge;
    pen.lineWidth = 1;
    pen.fillRect(...this.#screen(frame));
    pen.strokeRect(...this.#screen(frame, 0.5));
    const { left, right, bottom, top } = marginsOf(result.job);
    if (Math.max(left, right, bottom, top) * this.camera.scale > 2) {
      const inner = {
        x: left,
        y: bottom,
        width: frame.medium.width - left - right,
        height: frame.length - bottom - top,
      };
      pen.globalAlpha = 0.5;
      pen.strokeRect(...this.#screen(onScene(frame, inner)));
      pen.globalAlpha = 1;
    }
    pen.strokeStyle = ALERT;
    pen.fillStyle = `${ALERT}33`;
    for (const defect of frame.medium.defects ?? []) {
      const [x, y, width, height] = this.#screen(onScene(frame, defect));
      pen.fillRect(x, y, width, height);
      pen.stroke(
        new Path2D(`M${x} ${y}h${width}v${height}h${-width}zl${width} ${height}m0 ${-height}L${x} ${y + height}`),
      );
    }
  }

  /** @param {Frame} frame @param {Rectangle} line a rectangle without width or without height */
  #line(frame, line) {
    const [x, y, width, height] = this.#screen(onScene(frame, line));
    this.pen.stroke(new Path2D(`M${x} ${y}l${width} ${height}`));
  }

  /** The title, the strips and the cuts. @param {Scene} scene @param {Frame} frame @param {boolean} complete */
  #notes({ result, sideways, frames }, frame, complete) {
    const { pen } = this;
    const [left, top, width, height] = this.#screen(frame);
    pen.font = `500 12px ${this.font}`;
    pen.fillStyle = this.colours.text;
    pen.textAlign = "left";
    pen.textBaseline = "middle";
    if (Math.max(width, height) > 110 || frames.length < 3) {
      const title = sideways && !result.job.bars ? `${frame.title} · shown on its side` : frame.title;
      pen.fillText(this.#shortened(title, frames.length > 1 ? width + 20 : this.width), left, top - 10);
    }
    pen.textAlign = "center";
    pen.strokeStyle = this.colours.accent;
    pen.lineWidth = 1;
    for (const { strip, y } of frame.nest.strips ?? []) {
      const band = { x: 0, y, width: frame.medium.width, height: result.strips?.[strip].height ?? 0 };
      if (band.height * this.camera.scale < 9) continue;
      const [x, at, across, down] = this.#screen(onScene(frame, band));
      pen.strokeRect(x, at, across, down);
      if (sideways) pen.fillText(stripName(strip), x + across / 2, at + down + 10);
      else pen.fillText(stripName(strip), x + across + 10, at + down / 2);
    }
    if (complete) this.#cuts(result.job.kerf ?? result.job.gap ?? 0, frame);
  }

  /** @param {number | { x: number, y: number }} gap @param {Frame} frame */
  #cuts(gap, frame) {
    const blade = typeof gap === "number" ? { x: gap, y: gap } : gap;
    this.pen.strokeStyle = ALERT;
    for (const { x, y = 0, from, to, stage, trim } of frame.nest.cuts ?? []) {
      if ((to - from) * this.camera.scale < 12) continue;
      this.pen.lineWidth = trim ? 0.6 : stage === 1 ? 2 : 1.1;
      if (x === undefined) this.#line(frame, { x: from, y: y + blade.y / 2, width: to - from, height: 0 });
      else this.#line(frame, { x: x + blade.x / 2, y: from, width: 0, height: to - from });
    }
  }

  /** @param {string} text @param {number} room in pixels */
  #shortened(text, room) {
    const { width } = this.pen.measureText(text);
    if (width <= room) return text;
    const letters = [...text];
    const kept = Math.floor((letters.length * room) / width) - 2;
    return kept > 4 ? `${letters.slice(0, kept).join("")}…` : "";
  }

  /** @param {Piece} piece @param {boolean} [bar] */
  #label(piece, bar) {
    const { pen } = this;
    const { scale } = this.camera;
    if (Math.min(piece.width, piece.height) * scale < 15 || Math.max(piece.width, piece.height) * scale < 30) return;
    const [x, y, width, height] = this.#screen(piece);
    const middle = middleOf(pen, piece);
    pen.fillStyle = INK;
    if (piece.item.at) pen.fill(new Path2D(`M${x + 7} ${y + 4}a3 3 0 1 0 .01 0z`));
    if (!middle || this.#printed.has(piece)) return;
    pen.font = `500 ${Math.min(width, height) > 70 ? 13 : 11}px ${this.font}`;
    const share = piece.item.outline ? 0.6 : 1;
    const upright = pen.measureText(piece.item.id).width > share * width - 6 && height > 1.3 * width;
    const [along, across] = upright ? [height, width] : [width, height];
    const sized = !piece.item.outline && !bar && across > 48 && along > 84;
    pen.save();
    pen.translate(x + middle[0] * width, y + middle[1] * height);
    if (upright) pen.rotate(-Math.PI / 2);
    pen.fillText(
      this.#shortened(bar ? `${number(piece.item.height ?? 0, 2)} ${piece.item.id}` : piece.item.id, share * along - 6),
      0,
      sized ? -7 : 0,
    );
    if (sized) {
      pen.font = `11px ${this.font}`;
      pen.globalAlpha = 0.75;
      pen.fillText(
        this.#shortened(`${number(piece.item.width ?? 0, 3)} × ${number(piece.item.height ?? 0, 3)}`, along - 6),
        0,
        8,
      );
    }
    pen.restore();
  }
}

/** Whether a point of the scene is on the piece. @param {CanvasRenderingContext2D} pen @param {Piece} piece @param {number} x @param {number} y */
export function covers(pen, piece, x, y) {
  if (x < piece.x || y < piece.y || x > piece.x + piece.width || y > piece.y + piece.height) return false;
  if (!piece.shape) return true;
  const own = piece.shape.matrix.inverse().transformPoint({ x, y });
  pen.save();
  pen.resetTransform();
  const inside = pen.isPointInPath(piece.shape.path, own.x, own.y, "evenodd");
  pen.restore();
  return inside;
}

/** @type {WeakMap<Piece, number[] | undefined>} */
const middles = new WeakMap();

/** A place for the label that is well on the piece, in shares of its box. @param {CanvasRenderingContext2D} pen @param {Piece} piece */
function middleOf(pen, piece) {
  if (!piece.item.outline) return [0.5, 0.5];
  if (!middles.has(piece)) {
    const shares = [0.5, 0.32, 0.68, 0.14, 0.86];
    const on = (/** @type {number} */ u, /** @type {number} */ v) =>
      covers(pen, piece, piece.x + u * piece.width, piece.y + v * piece.height);
    const spots = shares.flatMap((u) => shares.map((v) => [u, v]));
    middles.set(
      piece,
      spots.find(
        ([u, v]) =>
          on(u, v) &&
          on(u - 0.12, v - 0.08) &&
          on(u + 0.12, v + 0.08) &&
          on(u - 0.12, v + 0.08) &&
          on(u + 0.12, v - 0.08),
      ),
    );
  }
  return middles.get(piece);
}
