/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

export function launchBrowser() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const executablePath =
    process.env.SNUG_CHROMIUM ?? folders.map((folder) => join(folder, "chromium")).find(existsSync);
  if (!executablePath) throw new Error("There is no chromium on PATH; SNUG_CHROMIUM may name it.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** As Ctrl+V would. It waits until the page has answered. @param {Page} page @param {string} text */
export async function paste(page, text) {
  await page.evaluate((cells) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", cells);
    document.querySelectorAll(".notice").forEach((notice) => notice.remove());
    document.activeElement?.dispatchEvent(
      new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
    );
  }, text);
  await page.locator(".notice:visible, dialog").first().waitFor();
}

/** Drops files on the page, and waits until they are read. @param {Page} page @param {Record<string, string | Buffer>} files by name */
export async function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  await page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of entries) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name));
    }
    document.querySelectorAll(".notice").forEach((notice) => notice.remove());
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
  await page
    .locator(".notice:visible", { hasNotText: /^Reading/ })
    .first()
    .waitFor();
}

/** @param {Page} page @param {string} name */
export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** Takes a file from the Download dialog. @param {Page} page @param {string} title @param {string} [name] that it must have */
export async function download(page, title, name) {
  await press(page, "Download…");
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.locator("dialog .files").getByText(title, { exact: true }).click(),
  ]);
  await page.keyboard.press("Escape");
  if (name !== undefined) assert.equal(file.suggestedFilename(), name);
  return readFileSync(await file.path());
}

const INKS = { blue: "0 0 1", green: "0 1 0", red: "1 0 0" };

/** A PDF with a page of each colour, of this size in millimetres. @param {number} width @param {number} height @param {(keyof INKS)[]} colours */
export function artwork(width, height, colours = ["blue"]) {
  const box = `0 0 ${(width * 72) / 25.4} ${(height * 72) / 25.4}`;
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    `<</Type/Pages/Kids[${colours.map((_, at) => `${3 + 2 * at} 0 R`).join(" ")}]/Count ${colours.length}>>`,
    ...colours.flatMap((colour, at) => {
      const content = `${INKS[colour]} rg ${box} re f`;
      return [
        `<</Type/Page/Parent 2 0 R/MediaBox[${box}]/Resources<<>>/Contents ${4 + 2 * at} 0 R>>`,
        `<</Length ${content.length}>>\nstream\n${content}\nendstream`,
      ];
    }),
  ];
  let [text, table] = ["%PDF-1.4\n", `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`];
  for (const [index, object] of objects.entries()) {
    table += `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  return `${text}${table}trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${text.length}\n%%EOF\n`;
}

/** A black PNG that states no resolution. @param {number} width @param {number} height in pixels */
export function image(width, height) {
  const word = (/** @type {number} */ value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  /** @param {string} type @param {Buffer} data */
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    // A gzip stream ends with the same checksum, and then its length.
    return Buffer.concat([word(data.length), body, gzipSync(body).subarray(-8, -4).reverse()]);
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([word(width), word(height), Buffer.from([8, 0, 0, 0, 0])])),
    chunk("IDAT", deflateSync(Buffer.alloc((width + 1) * height))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
