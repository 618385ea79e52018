/** @import { Catalogue, Command, Fields, MethodChoice, Result } from "../core/types.js" */
import { ApiError } from "../core/api.js";
import { button, fill, h, messageOf, notify } from "../core/dom.js";
import { checkBox, grid, labelled, methodForm, segments, textBox } from "../core/fields.js";
import { recall, remember } from "../core/storage.js";
import { QUESTIONS, changes, draft, dropBlankRows, edited, inTurn, savedRun } from "../job/draft.js";
import { JobEditor } from "../job/editor.js";
import { exampleTitle, openExample } from "../job/examples.js";
import { submit } from "../job/sending.js";
import { Answer } from "./answer.js";

/** The button's label and the question, for each command. */
const WORDS = {
  pack: ["Pack", "Place every item on the least material."],
  fit: ["Check the fit", "Does it all fit on one sheet, and if not, why?"],
  fill: ["Fill the sheet", "The most on one sheet. A quantity may be “any”."],
  strips: ["Plan the run", "Strips that repeat, for large quantities."],
};

/** The job on the left, and its layout on the right. */
export class PackView {
  /** @type {{ chosen: MethodChoice, budget: Fields, compare?: boolean }} */
  #search = recall("search", { chosen: { method: "auto", encoding: "auto", set: {} }, budget: {} });
  /** The one whose conflict is marked. @type {Result | undefined} */ #blamed;
  #sending = false;
  #go = button("", () => void (this.#searching ? this.answer.run?.stop() : this.start()), "primary go");
  #questions = h("div");
  #question = h("p", { class: "muted" });
  #methods = h("div");
  #notice = h("div");

  /** @param {Catalogue} catalogue @param {HTMLElement} root */
  constructor(catalogue, root) {
    this.catalogue = catalogue;
    this.editor = new JobEditor(catalogue, (id) => this.answer.viewer.highlight(id));
    const { table } = this.editor;
    /** @type {Answer} */
    this.answer = new Answer(catalogue, this.#welcome(), {
      point: (id) => this.answer.stale || table.highlight(id),
      pick: (id) => !this.answer.stale && matchMedia("(pointer: fine)").matches && table.highlight(id)?.focus(),
      start: () => this.start(),
      changed: () => this.#update(),
    });
    const footer = h(
      "footer",
      {},
      this.#notice,
      this.#questions,
      h("div", { class: "launch" }, this.#question, this.#go),
    );
    const forms = h("div", { class: "forms" }, this.editor.element, this.#searchForm());
    fill(root, h("section", { class: "job", "aria-label": "Job" }, forms, footer), this.answer.element);
    changes.addEventListener("replace", () => this.#showQuestions());
    changes.addEventListener("edit", () => fill(this.#notice));
    this.#showQuestions();
    this.answer.show(savedRun);
  }

  async start() {
    if (this.#sending) return;
    fill(this.#notice);
    this.#sending = true;
    await inTurn(() => this.#send()).catch((error) => this.complain(error));
    this.#sending = false;
  }

  /** @param {unknown} error */
  complain(error) {
    const marked = error instanceof ApiError ? this.editor.blame(error.fault) : 0;
    if (marked !== 1)
      notify(this.#notice, "error", marked > 1 ? `Mend the ${marked} cells that are marked.` : messageOf(error));
  }

  /** A search of another tab is not this one's to stop. */
  get #searching() {
    const { run } = this.answer;
    return run !== undefined && !run.over && !run.borrowed && !run.opened;
  }

  async #send() {
    dropBlankRows();
    if (draft.job.items.length === 0) throw new Error("Add some items first, or open an example.");
    const { chosen, budget, compare } = this.#search;
    const trade = compare && ["pack", "strips"].includes(draft.command) ? { "compare-setups": true } : {};
    if (this.#searching) await this.answer.run?.stop();
    this.answer.show(await submit({ ...chosen, ...budget, ...trade }));
    this.answer.element.scrollIntoView({ block: "nearest" });
  }

  #welcome() {
    const open = (/** @type {string} */ name) => openExample(name).then(() => this.start());
    return h(
      "div",
      { class: "welcome" },
      h("img", { src: "icon.svg", alt: "", width: 56, height: 56 }),
      h("h2", {}, "Your layout appears here"),
      h("p", { class: "muted" }, "Add items, choose the media, and press the button. Or try an example:"),
      h(
        "div",
        { class: "examples" },
        ...this.catalogue.examples.map((name) => button(exampleTitle(name), () => open(name))),
      ),
    );
  }

  #searchForm() {
    const { budget, chosen, compare = false } = this.#search;
    /** @param {string} key @param {string} label @param {string} placeholder @param {string} [help] */
    const field = (key, label, placeholder, help) => labelled(label, textBox(budget, key, { placeholder }), help);
    const limits = grid(
      field("time", "Time, s", "automatic", "Search until proved or out of time"),
      field(
        "effort",
        "Effort",
        "automatic",
        "Counted work, which always gives the same layout; 1000 is about a second",
      ),
      field("seed", "Seed", "1"),
      field("threads", "Threads", "all"),
    );
    const trade = labelled(
      "Compare set-ups",
      checkBox(compare, (on) => (this.#search.compare = on)),
      "For Pack and Print run: also find the least material with 1, 2, 3, … distinct nests",
    );
    const open = compare || chosen.method !== "auto" || Object.keys(budget).length > 0;
    const form = h("details", { class: "section", open }, h("summary", {}, "Search"), limits, trade, this.#methods);
    form.addEventListener("input", () => remember("search", this.#search));
    return form;
  }

  #showQuestions() {
    const showMethods = () => {
      fill(this.#methods, methodForm(this.catalogue, draft.command, this.#search.chosen));
      this.#question.textContent = WORDS[draft.command][1];
      this.#showButton();
    };
    const choose = (/** @type {string} */ command) => {
      draft.command = /** @type {Command} */ (command);
      edited();
      showMethods();
    };
    fill(this.#questions, segments("Question", QUESTIONS, draft.command, choose));
    showMethods();
  }

  #showButton() {
    const label = this.#searching ? "Stop" : WORDS[draft.command][0];
    if (this.#go.textContent !== label) this.#go.textContent = label;
    this.#go.classList.toggle("stop", label === "Stop");
    this.#go.title = label === "Stop" ? "Keeps the best layout so far" : "Ctrl+Enter";
  }

  #update() {
    this.#showButton();
    const result = this.answer.stale ? undefined : this.answer.run?.result;
    if (result === this.#blamed) return;
    this.#blamed = result;
    this.editor.table.mark(new Map(result?.conflict?.map(({ item, quantity }) => [item, `In conflict: ${quantity}`])));
    this.editor.rules.mark(result?.conflict_rules ?? []);
  }
}
