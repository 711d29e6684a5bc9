// Decides what to draw in each frame, so that no frame takes long.
//
// A picture that exceeds a frame's budget is drawn off screen over several frames. Meanwhile the
// canvas shows the last picture, moved and scaled, or else a draft from a sample of the marks.

/** @import { Camera } from "./camera.js" */
/** @import { Data, Theme } from "./data.js" */
/** @import { Target } from "./painter.js" */
/** @import { Projection } from "./projection.js" */
/** @import { Shader } from "./shaders.js" */
import { canvasFromLayout } from "./camera.js";
import { Marks, edgesInView } from "./marks.js";
import { Painter } from "./painter.js";
import { MAX_QUADS } from "./quads.js";

/**
 * @typedef {{node: number, nodes: Uint32Array}} Selected `nodes` are its neighbours and then itself.
 * @typedef {object} View All that decides a picture.
 * @property {Camera} camera
 * @property {number} width
 * @property {number} height
 * @property {number} ratio Pixels per point.
 * @property {Theme} theme
 * @property {Selected | null} selected
 * @typedef {ReturnType<typeof edgesInView> & {nodes: Uint32Array}} InView
 */

/** Budgets count tiny quads. One more is charged for this many pixels of an edge's length. */
const PIXELS_PER_COST = 25;
const MIN_BUDGET = 12_000;
/** A frame that is quicker than the first raises the budget; one slower than the second lowers it. */
const FRAME_MILLISECONDS = [36, 90];
/** How long the camera must rest before a large picture is begun. */
const REST_MILLISECONDS = 100;

/** @type {(one: View | null, other: View, keys: (keyof View)[]) => boolean} */
const agree = (one, other, keys) => keys.every((key) => one?.[key] === other[key]);

export class Renderer {
  budget = 2 * MIN_BUDGET;
  /** How much of the budget the last frame used. */
  spent = 0;
  submittedAt = 0;
  /** The view that is being drawn, or was drawn last. @type {View | null} */
  view = null;
  /** The view on the canvas. @type {View | null} */
  shown = null;
  /** The view whose finished picture the painter holds. @type {View | null} */
  finished = null;
  /** The rest of the drawing, a frame at a time. @type {Generator<void> | null} */
  work = null;

  /** @param {WebGL2RenderingContext} gl @param {Data} data @param {Projection} projection */
  constructor(gl, data, projection) {
    this.canvas = /** @type {HTMLCanvasElement} */ (gl.canvas);
    this.painter = new Painter(gl, data);
    this.data = data;
    this.projection = projection;
  }

  /**
   * Does a frame's work on `view`, which the projection must match. Returns whether more is left.
   * @param {View} view
   */
  advance(view) {
    if (!agree(this.view, view, ["camera", "width", "height", "ratio", "theme", "selected"])) {
      this.view = view;
      this.work = this.draw(view);
    }
    const isBusy = this.painter.isBusy();
    if (!isBusy) this.adaptBudget();
    const { work } = this;
    if (!isBusy && work) {
      this.submittedAt = performance.now();
      if (work.next().done) this.work = null;
      this.painter.submit();
    }
    const { x, y, zoom } = this.placement(view) ?? { x: 0, y: 0, zoom: 1 };
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${zoom})`;
    return isBusy || work !== null;
  }

  adaptBudget() {
    const elapsed = performance.now() - this.submittedAt;
    const [quick, slow] = FRAME_MILLISECONDS;
    if (elapsed < quick) this.budget = Math.max(this.budget, 1.5 * this.spent);
    else if (elapsed > slow && this.spent > this.budget / 2) {
      this.budget = Math.max(MIN_BUDGET, this.budget * Math.max(slow / elapsed, 0.5));
    }
    this.spent = 0;
  }

  /** Where the picture on the canvas lies in `view`, unless it has turned. @param {View} view */
  placement(view) {
    const { shown } = this;
    if (shown?.camera.axes !== view.camera.axes || !agree(shown, view, ["width", "height"]))
      return null;
    const [x, y] = canvasFromLayout(view.camera, shown.camera.centre);
    return { x, y, zoom: view.camera.scale / shown.camera.scale };
  }

  /**
   * Whether the picture on the canvas is sharp enough and fills enough of `view`.
   * @param {View} view
   */
  canReuse(view) {
    const placement = this.placement(view);
    if (!placement || !agree(this.shown, view, ["theme", "selected"])) return false;
    const { x, y, zoom } = placement;
    /** @param {number} shift */
    const covered = (shift) =>
      Math.max(0, Math.min(shift + zoom / 2, 0.5) - Math.max(shift - zoom / 2, -0.5));
    return zoom < 3 && covered(x / view.width) * covered(y / view.height) > 0.45;
  }

  /** @param {View} view */
  *draw(view) {
    if (!agree(this.finished, view, ["camera", "width", "height", "ratio", "theme"])) {
      const restsAt = performance.now() + (this.shown ? REST_MILLISECONDS : 0);
      const all = {
        ...edgesInView(this.projection, view.theme, null),
        nodes: this.projection.visible,
      };
      const edgesCost = all.edges.length * this.edgeCost(view, all);
      if (edgesCost + all.nodes.length + all.heads.length + all.loops.length > this.budget) {
        if (!this.canReuse(view)) {
          yield* this.drawPicture(view, this.draftOf(all, edgesCost), all);
          this.present(view);
          // Only as much of the selection as this frame has room for.
          this.drawSelection(view).next();
        }
        do yield;
        while (performance.now() < restsAt);
      }
      yield* this.drawPicture(view, all, all);
      this.finished = view;
    }
    this.present(view);
    yield* this.drawSelection(view);
  }

  /**
   * A sample that fits the budget. The edges are shuffled, and the largest nodes come last.
   * @param {InView} all @param {number} edgesCost @returns {InView}
   */
  draftOf({ nodes, edges, meanLength }, edgesCost) {
    // Nodes show the shape better than edges do, so they may take most of the budget.
    const nodeCount = Math.min(nodes.length, Math.max(0.75 * this.budget, this.budget - edgesCost));
    const edgeCount = Math.ceil((edges.length * (this.budget - nodeCount)) / (edgesCost || 1));
    return {
      nodes: nodes.subarray(nodes.length - Math.floor(nodeCount)),
      edges: edges.subarray(0, edgeCount),
      meanLength,
      heads: [],
      loops: [],
    };
  }

  /** @param {View} view @param {InView} drawn A draft, or `all`. @param {InView} all */
  *drawPicture(view, drawn, all) {
    const { painter, projection } = this;
    const marks = new Marks(painter.quads, projection, view.theme, view.ratio, null);
    const { nodes, edges } = drawn;
    marks.nodeGain = Math.min((all.nodes.length / (nodes.length || 1)) ** 0.25, 1.5);
    marks.edgeGain = Math.min(
      Math.sqrt(all.edges.length / (edges.length || 1)),
      Math.max(1 / projection.look.edgeOpacity, 1),
    );
    const [width, height] = [view.width, view.height].map((side) =>
      Math.max(Math.round(side * view.ratio), 1),
    );
    this.finished = null;
    painter.begin(width, height, view.theme.background);
    yield* this.batches(
      "band",
      "edges",
      edges,
      (edge) => marks.band(edge),
      this.edgeCost(view, all),
    );
    painter.compose();
    yield* this.drawOverEdges("picture", marks, drawn, projection.backToFront(nodes));
  }

  /** @param {View} view */
  present(view) {
    this.painter.present(view.selected ? this.data.constants.dimmed : 1);
    this.shown = view;
  }

  /** @param {View} view */
  *drawSelection(view) {
    if (!view.selected) return;
    const { painter, projection, data } = this;
    const { node, nodes } = view.selected;
    const own = edgesInView(projection, view.theme, node);
    const row = Math.round(4 * Math.log2(data.degree(node) || 1));
    const marks = new Marks(
      painter.quads,
      projection,
      view.theme,
      view.ratio,
      data.highlightOpacities[row],
    );
    yield* this.batches(
      "band",
      "canvas",
      own.edges,
      (edge) => marks.band(edge),
      this.edgeCost(view, own),
    );
    yield* this.drawOverEdges(
      "canvas",
      marks,
      own,
      nodes.filter((one) => !projection.outside[one]),
    );
  }

  /**
   * @param {Target} target @param {Marks} marks
   * @param {{heads: number[], loops: number[]}} details @param {Uint32Array} nodes
   */
  *drawOverEdges(target, marks, { heads, loops }, nodes) {
    yield* this.batches("arrowhead", target, heads, (slot) => marks.arrowhead(slot));
    yield* this.batches("loop", target, loops, (index) => marks.loop(index));
    yield* this.batches("disc", target, nodes, (node) => marks.disc(node));
  }

  /** @param {View} view @param {{meanLength: number}} inView */
  edgeCost(view, { meanLength }) {
    return 1 + (meanLength * view.ratio) / PIXELS_PER_COST;
  }

  /**
   * Draws a quad for each item, and pauses whenever the frame's budget is spent.
   * @param {Shader} shader @param {Target} target @param {ArrayLike<number>} items
   * @param {(item: number) => void} add
   */
  *batches(shader, target, items, add, cost = 1) {
    // The surplus lets a draft and its selection share a frame, and shortens the wait for the rest.
    const allowance = () => this.budget + MIN_BUDGET;
    for (let start = 0; start < items.length;) {
      if (this.spent >= allowance()) yield;
      const affordable = Math.ceil((allowance() - this.spent) / cost);
      const end = Math.min(start + affordable, start + MAX_QUADS, items.length);
      for (let at = start; at < end; at++) add(items[at]);
      this.painter.draw(shader, target);
      this.spent += (end - start) * cost;
      start = end;
    }
  }
}
