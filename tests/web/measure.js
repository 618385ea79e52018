// Times the first picture of 300 items, and zooming with 10,000. Run it on an idle machine: node tests/web/measure.js
import { drop, launchBrowser } from "./support/browser.js";
import { Server, hardJob } from "./support/server.js";

/** @param {number[]} times */
function spread(times) {
  const sorted = [...times].sort((a, b) => a - b);
  const at = (/** @type {number} */ share) => sorted[Math.round(share * (sorted.length - 1))].toFixed(0);
  return `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, worst ${at(1)} ms`;
}

/** In the page: milliseconds from the press of the button until a frame has shown the layout. @param {number} count */
async function firstPicture(count) {
  const frame = () => new Promise(requestAnimationFrame);
  const canvas = document.querySelector("#pack canvas");
  const button = /** @type {HTMLElement} */ (document.querySelector("#pack .go"));
  canvas?.removeAttribute("aria-label");
  const start = performance.now();
  button.click();
  while (canvas?.getAttribute("aria-label")?.replace(/\D/g, "") !== String(count)) await frame();
  await frame();
  const time = performance.now() - start;
  if (button.textContent === "Stop") button.click();
  while (button.textContent === "Stop") await frame();
  return time;
}

/** In the page: milliseconds between frames, while the wheel zooms in and out again. */
async function zoom() {
  const canvas = /** @type {HTMLElement} */ (document.querySelector("#pack canvas"));
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const times = [];
  for (let step = 0, last = await new Promise(requestAnimationFrame); step < 240; ++step) {
    canvas.dispatchEvent(
      new WheelEvent("wheel", { deltaY: step < 120 ? -15 : 15, clientX: x + width / 2, clientY: y + height / 2 }),
    );
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times;
}

const server = await Server.start();
const browser = await launchBrowser();
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 800 } });
  await page.goto(server.url);
  await page.locator(".drop-zone").waitFor();
  await drop(page, { "job.json": JSON.stringify(hardJob(300)) });
  const times = [];
  for (let run = 0; run < 7; ++run) times.push(await page.evaluate(firstPicture, 300));
  console.log(`First picture of 300 items, 7 runs: ${spread(times)}`);
  await drop(page, { "job.json": JSON.stringify({ ...hardJob(10_000), media: [{ kind: "roll", width: 13_000 }] }) });
  console.log(`First picture of 10,000 items: ${(await page.evaluate(firstPicture, 10_000)).toFixed(0)} ms`);
  console.log(`Frames while zooming 10,000 items: ${spread(await page.evaluate(zoom))}`);
} finally {
  await browser.close();
  await server.end();
}
