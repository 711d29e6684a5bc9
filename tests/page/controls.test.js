// Mouse, keyboard and touch.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { AT, lattice, trees, withoutCamera } from "./graphs.js";
import {
  assertAlike,
  drawn,
  exported,
  labels,
  launch,
  pixel,
  screenshot,
  visit,
} from "./support.js";

const browser = await launch();
after(() => browser.close());

const card = (page) => page.getByRole("complementary", { name: "Selected node" });
const selectedName = (page) => card(page).getByRole("heading", { level: 2 }).textContent();

async function open(t, graph, options) {
  const page = await visit(t, browser, exported(t, graph).html, options);
  await drawn(page);
  return page;
}

async function hovered(page, [x, y], frame = page) {
  await page.mouse.move(x, y);
  await drawn(frame);
  return (await frame.getByRole("tooltip").allTextContents())[0];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

test("dragging pans, the wheel zooms about the pointer, and Fit shows all again", async (t) => {
  const page = await open(t, trees());
  assert.equal(await hovered(page, AT.Ash), "Ash");
  assert.equal(await hovered(page, [600, 500]), undefined);
  await drag(page, [600, 500], [650, 530]);
  assert.equal(await hovered(page, [250, 230]), "Ash");
  await page.mouse.wheel(0, -600);
  assert.deepEqual(
    (await labels(page)).map(({ text }) => text),
    ["Ash"],
  );
  assert.equal(await hovered(page, [250, 230]), "Ash");
  await page.getByRole("button", { name: "Fit" }).click();
  assert.equal((await labels(page)).length, 5);
  assert.ok(await card(page).isHidden());
});

test("the keyboard pans and zooms", async (t) => {
  const page = await open(t, trees());
  await page.keyboard.press("+");
  assert.equal(await hovered(page, [80, 140]), "Ash");
  await page.keyboard.press("ArrowLeft");
  assert.equal(await hovered(page, [460, 300]), "Elm");
});

test("a click shows attributes and neighbours, and dims the rest", async (t) => {
  const page = await open(t, trees(), { reducedMotion: "no-preference" });
  const before = await screenshot(page);
  await page.mouse.click(...AT.Elm);
  const rows = await card(page).getByRole("row").allInnerTexts();
  assert.deepEqual(rows, ["id\tt2", "label\tElm", "kind\tbroadleaf", "height\t30"]);
  const neighbours = page.getByRole("list", { name: "Neighbours" }).getByRole("button");
  assert.deepEqual(await neighbours.allTextContents(), ["Ash", "Yew"]);
  const dimmed = await screenshot(page);
  for (const point of [AT.Elm, AT.Ash, AT.Yew])
    assert.deepEqual(pixel(dimmed, point), pixel(before, point));
  const background = pixel(before, [700, 500]);
  const faded = pixel(before, AT.Palm).map((part, at) =>
    Math.round(0.2 * part + 0.8 * background[at]),
  );
  assert.deepEqual(pixel(dimmed, AT.Palm), faded);
  await page.keyboard.press("Escape");
  await page.mouse.move(700, 500);
  assert.deepEqual(pixel(await screenshot(page), AT.Palm), pixel(before, AT.Palm));

  await page.mouse.click(...AT.Elm);
  await neighbours.getByText("Ash").click();
  assert.equal(await selectedName(page), "Ash");
  assert.deepEqual(await neighbours.allTextContents(), ["Elm", "Épicéa"]);
  await drawn(page);
  await page.mouse.click(20, 580);
  assert.ok(await card(page).isHidden());
});

test("a hub's neighbours are listed a hundred at a time", async (t) => {
  const graph = lattice(12);
  graph.links = graph.nodes.slice(1).map(({ id }) => ({ source: 0, target: id }));
  const page = await open(t, graph);
  await page.getByRole("combobox", { name: "Search" }).fill("plot 0");
  await page.getByRole("option").click();
  const neighbours = page.getByRole("list", { name: "Neighbours" }).getByRole("button");
  assert.equal(await neighbours.count(), 100);
  await page.getByRole("button", { name: "Show more" }).click();
  assert.equal(await neighbours.count(), 143);
  assert.ok(await page.getByRole("button", { name: "Show more" }).isHidden());
});

test("search finds ids and labels, by keyboard alone", async (t) => {
  const page = await open(t, trees());
  const search = async (text, ...keys) => {
    await page.keyboard.press("/");
    await page.keyboard.type(text);
    const found = await page.getByRole("option").allTextContents();
    for (const key of keys) await page.keyboard.press(key);
    return found;
  };
  assert.deepEqual(await search("e", "ArrowDown", "Enter"), ["Elmt2", "Épicéat4", "Yewt3"]);
  assert.equal(await selectedName(page), "Épicéa");
  await search("T5", "Enter");
  assert.equal(await selectedName(page), "Fan palm");
  assert.deepEqual(await search("oak", "Enter"), []);
  assert.ok(await page.getByText("No match").isVisible());
  assert.equal(await selectedName(page), "Fan palm");
});

test("in 3D a drag orbits, and with Shift it pans", async (t) => {
  const graph = trees({ t1: { z: 0 }, t2: { z: 0 }, t3: { z: 0 }, t4: { z: 0 }, t5: { z: 2 } });
  graph.springloom.settings.dimensions = 3;
  const page = await open(t, graph);
  // A quarter turn brings the nearest node to the right.
  await drag(page, [300, 550], [562, 550]);
  assert.equal(await hovered(page, [600, 400]), "Fan palm");
  assert.equal(await hovered(page, [400, 200]), "Ash");
  await page.keyboard.down("Shift");
  await drag(page, [300, 550], [350, 550]);
  assert.equal(await hovered(page, [450, 200]), "Ash");
});

test("a large picture is whole again after a pan there and back", async (t) => {
  const page = await visit(t, browser, exported(t, lattice(150), { flags: ["--no-labels"] }).html);
  const before = await screenshot(page);
  await drag(page, [100, 300], [700, 300]);
  await drag(page, [700, 300], [100, 300]);
  await page.mouse.move(5, 595);
  assertAlike(await screenshot(page), before, 0.001);
});

test("fingers pan, pinch and tap", async (t) => {
  const page = await open(t, trees(), { hasTouch: true });
  const session = await page.context().newCDPSession(page);
  const swipe = async (from, to) => {
    for (const [type, points] of [
      ["touchStart", from],
      ["touchMove", to],
      ["touchEnd", []],
    ]) {
      await session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
    }
    await drawn(page);
  };
  await swipe([[100, 500]], [[150, 540]]);
  // Halves the picture about Elm, which is now at 450, 340.
  await swipe(
    [
      [250, 340],
      [650, 340],
    ],
    [
      [350, 340],
      [550, 340],
    ],
  );
  assert.ok(await card(page).isHidden());
  await page.touchscreen.tap(350, 290);
  assert.equal(await selectedName(page), "Ash");
});

test("on a phone all nodes and panels fit", async (t) => {
  const viewport = { width: 360, height: 640 };
  const { html } = exported(t, withoutCamera(trees()), { flags: ["--color", "kind"] });
  const page = await visit(t, browser, html, { viewport, isMobile: true, hasTouch: true });
  assert.equal((await labels(page)).length, 5);
  await page.getByText("Legend").tap();
  assert.ok(await page.getByText("conifer").isVisible());
  await page.getByRole("combobox", { name: "Search" }).fill("yew");
  await page.getByRole("option").tap();
  for (const part of [card(page), page.getByRole("switch"), page.getByRole("search")]) {
    const { x, y, width, height } = await part.boundingBox();
    assert.ok(x >= 0 && y >= 0 && x + width <= viewport.width && y + height <= viewport.height);
  }
  const label = (await labels(page)).find(({ text }) => text === "Yew");
  assert.ok(label.bottom < (await card(page).boundingBox()).y);
});

test("in a sandboxed frame the wheel scrolls the outer page until the graph is clicked", async (t) => {
  const { html } = exported(t, trees());
  const source = readFileSync(html, "utf8").replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  const frameTag = `<iframe sandbox="allow-scripts" style="border:0;width:0;height:0" srcdoc="${source}"></iframe>`;
  writeFileSync(
    html,
    `<!doctype html><meta charset="utf-8"><body style="margin:0;height:3000px">${frameTag}`,
  );
  const page = await visit(t, browser, html);
  await page
    .locator("iframe")
    .evaluate(({ style }) => Object.assign(style, { width: "800px", height: "600px" }));
  const frame = page.frameLocator("iframe");
  assert.equal((await labels(frame)).length, 5);
  assert.equal(await hovered(page, AT.Ash, frame), "Ash");
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => scrollY === 100);
  assert.equal(await hovered(page, [200, 100], frame), "Ash");

  await page.mouse.down();
  await page.mouse.up();
  await page.mouse.wheel(0, -600);
  await frame
    .getByRole("group", { name: "Labels" })
    .getByText("Yew")
    .waitFor({ state: "detached" });
  assert.equal(await page.evaluate(() => scrollY), 100);
});
