/** @import { Catalogue, Command, MethodChoice, SavedRun } from "../core/types.js" */
import { button, fill, h, iconButton, notify } from "../core/dom.js";
import { methodForm } from "../core/fields.js";
import { Run } from "../core/run.js";
import { stripName, titled } from "../core/text.js";
import { plot } from "../drawing/plot.js";
import { Viewer } from "../drawing/viewer.js";
import { origin } from "../job/sending.js";
import { downloadDialog } from "./downloads.js";
import { explanation } from "./findings.js";
import { drawable, figures, showVerdict } from "./outcome.js";

/**
 * A plot of each of a method's readings over the first, which counts its steps.
 * @param {Slot} owner
 * @param {number} width
 */
export function readingPlots({ run, index: slot, name: title }, width) {
  const rows = (run?.progress ?? []).flatMap(({ readings }) => (readings ? [readings] : []));
  const [counter, ...names] = Object.keys(rows.at(-1) ?? {});
  /** @param {string} key @param {string} name @param {boolean} [dashed] */
  const line = (key, name, dashed) => ({
    name,
    slot,
    dashed,
    points: rows.filter((row) => key in row && counter in row).map((row) => [row[counter], row[key]]),
  });
  if (rows.length < 2) return [];
  if (names.includes("best_fitness")) {
    return [
      plot(`Fitness (${title})`, counter, [line("best_fitness", "best"), line("mean_fitness", "mean", true)], width),
    ];
  }
  return names.map((name) =>
    plot(`${name === "current" ? "Current cost" : titled(name)} (${title})`, counter, [line(name, "")], width),
  );
}

/** One method of a comparison: its form, and what it has found. */
export class Slot {
  /** @type {Run | undefined} */ run;
  /** The method of the run, which the form may no longer show. */ name = "";
  /** The method and the budget of the run, as JSON. */ #asked = "";
  #banner = h("div", { class: "banner" }, h("strong", {}, "The job or the settings have changed since this layout."));
  #form = h("div");
  #notice = h("div");
  #pill = h("span", { role: "status" });
  #figures = h("dl", { class: "figures" });
  #words = h("div", { class: "words" });

  /**
   * @param {Catalogue} catalogue
   * @param {number} index
   * @param {MethodChoice} chosen
   * @param {{ point: (id: string | undefined) => void, start: () => unknown, budget: object, remove?: () => void }} view
   */
  constructor(catalogue, index, chosen, { point, start, budget, remove }) {
    this.budget = budget;
    this.catalogue = catalogue;
    this.index = index;
    this.chosen = chosen;
    this.viewer = new Viewer({ point, shy: true });
    this.download = button(
      "Download…",
      () => this.run && downloadDialog(catalogue, this.run, this.stale ? start : undefined),
      "link",
    );
    const letter = h("h2", { class: `letter slot-${index}` }, stripName(index));
    const head = h(
      "header",
      {},
      letter,
      this.#pill,
      this.download,
      remove && iconButton("close", "Remove this slot", remove),
    );
    this.element = h(
      "section",
      { class: "card slot", "aria-label": `Slot ${stripName(index)}` },
      h("div", { class: "stack" }, head, this.#form, this.#notice),
      this.#figures,
      h("div", {}, this.viewer.element),
      h("div", {}, this.#words),
    );
    this.update();
  }

  /** @param {Command} command */
  showForm(command) {
    fill(this.#form, methodForm(this.catalogue, command, this.chosen));
  }

  clear() {
    this.run?.release();
    this.run = undefined;
    fill(this.#notice);
    this.update();
  }

  /** @param {string} message */
  refuse(message) {
    notify(this.#notice, "error", message);
  }

  /** The options of a run as the forms now stand. */
  get options() {
    return { ...this.chosen, ...this.budget };
  }

  get stale() {
    const changed = JSON.stringify(Object.entries(this.options).sort()) !== this.#asked;
    return this.run !== undefined && (changed || this.run.origin.key !== origin().key);
  }

  /** @param {SavedRun} saved @param {MethodChoice} asked @param {() => void} changed */
  follow(saved, asked, changed) {
    this.name = `${stripName(this.index)}: ${asked.method}`;
    this.#asked = JSON.stringify(Object.entries(asked).sort());
    this.run = new Run(saved, changed);
    this.viewer.showArtwork(this.run, this.catalogue.pictures);
  }

  update() {
    const { run, stale } = this;
    this.element.classList.toggle("stale", stale);
    this.viewer.veil(stale ? this.#banner : undefined);
    this.#pill.hidden = this.#figures.hidden = !run;
    this.download.hidden = !run?.result;
    this.viewer.show(drawable(run));
    fill(this.#figures, ...(run ? figures(run) : []));
    if (!run?.over || !this.#words.hasChildNodes()) fill(this.#words, ...(run?.over ? explanation(run) : []));
    if (run) showVerdict(this.#pill, run, stale);
  }
}
