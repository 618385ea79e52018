/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { describe } from "node:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { download, drop, paste, press } from "./support/browser.js";
import { hardJob, until } from "./support/server.js";
import { Visits, cell, holds, pack, verdict } from "./support/visits.js";

const SHEET = [{ kind: "sheet", width: 100, height: 100 }];

/** @param {Page} page @param {object} job */
const open = (page, job) => drop(page, { "job.json": JSON.stringify(job) });

/** @param {Page} page @param {string} part */
const textOf = (page, part) => page.locator(`#pack .answer ${part}`).innerText();

/** @param {Page} page */
async function searchForLong(page) {
  await open(page, hardJob(150));
  await page.getByText("Search", { exact: true }).click();
  await cell(page, "Time, s").fill("600");
  await cell(page, "Threads").fill("1");
  await pack(page, "Searching");
  await page.getByLabel("Layout of 150 items").waitFor();
}

describe("results in the workbench", () => {
  const visits = new Visits();
  const { visit } = visits;

  visit("a result is out of date while the job differs, and Download says so", async (page) => {
    await paste(page, "a\t100\t50\n");
    await cell(page, "Job name").fill("Fair: 1/2");
    await pack(page);
    await cell(page, "Height, row 1").fill("60");
    await verdict(page, "Out of date");
    await page.locator(".veil", { hasText: "The job has changed" }).waitFor();
    await press(page, "Download…");
    await page.locator("dialog [role=alert]", { hasText: "These files are of the job as it was" }).waitFor();
    assert.equal(await page.locator("dialog .files").isVisible(), false);
    await page.keyboard.press("Escape");
    await cell(page, "Height, row 1").fill("50");
    await verdict(page, "Optimal");
    await cell(page, "Gap").fill("1");
    await page.reload();
    await press(page, "Bring back its job");
    await verdict(page, "Optimal");
    await download(page, "Job ticket", "Fair 1 2 ticket.pdf");
    const [saved] = await Promise.all([page.waitForEvent("download"), press(page, "Save as file")]);
    assert.equal(JSON.parse(visits.server.snug("convert", await saved.path())).items[0].height, 50);
  });

  visit("Undo brings back a job with its result, and a dialog does not outlive its job", async (page) => {
    await open(page, { media: SHEET, items: [{ id: "first", width: 60, height: 60, quantity: 3 }] });
    await pack(page);
    await press(page, "Download…");
    await open(page, { media: SHEET, items: [{ id: "second", width: 60, height: 60 }] });
    await page.locator("dialog").waitFor({ state: "detached" });
    await pack(page);
    await press(page, "Undo");
    await holds(page, "Name, row 1", "first");
    await page.reload();
    await verdict(page, "Optimal");
    assert.match(await textOf(page, ".figures"), /Sheets\s+3/);
  });

  visit("two tabs keep their own jobs and results", async (page) => {
    await paste(page, "first\t1600\t50\n");
    await pack(page);
    const other = await page.context().newPage();
    await other.goto(visits.server.url);
    await verdict(other, "Optimal");
    await cell(other, "Name, row 1").fill("second");
    await cell(other, "Height, row 1").fill("70");
    await pack(other);
    assert.match(String(await download(page, "CSV")), /first/);
    for (const [tab, name, length] of /** @type {const} */ ([
      [page, "first", /50 mm/],
      [other, "second", /70 mm/],
    ])) {
      await tab.reload();
      await holds(tab, "Name, row 1", name);
      await verdict(tab, "Optimal");
      assert.match(await textOf(tab, ".figures"), length);
    }
    await other.goto("about:blank");
    await press(page, "Recent…");
    await page.getByRole("button", { name: /^second/ }).click();
    await holds(page, "Height, row 1", "70");
    await verdict(page, "Optimal");
  });

  visit(
    "a dropped connection is taken up again, and a restart leaves the best layout",
    async (page) => {
      let cut = 0;
      await page.route("**/events", (route) => (++cut < 3 ? route.abort() : route.continue()));
      const reconnecting = verdict(page, "Reconnecting");
      await searchForLong(page);
      await reconnecting;
      await visits.server.restart();
      await verdict(page, "Stopped: best so far");
      assert.match(await textOf(page, ".words"), /the server was started again/);
      assert.match(String(await download(page, "Summary")), /^150 items/);
    },
    /ERR_FAILED|ERR_CONNECTION|ERR_INCOMPLETE|ERR_EMPTY|status of 404/,
  );

  visit(
    "a saved result opens with its layout, unless that is wrong",
    async (page) => {
      const text = visits.server.snug("pack", "--roll", "100", "--item", "50x20x4", "--no-rotate", "--json");
      await drop(page, { "r.json": text });
      await verdict(page, "Optimal");
      await page.getByLabel("Layout of 4 items").waitFor();
      await holds(page, "Quantity, row 1", "4");
      await drop(page, { "r.json": text.replace('"x": 50', '"x": 40') });
      await page.getByText(/the result is not valid.*overlap/).waitFor();
    },
    1,
  );

  visit("a slot of Compare is out of date under another method or seed", async (page) => {
    await open(page, hardJob(10));
    await page.getByRole("link", { name: "Compare" }).click();
    await cell(page, "Time, s").fill("");
    await cell(page, "Effort").fill("5");
    await press(page, "Run");
    await page.locator(".slot .headline").nth(1).waitFor();
    const stale = page.locator(".slot .pill", { hasText: "Out of date" });
    await page.locator(".slot").nth(1).getByLabel("Method").selectOption("skyline-ga");
    await until(async () => (await stale.count()) === 1);
    await cell(page, "Seed").fill("2");
    await until(async () => (await stale.count()) === 2);
    assert.equal(await page.locator(".chart").isVisible(), false);
  });

  visit("a fill leads with its counts, and an empty one says so", async (page) => {
    await open(page, { media: SHEET, items: [{ id: "card", width: 75, height: 25, quantity: "any", rotate: false }] });
    await page.getByRole("radio", { name: "Fill" }).check();
    await pack(page);
    assert.match(await textOf(page, ".figures"), /^card\s+4\s/);
    await cell(page, "Width, row 1").fill("200");
    await pack(page, "Nothing fits");
  });

  visit("coverage is rounded alike in the figure and in the sentence", async (page) => {
    await open(page, { media: SHEET, items: [{ width: 75, height: 75 }] });
    await pack(page);
    for (const part of [".figures", ".headline"]) assert.match(await textOf(page, part), /56\.3%/);
  });

  visit(
    "messages name the page's fields, and a remedy is applied with a click",
    async (page) => {
      await paste(page, "wide\t60\t60\t2\n");
      await page.getByRole("radio", { name: "Check fit" }).check();
      await press(page, "Check the fit");
      await page.getByText("This question needs the roll’s Longest nest.").waitFor();
      await cell(page, "Roll width").fill("100");
      await cell(page, "Longest nest").fill("100");
      await pack(page, "Does not fit");
      await page.getByRole("button", { name: /^Apply: Add 20 mm/ }).click();
      await verdict(page, "It fits");
      await holds(page, "Longest nest", "120");
    },
    1,
  );

  visit("a point of the trade between set-ups and material is picked", async (page) => {
    const items = [100, 700].map((quantity) => ({ id: `card ${quantity}`, width: 50, height: 50, quantity }));
    await open(page, { media: SHEET, items, overrun: "any", setup_cost: 50 });
    await page.getByText("Search", { exact: true }).click();
    await page.getByRole("checkbox", { name: "Compare set-ups" }).check();
    await pack(page);
    await page.getByRole("button", { name: "Use at most 2 set-ups: 200" }).click();
    await holds(page, "Most set-ups", "2");
    await until(async () => /Sheets\s+200\s+Set-ups\s+2/.test(await textOf(page, ".figures")));
  });

  visit("the certificate of a no is one that verify accepts", async (page) => {
    await open(page, { media: SHEET, items: [{ width: 60, height: 60, quantity: 2 }] });
    await page.getByRole("radio", { name: "Check fit" }).check();
    await pack(page, "Does not fit");
    for (const title of ["Certificate", "Result file"])
      writeFileSync(join(visits.server.folder, title), await download(page, title));
    assert.match(visits.server.snug("verify", "Result file", "--proof", "Certificate"), /^Valid/);
  });
});
