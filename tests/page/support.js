// Writes pages with the real command, and opens them in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

const COMMAND = fileURLToPath(new URL("../../target/release/springloom", import.meta.url));

export const SIZE = { width: 800, height: 600 };

export function launch(...flags) {
  const paths = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = paths.find(existsSync);
  assert.ok(executablePath, "chromium is not on the PATH");
  return chromium.launch({
    executablePath,
    args: ["--disable-quic", "--enable-unsafe-swiftshader", ...flags],
  });
}

export function scratch(test) {
  const folder = mkdtempSync(join(tmpdir(), "springloom-page-"));
  test.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Writes `graph`, whose nodes keep their positions, as a page and a PNG. Returns both paths. */
export function exported(test, graph, { flags = [], name = "map" } = {}) {
  const folder = scratch(test);
  writeFileSync(join(folder, "graph.json"), JSON.stringify(graph));
  const [html, png] = ["html", "png"].map((format) => join(folder, `${name}.${format}`));
  const call = ["layout", "graph.json", "-q", "--backend", "cpu", "-o", html, "-o", png, ...flags];
  const size = ["--image-size", `${SIZE.width}x${SIZE.height}`];
  execFileSync(COMMAND, [...call, ...size], { cwd: folder });
  return { html, png };
}

/** The test fails if the page reports an error or requests anything but itself. */
export async function visit(test, browser, path, options = {}) {
  const page = await browser.newPage({ viewport: SIZE, reducedMotion: "reduce", ...options });
  const url = pathToFileURL(path).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (line) => {
    if (line.type() === "error" || line.text().includes("INVALID_")) faults.push(line.text());
  });
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

/** Waits until all that was asked for has been drawn. */
export async function drawn(page) {
  const stage = page.getByRole("application", { name: "Graph" });
  await stage.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
  await stage.and(page.locator("[aria-busy=false]")).waitFor();
}

export async function screenshot(page) {
  await drawn(page);
  return PNG.sync.read(await page.screenshot());
}

export const readPng = (path) => PNG.sync.read(readFileSync(path));

export function pixel({ data, width }, [x, y]) {
  const at = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...data.subarray(at, at + 3)];
}

/** Below the tools, the two may differ by `share` of what `expected` differs from its background. */
export function assertAlike(actual, expected, share) {
  const background = pixel(expected, [0, 0]);
  let [difference, ink] = [0, 0];
  for (let at = 4 * 60 * expected.width; at < expected.data.length; at++) {
    if (at % 4 === 3) continue;
    difference += Math.abs(actual.data[at] - expected.data[at]);
    ink += Math.abs(expected.data[at] - background[at % 4]);
  }
  assert.ok(ink > 0 && difference <= share * ink, `they differ by ${difference / ink}`);
}

/** The text and the box of each label on show. */
export async function labels(page) {
  await drawn(page);
  return page.getByRole("group", { name: "Labels" }).evaluate((group) =>
    [...group.children].map((label) => ({
      text: label.textContent,
      ...label.getBoundingClientRect().toJSON(),
    })),
  );
}
