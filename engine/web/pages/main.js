/** @import { Catalogue, Fields } from "./core/types.js" */
import { call, isFault } from "./core/api.js";
import { byId, button, fill, h, iconButton, ignoreSecondClicks, messageOf, notify, table } from "./core/dom.js";
import { labelled, textBox } from "./core/fields.js";
import { recall, remember } from "./core/storage.js";
import { inPageWords } from "./core/wording.js";
import { QUESTIONS } from "./job/draft.js";
import { acceptDrops } from "./job/dropping.js";
import { CompareView } from "./views/compare.js";
import { PackView } from "./views/pack.js";

const VIEWS = ["pack", "compare", "guide"];

function setUpTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const dark = () => recall("dark", system.matches);
  const apply = () => {
    document.documentElement.dataset.theme = dark() ? "dark" : "light";
    document.dispatchEvent(new Event("theme"));
  };
  const toggle = () => {
    // Choosing what the system has goes back to following it.
    remember("dark", !dark() === system.matches ? null : !dark());
    apply();
  };
  system.addEventListener("change", apply);
  byId("bar").append(iconButton("theme", "Light or dark", toggle));
  apply();
}

/** @param {boolean} wrong */
function askForToken(wrong) {
  /** @type {Fields} */ const form = {};
  const box = textBox(form, "token", { type: "password" });
  const enter = () => {
    remember("token", form.token);
    location.reload();
  };
  box.addEventListener("keydown", (event) => event.key === "Enter" && enter());
  const text = wrong ? "That is not this server’s token." : "Whoever started the server has it.";
  const row = h("div", { class: "row" }, labelled("Token", box), button("Enter", enter, "primary"));
  fill(
    byId("door"),
    h(
      "section",
      { class: "card stack" },
      h("h2", {}, "This workbench needs a token"),
      h("p", { class: "muted" }, text),
      row,
    ),
  );
  box.focus();
}

/** @param {Catalogue} catalogue */
function completeGuide({ methods, encodings, version }) {
  const name = (/** @type {string} */ text) => h("code", {}, text);
  const question = (/** @type {string} */ command) => QUESTIONS.find(([own]) => own === command)?.[1];
  const rows = methods.map((method) => [
    name(method.name),
    inPageWords(method.summary),
    method.commands.map(question).join(", "),
  ]);
  fill(byId("guide-methods"), table(["Method", "What it does", "Answers"], rows));
  fill(
    byId("guide-encodings"),
    table(
      ["Encoding", "How Z3 is asked"],
      encodings.map((one) => [name(one.name), one.summary]),
    ),
  );
  byId("version").textContent = `Snug ${version}`;
}

/** @param {Catalogue} catalogue */
function openWorkbench(catalogue) {
  const pack = new PackView(catalogue, byId("pack"));
  const compare = new CompareView(catalogue, byId("compare"), (error) => {
    location.hash = "#pack";
    route();
    pack.complain(error);
  });
  const route = () => {
    const open = VIEWS.find((view) => location.hash === `#${view}`) ?? "pack";
    for (const view of VIEWS) {
      byId(view).hidden = view !== open;
      byId(`to-${view}`).setAttribute("aria-current", view === open ? "page" : "false");
    }
    compare.refresh();
  };
  addEventListener("hashchange", route);
  addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || document.querySelector("dialog")) return;
    event.preventDefault();
    if (!byId("pack").hidden) pack.start();
    if (!byId("compare").hidden) compare.start();
  });
  completeGuide(catalogue);
  acceptDrops(catalogue);
  route();
}

setUpTheme();
ignoreSecondClicks();
try {
  const [about, methods] = await Promise.all(
    ["about", "methods"].map(async (path) => (await call("GET", path)).json()),
  );
  openWorkbench({ ...about, ...methods });
} catch (error) {
  if (isFault(error, "unauthorized")) askForToken(recall("token", "") !== "");
  else notify(byId("door"), "error", messageOf(error));
}
