// Where the nodes are on the canvas, for one camera. Drawing, labels and picking share it.

/** @import { Camera } from "./camera.js" */
/** @import { Data } from "./data.js" */
import { lookAt } from "./data.js";

/** How far beyond a node its arrowheads, loop and parallel strokes may reach, in edge widths. */
const MARK_REACH = 8;

export class Projection {
  /** @param {Data} data @param {Camera} camera */
  constructor(data, camera) {
    this.data = data;
    this.camera = camera;
    this.look = lookAt(data.looks, camera.scale);
    this.width = 0;
    this.height = 0;
    /** In points from the top left corner. */
    this.x = new Float32Array(data.nodeCount);
    this.y = new Float32Array(data.nodeCount);
    this.radius = new Float32Array(data.nodeCount);
    /** From -1 at the back to 1 at the front; 0 in a flat layout. */
    this.nearness = new Float32Array(data.nodeCount);
    /** A bit for each side of the canvas that the node lies beyond. */
    this.outside = new Uint8Array(data.nodeCount);
    /** The nodes in view, with the largest last. */
    this.visible = new Uint32Array(data.nodeCount);
  }

  /**
   * Rust: `Picture::radius_at`.
   * @param {Camera} camera @param {number} width @param {number} height
   */
  update(camera, width, height) {
    const { positions, sizes, order, density, constants, nodeCount } = this.data;
    const look = lookAt(this.data.looks, camera.scale);
    Object.assign(this, { camera, width, height, look });
    const { x, y, radius, nearness, outside } = this;
    const [right, up] = camera.axes.map((axis) => axis.map((part) => part * camera.scale));
    const near = camera.axes[2].map((part) => (density.depth ? part / density.depth : 0));
    for (let node = 0; node < nodeCount; node++) {
      const u = positions[3 * node] - camera.centre[0];
      const v = positions[3 * node + 1] - camera.centre[1];
      const w = positions[3 * node + 2] - camera.centre[2];
      x[node] = width / 2 + u * right[0] + v * right[1] + w * right[2];
      y[node] = height / 2 - u * up[0] - v * up[1] - w * up[2];
      nearness[node] = u * near[0] + v * near[1] + w * near[2];
      const growth = 1 + constants.depthGrowth * Math.max(-1, Math.min(nearness[node], 1));
      radius[node] = look.nodeRadius * sizes[node] * growth;
      const reach = 2 * radius[node] + MARK_REACH * look.edgeWidth + 2;
      outside[node] =
        +(x[node] < -reach) |
        (+(x[node] > width + reach) << 1) |
        (+(y[node] < -reach) << 2) |
        (+(y[node] > height + reach) << 3);
    }
    const visible = new Uint32Array(this.visible.buffer);
    let count = 0;
    for (let at = 0; at < nodeCount; at++) if (!outside[order[at]]) visible[count++] = order[at];
    this.visible = visible.subarray(0, count);
  }

  /** What is left after fading with depth. Rust: `Picture::strength`. @param {number} node */
  strength(node) {
    if (!this.data.density.depth) return 1;
    const farness = Math.max(0, Math.min(0.5 - 0.5 * this.nearness[node], 1));
    return 1 - this.data.constants.depthFade * farness * farness;
  }

  /** `nodes` from the back to the front, by a counting sort. @param {Uint32Array} nodes */
  backToFront(nodes) {
    if (!this.data.density.depth) return nodes;
    const HALF = 8192;
    const keys = nodes.map((node) => {
      const nearness = this.nearness[node];
      return HALF + ((HALF - 1) * nearness) / (1 + Math.abs(nearness));
    });
    const starts = new Uint32Array(2 * HALF + 1);
    for (let at = 0; at < keys.length; at++) starts[keys[at] + 1]++;
    for (let key = 0; key < 2 * HALF; key++) starts[key + 1] += starts[key];
    const sorted = new Uint32Array(nodes.length);
    for (let at = 0; at < keys.length; at++) sorted[starts[keys[at]]++] = nodes[at];
    return sorted;
  }

  /**
   * The uppermost of `nodes` under a point, else the nearest within `slack`, else null.
   * @param {Uint32Array} nodes @param {number} x @param {number} y @param {number} slack
   */
  pick(nodes, x, y, slack) {
    let best = null;
    let bestGap = slack;
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      const distance = Math.sqrt((this.x[node] - x) ** 2 + (this.y[node] - y) ** 2);
      const gap = Math.max(distance - this.radius[node], 0);
      if (gap > bestGap) continue;
      if (best === null || gap < bestGap || this.nearness[node] >= this.nearness[best]) {
        best = node;
        bestGap = gap;
      }
    }
    return best;
  }
}
