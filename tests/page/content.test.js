// Awkward text, awkward graphs, and browsers that cannot show the page.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { AT, trees, withoutCamera } from "./graphs.js";
import { drawn, exported, labels, launch, screenshot, visit } from "./support.js";

const browser = await launch();
after(() => browser.close());

test("markup stays text everywhere", async (t) => {
  const [id, label, key, value] = [
    "</script><!--",
    "<img src=x> &amp; שלום",
    "<b>key</b>",
    "<script>x()</script>",
  ];
  const name = "<!-- <i>&lt; {data}";
  const graph = trees({ t2: { id, label, [key]: value } });
  const page = await visit(t, browser, exported(t, graph, { name, flags: ["--color", key] }).html);
  assert.equal(await page.title(), name);
  assert.ok((await labels(page)).some(({ text }) => text === label));
  const legend = await page.getByRole("group", { name: "Legend" }).textContent();
  assert.ok(legend.includes(key) && legend.includes(value), legend);
  await page.mouse.move(...AT.Elm);
  assert.equal(await page.getByRole("tooltip").textContent(), label);
  await page.getByRole("combobox", { name: "Search" }).fill(id);
  assert.equal(await page.getByRole("option").textContent(), label + id);
  await page.keyboard.press("Enter");
  const rows = await page.getByRole("row").allInnerTexts();
  for (const row of [`id\t${id}`, `label\t${label}`, `${key}\t${value}`])
    assert.ok(rows.includes(row), row);
  assert.equal(await page.locator("img, b, i").count(), 0);
});

test("the chosen labels, a scale and the measures are shown", async (t) => {
  const flags = ["--label", "kind", "--color", "height", "--annotate"];
  const graph = trees({ t5: { height: 9.5 } });
  const page = await visit(t, browser, exported(t, graph, { flags }).html);
  const ramp = await page.locator(".ramp").getAttribute("style");
  assert.match(ramp, /linear-gradient\(to right, rgb\(75, 72, 168\)/);
  const texts = new Set((await labels(page)).map(({ text }) => text));
  assert.deepEqual(texts, new Set(["broadleaf", "conifer", "palm"]));
  assert.match(
    await page.getByRole("group", { name: "Legend" }).innerText(),
    /height.*9\.5.*50.*crossings: /s,
  );
});

test("the policy forbids requests", async (t) => {
  const page = await visit(t, browser, exported(t, trees()).html);
  page.removeAllListeners("console");
  const refused = await page.evaluate(
    () =>
      new Promise((done) => {
        document.addEventListener("securitypolicyviolation", (event) =>
          done(event.effectiveDirective),
        );
        fetch("data:,").then(
          () => done("nothing"),
          () => {},
        );
      }),
  );
  assert.equal(refused, "connect-src");
});

test("an empty graph says so", async (t) => {
  const page = await visit(
    t,
    browser,
    exported(t, withoutCamera({ ...trees(), nodes: [], links: [] })).html,
  );
  await page.getByRole("button", { name: "Fit" }).click();
  await drawn(page);
  assert.equal(await page.getByRole("status").textContent(), "This graph has no nodes.");
});

test("a single node is drawn and can be clicked", async (t) => {
  const graph = withoutCamera({ ...trees(), nodes: trees().nodes.slice(0, 1), links: [] });
  const page = await visit(t, browser, exported(t, graph).html);
  const [label] = await labels(page);
  const { data, width } = await screenshot(page);
  const y = Math.round(label.y + label.height / 2);
  assert.notEqual(data[4 * (y * width + width / 2)], 255);
  await page.mouse.click(width / 2, y);
  assert.ok(await page.getByRole("heading", { name: "0 neighbours" }).isVisible());
});

test("a file that was cut short says so", async (t) => {
  const { html } = exported(t, trees());
  writeFileSync(html, readFileSync(html).subarray(0, -500));
  const page = await visit(t, browser, html);
  await drawn(page);
  assert.match(await page.getByRole("status").textContent(), /may be damaged/);
});

test("without WebGL2 there is a plain message", async (t) => {
  const limited = await launch("--disable-webgl2", "--disable-3d-apis");
  const page = await visit(t, limited, exported(t, trees()).html);
  t.after(() => limited.close());
  await drawn(page);
  assert.match(await page.getByRole("status").textContent(), /needs WebGL2/);
});
