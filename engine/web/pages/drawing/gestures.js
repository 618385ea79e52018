/**
 * Turns the mouse, fingers and keys on `surface` into moves. Coordinates are pixels from its top left corner.
 * @param {HTMLElement} surface
 * @param {{ pan: (x: number, y: number) => void, zoom: (factor: number, x?: number, y?: number) => void,
 *   hover: (x: number, y: number) => void, leave: () => void, tap: () => void, keys: Record<string, () => void>,
 *   shy: boolean }} on `shy` leaves the wheel to the page until the surface has the focus
 */
export function watchGestures(surface, on) {
  /** @type {Map<number, { x: number, y: number }>} */ const fingers = new Map();
  let travelled = 0;
  surface.addEventListener("pointerdown", (event) => {
    fingers.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
    surface.setPointerCapture(event.pointerId);
    travelled = 0;
  });
  surface.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = fingers.get(pointerId);
    if (!last) return on.hover(x, y);
    const other = [...fingers.values()].find((finger) => finger !== last);
    const apart = (/** @type {{ x: number, y: number }} */ from) =>
      Math.hypot(from.x - (other?.x ?? 0), from.y - (other?.y ?? 0)) || 1;
    travelled += Math.hypot(x - last.x, y - last.y);
    on.pan((x - last.x) / fingers.size, (y - last.y) / fingers.size);
    if (other) on.zoom(apart({ x, y }) / apart(last), (x + other.x) / 2, (y + other.y) / 2);
    Object.assign(last, { x, y });
  });
  surface.addEventListener("pointerup", (event) => {
    fingers.delete(event.pointerId);
    if (travelled > 5) return;
    on.hover(event.offsetX, event.offsetY);
    on.tap();
  });
  surface.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));
  surface.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && on.leave());
  const wheel = (/** @type {WheelEvent} */ event) => {
    if (on.shy && !event.ctrlKey && document.activeElement !== surface) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) * (event.ctrlKey ? 4 : 1);
    on.zoom(Math.exp(-Math.max(-200, Math.min(200, pixels)) / 500), event.offsetX, event.offsetY);
  };
  surface.addEventListener("wheel", wheel, { passive: false });
  const STEP = 60;
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => on.pan(STEP, 0),
    ArrowRight: () => on.pan(-STEP, 0),
    ArrowUp: () => on.pan(0, STEP),
    ArrowDown: () => on.pan(0, -STEP),
    "+": () => on.zoom(1.4),
    "=": () => on.zoom(1.4),
    "-": () => on.zoom(1 / 1.4),
    ...on.keys,
  };
  surface.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
}
