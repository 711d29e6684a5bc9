// The quads of nodes and edges, by the rules of `scene/marks.rs`.

/** @import { Theme } from "./data.js" */
/** @import { Projection } from "./projection.js" */
/** @import { Quads } from "./quads.js" */

/** @type {(colour: number, opacity: number) => number} */
const withOpacity = (colour, opacity) => (colour & 0xffffff) | (Math.round(255 * opacity) << 24);

export class Marks {
  /** A draft draws fewer marks, and makes up for it with these factors. */
  nodeGain = 1;
  edgeGain = 1;

  /**
   * @param {Quads} quads @param {Projection} projection @param {Theme} theme
   * @param {number} ratio Pixels per point.
   * @param {number | null} highlightOpacity That of the edges, if these are the selection's marks.
   */
  constructor(quads, projection, theme, ratio, highlightOpacity) {
    this.quads = quads;
    this.projection = projection;
    this.theme = theme;
    this.ratio = ratio;
    this.highlightOpacity = highlightOpacity;
    this.constants = projection.data.constants;
    const widening = highlightOpacity === null ? 1 : this.constants.highlightedEdgeWidth;
    this.edgeWidth = projection.look.edgeWidth * widening;
    this.fadeLength = projection.data.density.fadeLength * projection.look.scale;
  }

  /** @param {number} node */
  disc(node) {
    const { projection, ratio, constants } = this;
    const isHighlighted = this.highlightOpacity !== null;
    const trueRadius = projection.radius[node] * ratio * this.nodeGain;
    // A smaller disc would flicker as it crosses pixels, so it is drawn larger and fainter.
    const radius = Math.max(trueRadius, constants.minRadius * (isHighlighted ? 2 : 1));
    const opacity = isHighlighted
      ? 1
      : Math.max(0.4, Math.min(trueRadius / constants.minRadius, 1));
    const strength = isHighlighted ? 1 : projection.strength(node);
    const colour = withOpacity(this.theme.nodeColours[node], opacity);
    const x = projection.x[node] * ratio;
    const y = projection.y[node] * ratio;
    this.quads.addSquare(x, y, radius + 0.5, radius, strength, colour);
  }

  /** @param {number} edge */
  band(edge) {
    const { projection, ratio, theme } = this;
    const { x, y } = projection;
    const first = theme.ends[2 * edge];
    const second = theme.ends[2 * edge + 1];
    const span = Math.sqrt((x[second] - x[first]) ** 2 + (y[second] - y[first]) ** 2) || 1e-6;
    const leftX = (y[second] - y[first]) / span;
    const leftY = (x[first] - x[second]) / span;
    const aside = this.laneOffset(edge);
    const reach = 0.5 * this.edgeWidth * ratio + 0.5;
    const intensity = this.shortness(span) * projection.look.edgeOpacity * this.edgeGain;
    for (let end = 0; end < 2; end++) {
      const node = end ? second : first;
      const strength = this.highlightOpacity ?? intensity * projection.strength(node);
      const endX = (x[node] + leftX * aside) * ratio;
      const endY = (y[node] + leftY * aside) * ratio;
      this.quads.addEnd(
        endX,
        endY,
        leftX,
        leftY,
        0,
        reach,
        reach,
        strength,
        this.colourAt(edge, node),
      );
    }
  }

  /** @param {number} slot An index into `ends`. */
  arrowhead(slot) {
    const { projection, ratio, quads } = this;
    const { x, y, radius, look } = projection;
    const [edge, node, other] = [slot >> 1, this.theme.ends[slot], this.theme.ends[slot ^ 1]];
    const span = Math.hypot(x[other] - x[node], y[other] - y[node]);
    if (span <= radius[node] + radius[other] + 1.5 * look.arrowheadLength) return;
    const [backX, backY] = [(x[other] - x[node]) / span, (y[other] - y[node]) / span];
    const aside = this.laneOffset(edge) * (slot & 1 ? -1 : 1);
    const setback = Math.sqrt(Math.max(radius[node] ** 2 - aside ** 2, 0));
    const tipX = (x[node] + backY * aside + backX * setback) * ratio;
    const tipY = (y[node] - backX * aside + backY * setback) * ratio;
    const length = look.arrowheadLength * ratio;
    const reach = this.constants.arrowheadSpread * length + 1;
    const faded = look.detailOpacity * Math.sqrt(this.shortness(span) * projection.strength(node));
    const opacity = this.highlightOpacity === null ? faded : 1;
    const colour = this.colourAt(edge, node);
    for (const back of [-1.5, length + 0.5]) {
      const [endX, endY] = [tipX + backX * back, tipY + backY * back];
      quads.addEnd(endX, endY, backY, -backX, back, reach, length, opacity, colour);
    }
  }

  /** @param {number} index Of a pair of a node and a colour in `loops`. */
  loop(index) {
    const { projection, ratio, constants, theme } = this;
    const { edgeWidth, detailOpacity } = projection.look;
    const node = theme.loops[2 * index];
    const radius = constants.loopShare * projection.radius[node] + 2 * edgeWidth;
    const x = projection.x[node] * ratio;
    const y = (projection.y[node] - projection.radius[node] - constants.loopLift * radius) * ratio;
    const opacity = detailOpacity * projection.strength(node);
    const colour = withOpacity(theme.loops[2 * index + 1] || theme.nodeColours[node], opacity);
    const halfWidth = 0.5 * edgeWidth * ratio;
    this.quads.addSquare(x, y, radius * ratio + halfWidth + 0.5, radius * ratio, halfWidth, colour);
  }

  /** Long edges are fainter. @param {number} span */
  shortness(span) {
    return Math.max(1 / (1 + (span / this.fadeLength) ** 2), this.constants.minEdgeStrength);
  }

  /** How far a stroke lies to the left of its nodes. @param {number} edge */
  laneOffset(edge) {
    return 0.5 * this.constants.lanePitch * this.edgeWidth * (this.theme.edgeShapes[edge] >> 16);
  }

  /** @param {number} edge @param {number} node */
  colourAt(edge, node) {
    return this.theme.edgeColours[edge] || this.theme.nodeColours[node];
  }
}

/**
 * The edges, arrowheads and loops in view: all of them, or those at one node.
 * @param {Projection} projection @param {Theme} theme @param {number | null} only
 */
export function edgesInView(
  { x, y, outside, look, width, height },
  { ends, edgeShapes, loops },
  only,
) {
  const edges = new Uint32Array(ends.length / 2);
  const hasHeads = look.arrowheadLength > 0 && look.detailOpacity > 0;
  const heads = [];
  let count = 0;
  let totalLength = 0;
  for (let edge = 0; edge < edges.length; edge++) {
    const first = ends[2 * edge];
    const second = ends[2 * edge + 1];
    if (outside[first] & outside[second]) continue;
    if (only !== null && first !== only && second !== only) continue;
    edges[count++] = edge;
    totalLength += Math.min(Math.abs(x[first] - x[second]), width);
    totalLength += Math.min(Math.abs(y[first] - y[second]), height);
    if (hasHeads && edgeShapes[edge] & 1 && !outside[first]) heads.push(2 * edge);
    if (hasHeads && edgeShapes[edge] & 2 && !outside[second]) heads.push(2 * edge + 1);
  }
  const looped = [];
  for (let index = 0; look.detailOpacity > 0 && 2 * index < loops.length; index++) {
    const node = loops[2 * index];
    if (!outside[node] && (only === null || node === only)) looped.push(index);
  }
  return {
    edges: edges.subarray(0, count),
    meanLength: totalLength / (count || 1),
    heads,
    loops: looped,
  };
}
