// The state of the page, and the frames that show it. Nothing runs while nothing changes.

/** @import { Area, Camera } from "./camera.js" */
/** @import { Data, ThemeName } from "./data.js" */
/** @import { Selected } from "./renderer.js" */
import { FRONT, centredOn, fitted, limitedScale, partway, scaleAround } from "./camera.js";
import { byId, cssColour, setAttributes, swatchRow, tell } from "./dom.js";
import { Overlay } from "./overlay.js";
import { showCard, showLegend } from "./panels.js";
import { Projection } from "./projection.js";
import { Renderer } from "./renderer.js";

const FLIGHT_MILLISECONDS = 350;

export class App {
  /** @type {Selected | null} */
  selected = null;
  /** @type {number | null} */
  hovered = null;
  /** Where the mouse rests over the graph. @type {{x: number, y: number} | null} */
  pointer = null;
  /**
   * Gives the camera for the present size, until the reader moves it.
   * @type {(() => Camera) | null}
   */
  framing = null;
  /** @type {{from: Camera, to: Camera, began: number} | null} */
  flight = null;
  /** Null while the context is lost. @type {Renderer | null} */
  renderer = null;
  isFrameRequested = false;
  needsLabels = true;
  isLoading = true;
  width = 0;
  height = 0;

  /** @param {Data} data @param {WebGL2RenderingContext} gl */
  constructor(data, gl) {
    this.data = data;
    this.theme = data.themes.light;
    /** @type {Camera} */
    this.camera = { centre: [0, 0, 0], axes: FRONT, scale: 1 };
    this.projection = new Projection(data, this.camera);
    this.overlay = new Overlay(this.projection);
    this.framing = () => this.firstCamera();

    const restore = () => {
      this.renderer = new Renderer(gl, data, this.projection);
      this.isLoading = true;
      this.requestFrame();
    };
    gl.canvas.addEventListener("webglcontextrestored", restore);
    gl.canvas.addEventListener("webglcontextlost", (event) => {
      // Without this the browser would not restore the context.
      event.preventDefault();
      this.renderer = null;
      tell("The browser has stopped drawing. If the graph does not return, reload the page.");
    });
    restore();
  }

  firstCamera() {
    const saved = this.data.camera;
    if (!saved) return fitted(this.data, FRONT, this.freeArea());
    // For another aspect ratio, extend the view rather than crop it.
    const factor = Math.min(this.width / saved.size[0], this.height / saved.size[1]);
    return { ...saved, scale: limitedScale(this.data, saved.scale * factor) };
  }

  /** The part of the canvas that the panels leave free. @returns {Area} */
  freeArea() {
    const { width, height } = this;
    const [tools, legend, card] = ["tools", "legend", "card"].map((id) =>
      byId(id).getBoundingClientRect(),
    );
    const isCardBelow = card.width > width / 2;
    const left = legend.height > height / 8 && legend.right < width / 3 ? legend.right : 0;
    const right = card.width && !isCardBelow ? card.left : width;
    const top = Math.min(tools.bottom, height / 5);
    const bottom = isCardBelow ? card.top : height;
    const [x, y] = [(left + right - width) / 2, (top + bottom - height) / 2];
    return { x, y, width: Math.max(right - left, 1), height: Math.max(bottom - top, 1) };
  }

  /** @param {Camera} camera */
  moveTo(camera) {
    this.camera = camera;
    this.framing = this.flight = null;
    this.requestFrame();
  }

  /** @param {Camera} to */
  flyTo(to) {
    const from = this.camera;
    this.moveTo(to);
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    this.camera = from;
    this.flight = { from, to, began: performance.now() };
  }

  fit() {
    const framing = () => fitted(this.data, this.camera.axes, this.freeArea());
    this.flyTo(framing());
    this.framing = framing;
  }

  /** @param {ThemeName} name */
  setTheme(name) {
    this.theme = this.data.themes[name];
    const { style } = document.documentElement;
    style.colorScheme = name;
    style.setProperty("--background", cssColour(this.theme.background));
    style.setProperty("--text", cssColour(this.theme.text));
    setAttributes(byId("theme"), { "aria-checked": name === "dark" });
    showLegend(this.theme.legends, this.data.caption);
    this.select(this.selected?.node ?? null);
  }

  /** @type {(tag: string, node: number) => HTMLElement} */
  nodeRow = (tag, node) =>
    swatchRow(tag, this.theme.nodeColours[node], this.data.label(node) || this.data.ids[node]);

  /** @param {number | null} node */
  select(node) {
    this.selected =
      node === null
        ? null
        : { node, nodes: Uint32Array.from([...this.data.neighbours(node), node]) };
    this.hovered = null;
    showCard(this.data, node, this.nodeRow, this.visit, (neighbour) => {
      this.hovered = neighbour;
      this.requestFrame();
    });
    this.updateLabels();
  }

  /** Selects a node and goes to it. @param {number} node */
  visit = (node) => {
    this.select(node);
    const area = this.freeArea();
    const scale = Math.max(this.camera.scale, scaleAround(this.data, node, area));
    this.flyTo(centredOn(this.data, { ...this.camera, scale }, node, area));
  };

  /** @param {number} x @param {number} y @param {boolean} isTouch */
  click(x, y, isTouch) {
    const node = this.pick(x, y, isTouch ? 16 : 5);
    this.select(node);
    const card = byId("card").getBoundingClientRect();
    if (node !== null && x > card.left && y > card.top && y < card.bottom) {
      this.flyTo(centredOn(this.data, this.camera, node, this.freeArea()));
    }
  }

  /**
   * The highlighted nodes lie on top, so they are tried first.
   * @param {number} x @param {number} y @param {number} slack
   */
  pick(x, y, slack) {
    const { projection, selected } = this;
    const highlighted = selected && projection.pick(selected.nodes, x, y, slack / 2);
    return highlighted ?? projection.pick(projection.visible, x, y, slack);
  }

  /** @param {{x: number, y: number} | null} pointer */
  hover(pointer) {
    this.pointer = pointer;
    this.hovered = null;
    this.requestFrame();
  }

  updateLabels() {
    this.needsLabels = true;
    this.requestFrame();
  }

  requestFrame() {
    if (this.isFrameRequested) return;
    this.isFrameRequested = true;
    setAttributes(byId("stage"), { "aria-busy": true });
    requestAnimationFrame(() => this.frame());
  }

  updateCamera() {
    const { width, height } = byId("stage").getBoundingClientRect();
    const isResized = width !== this.width || height !== this.height;
    if (isResized) {
      // A frame may have no size at first, so the legend is opened once there is one.
      if (!this.width || !this.height)
        byId("legend").toggleAttribute("open", width > 600 && height > 300);
      Object.assign(this, { width, height });
      if (this.framing) [this.camera, this.flight] = [this.framing(), null];
    }
    if (this.flight) {
      const { from, to, began } = this.flight;
      const share = (performance.now() - began) / FLIGHT_MILLISECONDS;
      this.camera = share < 1 ? partway(from, to, share * share * (3 - 2 * share)) : to;
      if (share >= 1) this.flight = null;
    }
    if (isResized || this.camera !== this.projection.camera) {
      this.projection.update(this.camera, width, height);
      this.needsLabels = true;
    }
  }

  frame() {
    this.isFrameRequested = false;
    this.updateCamera();
    const { camera, width, height, theme, selected, renderer, overlay, pointer } = this;
    if (!renderer || !width || !height) return;
    const ratio = Math.min(devicePixelRatio, renderer.painter.maxSide / Math.max(width, height));
    const view = { camera, width, height, ratio, theme, selected };
    if (this.isLoading && renderer.shown && !renderer.painter.isBusy()) {
      this.isLoading = false;
      tell(this.data.nodeCount ? "" : "This graph has no nodes.");
    }
    const isDrawing = renderer.advance(view);

    if (this.needsLabels) {
      this.needsLabels = false;
      const panels = ["query", "buttons", "legend", "card"].map((id) =>
        byId(id).getBoundingClientRect(),
      );
      overlay.showLabels(view, panels);
    }
    if (pointer) this.hovered = this.pick(pointer.x, pointer.y, 5);
    overlay.showHighlights(selected?.node ?? null, this.hovered);
    byId("stage").classList.toggle("pointing", this.hovered !== null);

    if (isDrawing || this.flight || this.isLoading) this.requestFrame();
    else setAttributes(byId("stage"), { "aria-busy": false });
  }
}
