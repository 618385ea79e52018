/** @import { Catalogue, Command, Fields } from "../core/types.js" */
import { askForJob } from "../core/api.js";
import { messageOf } from "../core/dom.js";
import { menu } from "../core/fields.js";
import { titled } from "../core/text.js";
import { emptyJob, inTurn, say, startOver } from "./draft.js";

/** What the cut lists among the examples are meant to go on. @type {Record<string, { command?: Command, job: Fields, wishes?: Fields }>} */
const SETTINGS = {
  "cards.csv": {
    job: {
      media: [{ kind: "sheet", width: "320", height: "450" }],
      bleed: "2",
      margin: "10",
      guillotine: true,
      overrun: "10",
      setup_cost: "100",
    },
  },
  "orders.csv": {
    job: { media: [{ kind: "sheet", width: "1220", height: "2440" }], gap: "5" },
    wishes: { orders: "apart", "by-due": true },
  },
  "parts.svg": { job: { media: [{ kind: "roll", width: "200" }], gap: "2" } },
  "signs.csv": { job: { gap: "5" } },
  "stickers.csv": {
    command: "strips",
    job: { media: [{ kind: "roll", width: "1370", max_length: "2000" }], gap: "3" },
  },
};

/** `Signs` for `signs.csv`. @param {string} name */
export function exampleTitle(name) {
  return titled(name.replace(/\.\w+$/, ""));
}

/** @param {string} name */
export function openExample(name) {
  return inTurn(async () => {
    const text = await (await fetch(`examples/${encodeURIComponent(name)}`)).text();
    const { job } = await askForJob("read", { text });
    const { command = "pack", wishes = {}, job: settings = {} } = structuredClone(SETTINGS[name]) ?? {};
    const media = job.media.length > 0 ? job.media : emptyJob().media;
    startOver({ job: { name: exampleTitle(name), ...job, media, ...settings }, command, wishes }, [
      `Opened the example ${name}.`,
    ]);
  }).catch((error) => say("error", messageOf(error)));
}

/** @param {Catalogue} catalogue */
export function exampleMenu(catalogue) {
  const entries = catalogue.examples.map((name) => /** @type {[string, string]} */ ([name, exampleTitle(name)]));
  return menu("Examples", entries, openExample);
}
