/** @import { Catalogue, Command, Fields, MethodChoice } from "../core/types.js" */
import { ApiError, askForJob } from "../core/api.js";
import { button, fill, h, messageOf } from "../core/dom.js";
import { checkBox, choice, labelled, textBox } from "../core/fields.js";
import { recall, remember } from "../core/storage.js";
import { titled } from "../core/text.js";
import { plot } from "../drawing/plot.js";
import { QUESTIONS, changes, draft, dropBlankRows, replaced, say } from "../job/draft.js";
import { chooseFiles } from "../job/dropping.js";
import { exampleMenu } from "../job/examples.js";
import { jobToSend, origin, submit } from "../job/sending.js";
import { generateDialog, statistics } from "./instance.js";
import { Slot, readingPlots } from "./slot.js";

/** @param {string} method @returns {MethodChoice} */
const plainChoice = (method) => ({ method, encoding: "auto", set: {} });

/** A run's best value or its bound, up to the present. @param {Slot} slot @param {"value" | "bound"} key */
function history({ run, name, index }, key) {
  const points =
    run?.progress.flatMap((event) => (event[key] === undefined ? [] : [[event.seconds, event[key]]])) ?? [];
  points.sort((a, b) => a[0] - b[0]);
  const last = (run?.over ? run.result?.objective?.[key] : undefined) ?? points.at(-1)?.[1];
  if (run && last !== undefined) points.push([run.seconds, last]);
  return { name: key === "value" ? name : "", points, slot: index, steps: true, dashed: key === "bound" };
}

/** Two or three methods on the same job, side by side. */
export class CompareView {
  /** @type {{ choices: MethodChoice[], budget: Fields }} */
  #saved = recall("compare", { choices: ["auto", "skyline-sa"].map(plainChoice), budget: { time: "5", threads: "1" } });
  /** @type {Slot[]} */ #slots = [];
  #sending = false;
  #frame = 0;
  #described = "";
  #statistics = h("div", { class: "statistics" });
  #question = h("div");
  #row = h("div", { class: "slots" });
  #plots = h("div");
  #whole = checkBox(false, () => this.#changed());
  #chart = h(
    "section",
    { class: "card chart", hidden: true },
    labelled("Show the whole range", this.#whole),
    this.#plots,
  );
  #go = button(
    "Run",
    () => void (this.#running ? this.#slots.forEach((slot) => slot.run?.stop()) : this.start()),
    "primary go",
  );
  #add = button("Add a third method", () => this.#addSlot());

  /** @param {Catalogue} catalogue @param {HTMLElement} root @param {(error: unknown) => void} blame shows a fault of the job */
  constructor(catalogue, root, blame) {
    this.catalogue = catalogue;
    this.root = root;
    this.blame = blame;
    const { budget, choices } = this.#saved;
    /** @param {string} key @param {string} label @param {string} placeholder */
    const field = (key, label, placeholder) => labelled(label, textBox(budget, key, { placeholder }));
    const head = h(
      "header",
      {},
      h("h2", {}, "Instance"),
      button("Generate…", () => generateDialog(catalogue)),
      button("Open a file…", () => chooseFiles(catalogue)),
      exampleMenu(catalogue),
      h("a", { href: "#pack" }, "Edit the items"),
    );
    const limits = [
      field("time", "Time, s", "none"),
      field("effort", "Effort", "none"),
      field("seed", "Seed", "1"),
      field("threads", "Threads each", "all"),
    ];
    fill(
      root,
      h("section", { class: "card" }, head, h("div", { id: "compare-notice" }), this.#statistics),
      h("section", { class: "controls", "aria-label": "Budget" }, this.#question, ...limits, this.#add, this.#go),
      this.#row,
      this.#chart,
    );
    root.addEventListener("input", () => {
      remember("compare", this.#saved);
      this.#changed();
    });
    choices.forEach((chosen) => this.#showSlot(chosen));
    changes.addEventListener("replace", () => this.refresh());
    // A comparison does not outlast the page, so nothing may go on running for it.
    addEventListener("pagehide", () => this.#slots.forEach((slot) => slot.clear()));
    new ResizeObserver(() => this.#changed()).observe(this.#statistics);
  }

  get #running() {
    return this.#slots.some(({ run }) => run && !run.over);
  }

  /** Catches up with the job. */
  async refresh() {
    if (this.root.hidden || origin().key === this.#described) return;
    const description = origin().key;
    this.#described = description;
    const ask = (/** @type {string} */ command) => {
      draft.command = /** @type {Command} */ (command);
      replaced();
      this.#question.querySelector("select")?.focus();
    };
    fill(this.#question, labelled("Question", choice(QUESTIONS, draft.command, ask)));
    for (const slot of this.#slots) slot.showForm(draft.command);
    this.#changed();
    dropBlankRows();
    const empty = "Generate an instance, open a benchmark file or an example, or enter items under Pack.";
    const shown =
      draft.job.items.length === 0
        ? [h("p", { class: "muted" }, empty)]
        : await askForJob("read", { job: jobToSend(draft.job), typed: true }).then(
            ({ job }) => statistics(job),
            (error) => [h("p", { class: "error-text" }, messageOf(error))],
          );
    if (description === this.#described) fill(this.#statistics, ...shown);
  }

  async start() {
    if (this.#sending) return;
    if (draft.job.items.length === 0) return say("error", "There is no instance yet.");
    this.#sending = true;
    this.#slots.forEach((slot) => slot.clear());
    const run = async (/** @type {Slot} */ slot) => {
      const asked = structuredClone(slot.options);
      try {
        slot.follow(await submit(asked), asked, () => this.#changed());
      } catch (error) {
        if (error instanceof ApiError && error.fault.pointer) this.blame(error);
        else slot.refuse(messageOf(error));
      }
    };
    for (const slot of this.#slots) await run(slot);
    this.#sending = false;
    this.#changed();
    this.#row.scrollIntoView({ block: "start" });
  }

  /** @param {MethodChoice} chosen */
  #showSlot(chosen) {
    const index = this.#slots.length;
    const remove = () => {
      slot.clear();
      slot.element.remove();
      this.#slots.pop();
      this.#saved.choices.pop();
      remember("compare", this.#saved);
      this.#add.hidden = false;
      this.#add.focus();
      this.#changed();
    };
    const point = (/** @type {string | undefined} */ id) => this.#slots.forEach((other) => other.viewer.highlight(id));
    const slot = new Slot(this.catalogue, index, chosen, {
      point,
      start: () => this.start(),
      budget: this.#saved.budget,
      remove: index === 2 ? remove : undefined,
    });
    slot.showForm(draft.command);
    this.#slots.push(slot);
    this.#row.append(slot.element);
    this.#add.hidden = index === 2;
    return slot;
  }

  #addSlot() {
    const chosen = plainChoice("skyline-ga");
    this.#saved.choices.push(chosen);
    this.#showSlot(chosen).element.querySelector("select")?.focus();
    remember("compare", this.#saved);
    this.#changed();
  }

  #changed() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#slots.forEach((slot) => slot.update());
      const label = this.#running ? "Stop" : "Run";
      if (this.#go.textContent !== label) this.#go.textContent = label;
      this.#go.classList.toggle("stop", this.#running);
      const current = this.#slots.filter(({ stale }) => !stale);
      const objective = current.find(({ run }) => run?.result?.objective)?.run?.result?.objective?.name ?? "value";
      const lines = current.flatMap((slot) => [history(slot, "value"), history(slot, "bound")]);
      const width = this.#statistics.clientWidth || 800;
      const chart = plot(
        `${titled(objective)} and bound (dashed) over time`,
        "seconds",
        lines,
        width,
        !this.#whole.checked,
      );
      const readings = current.flatMap((slot) => readingPlots(slot, width / Math.max(1, Math.floor(width / 380))));
      this.#chart.hidden = !chart && readings.length === 0;
      fill(this.#plots, chart, h("div", { class: "readings" }, ...readings));
    });
  }
}
