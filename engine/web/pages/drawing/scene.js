// A result as things to draw, on a plane whose y runs down.

/** @import { Item, Job, Medium, Nest, Placement, Rectangle, Result } from "../core/types.js" */
import { counted, number, usedLength } from "../core/text.js";

/**
 * @typedef {Rectangle & { item: Item, index: number, placement: Placement, bleed: number, frame: Frame,
 *   shape?: { path: Path2D, matrix: DOMMatrix } }} Piece a plain rectangle has no shape
 * @typedef {Rectangle & { title: string, nest: Nest, medium: Medium, length: number, matrix: DOMMatrix,
 *   pieces: Piece[], loose: boolean }} Frame
 * @typedef {Rectangle & { frames: Frame[], pieces: Piece[], result: Result, given: Result, sideways: boolean }} Scene
 */

/** @param {number[][]} vertices @returns {Rectangle} */
export function boundsOf(vertices) {
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [x, y] of vertices) {
    [left, right, low, high] = [Math.min(left, x), Math.max(right, x), Math.min(low, y), Math.max(high, y)];
  }
  return { x: left, y: low, width: right - left, height: high - low };
}

/** @param {(number | string)[][]} ring */
export function ringPath(ring) {
  return `M${ring.map((vertex) => vertex.join(" ")).join("L")}Z`;
}

/** @param {Item} item */
function pathOf({ path, outline, holes = [], width, height }) {
  return path ?? (outline ? [outline, ...holes].map(ringPath).join("") : `M0 0H${width}V${height}H0Z`);
}

/** A bar is 1 wide, which would not show. @param {Result} result @returns {Result} */
function withWideBars(result) {
  const { job } = result;
  const width = job.media.reduce((most, { height = 0 }) => Math.max(most, height), 0) / 22;
  const widened = /** @template T @param {T} entry */ (entry) => ({ ...entry, width });
  const { bottom, top } = marginsOf(job);
  const margin = { left: 0, right: 0, bottom, top };
  const nests = result.nests.map((nest) => ({ ...nest, cuts: undefined, offcuts: nest.offcuts?.map(widened) }));
  return { ...result, nests, job: { ...job, margin, media: job.media.map(widened), items: job.items.map(widened) } };
}

/** The box around an item that is turned counter-clockwise about its origin. @param {Item} item @param {number} degrees */
export function turnedBounds(item, degrees) {
  const { width = 0, height = 0, outline } = item;
  if (!outline) {
    const [across, along] = degrees % 180 === 0 ? [width, height] : [height, width];
    return {
      x: degrees === 90 || degrees === 180 ? -across : 0,
      y: degrees >= 180 ? -along : 0,
      width: across,
      height: along,
    };
  }
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return boundsOf(outline.map(([x, y]) => [x * cos - y * sin, x * sin + y * cos]));
}

/** Where a rectangle of a nest lies in the scene. @param {Frame} frame @param {Rectangle} box @returns {Rectangle} */
export function onScene(frame, { x, y, width, height }) {
  return frame.matrix.a === 0
    ? { x: frame.x + y, y: frame.y + x, width: height, height: width }
    : { x: frame.x + x, y: frame.y + frame.length - y - height, width, height };
}

/** @param {Job} job */
export function marginsOf({ margin = 0 }) {
  return typeof margin === "number" ? { left: margin, right: margin, bottom: margin, top: margin } : margin;
}

/** The materials of a job's items, by their ids. @type {WeakMap<Result["job"], Map<string, string | undefined>>} */
const materials = new WeakMap();

/** @param {Result["job"]} job @param {Nest} nest */
function materialOf(job, nest) {
  const byId = materials.get(job) ?? new Map(job.items.map(({ id, material }) => [id, material]));
  materials.set(job, byId);
  return nest.placements.map(({ item }) => byId.get(item)).find(Boolean);
}

/** @param {Result} result @param {Nest} nest @param {number} index */
export function nestTitle({ job }, nest, index) {
  const parts = [`${job.bars ? "Bar" : nest.length === undefined ? "Sheet" : "Nest"} ${index + 1}`];
  if (nest.repeat > 1) parts[0] += `, ${number(nest.repeat)} times`;
  const material = materialOf(job, nest);
  if (material) parts.push(material);
  if (job.media.length > 1 && nest.media !== material) parts.push(nest.media);
  if (nest.length !== undefined) parts.push(usedLength(nest.length, job.unit));
  return parts.join(" · ");
}

/** The items in conflict, laid out in rows beside the empty medium. @param {Result} result @param {Map<string, number>} indexes */
function conflictFrames({ job, conflict = [] }, indexes) {
  const MOST_COPIES = 200;
  const medium = job.media[0];
  const copies = conflict.flatMap(({ item, quantity }) => Array(Math.min(quantity, MOST_COPIES)).fill(item));
  const space = medium.width / 40;
  const boxes = copies.map((id) => turnedBounds(job.items[indexes.get(id) ?? 0], 0));
  const across = 1.3 * Math.sqrt(boxes.reduce((sum, box) => sum + (box.width + space) * (box.height + space), 0));
  let [x, y, width, length] = [0, 0, 0, 0];
  const placements = boxes.map((box, at) => {
    if (x > 0 && x + box.width > across) [x, y] = [0, length + space];
    const placement = { item: copies[at], x, y, rotation: 0 };
    [x, width, length] = [x + box.width + space, Math.max(width, x + box.width), Math.max(length, y + box.height)];
    return placement;
  });
  const empty = { media: medium.id, repeat: 1, placements: [] };
  const size = [medium.width, medium.height ?? medium.max_length]
    .flatMap((side) => (side ? number(side) : []))
    .join(" × ");
  const count = conflict.reduce((sum, tally) => sum + tally.quantity, 0);
  const frames = [
    {
      title: `${medium.id} · ${size}`,
      nest: empty,
      medium,
      length: medium.height ?? medium.max_length ?? (length || medium.width),
      loose: false,
    },
    {
      title: `${counted(count, "item")} in conflict`,
      nest: { ...empty, placements },
      medium: { ...medium, width },
      length,
      loose: true,
    },
  ];
  return frames.slice(0, count > 0 ? 2 : 1);
}

/** The number of columns that shows the frames largest. @param {number} count @param {number} cellAspect @param {number} aspect */
function columnsFor(count, cellAspect, aspect) {
  const extent = (/** @type {number} */ columns) =>
    Math.max((columns * cellAspect) / aspect, Math.ceil(count / columns));
  let best = 1;
  for (let columns = 2; columns <= count; ++columns) if (extent(columns) <= extent(best)) best = columns;
  return Math.ceil(count / Math.ceil(count / best));
}

/**
 * @param {Result} given
 * @param {number} aspect of the view
 * @param {boolean} [wanted] whether the length is to run from left to right; by default, for one long nest
 * @returns {Scene}
 */
export function buildScene(given, aspect, wanted) {
  const result = given.job.bars ? withWideBars(given) : given;
  const { job } = result;
  const indexes = new Map(job.items.map((item, index) => [item.id, index]));
  const plain =
    result.status === "infeasible"
      ? conflictFrames(result, indexes)
      : result.nests.map((nest, index) => {
          const medium = job.media.find(({ id }) => id === nest.media) ?? job.media[0];
          return {
            title: nestTitle(result, nest, index),
            nest,
            medium,
            length: nest.length ?? medium.height ?? 0,
            loose: false,
          };
        });
  const widest = plain.reduce((most, frame) => Math.max(most, frame.medium.width), 0);
  const longest = plain.reduce((most, frame) => Math.max(most, frame.length), 0);
  const sideways = wanted ?? job.bars ?? (plain.length === 1 && aspect > 1.15 && longest > 2.2 * widest);
  const [cellWidth, cellHeight] = sideways ? [longest, widest] : [widest, longest];
  const space = Math.max(cellWidth, cellHeight) * (job.bars ? 0.04 : plain.length > 6 ? 0.14 : 0.1);
  const columns = columnsFor(plain.length, (cellWidth + space) / (cellHeight + space), aspect);
  /** @type {Map<Item, Path2D>} */ const paths = new Map();

  /** @param {Frame} frame @param {Placement} placement @returns {Piece} */
  const place = (frame, placement) => {
    const index = indexes.get(placement.item) ?? 0;
    const item = job.items[index];
    const own = turnedBounds(item, placement.rotation);
    const { x, y, width, height } = onScene(frame, {
      x: placement.x,
      y: placement.y,
      width: own.width,
      height: own.height,
    });
    /** @type {Piece} */
    const piece = {
      x,
      y,
      width,
      height,
      item,
      index,
      placement,
      frame,
      bleed: item.bleed ?? job.bleed ?? 0,
      shape: undefined,
    };
    if (!item.outline && !item.file && !item.drawing) return piece;
    const path = paths.get(item) ?? new Path2D(pathOf(item));
    paths.set(item, path);
    piece.shape = {
      path,
      matrix: frame.matrix.translate(placement.x - own.x, placement.y - own.y).rotate(placement.rotation),
    };
    return piece;
  };

  let [left, top, bottom] = [0, 0, 0];
  const frames = plain.map((entry, at) => {
    const [width, height] = sideways ? [entry.length, entry.medium.width] : [entry.medium.width, entry.length];
    if (at > 0 && at % columns === 0) [left, top] = [0, bottom + space];
    const [x, y] = [left, top];
    [left, bottom] = [x + width + space, Math.max(bottom, y + height)];
    const matrix = new DOMMatrix(sideways ? [0, 1, 1, 0, x, y] : [1, 0, 0, -1, x, y + entry.length]);
    /** @type {Frame} */ const frame = { ...entry, x, y, width, height, matrix, pieces: [] };
    // A result does not say in which order a method placed its items, so a replay goes along the material.
    const ordered = [...entry.nest.placements].sort((a, b) => a.y - b.y || a.x - b.x);
    frame.pieces = ordered.map((placement) => place(frame, placement));
    return frame;
  });
  const corners = frames.map(({ x, y, width, height }) => [x + width, y + height]);
  return {
    ...boundsOf([[0, 0], ...corners]),
    frames,
    pieces: frames.flatMap((frame) => frame.pieces),
    result,
    given,
    sideways,
  };
}
