/** @import { Browser, Page } from "playwright-core" */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { launchBrowser } from "./browser.js";
import { PATIENCE, Server, until } from "./server.js";

/** @param {Page} page @param {string | RegExp} text */
export const verdict = (page, text) => page.locator("#pack .pill[role=status]", { hasText: text }).waitFor();

/** @param {Page} page @param {string} label */
export const cell = (page, label) => page.getByRole("textbox", { name: label, exact: true });

/** @param {Page} page @param {number} x @param {number} y shares of the canvas's size */
export async function pointAt(page, x, y) {
  const box = await page.locator("#pack canvas").boundingBox();
  assert.ok(box);
  await page.mouse.move(box.x + x * box.width, box.y + y * box.height);
}

/** What share of a canvas is in the colours of items. @param {import("playwright-core").Locator} canvas */
export function painted(canvas) {
  return canvas.evaluate((/** @type {HTMLCanvasElement} */ element) => {
    const pixels = element.getContext("2d")?.getImageData(0, 0, element.width, element.height).data ?? [];
    let coloured = 0;
    for (let at = 0; at < pixels.length; at += 4) coloured += Number(Math.abs(pixels[at] - pixels[at + 2]) > 25);
    return (4 * coloured) / pixels.length;
  });
}

/** The values of some cells. @param {Page} page @param {string[]} labels */
export const values = (page, ...labels) => Promise.all(labels.map((label) => cell(page, label).inputValue()));

/** Waits until a cell holds this. @param {Page} page @param {string} label @param {string} value */
export const holds = (page, label, value) => until(async () => (await cell(page, label).inputValue()) === value);

/** @param {Page} page @param {string | RegExp} expected */
export async function pack(page, expected = "Optimal") {
  await page.locator("#pack .go").click();
  await verdict(page, expected);
}

/** A server and a browser for the tests of one suite. */
export class Visits {
  /** @type {Server} */ server = /** @type {never} */ (undefined);
  /** @type {Browser} */ browser = /** @type {never} */ (undefined);

  constructor() {
    before(async () => ([this.server, this.browser] = await Promise.all([Server.start(), launchBrowser()])));
    after(async () => {
      await this.browser?.close();
      await this.server.end();
    });
  }

  /**
   * A test in a fresh browser, which must log no error and ask no other server for anything.
   * @param {string} name
   * @param {(page: Page) => Promise<void>} steps
   * @param {number | RegExp} [provoked] how many answers of 400 the browser itself logs, or which failures of the network
   */
  visit = (name, steps, provoked = 0) =>
    test(name, async (running) => {
      const context = await this.browser.newContext({ viewport: { width: 1200, height: 760 } });
      running.after(() => context.close());
      /** @type {string[]} */ const errors = [];
      context.setDefaultTimeout(PATIENCE);
      context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      context.on("weberror", (error) => errors.push(error.error().message));
      context.on(
        "request",
        (request) => request.url().includes(this.server.url.slice(0, -1)) || errors.push(request.url()),
      );
      const page = await context.newPage();
      await page.goto(this.server.url);
      await page.locator(".drop-zone").waitFor();
      await steps(page).catch((error) => Promise.reject(Object.assign(error, { logged: errors })));
      const refusal = "Failed to load resource: the server responded with a status of 400 (Bad Request)";
      if (typeof provoked === "number") assert.deepEqual(errors, Array(provoked).fill(refusal));
      else
        assert.deepEqual(
          errors.filter((error) => !provoked.test(error)),
          [],
        );
    });

  /** Runs one of Poppler's tools on a PDF. @param {string} tool @param {Buffer} pdf @param {string[]} flags */
  inspect = (tool, pdf, ...flags) => {
    writeFileSync(join(this.server.folder, "nests.pdf"), pdf);
    return execFileSync(tool, [...flags, "nests.pdf"], { cwd: this.server.folder });
  };

  /** The plain colours on the pages of a PDF, in the order of the alphabet. @param {Buffer} pdf */
  coloursIn = (pdf, page = "1") => {
    const pixels = this.inspect("pdftoppm", pdf, "-r", "10", "-f", page, "-l", page);
    const colours = { blue: [0, 0, 255], green: [0, 255, 0], red: [255, 0, 0] };
    const start = pixels.indexOf("255\n") + 4;
    const has = (/** @type {number[]} */ rgb) =>
      pixels.some(
        (_, at) => at >= start && (at - start) % 3 === 0 && rgb.every((value, step) => pixels[at + step] === value),
      );
    return Object.entries(colours).flatMap(([name, rgb]) => (has(rgb) ? name : []));
  };

  /** Drops real files and folders, as from a file manager. @param {Page} page @param {Record<string, string | Buffer>} files by path */
  dropFromDisk = async (page, files) => {
    const folder = mkdtempSync(join(this.server.folder, "drop-"));
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    const tops = [...new Set(Object.keys(files).map((path) => join(folder, path.split("/")[0])))];
    const session = await page.context().newCDPSession(page);
    for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
      await session.send("Input.dispatchDragEvent", {
        type,
        x: 800,
        y: 400,
        data: { items: [], files: tops, dragOperationsMask: 1 },
      });
    }
  };
}
