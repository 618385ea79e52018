import assert from "node:assert/strict";
import { describe } from "node:test";
import { artwork, download, drop, image, press } from "./support/browser.js";
import { until } from "./support/server.js";
import { Visits, cell, holds, pack, values, verdict } from "./support/visits.js";

const [RED, GREEN, BLUE] = /** @type {const} */ (["red", "green", "blue"]).map((colour) => artwork(100, 100, [colour]));
const LIST = "name,file,quantity\ncard,front.pdf,1\n";
const NO_SERVER = /ERR_CONNECTION|ERR_INCOMPLETE|ERR_EMPTY|status of 404/;

describe("files in the workbench", () => {
  const visits = new Visits();
  const { visit, coloursIn, dropFromDisk } = visits;

  visit("order folders keep their own artwork, together or one after the other", async (page) => {
    await dropFromDisk(page, {
      "a/list.csv": LIST,
      "a/front.pdf": RED,
      "a/~$order.xlsx": "lock",
      "b/list.csv": LIST.replace("card", "tag"),
      "b/front.pdf": GREEN,
    });
    await page.getByText("2 rows", { exact: true }).waitFor();
    await dropFromDisk(page, { "a/list.csv": LIST, "a/front.pdf": BLUE });
    await page.getByText("3 rows", { exact: true }).waitFor();
    await pack(page);
    assert.deepEqual(coloursIn(await download(page, "Print PDF")), ["blue", "green", "red"]);
  });

  visit(
    "a list's files of one name stay two, and an earlier drop stands in for neither",
    async (page) => {
      const list = "file\na/front.pdf\nb/front.pdf\n";
      await dropFromDisk(page, { "order/list.csv": list, "order/a/front.pdf": RED, "order/b/front.pdf": GREEN });
      await page.getByText("2 rows", { exact: true }).waitFor();
      await pack(page);
      assert.deepEqual(coloursIn(await download(page, "Print PDF", "order.pdf")), ["green", "red"]);
      await drop(page, { "list.csv": list, "front.pdf": BLUE });
      await page.locator("dialog", { hasText: /are two files, and only front.pdf was found/ }).waitFor();
      await page.keyboard.press("Escape");
      await drop(page, { "list.csv": LIST });
      await page.locator("dialog", { hasText: /front.pdf: the file is missing/ }).waitFor();
    },
    2,
  );

  visit(
    "artwork and layout outlast the server, and another file of the same name is another item",
    async (page) => {
      await drop(page, { "front.pdf": RED });
      await pack(page);
      await visits.server.restart();
      assert.deepEqual(coloursIn(await download(page, "Print PDF")), ["red"]);
      await visits.server.restart();
      await page.reload();
      await verdict(page, "Optimal");
      await drop(page, { "front.pdf": GREEN });
      await pack(page);
      assert.deepEqual(coloursIn(await download(page, "Print PDF")), ["green", "red"]);
    },
    NO_SERVER,
  );

  visit("a job that version 0.1 kept opens whole, and asks before it takes a file by its name", async (page) => {
    const items = [
      { id: "1.125", width: "100", height: "100", file: "front.pdf" },
      { width: "10.125", height: "20", quantity: "3" },
    ];
    const draft = {
      job: { unit: "mm", media: [{ kind: "roll", width: "300" }], gap: "1.500", items },
      command: "pack",
      upload: "0",
    };
    const presets = [{ name: "Old", unit: "mm", media: [{ kind: "roll", width: "333.125" }], spacing: { gap: "2" } }];
    const saved = { draft, presets, run: { id: "0", stale: false } };
    await page.evaluate(
      (all) =>
        Object.entries(all).forEach(([key, value]) => localStorage.setItem(`snug.1.${key}`, JSON.stringify(value))),
      saved,
    );
    await page.reload();
    await holds(page, "Name, row 1", "1.125");
    await page.reload();
    await holds(page, "Gap", "1.5");
    await page.getByLabel("Presets").selectOption({ label: "Old" });
    await pack(page);
    await page.getByText("For a PDF, drop this artwork on the page: front.pdf").waitFor();
    const { items: sent, media } = JSON.parse(String(await download(page, "Job file")));
    assert.deepEqual([sent[1].width, sent[1].quantity, media[0].width], [10.125, 3, 333.125]);
    await dropFromDisk(page, { "front.pdf": GREEN });
    await press(page, "Use it for those rows");
    await page.getByText("For a PDF, drop this artwork").waitFor({ state: "detached" });
    assert.deepEqual(coloursIn(await download(page, "Print PDF")), ["green"]);
    await press(page, "Undo");
    await verdict(page, "Out of date");
  });

  visit(
    "each image gets a resolution of its own, and a drawing beside them none",
    async (page) => {
      const square =
        '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200"><path d="M0 0h96v96h-96z"/></svg>';
      await drop(page, {
        "a.png": image(100, 100),
        "b.png": image(100, 100),
        "c.png": image(200, 200),
        "d.svg": square,
      });
      await page.getByRole("heading", { name: "At what resolution?" }).waitFor();
      await page.keyboard.type("100");
      await page.keyboard.press("Tab");
      await page.keyboard.type("50\n");
      await page.getByText("4 rows", { exact: true }).waitFor();
      assert.deepEqual(await values(page, ...[1, 2, 3, 4].map((row) => `Width, row ${row}`)), [
        "25.4",
        "50.8",
        "101.6",
        "25.4",
      ]);
    },
    1,
  );

  visit("a file that Undo brings back is kept, though another tab has tidied up", async (page) => {
    await drop(page, { "Smith.pdf": RED });
    await press(page, "Remove row 1");
    const other = await page.context().newPage();
    await other.goto(visits.server.url);
    await other.locator(".drop-zone").waitFor();
    await drop(other, { "Jones.pdf": GREEN });
    await holds(other, "Job name", "Jones");
    await press(page, "Undo");
    await holds(page, "Name, row 1", "Smith");
    await page.reload();
    await pack(page);
    assert.deepEqual(coloursIn(await download(page, "Print PDF")), ["red"]);
  });

  visit("a saved job gets each of its files of one name back", async (page) => {
    const items = ["a", "b", "c"].map((id) => ({ id, width: 100, height: 100, file: `${id}/front.pdf` }));
    await drop(page, { "saved.json": JSON.stringify({ media: [{ kind: "roll", width: 300 }], items }) });
    await dropFromDisk(page, { "b/front.pdf": BLUE, "b/list.csv": LIST });
    await press(page, "Use it for those rows");
    await pack(page);
    await page.getByText("drop this artwork on the page: a/front.pdf, c/front.pdf").waitFor();
    for (const [row, id, content] of /** @type {const} */ ([
      [1, "a", RED],
      [3, "c", GREEN],
    ])) {
      await press(page, `Details of row ${row}`);
      await page
        .getByLabel(`File for ${id}/front.pdf`)
        .setInputFiles({ name: "any.pdf", mimeType: "application/pdf", buffer: Buffer.from(content) });
      await page.locator("dialog").waitFor({ state: "detached" });
    }
    await page.getByText("drop this artwork").waitFor({ state: "detached" });
    assert.deepEqual(coloursIn(await download(page, "Print PDF")), ["blue", "green", "red"]);
  });

  visit(
    "the decimal sign of one list is not forced on another",
    async (page) => {
      await drop(page, {
        "de.csv": "name;width;height\nde;1.200;800\n",
        "us.csv": "name;width;height\nus;1,200;800\n",
      });
      for (const name of ["de.csv", "us.csv"]) {
        await page.getByRole("heading", { name: `Mend this cell of ${name}` }).waitFor();
        await page.keyboard.type("1200");
        await page.keyboard.press("Control+Enter");
      }
      await holds(page, "Width, row 2", "1200");
    },
    2,
  );

  visit("the size of artwork changes only by its scale", async (page) => {
    await drop(page, { "front.pdf": RED });
    assert.equal(await cell(page, "Width, row 1").isEditable(), false);
    await press(page, "Details of row 1");
    await cell(page, "Enlarge, times").fill("10");
    await page.keyboard.press("Enter");
    await holds(page, "Width, row 1", "1000");
    await pack(page);
    assert.deepEqual(coloursIn(await download(page, "Print PDF")), ["red"]);
  });

  visit("the viewer shows the artwork, and the lines on a part", async (page) => {
    const plate = '<path stroke="#000" d="M0 0h100v100H0z"/><path stroke="#0f0" stroke-width="1" d="M10 50h80"/>';
    await drop(page, {
      "front.pdf": RED,
      "plate.svg": `<svg width="120mm" height="120mm" viewBox="0 0 120 120" fill="none">${plate}</svg>`,
    });
    await cell(page, "Roll width").fill("200");
    await pack(page);
    for (const colour of [
      [255, 0, 0],
      [0, 255, 0],
    ]) {
      const shows = (/** @type {HTMLCanvasElement} */ canvas, /** @type {number[]} */ rgb) => {
        const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
        return pixels.some((_, at) => at % 4 === 0 && rgb.every((value, step) => pixels[at + step] === value));
      };
      await until(() => page.locator("#pack canvas").evaluate(shows, colour));
    }
  });

  visit("a drawing is read again with other pens, in the place of its rows", async (page) => {
    const lines = '<path stroke="red" d="M0 0h100v60H0z"/><circle stroke="blue" cx="50" cy="30" r="20"/>';
    await drop(page, {
      "box.svg": `<svg width="120mm" height="80mm" viewBox="0 0 120 80" fill="none" stroke-width=".1">${lines}</svg>`,
    });
    await cell(page, "Gap").fill("2");
    await press(page, "Read it differently…");
    await page.getByLabel("Pen #0000ff").selectOption("cut");
    await press(page, "Read it again");
    await page.getByText(/Read again as 1 row[^]*with 1 hole/).waitFor();
    await page.getByText("1 row", { exact: true }).waitFor();
  });

  visit("two sides pair the pages, and an oversized print becomes panels", async (page) => {
    await drop(page, { "banner.pdf": artwork(500, 300, ["red", "green"]) });
    await cell(page, "Quantity, row 2").fill("7");
    await page.getByText("Printing", { exact: true }).click();
    await page.getByLabel("Two sides").selectOption("long-edge");
    await page.getByText("1 row", { exact: true }).waitFor();
    await cell(page, "Roll width").fill("280");
    await pack(page, "Does not fit");
    assert.match(await page.locator("#pack .headline").innerText(), /A Panel overlap, under Printing, cuts it/);
    await cell(page, "Panel overlap").fill("20");
    await pack(page);
    assert.match(await page.locator("#pack .headline").innerText(), /^2 items/);
    const pdf = await download(page, "Print PDF");
    assert.deepEqual([coloursIn(pdf), coloursIn(pdf, "2")], [["red"], ["green"]]);
    await page.getByLabel("Two sides").selectOption("");
    await page.getByText("2 rows", { exact: true }).waitFor();
  });

  visit("offcuts are saved, and serve the next job", async (page) => {
    const job = {
      name: "Shelf",
      media: [{ kind: "sheet", width: 1000, height: 2000 }],
      items: [{ width: 1000, height: 500, rotate: false }],
      guillotine: true,
    };
    await drop(page, { "job.json": JSON.stringify(job) });
    await cell(page, "Least offcut").fill("300");
    await pack(page);
    await page.getByRole("cell", { name: "1000 × 1500" }).waitFor();
    await drop(page, { "rack.json": await download(page, "Offcuts", "Shelf offcuts.json") });
    await pack(page);
    assert.match(await page.locator("#pack .headline").innerText(), /1 sheet of 1000 × 1500/);
  });

  visit("a list of lengths is cut from bars", async (page) => {
    await drop(page, { "frame.csv": "Name,Length,Qty\nrail,1850,5\n" });
    await holds(page, "Bar length", "6000");
    await pack(page);
    assert.match(await page.locator("#pack .figures").innerText(), /Bars\s+2/);
    await cell(page, "Least offcut").fill("300");
    await pack(page);
    await drop(page, { "rack.json": await download(page, "Offcuts") });
    await pack(page);
  });
});
