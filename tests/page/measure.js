// Measures a page: node tests/page/measure.js PAGE.html

import { statSync } from "node:fs";
import { loadavg } from "node:os";
import { pathToFileURL } from "node:url";
import { drawn, launch } from "./support.js";

const ROUNDS = 3;
const path = process.argv[2];

/** Runs in the page. Times are in milliseconds from the start of navigation. */
function watch() {
  window.times = { frames: [] };
  const onFrame = () => {
    const now = performance.now();
    window.times.frames.push(now);
    if (document.querySelector("[role=status]")?.hidden) window.times.shown ??= now;
    if (document.querySelector("[aria-busy=false]")) window.times.whole ??= now;
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
}

console.log(`${(statSync(path).size / 1e6).toFixed(2)} MB; load average ${loadavg()[0]}`);
for (let round = 0; round < ROUNDS; round++) {
  const browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.addInitScript(watch);
  await page.goto(pathToFileURL(path).href);
  await drawn(page);
  await page.mouse.move(500, 400);
  await page.mouse.down();
  await page.evaluate(() => (window.times.frames = []));
  await page.mouse.move(800, 450, { steps: 40 });
  const { shown, whole, frames } = await page.evaluate(() => window.times);
  const gaps = frames
    .slice(1)
    .map((time, at) => time - frames[at])
    .toSorted((a, b) => a - b);
  const [first, all, median, longest] = [shown, whole, gaps[gaps.length >> 1], gaps.at(-1)].map(
    Math.round,
  );
  console.log(
    `first picture ${first} ms, whole ${all} ms; frames of a drag: median ${median} ms, longest ${longest} ms`,
  );
  await browser.close();
}
