import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { artwork, download, drop, paste, press } from "./support/browser.js";
import { PATIENCE, Server, hardJob, until } from "./support/server.js";
import { Visits, cell, holds, painted, pointAt, verdict } from "./support/visits.js";

describe("the pages", () => {
  const visits = new Visits();
  const { visit, inspect } = visits;

  visit("paste a cut list, pack it, and download a PDF", async (page) => {
    await paste(page, "Name\tWidth\tHeight\tQty\nposter\t508\t254\t3\nsign\t254\t254\t2\n");
    await page.getByText("2 rows, 5 copies").waitFor();
    await cell(page, "Roll width").fill("40 in");
    await press(page, "Pack");
    await verdict(page, "Optimal");
    assert.match(await page.locator("#pack .figures").innerText(), /508 mm\s+Coverage\s+100\.0%\s+From the bound\s+0%/);
    await until(async () => (await painted(page.locator("#pack canvas"))) > 0.2);
    assert.match(String(inspect("pdfinfo", await download(page, "Print PDF"))), /Page size:\s+2880 x 1440 pts/);
  });

  visit("a file's rules and orders are shown, follow its items, and are kept", async (page) => {
    await paste(page, "Order\tName\tWidth\tHeight\nA17\tposter\t100\t100\n");
    await page.getByText("1 row, 1 order").waitFor();
    const items = [{ id: "poster", width: 100, height: 100, order: "B22" }];
    const rules = [{ kind: "zone", name: "later", items: ["poster"], bottom: 200 }];
    await drop(page, { "more.json": JSON.stringify({ items, rules }) });
    await page.getByText("later zone: poster (2); bottom 200").waitFor();
    await press(page, "Pack");
    await verdict(page, "Optimal");
    assert.match(await page.locator("#pack .figures").innerText(), /300 mm/);
    await press(page, "Remove later");
    await page.getByRole("heading", { name: "Rules" }).waitFor({ state: "detached" });
  });

  visit("dropped artwork is in the PDF, after a reload too", async (page) => {
    await drop(page, { "poster_x2.pdf": artwork(200, 100) });
    await cell(page, "Roll width").fill("200");
    await page.reload();
    const row = ["Width", "Height", "Quantity"].map((name) => cell(page, `${name}, row 1`).inputValue());
    assert.deepEqual(await Promise.all(row), ["200", "100", "2"]);
    await press(page, "Pack");
    await verdict(page, "Optimal");
    const picture = inspect(
      "pdftoppm",
      await download(page, "Print PDF"),
      "-r",
      "10",
      "-x",
      "20",
      "-y",
      "20",
      "-W",
      "1",
      "-H",
      "1",
    );
    assert.deepEqual([...picture.subarray(-3)], [0, 0, 255]);
  });

  visit("a guillotine job on two sheet sizes shows its area, and each sheet's material", async (page) => {
    const media = [1000, 500].map((width) => ({ id: `${width} wide`, kind: "sheet", width, height: 1000 }));
    const items = [900, 400].map((width, at) => ({ width, height: 900, material: ["Oak", "MDF"][at] }));
    await drop(page, { "job.json": JSON.stringify({ media, items, guillotine: true }) });
    await press(page, "Pack");
    await verdict(page, "Optimal");
    assert.match(await page.locator("#pack .figures").innerText(), /Area\s+1\.5 m²/);
    await page.getByText("2 distinct nests").click();
    await page.getByRole("button", { name: "MDF · 500 wide" }).waitFor();
  });

  visit("Stop keeps the layout of a long run", async (page) => {
    await drop(page, { "job.json": JSON.stringify(hardJob(150)) });
    await page.getByText("Search", { exact: true }).click();
    await cell(page, "Time, s").fill("600");
    await cell(page, "Threads").fill("1");
    await press(page, "Pack");
    await page.getByLabel("Layout of 150 items").waitFor();
    await verdict(page, "Searching");
    await press(page, "Stop");
    await verdict(page, "Stopped: best so far");
    await page.reload();
    await verdict(page, "Stopped: best so far");
    await until(async () => (await painted(page.locator("#pack canvas"))) > 0.1);
    writeFileSync(join(visits.server.folder, "result.json"), await download(page, "Result file"));
    assert.match(visits.server.snug("verify", "result.json"), /^Valid.* 150 items/);
  });

  visit("a job that does not fit has its conflict marked", async (page) => {
    await page.getByLabel("Presets").selectOption({ label: "A3" });
    await cell(page, "Name, row 1").focus();
    for (const letter of "card\t85\t55\nflyer\t200\t200\t3")
      await page.keyboard.press(letter === "\t" ? "Tab" : letter);
    await page.getByRole("radio", { name: "Check fit" }).check();
    await page.keyboard.press("Control+Enter");
    await verdict(page, "Does not fit");
    await page.getByText(/These alone cannot fit: 3\s×\sflyer/).waitFor();
    assert.equal(await page.locator("tr.conflict").getByLabel("Name").inputValue(), "flyer");
    await page.getByLabel("Layout of 3 items").waitFor();
  });

  visit("two methods are compared on a generated instance, and a layout is replayed", async (page) => {
    await page.getByRole("link", { name: "Compare" }).click();
    await press(page, "Generate…");
    await page.locator("dialog").getByLabel("Media").selectOption("roll");
    await cell(page, "Count").fill("30");
    await press(page, "Generate");
    await page.locator(".statistics .figures", { hasText: /Items\s*30/ }).waitFor();
    const slots = page.locator(".slot");
    await slots.nth(0).getByLabel("Method").selectOption("skyline-ga");
    await cell(page, "Time, s").fill("");
    await cell(page, "Effort").fill("40");
    await press(page, "Run");
    await slots.locator(".headline").nth(1).waitFor();
    await page.getByRole("img", { name: "Fitness (A: skyline-ga)" }).waitFor();
    await page.getByRole("img", { name: "Temperature (B: skyline-sa)" }).waitFor();
    assert.equal(await page.getByRole("img", { name: "Length and bound" }).locator(".line").count(), 4);
    const canvas = slots.nth(1).getByLabel("Layout of 30 items");
    const whole = await painted(canvas);
    await slots.nth(1).getByLabel("Items shown").fill("3");
    await until(async () => (await painted(canvas)) < whole * 0.7);
  });

  visit("markup in a name is shown as text, and pointing at an item finds its row", async (page) => {
    const name = "<img src=x onerror=document.title='run'>";
    await paste(page, `${name}\t1600\t900\n`);
    await page.getByText("1 row", { exact: true }).waitFor();
    await press(page, "Pack");
    await verdict(page, "Optimal");
    await pointAt(page, 0.5, 0.5);
    assert.equal(await page.locator("#pack .tip strong").innerText(), name);
    assert.equal(await page.locator("tr.pointed").getByLabel("Name").inputValue(), name);
    await cell(page, "Height, row 1").fill("2000");
    await cell(page, "Roll width").fill("100");
    await press(page, "Pack");
    await verdict(page, "Does not fit");
    assert.ok((await page.locator("#pack .headline").innerText()).includes(name));
    assert.deepEqual([await page.locator("img[onerror]").count(), await page.title()], [0, "Snug"]);
  });

  visit(
    "errors show at the cell that caused them",
    async (page) => {
      await paste(page, "name\twidth\theight\nposter\t594\ttall\n");
      await page.locator("dialog [role=alert]").waitFor();
      await page.keyboard.type("841");
      await press(page, "Add the rows");
      await page.locator("dialog").waitFor({ state: "detached" });
      assert.equal(await cell(page, "Height, row 1").inputValue(), "841");
      await cell(page, "Width, row 1").fill("-3");
      await press(page, "Pack");
      await page.locator("#complaint", { hasText: /^-3 is no size; it must be above 0$/ }).waitFor();
      assert.equal(await page.locator("[aria-invalid]:focus").getAttribute("aria-label"), "Width, row 1");
    },
    2,
  );

  visit("a job passes through the page and a reload with every field and decimal", async (page) => {
    const job = `{"unit": "in", "gap": {"x": 0.125, "y": 0}, "margin": {"left": 1, "top": 0.000001}, "bleed": 0.1,
      "sheets": 2, "overrun": 2.5, "max_strip_height": 30, "setup_cost": 1.10, "guillotine": true, "stages": 3,
      "media": [{"id": "12", "kind": "sheet", "width": 48.000000000001, "height": 96, "quantity": 4, "cost": 19.99,
                 "material": "oak", "defects": [{"x": 1, "y": 2, "width": 0.3, "height": 4}]}],
      "items": [{"id": "0.10 \\"x\\"", "width": 123456789.123456789, "height": 1e-3, "quantity": "any", "rotate": false,
                 "value": 9007199254740993, "bleed": 0, "material": "oak", "min_quantity": 2},
                {"id": "pin", "width": 2, "height": 3, "at": {"x": 4, "y": 5.5, "rotation": 90}},
                {"id": "ring", "outline": [[0, 0], [9.1, 0], [0, 9]], "holes": [[[1, 1], [2, 1], [1, 2]]],
                 "path": "M0 0L9.1 0L0 9ZM1 1L2 1L1 2Z", "angles": [0, 17]}]}`;
    await drop(page, { "job.json": job });
    await page.reload();
    await page.getByRole("link", { name: "Compare" }).waitFor();
    const [sent] = await Promise.all([
      page.waitForResponse(/\/read$/),
      page.getByRole("link", { name: "Compare" }).click(),
    ]);
    const [through, direct] = [sent.request().postData() ?? "", JSON.stringify({ text: job })].map((body) =>
      visits.server.call("POST", "read", body),
    );
    assert.match((await direct).text, /123456789\.123456789.*9007199254740993/);
    assert.equal((await through).text, (await direct).text);
  });

  visit("a turned outline is drawn where the result puts it", async (page) => {
    // A quarter turn counter-clockwise takes the right angle to the lower right.
    const items = [
      {
        id: "flag",
        outline: [
          [5, 5],
          [105, 5],
          [5, 105],
        ],
        angles: [90],
      },
    ];
    await drop(page, { "job.json": JSON.stringify({ media: [{ kind: "sheet", width: 100, height: 100 }], items }) });
    await press(page, "Pack");
    await verdict(page, "Optimal");
    await pointAt(page, 0.6, 0.6);
    await page.locator("#pack .tip", { hasText: "turned 90°" }).waitFor();
    await pointAt(page, 0.4, 0.4);
    await page.locator("#pack .tip").waitFor({ state: "hidden" });
  });

  visit("a gang shows its total, its extra copies and the trade of set-ups", async (page) => {
    const items = [100, 700].map((quantity) => ({ id: `card ${quantity}`, width: 50, height: 50, quantity }));
    const media = [{ kind: "sheet", width: 100, height: 100 }];
    await drop(page, { "job.json": JSON.stringify({ media, items, overrun: "any", setup_cost: 50 }) });
    await cell(page, "Most set-ups").fill("2");
    await page.locator("#pack summary", { hasText: "Search" }).click();
    await page.getByRole("checkbox", { name: "Compare set-ups" }).check();
    await press(page, "Pack");
    await verdict(page, "Optimal");
    assert.match(await page.locator("#pack .figures").innerText(), /Set-ups\s+1\s+Total\s+284\s+From the bound\s+0%/i);
    assert.match(
      await page.locator("#pack .words").innerText(),
      /2\s+200\s+34\s+300\s+least.*card 100\s+100\s+234\s+134/s,
    );
  });

  visit("a print run shows its strips and repeats, and a preset outlasts a reload", async (page) => {
    const media = [{ kind: "roll", width: 100, max_length: 100 }];
    await drop(page, {
      "job.json": JSON.stringify({ media, items: [{ id: "label", width: 50, height: 50, quantity: 400 }] }),
    });
    await page.getByRole("radio", { name: "Print run" }).check();
    await press(page, "Plan the run");
    await verdict(page, "Optimal");
    assert.match(
      await page.locator(".tables").innerText(),
      /A\s+\d+ mm\s+\d+\s+\d\s×\slabel.*Nest 1 · 100 mm\s+100\s/s,
    );
    await page.getByLabel("Presets").selectOption("manage");
    await cell(page, "Save the current ones as").fill("Labels");
    await press(page, "Save");
    await cell(page, "Roll width").fill("7");
    await page.reload();
    await page.getByLabel("Presets").selectOption({ label: "Labels" });
    await holds(page, "Roll width", "100");
  });

  visit("a dropped drawing becomes parts with their outlines", async (page) => {
    const parts = '<circle id="disc" cx="30" cy="30" r="25"/><path id="wedge" d="M70 5h60l-60 50z"/>';
    await drop(page, {
      "parts.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="140mm" height="60mm" viewBox="0 0 140 60">${parts}</svg>`,
    });
    await page.getByText("2 rows", { exact: true }).waitFor();
    await cell(page, "Roll width").fill("120");
    await page.getByText("Search", { exact: true }).click();
    await cell(page, "Effort").fill("20");
    await press(page, "Pack");
    await page.locator("#pack .headline", { hasText: "2 items" }).waitFor();
    await until(async () => (await painted(page.locator("#pack canvas"))) > 0.05);
    assert.match(String(await download(page, "DXF")), /ENTITIES/);
  });

  test("the page asks for a server's token", async (context) => {
    const token = "a-token-for-this-test";
    const guarded = await Server.start("--token", token);
    const page = await visits.browser.newPage();
    context.after(() => page.close().then(() => guarded.end()));
    page.setDefaultTimeout(PATIENCE);
    await page.goto(guarded.url);
    await page.getByLabel("Token").fill(token);
    await press(page, "Enter");
    await press(page, "Cabinet");
    await verdict(page, "Optimal");
  });
});
