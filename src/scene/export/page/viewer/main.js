// Starts the page, and connects its controls.

import { App } from "./app.js";
import { limitedScale, orbited, panned, zoomed } from "./camera.js";
import { unpack } from "./data.js";
import { byId, setAttributes, tell } from "./dom.js";
import { ZOOM_STEP, listen } from "./gestures.js";
import { setUpSearch } from "./search.js";

const RADIANS_PER_POINT = 0.006;

/** @param {App} app */
function connectControls(app) {
  const { data } = app;
  /** @type {(x: number, y: number) => void} */
  const pan = (x, y) => app.moveTo(panned(app.camera, x, y));
  /** @type {(x: number, y: number) => void} */
  const orbit = (x, y) =>
    app.moveTo(orbited(app.camera, x * RADIANS_PER_POINT, y * RADIANS_PER_POINT));
  /** @param {number} factor */
  const zoom = (factor, x = app.width / 2, y = app.height / 2) => {
    const scale = limitedScale(data, app.camera.scale * factor);
    app.moveTo(zoomed(app.camera, scale, x - app.width / 2, y - app.height / 2));
  };
  listen({
    pan,
    drag: data.density.depth ? orbit : pan,
    zoom,
    fit: () => app.fit(),
    hover: (point) => app.hover(point),
    click: (x, y, isTouch) => app.click(x, y, isTouch),
  });
  setUpSearch(data, app.nodeRow, app.visit);
  byId("zoom-in").addEventListener("click", () => zoom(ZOOM_STEP));
  byId("zoom-out").addEventListener("click", () => zoom(1 / ZOOM_STEP));
  byId("fit").addEventListener("click", () => app.fit());
  byId("close").addEventListener("click", () => app.select(null));
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") app.select(null);
  });
  byId("tools").hidden = false;
}

/** The system decides, unless the page or the reader has chosen a theme. @param {App} app */
function connectTheme(app) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = app.data.theme;
  const apply = () => app.setTheme(chosen ?? (system.matches ? "dark" : "light"));
  system.addEventListener("change", apply);
  byId("theme").addEventListener("click", () => {
    chosen = app.theme === app.data.themes.dark ? "light" : "dark";
    apply();
  });
  apply();
}

/** Moving to another screen changes the pixel ratio without a resize. @param {App} app */
function watchPixelRatio(app) {
  const onChange = () => {
    app.requestFrame();
    watchPixelRatio(app);
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", onChange, {
    once: true,
  });
}

/** @param {string} text */
function giveUp(text) {
  tell(text);
  setAttributes(byId("stage"), { "aria-busy": false });
}

async function start() {
  // The selection is drawn over several frames, so the canvas must keep its content.
  /** @type {WebGLContextAttributes} */
  const options = { antialias: false, depth: false, preserveDrawingBuffer: true };
  const gl = /** @type {HTMLCanvasElement} */ (byId("canvas")).getContext("webgl2", options);
  if (!gl) return giveUp("This page needs WebGL2, which this browser lacks or has turned off.");
  if (!window.DecompressionStream) return giveUp("This page needs a newer browser.");
  const data = await unpack(byId("data")?.textContent ?? "").catch(() => null);
  if (!data)
    return giveUp(
      "The graph cannot be read. The file may be damaged, or too large for this browser.",
    );

  const app = new App(data, gl);
  connectControls(app);
  connectTheme(app);
  app.select(data.selected);
  watchPixelRatio(app);
  const observer = new ResizeObserver(() => app.updateLabels());
  for (const id of ["stage", "legend", "card"]) observer.observe(byId(id));
}

await start();
