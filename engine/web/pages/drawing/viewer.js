/** @import { Rectangle, Result } from "../core/types.js" */
/** @import { Piece, Scene } from "./scene.js" */
/** @import { Run } from "../core/run.js" */
import { fill, h, icon, iconButton } from "../core/dom.js";
import { missingAmong } from "../core/files.js";
import { counted, number, placesFor, withUnit } from "../core/text.js";
import { Pictures, arrivals } from "./artwork.js";
import { watchGestures } from "./gestures.js";
import { Painter, covers } from "./paint.js";
import { buildScene, turnedBounds } from "./scene.js";

const HELP = "Arrows pan, plus and minus zoom, 0 shows all, Page Up and Page Down change the nest, N and P the item.";

/** A layout to zoom, pan, point at and replay. */
export class Viewer {
  /** @type {Scene | undefined} */ #scene;
  /** @type {boolean | undefined} */ #sideways;
  /** @type {string | undefined} */ #pointed;
  /** @type {Piece | undefined} */ #piece;
  /** @type {Pictures | undefined} */ #pictures;
  #veil = h("div", { class: "veil", hidden: true });
  #camera = { x: 0, y: 0, scale: 1 };
  #moved = false;
  #nest = -1;
  #shown = Infinity;
  #frame = 0;
  #player = 0;
  #canvas = h("canvas", { tabindex: 0, role: "application", "aria-label": "Layout", "aria-description": HELP });
  #pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
  #tip = h("div", { class: "tip", hidden: true, role: "status" });
  #nestName = h("span", { class: "nest-name", role: "status" });
  #slider = h("input", { type: "range", min: 0, "aria-label": "Items shown" });
  #play = iconButton("play", "Replay item by item", () => this.#togglePlay());
  #nests = h(
    "div",
    { class: "group" },
    iconButton("previous", "Previous nest", () => this.#stepNest(-1)),
    this.#nestName,
    iconButton("next", "Next nest", () => this.#stepNest(1)),
  );

  /** @param {{ point?: (id: string | undefined) => void, pick?: (id: string) => void, shy?: boolean }} listener */
  constructor(listener) {
    this.listener = listener;
    const tools = h(
      "div",
      { class: "tools" },
      this.#nests,
      h("div", { class: "group replay" }, this.#play, this.#slider),
      h(
        "div",
        { class: "group" },
        iconButton("minus", "Zoom out", () => this.#zoom(1 / 1.4)),
        iconButton("plus", "Zoom in", () => this.#zoom(1.4)),
        iconButton("frame", "Show all", () => this.showNest(-1)),
        iconButton("turn", "Turn the view", () => this.#turn()),
      ),
    );
    this.element = h(
      "div",
      { class: "viewer", hidden: true },
      h("div", { class: "stage" }, this.#canvas, this.#veil, this.#tip),
      tools,
    );
    const pick = () => this.#piece && listener.pick?.(this.#piece.item.id);
    watchGestures(this.#canvas, {
      pan: (x, y) => this.#pan(x, y),
      zoom: (factor, x, y) => this.#zoom(factor, x, y),
      hover: (x, y) => this.#hover(x, y),
      leave: () => this.#select(undefined),
      tap: pick,
      shy: listener.shy ?? false,
      keys: {
        0: () => this.showNest(-1),
        PageUp: () => this.#stepNest(-1),
        PageDown: () => this.#stepNest(1),
        n: () => this.#stepPiece(1),
        p: () => this.#stepPiece(-1),
        Enter: pick,
        Escape: () => this.#select(undefined),
      },
    });
    this.#slider.addEventListener("input", () => {
      this.#pause();
      this.#replayTo(this.#slider.valueAsNumber);
    });
    new ResizeObserver(() => this.#arrange(this.#scene?.given)).observe(this.#canvas);
    arrivals.addEventListener("picture", () => this.#redraw());
    document.addEventListener("theme", () => this.#redraw());
  }

  /** A better layout of the same job leaves the camera where the user put it. @param {Result | undefined} result */
  show(result) {
    if (result === this.#scene?.given) return;
    this.element.hidden = !result;
    if (!result) [this.#moved, this.#nest, this.#sideways] = [false, -1, undefined];
    this.#pause();
    this.#shown = Infinity;
    this.#arrange(result);
  }

  /** Returns the names of the files that are missing. @param {Run} run @param {boolean} drawn whether the server gives pictures */
  async showArtwork(run, drawn) {
    const files = new Set();
    this.#pictures?.close();
    Pictures.tidy();
    this.#pictures = new Pictures(run, files);
    const missing = await missingAmong(run.origin.files);
    for (const name of Object.keys(run.origin.files)) if (drawn && !missing.includes(name)) files.add(name);
    this.#redraw();
    return missing;
  }

  /** Fades a layout that is not that of the job, and says so on it. @param {HTMLElement | undefined} banner */
  veil(banner) {
    this.#veil.hidden = !banner;
    if (this.#veil.firstChild !== banner) fill(this.#veil, banner);
  }

  /** @param {string | undefined} id */
  highlight(id) {
    if (id === this.#pointed) return;
    this.#pointed = id;
    this.#redraw();
  }

  /** @param {number} index -1 for all */
  showNest(index) {
    this.#nest = index;
    this.#moved = false;
    this.#fit();
  }

  /** @param {Result | undefined} result */
  #arrange(result) {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    this.#select(undefined);
    this.#scene =
      result && buildScene(result, width / height || 1, this.#moved ? this.#scene?.sideways : this.#sideways);
    if (!this.#scene) return;
    const count = this.#scene.pieces.length;
    this.#slider.max = String(count);
    this.#slider.value = String(Math.min(this.#shown, count));
    this.#canvas.setAttribute("aria-label", `Layout of ${counted(count, "item")}`);
    this.#fit();
    // A canvas that has changed its size would be blank or stretched for a frame.
    this.#draw();
  }

  #fit() {
    if (!this.#scene) return;
    const { frames, result } = this.#scene;
    if (this.#nest >= frames.length) this.#nest = -1;
    this.#nests.hidden = frames.length < 2 || result.status === "infeasible";
    this.#play.hidden = this.#slider.hidden = result.status === "infeasible";
    this.#nestName.textContent =
      this.#nest < 0 ? `All ${number(frames.length)}` : `${this.#nest + 1} of ${frames.length}`;
    if (!this.#moved) this.#camera = this.#framing(frames[this.#nest] ?? this.#scene);
    this.#tip.hidden = true;
    this.#redraw();
  }

  /** @param {Rectangle} box */
  #framing({ x, y, width, height }) {
    const { clientWidth, clientHeight } = this.#canvas;
    const scale = Math.max(1e-12, Math.min((clientWidth - 48) / (width || 1), (clientHeight - 52) / (height || 1)));
    return { scale, x: clientWidth / 2 - (x + width / 2) * scale, y: clientHeight / 2 + 8 - (y + height / 2) * scale };
  }

  #turn() {
    this.#sideways = !this.#scene?.sideways;
    this.#moved = false;
    this.#arrange(this.#scene?.given);
  }

  /** @param {number} step */
  #stepNest(step) {
    const stops = (this.#scene?.frames.length ?? 0) + 1;
    this.showNest(((this.#nest + 1 + step + stops) % stops) - 1);
  }

  /** @param {number} step */
  #stepPiece(step) {
    const pieces = this.#scene?.frames[this.#nest]?.pieces ?? this.#scene?.pieces ?? [];
    const at = this.#piece ? pieces.indexOf(this.#piece) + step : Math.min(step, 0);
    this.#select(pieces.at(at % pieces.length));
  }

  /** @param {number} x @param {number} y */
  #pan(x, y) {
    this.#camera.x += x;
    this.#camera.y += y;
    this.#moved = this.#tip.hidden = true;
    this.#redraw();
  }

  /** @param {number} factor */
  #zoom(factor, x = this.#canvas.clientWidth / 2, y = this.#canvas.clientHeight / 2) {
    if (!this.#scene) return;
    const whole = this.#framing(this.#scene).scale;
    const camera = this.#camera;
    const change = Math.max(whole / 2, Math.min(whole * 1e5, camera.scale * factor)) / camera.scale;
    camera.scale *= change;
    this.#pan((camera.x - x) * (change - 1), (camera.y - y) * (change - 1));
  }

  /** @param {number} x @param {number} y */
  #hover(x, y) {
    const { x: left, y: top, scale } = this.#camera;
    const [u, v] = [(x - left) / scale, (y - top) / scale];
    this.#select(this.#scene?.pieces.find((piece, at) => at < this.#shown && covers(this.#pen, piece, u, v)));
  }

  /** @param {Piece | undefined} piece */
  #select(piece) {
    this.#tip.hidden = !piece;
    if (piece === this.#piece) return;
    this.#piece = piece;
    this.highlight(piece?.item.id);
    this.listener.point?.(piece?.item.id);
    if (!piece || !this.#scene) return;
    const { item, placement, frame } = piece;
    const { width, height } = turnedBounds(item, 0);
    const { unit, bars } = this.#scene.result.job;
    const shown = (/** @type {number} */ length) => number(length, placesFor(unit));
    const facts = [`${bars ? "" : `${shown(width)} × `}${withUnit(height, unit, placesFor(unit))}`];
    if (!frame.loose) facts.push(`${item.at ? "pinned " : ""}at x ${shown(placement.x)}, y ${shown(placement.y)}`);
    if (placement.rotation !== 0) facts.push(`turned ${placement.rotation}°`);
    facts.push(...[item.material, item.order, item.file, item.back && "two sides"].flatMap((fact) => fact ?? []));
    fill(this.#tip, h("strong", {}, item.id), facts.join(" · "));
  }

  /** @param {number} count */
  #replayTo(count) {
    const pieces = this.#scene?.pieces ?? [];
    this.#shown = count < pieces.length ? count : Infinity;
    this.#slider.value = String(count);
    this.#select(count < pieces.length ? pieces[count - 1] : undefined);
    this.#redraw();
  }

  #pause() {
    clearInterval(this.#player);
    this.#player = 0;
    fill(this.#play, icon("play"));
  }

  #togglePlay() {
    if (this.#player) return this.#pause();
    const count = this.#scene?.pieces.length ?? 0;
    const SECONDS = 8;
    const tick = Math.max(40, Math.min(450, (1000 * SECONDS) / count));
    const stride = Math.ceil((count * tick) / (1000 * SECONDS) - 1e-9);
    this.#replayTo(this.#shown < count ? this.#shown : 0);
    fill(this.#play, icon("pause"));
    this.#player = setInterval(() => {
      this.#replayTo(this.#shown + stride);
      if (this.#shown >= count) this.#pause();
    }, tick);
  }

  #redraw() {
    this.#frame ||= requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const canvas = this.#canvas;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.round(side * devicePixelRatio),
    );
    if (!this.#scene || width === 0) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    new Painter(this.#pen, this.#camera, this.#pictures).paint(this.#scene, this.#shown, this.#pointed);
  }
}
