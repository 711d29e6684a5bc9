// What the page draws, held against the PNG of the same layout.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { AT, lattice, trees, withoutCamera } from "./graphs.js";
import {
  SIZE,
  assertAlike,
  drawn,
  exported,
  labels,
  launch,
  pixel,
  readPng,
  screenshot,
  visit,
} from "./support.js";

const browser = await launch();
after(() => browser.close());

const BARE = ["--no-labels", "--no-legend"];

for (const [name, graph, flags] of [
  ["colours, sizes, arrowheads and loops", trees(), "--color kind --size height --theme dark"],
  ["parallel edges in their own colours", trees(), "--edge-color line --theme light"],
  ["scaled marks without arrowheads", trees(), "--no-arrowheads --node-scale 2 --edge-width 3"],
  ["true radii", trees(), "--no-overlap --color height"],
  ["depth and a turned camera", lattice(6, 6), "--color band --theme dark"],
  ["a graph that takes several frames", lattice(150), "--color band --theme dark"],
]) {
  test(`the page matches the PNG: ${name}`, async (t) => {
    const { html, png } = exported(t, graph, { flags: [...BARE, ...flags.split(" ")] });
    const page = await visit(t, browser, html);
    assertAlike(await screenshot(page), readPng(png), 0.03);
    assert.deepEqual(await labels(page), []);
    assert.ok(await page.getByRole("group", { name: "Legend" }).isHidden());
  });
}

test("without a chosen theme the page follows the system, until it is switched", async (t) => {
  const { html } = exported(t, trees(), { flags: ["--ignore-view"] });
  const page = await visit(t, browser, html, { colorScheme: "dark" });
  const isDark = async () => pixel(await screenshot(page), [2, 2])[0] < 128;
  assert.ok(await isDark());
  await page.emulateMedia({ colorScheme: "light" });
  assert.ok(!(await isDark()));
  await page.getByRole("switch", { name: "Dark theme" }).click();
  assert.ok(await isDark());
});

test("it opens in the saved theme, and both themes have the PNG's colours", async (t) => {
  const flags = ["--color", "kind"];
  const page = await visit(t, browser, exported(t, trees(), { flags }).html, {
    colorScheme: "light",
  });
  const toggle = page.getByRole("switch", { name: "Dark theme" });
  const assertTheme = async (theme) => {
    const expected = readPng(exported(t, trees(), { flags: [...flags, "--theme", theme] }).png);
    const actual = await screenshot(page);
    for (const point of [[700, 500], ...Object.values(AT)])
      assert.deepEqual(pixel(actual, point), pixel(expected, point));
    assert.equal(await toggle.isChecked(), theme === "dark");
    const row = page
      .getByRole("group", { name: "Legend" })
      .getByRole("listitem")
      .filter({ hasText: "conifer" });
    const { x, y, height } = await row.boundingBox();
    assert.deepEqual(pixel(actual, [x + 5, y + height / 2]), pixel(expected, AT.Yew));
  };
  await assertTheme("dark");
  await toggle.click();
  await assertTheme("light");
});

test("without float textures a sparse graph looks the same", async (t) => {
  const { html, png } = exported(t, trees(), { flags: BARE });
  const page = await visit(t, browser, html);
  await page.addInitScript(() => (WebGL2RenderingContext.prototype.getExtension = () => null));
  await page.reload();
  assertAlike(await screenshot(page), readPng(png), 0.03);
});

test("a dense screen gets as many pixels", async (t) => {
  const { html, png } = exported(t, trees());
  const page = await visit(t, browser, html, { deviceScaleFactor: 2 });
  assert.deepEqual(
    pixel(
      await screenshot(page),
      AT.Yew.map((part) => 2 * part),
    ),
    pixel(readPng(png), AT.Yew),
  );
  assert.equal(await page.locator("canvas").evaluate((canvas) => canvas.width), 2 * SIZE.width);
});

test("labels never overlap, and zooming in shows others", async (t) => {
  const page = await visit(t, browser, exported(t, withoutCamera(lattice(40))).html);
  const seen = new Set();
  for (let round = 0; round < 4; round++) {
    const [shown, known] = [await labels(page), seen.size];
    for (const [index, one] of shown.entries()) {
      seen.add(one.text);
      const meets = (other) =>
        one.left < other.right &&
        other.left < one.right &&
        one.top < other.bottom &&
        other.top < one.bottom;
      assert.equal(shown.slice(0, index).find(meets), undefined, one.text);
    }
    assert.ok(shown.length < 800 && seen.size > known + 5, `${shown.length} labels`);
    await page.getByRole("button", { name: "Zoom in" }).click();
  }
});

test("nothing is drawn while nothing changes, nor for a hover", async (t) => {
  const page = await visit(t, browser, exported(t, trees()).html);
  await drawn(page);
  await page.evaluate(() => {
    const { drawElements } = WebGL2RenderingContext.prototype;
    window.draws = 0;
    WebGL2RenderingContext.prototype.drawElements = function (...values) {
      window.draws++;
      drawElements.apply(this, values);
    };
  });
  await page.mouse.move(...AT.Elm);
  await drawn(page);
  assert.equal(await page.evaluate(() => window.draws), 0);
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => window.draws > 0);
});

test("the picture returns after a lost context", async (t) => {
  const page = await visit(t, browser, exported(t, trees()).html);
  const before = await screenshot(page);
  const extension = await page
    .locator("canvas")
    .evaluateHandle((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context"));
  await extension.evaluate((it) => it.loseContext());
  await page.getByRole("status").filter({ hasText: "stopped drawing" }).waitFor();
  await extension.evaluate((it) => it.restoreContext());
  await page.getByRole("status").waitFor({ state: "hidden" });
  assertAlike(await screenshot(page), before, 0);
});
