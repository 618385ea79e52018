/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { describe } from "node:test";
import { download, drop, paste, press } from "./support/browser.js";
import { hardJob, until } from "./support/server.js";
import { Visits, cell, holds, pack, values, verdict } from "./support/visits.js";

const THREE = "name\twidth\theight\na\t100\t50\nb\t200\t50\nc\t300\t50\n";

/** @param {Page} page @param {string} text */
const total = (page, text) => page.locator(".count").getByText(text, { exact: true }).waitFor();

/** @param {Page} page @param {string} unit */
async function convert(page, unit) {
  await page.getByLabel("Unit", { exact: true }).selectOption(unit);
  await page.getByText(new RegExp(`Converted from \\w+ to ${unit}`)).waitFor();
}

/** The job as the server has understood it. @param {Page} page */
async function sentJob(page) {
  await pack(page, /Optimal|Best found/);
  return JSON.parse(String(await download(page, "Job file")));
}

describe("editing in the workbench", () => {
  const { visit } = new Visits();

  visit("every change is undone and redone, by key and by button", async (page) => {
    await paste(page, THREE);
    await total(page, "3 rows");
    await cell(page, "Gap").pressSequentially("12");
    await press(page, "Remove row 2");
    await page.keyboard.press("Control+z");
    await holds(page, "Name, row 2", "b");
    assert.deepEqual(await values(page, "Gap"), ["12"]);
    await press(page, "Undo");
    await holds(page, "Gap", "");
    await press(page, "Redo");
    await page.keyboard.press("Control+Shift+z");
    await holds(page, "Name, row 2", "c");
    await press(page, "Clear");
    await press(page, "Undo");
    await total(page, "2 rows");
  });

  visit("prices, stock and angles come back", async (page) => {
    const media = [{ kind: "sheet", width: 500, height: 400, cost: 12.5, quantity: 3 }];
    const items = [
      {
        outline: [
          [0, 0],
          [90, 0],
          [0, 90],
        ],
        angles: [0, 30],
      },
    ];
    await drop(page, { "job.json": JSON.stringify({ media, items }) });
    await page.getByRole("radio", { name: "Roll" }).check();
    await holds(page, "Roll width", "500");
    await page.getByRole("radio", { name: "Sheets" }).check();
    await holds(page, "Sheet height", "400");
    await page.getByLabel("Presets").selectOption({ label: "A3" });
    await holds(page, "Sheet height", "420");
    await press(page, "Undo");
    await page.getByLabel("May turn, row 1").uncheck();
    await convert(page, "cm");
    await page.getByLabel("May turn, row 1").check();
    const job = await sentJob(page);
    assert.deepEqual([job.media[0].cost, job.media[0].quantity, job.items[0].angles], [12.5, 3, [0, 30]]);
  });

  visit("a double click does no second thing", async (page) => {
    const twice = (/** @type {string} */ name) =>
      page.getByRole("button", { name, exact: true }).dblclick({ delay: 60 });
    await press(page, "Paste…");
    await page.getByLabel("Rows", { exact: true }).fill(THREE);
    await twice("Add the rows");
    await total(page, "3 rows");
    await twice("Remove row 1");
    await total(page, "2 rows");
    await drop(page, { "job.json": JSON.stringify(hardJob(150)) });
    await page.getByText("Search", { exact: true }).click();
    await cell(page, "Time, s").fill("600");
    await cell(page, "Threads").fill("1");
    /** @type {string[]} */ const posts = [];
    page.on("request", (request) => request.method() === "POST" && posts.push(request.url().split("/").at(-1) ?? ""));
    await twice("Pack");
    await page.getByLabel("Layout of 150 items").waitFor();
    await twice("Stop");
    await verdict(page, "Stopped: best so far");
    assert.deepEqual(posts, ["jobs", "stop"]);
  });

  visit("a change of unit converts in one step, and there and back changes nothing", async (page) => {
    await cell(page, "Width, row 1").focus();
    await paste(page, "100\t50\n254\t50\n");
    await total(page, "2 rows");
    await cell(page, "Gap").fill("3");
    await convert(page, "in");
    assert.deepEqual(await values(page, "Width, row 1", "Width, row 2", "Gap", "Roll width"), [
      "3.937",
      "10",
      "0.118",
      "62.992",
    ]);
    await convert(page, "cm");
    await press(page, "Undo");
    await holds(page, "Width, row 2", "10");
    assert.equal(await page.getByLabel("Unit", { exact: true }).inputValue(), "in");
    await convert(page, "mm");
    await press(page, "Remove row 1");
    await cell(page, "Width, row 2").fill("100");
    await cell(page, "Height, row 2").fill("50");
    const job = await sentJob(page);
    assert.deepEqual(
      [job.gap, job.media[0].width, job.items.map((/** @type {any} */ { id, height }) => [id, height])],
      [
        3,
        1600,
        [
          ["1", 50],
          ["2", 50],
        ],
      ],
    );
  });

  visit(
    "a conversion that fails leaves the unit, and an inch preset converts the gap",
    async (page) => {
      await cell(page, "Gap").fill("wide");
      await page.getByLabel("Unit", { exact: true }).selectOption("in");
      await page.getByText("The unit is still mm.").waitFor();
      assert.equal(await page.getByLabel("Unit", { exact: true }).inputValue(), "mm");
      await cell(page, "Gap").fill("3");
      await page.getByLabel("Presets").selectOption({ label: "Roll, 54 in" });
      await holds(page, "Roll width", "54");
      assert.deepEqual(await values(page, "Gap"), ["0.118"]);
    },
    1,
  );

  visit(
    "cells are read as those of a list, and all bad ones are marked at once",
    async (page) => {
      await paste(page, THREE);
      await cell(page, "Quantity, row 1").fill("2.000");
      await cell(page, "Width, row 2").fill("1.200");
      await cell(page, "Height, row 3").fill("");
      await cell(page, "Margin").fill("-1");
      await press(page, "Pack");
      await page.getByText("Mend the 4 cells that are marked.").waitFor();
      assert.equal(await page.locator("[aria-invalid=true]").count(), 4);
      assert.match(await page.locator("#complaint").innerText(), /write 2000/);
      await cell(page, "Quantity, row 1").fill("20 pcs");
      assert.equal(await page.locator("[aria-invalid=true]").count(), 3);
      await cell(page, "Width, row 2").fill("1 200,5");
      await cell(page, "Height, row 3").fill("2' 3\"");
      await cell(page, "Margin").fill("");
      const { items } = await sentJob(page);
      assert.deepEqual([items[0].quantity, items[1].width, items[2].height], [20, 1200.5, 685.8]);
    },
    1,
  );

  visit("a material is one however it is spelt, has a column, and is suggested", async (page) => {
    await paste(page, "width\theight\tmaterial\tqty\n100\t50\toak\t1\n200\t50\t\t123456789\n");
    await cell(page, "Quantity, row 2").waitFor();
    assert.ok(await cell(page, "Quantity, row 2").evaluate((box) => box.scrollWidth <= box.clientWidth));
    await cell(page, "Quantity, row 2").fill("1");
    assert.equal(await page.locator("#materials option").getAttribute("value"), "oak");
    await page.getByLabel("Material, row 2").fill("Oak ");
    assert.deepEqual(
      (await sentJob(page)).items.map((/** @type {any} */ { material }) => material),
      ["oak", "oak"],
    );
  });

  visit("rows without a header are read by the look of their cells, and the columns can be changed", async (page) => {
    await paste(page, "door\t2' 3\"\t400\t\n\t500\t300\t2\n");
    await total(page, "2 rows, 3 copies");
    await paste(page, "600\t400\t2\t\n");
    await page.getByText("The columns were read as Width, Height, Quantity.").waitFor();
    assert.deepEqual(await values(page, "Width, row 1", "Name, row 3", "Width, row 3"), ["685.8", "600x400", "600"]);
    await press(page, "Change the columns…");
    await page.getByLabel("Column 1").selectOption("height");
    await page.getByLabel("Column 2").selectOption("width");
    await page.keyboard.press("Enter");
    await holds(page, "Width, row 3", "400");
    await total(page, "3 rows, 5 copies");
    await paste(page, "60,5\n");
    await press(page, "Add the rows");
    await page.getByText("Choose the columns of the width and the height.").waitFor();
  });

  visit("cells that are pasted onto cells replace them", async (page) => {
    await paste(page, THREE);
    await cell(page, "Height, row 2").focus();
    await paste(page, "60,5\t2\r\n70\t3\r\n");
    await total(page, "3 rows, 6 copies");
    assert.deepEqual(await values(page, "Height, row 1", "Height, row 2", "Height, row 3"), ["50", "60.5", "70"]);
    await page.keyboard.press("Control+z");
    await total(page, "3 rows");
  });

  visit(
    "one pasted cell replaces one, a blank one clears, and a sorted list leaves the rules with their names",
    async (page) => {
      await paste(page, THREE);
      await drop(page, {
        "rules.json": JSON.stringify({ gap: 9, rules: [{ kind: "zone", items: ["a"], right: 500 }] }),
      });
      await page.getByText("the file has others for Gap").waitFor();
      await cell(page, "Width, row 1").focus();
      await paste(page, "250\r\n");
      await cell(page, "Quantity, row 1").focus();
      await paste(page, "\r\n9\r\n");
      assert.deepEqual(await values(page, "Width, row 1", "Quantity, row 1", "Quantity, row 2", "Gap"), [
        "250",
        "",
        "9",
        "",
      ]);
      await cell(page, "Name, row 1").focus();
      await paste(page, "c\t300\nb\t200\na\t100\n");
      await page.getByText("Rule 1 zone: a; right 500").waitFor();
    },
  );

  visit("a pin beside a defect fits in every unit, and comes back as it was", async (page) => {
    const media = [{ kind: "sheet", width: 300, height: 100, defects: [{ x: 0, y: 0, width: 100, height: 100 }] }];
    const items = [
      { id: "pin", width: 100, height: 100, at: { x: 100, y: 0 } },
      { id: "free", width: 100, height: 100 },
    ];
    await drop(page, { "job.json": JSON.stringify({ media, items }) });
    await page.getByRole("radio", { name: "Check fit" }).check();
    for (const unit of ["in", "m", "pt", "mm"]) {
      await convert(page, unit);
      await pack(page, "It fits");
    }
    const job = JSON.parse(String(await download(page, "Job file")));
    assert.deepEqual([job.media[0].defects, job.items[0].width, job.items[0].at.x], [media[0].defects, 100, 100]);
  });

  visit("a tight fit is still one in inches", async (page) => {
    await paste(page, "a\t600\t400\nb\t400\t400\n");
    await cell(page, "Roll width").fill("1000");
    await convert(page, "in");
    await pack(page);
    assert.match(await page.locator("#pack .figures").innerText(), /100\.0%/);
  });

  visit("rules are made from selected rows, follow them, and are marked when they clash", async (page) => {
    await paste(page, THREE);
    await page.getByRole("radio", { name: "Sheets" }).check();
    await cell(page, "Sheet height").fill("1000");
    for (const kind of ["together", "apart"]) {
      await page.getByLabel("Select row 1").click();
      await page.getByLabel("Select row 2").click({ modifiers: ["Shift"] });
      await press(page, "Make a rule…");
      await page.getByLabel("Rule", { exact: true }).selectOption(kind);
      await press(page, "Add the rule");
    }
    await cell(page, "Name, row 1").fill("");
    await cell(page, "Name, row 1").pressSequentially("bc");
    await page.getByText("Rule 2 apart: bc | b").waitFor();
    await pack(page, "Does not fit");
    assert.equal(await page.locator(".entry.conflict").count(), 2);
    assert.doesNotMatch(await page.locator("#pack .words").innerText(), /rules\[/);
    await page.getByRole("button", { name: /^Apply: Drop rule 1/ }).click();
    await verdict(page, "Optimal");
    await press(page, "Remove row 2");
    await page.getByRole("heading", { name: "Rules" }).waitFor({ state: "detached" });
  });

  visit("a zone is drawn with the mouse", async (page) => {
    await paste(page, "a\t100\t50\n");
    await page.getByLabel("Presets").selectOption({ label: "Sheet, 700 × 1000 mm" });
    await holds(page, "Sheet width", "700");
    await press(page, "Add a rule…");
    await page.getByLabel("Rule", { exact: true }).selectOption("zone");
    const box = await page.locator(".zone-picture .medium").boundingBox();
    assert.ok(box);
    await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width + 9, box.y - 9);
    await page.mouse.up();
    await press(page, "Add the rule");
    const [{ left, bottom, right, top }] = (await sentJob(page)).rules;
    assert.ok(
      Math.abs(left - 350) < 8 && Math.abs(bottom - 500) < 8 && !right && !top,
      `${left} ${bottom} ${right} ${top}`,
    );
  });

  visit("orders are kept apart, and the urgent one comes first", async (page) => {
    await paste(page, "order\tdue\twidth\theight\nMuseum\t2026-04-10\t100\t50\nBakery\t2026-04-03\t90\t50\n");
    await page.getByLabel("Presets").selectOption({ label: "A3" });
    await holds(page, "Sheet width", "297");
    await page.getByLabel("Orders", { exact: true }).selectOption("apart");
    await page.getByLabel("Urgent work first").check();
    await pack(page);
    await until(async () =>
      /Bakery\s+2026-04-03\s+1\s+Museum\s+2026-04-10\s+2/.test(await page.locator("#pack .words").innerText()),
    );
  });
});
