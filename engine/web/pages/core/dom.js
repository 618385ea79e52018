// Everything is built from nodes and text, never from markup, so that users' names stay text.

import { inPageWords } from "./wording.js";

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: Event) => unknown)>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element;
}

const ICONS = {
  close: "M5 5l10 10M15 5L5 15",
  more: "M3 6h8m4 0h2M3 14h2m4 0h8M13 4v4M7 12v4",
  plus: "M10 4v12M4 10h12",
  minus: "M4 10h12",
  previous: "M12 5l-5 5 5 5",
  next: "M8 5l5 5-5 5",
  frame: "M3 7V3h4m6 0h4v4m0 6v4h-4m-6 0H3v-4",
  turn: "M16 10a6 6 0 1 1-2-4.5M15 2v4h-4",
  play: "M6 4l10 6-10 6z",
  pause: "M7 4v12M13 4v12",
  theme: "M16.5 11.5A7 7 0 1 1 8.5 3.5a5.7 5.7 0 0 0 8 8z",
  undo: "M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
  redo: "M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3",
  upload: "M10 13V3M6 7l4-4 4 4M3 13v4h14v-4",
};

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  return svg("svg", { class: "icon", viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

/** These are meant to be pressed again and again. */
const REPEATABLE = ["plus", "minus", "previous", "next", "undo", "redo"];

/** The second click of a double click would land on whatever the first has put under the pointer. */
export function ignoreSecondClicks() {
  const ignore = (/** @type {MouseEvent} */ event) => {
    const control = event.target instanceof Element && event.target.closest("button, summary, .check, [type=checkbox]");
    if (event.detail < 2 || !control || control.hasAttribute("data-repeatable")) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("click", ignore, { capture: true });
}

/** A button takes no further press until its action has ended. @param {HTMLElement} control @param {() => unknown} action */
async function press(control, action) {
  if (control.ariaBusy) return;
  const work = action();
  if (!(work instanceof Promise)) return;
  control.ariaBusy = "true";
  await work.finally(() => (control.ariaBusy = null));
}

/** @param {Child | Child[]} label @param {() => unknown} action @param {string} [kind] @returns {HTMLButtonElement} */
export function button(label, action, kind) {
  /** @type {HTMLButtonElement} */
  const control = h(
    "button",
    { type: "button", class: kind, onclick: () => press(control, action) },
    ...[label].flat(),
  );
  return control;
}

/** @param {keyof typeof ICONS} name @param {string} label @param {() => unknown} action */
export function iconButton(name, label, action) {
  const control = Object.assign(button(icon(name), action, "plain"), { title: label, ariaLabel: label });
  control.toggleAttribute("data-repeatable", REPEATABLE.includes(name));
  return control;
}

/** @param {string[]} titles @param {Child[][]} rows */
export function table(titles, rows) {
  return h(
    "table",
    { class: "facts" },
    h("thead", {}, h("tr", {}, ...titles.map((title) => h("th", { scope: "col" }, title)))),
    h("tbody", {}, ...rows.map((cells) => h("tr", {}, ...cells.map((cell) => h("td", {}, cell))))),
  );
}

/** Opens a modal dialog, which is gone once it is closed. Enter presses its main button. @param {string} title @param {Child[]} children */
export function openDialog(title, ...children) {
  const dialog = h("dialog", { "aria-label": title });
  dialog.addEventListener("close", () => dialog.remove());
  const close = iconButton("close", "Close", () => dialog.close());
  fill(dialog, h("h2", {}, title), ...children, close);
  dialog.addEventListener("keydown", (event) => {
    const inBox = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    if (event.key !== "Enter" || event.isComposing || !(inBox || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    dialog.querySelector(/** @type {"button"} */ ("button.primary"))?.click();
  });
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @param {Blob} content @param {string} name */
export function saveAs(content, name) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {unknown} error */
export function messageOf(error) {
  return inPageWords(error instanceof Error ? error.message : String(error));
}

/**
 * Shows a message in `place` until it is dismissed or replaced.
 * @param {HTMLElement} place
 * @param {"note" | "error"} kind
 * @param {Child[]} children
 */
export function notify(place, kind, ...children) {
  const dismiss = iconButton("close", "Dismiss", () => fill(place));
  const role = kind === "error" ? "alert" : "status";
  const isOffer = (/** @type {Child} */ child) => child instanceof HTMLButtonElement;
  const text = h("div", { class: "text" }, ...children.filter((child) => !isOffer(child)));
  const offers = h("div", { class: "offers" }, ...children.filter(isOffer));
  fill(place, h("div", { class: `notice ${kind}`, role }, h("div", {}, text, offers), dismiss));
  const unfold = () => {
    text.classList.add("whole");
    more.remove();
  };
  const more = button("Show all notes", unfold, "link");
  if (text.scrollHeight > text.clientHeight + 2) offers.prepend(more);
}
