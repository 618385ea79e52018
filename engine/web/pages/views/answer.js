/** @import { Catalogue, Edit, SavedRun } from "../core/types.js" */
import { button, fill, h } from "../core/dom.js";
import { Run } from "../core/run.js";
import { counted, someOf } from "../core/text.js";
import { Viewer } from "../drawing/viewer.js";
import { saveRun } from "../job/desk.js";
import { announce, become, changes, draft, inTurn, say } from "../job/draft.js";
import { applyEdits, canApply } from "../job/remedies.js";
import { origin } from "../job/sending.js";
import { downloadDialog } from "./downloads.js";
import { explanation, ticket } from "./findings.js";
import { drawable, figures, isBetter, showVerdict } from "./outcome.js";

/** While a search goes on, its best layout is stored no more often than this. */
const SAVING_PAUSE_MS = 1000;
const MOST_EARLIER = 10;

/** The last run: its figures, its layout and its words. It is out of date while the job differs from its own. */
export class Answer {
  /** @type {Run | undefined} */ run;
  /** The best run so far of each of the last jobs, by its key. @type {Map<string, Run>} */ #earlier = new Map();
  /** @type {string[]} */ #missing = [];
  /** What the words were last made for. @type {unknown[]} */ #told = [];
  #saving = 0;
  #pill = h("span", { role: "status" });
  #figures = h("dl", { class: "figures" });
  #words = h("div", { class: "words" });
  #download = button("Download…", () => this.#offerFiles());
  #head = h("header", { hidden: true }, this.#pill, this.#figures, this.#download);

  /**
   * @param {Catalogue} catalogue
   * @param {HTMLElement} welcome what is shown without a run
   * @param {{ point: (id: string | undefined) => void, pick: (id: string) => void, start: () => unknown, changed: () => void }} listener
   */
  constructor(catalogue, welcome, listener) {
    this.catalogue = catalogue;
    this.welcome = welcome;
    this.listener = listener;
    this.viewer = new Viewer(listener);
    this.banner = h(
      "div",
      { class: "banner" },
      h("strong", {}, "The job has changed since this layout."),
      button("Run it again", listener.start, "primary"),
      button("Bring back its job", () => this.#bringBack()),
    );
    this.element = h(
      "section",
      { class: "answer", "aria-label": "Result" },
      this.#head,
      welcome,
      this.viewer.element,
      this.#words,
    );
    changes.addEventListener("edit", () => {
      // A job that comes back, as by Undo, brings its result along.
      const own = this.stale && this.run?.over ? this.#earlier.get(origin().key) : undefined;
      if (own) this.#take(own);
      else this.#update();
    });
    changes.addEventListener("desk", () => this.#save());
    changes.addEventListener("artwork", (event) => {
      // The layout was waiting for this artwork too.
      if (event instanceof CustomEvent && this.run && this.run.origin.key === event.detail) this.run.origin = origin();
      this.run?.renewArtwork();
      this.#save();
      this.#showArtwork();
    });
    changes.addEventListener("run", (event) => event instanceof CustomEvent && this.show(event.detail ?? undefined));
    addEventListener("pagehide", () => {
      if (this.#saving) this.#save();
      if (this.run?.over) this.run.release();
    });
  }

  get stale() {
    return this.run !== undefined && this.run.origin.key !== origin().key;
  }

  /** @param {SavedRun | undefined} saved */
  show(saved) {
    this.#take(saved && new Run(saved, () => this.#progress()));
  }

  /** @param {Run | undefined} run */
  #take(run) {
    if (this.run) this.#putAway(this.run);
    if (run?.origin.key !== this.run?.origin.key) this.viewer.show(undefined);
    this.run = run;
    this.#missing = [];
    this.#save();
    this.#showArtwork();
    this.#update();
  }

  /** @param {Run} run */
  #putAway(run) {
    run.release();
    const { key } = run.origin;
    const rival = this.#earlier.get(key);
    if (!run.result || (rival && isBetter(rival, run))) return;
    this.#earlier.delete(key);
    this.#earlier.set(key, run);
    for (const old of [...this.#earlier.keys()].slice(0, -MOST_EARLIER)) this.#earlier.delete(old);
  }

  #progress() {
    if (this.run?.over) this.#save();
    else this.#saving ||= setTimeout(() => this.#save(), SAVING_PAUSE_MS);
    this.#update();
  }

  async #save() {
    clearTimeout(this.#saving);
    this.#saving = 0;
    const kept = await saveRun(this.run?.saved);
    if (!kept && this.run?.over) say("note", "The browser could not keep this layout, so a reload would lose it.");
  }

  async #showArtwork() {
    const { run } = this;
    if (!run) return;
    const missing = await this.viewer.showArtwork(run, this.catalogue.pictures);
    if (run !== this.run) return;
    this.#missing = missing;
    this.#update();
  }

  #offerFiles() {
    if (this.run) downloadDialog(this.catalogue, this.run, this.stale ? this.listener.start : undefined);
  }

  #bringBack() {
    const own = this.run?.origin.draft;
    return inTurn(() => own && announce(["The job is as it was for this layout."], () => become(JSON.parse(own))));
  }

  /** Changes the job, and runs it. @param {string} sentence @param {() => void} change */
  #tryWith(sentence, change) {
    announce([sentence], change);
    return this.listener.start();
  }

  /** @param {Run} run */
  #actions({ result }) {
    const media = result?.job.media.map(({ id }) => id) ?? [];
    const remedy = (/** @type {Edit[]} */ edits) =>
      canApply(draft.job, edits, media)
        ? () => this.#tryWith("Applied the remedy.", () => applyEdits(draft.job, edits, media))
        : undefined;
    // With a price for each set-up, the search would choose their number itself.
    const limitSetups = (/** @type {number} */ most) =>
      this.#tryWith(
        `The job now has at most ${counted(most, "set-up")}${draft.job.setup_cost ? ", and no cost for them" : ""}.`,
        () => Object.assign(draft.job, { max_setups: String(most), setup_cost: undefined }),
      );
    return { remedy, limitSetups };
  }

  /** @param {Run} run @param {boolean} stale */
  #tell(run, stale) {
    const now = [run, run.over, run.reconnecting, run.over && run.result, stale, this.#missing];
    if (now.every((part, at) => part === this.#told[at])) return;
    this.#told = now;
    const { result } = run;
    const earlier = this.#earlier.get(run.origin.key);
    const going = run.reconnecting
      ? "The server does not answer. The search may be going on, so this page keeps trying."
      : "The layout improves as the search goes on. Stop keeps the best so far.";
    const back = () => this.#take(earlier);
    fill(
      this.#words,
      stale && !drawable(run) && this.banner,
      this.#missing.length > 0 &&
        h(
          "p",
          { class: "error-text" },
          `For a PDF, drop this artwork on the page: ${someOf(this.#missing, 10)}. Or choose it in its row’s details.`,
        ),
      run.over &&
        earlier &&
        isBetter(earlier, run) &&
        h("p", {}, "An earlier run found a better layout. ", button("Go back to it", back, "link")),
      ...(run.over ? explanation(run, stale ? {} : this.#actions(run)) : [h("p", { class: "muted" }, going)]),
      run.over && result && ticket(result, (nest) => this.viewer.showNest(nest)),
    );
  }

  #update() {
    const { run, stale } = this;
    this.#head.hidden = this.#words.hidden = !run;
    this.welcome.hidden = run !== undefined;
    this.element.classList.toggle("stale", stale);
    this.viewer.show(drawable(run));
    this.viewer.veil(stale && drawable(run) ? this.banner : undefined);
    if (run) {
      showVerdict(this.#pill, run, stale);
      fill(this.#figures, ...figures(run));
      this.#download.disabled = !run.result;
      this.#tell(run, stale);
    }
    this.listener.changed();
  }
}
