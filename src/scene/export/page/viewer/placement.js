// Which nodes get labels, and where. A simpler counterpart of `scene/labels`.

/** @import { Theme } from "./data.js" */
/** @import { Box } from "./grid.js" */
/** @import { Projection } from "./projection.js" */
/** @import { Selected } from "./renderer.js" */
import { GRID_CELL, Grid, boxAround } from "./grid.js";

/**
 * @typedef {{x: number, y: number, box: Box, slot: number, isDimmed: boolean}} Placed
 *   With x and y at its middle.
 */

/** The directions in which a label may stand, the best first. */
const SLOTS = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];
/** With many nodes in view, only the most important one in each cell of this size is a candidate. */
const [CELL_WIDTH, CELL_HEIGHT] = [48, 24];
/** How much larger a node must be to displace a label that is already shown. */
const SHOWN_BONUS = 1.2;
/** The most important labels may cover nodes, until they fill this share of the canvas. */
const COVERING_SHARE = 0.04;
/** What it costs to cover a cell of a node; a cell of an edge costs 1. */
const NODE_COST = 12;
/** The selected node's label is on a plate, with this margin above and below. */
const PLATE_PADDING = 2.5;

/**
 * The nodes of `pool` that are worth trying, the most important first.
 * @param {Projection} projection @param {Uint32Array} pool @param {Map<number, Placed>} earlier
 */
function shortlist({ data, x, y, width, height }, pool, earlier) {
  const { sizes, degree } = data;
  const isInView = (/** @type {number} */ node) =>
    x[node] >= 0 && x[node] < width && y[node] >= 0 && y[node] < height;
  const size = (/** @type {number} */ node) => sizes[node] * (earlier.has(node) ? SHOWN_BONUS : 1);
  /** @type {(one: number, other: number) => number} */
  const byImportance = (one, other) =>
    size(other) - size(one) || degree(other) - degree(one) || one - other;
  if (pool.length <= data.constants.fewNodes) return [...pool].filter(isInView).sort(byImportance);

  const columns = Math.ceil(width / CELL_WIDTH);
  const best = new Int32Array(columns * Math.ceil(height / CELL_HEIGHT)).fill(-1);
  for (let at = 0; at < pool.length; at++) {
    const node = pool[at];
    if (!data.isNamed[node] || !isInView(node)) continue;
    const cell = Math.floor(y[node] / CELL_HEIGHT) * columns + Math.floor(x[node] / CELL_WIDTH);
    if (best[cell] < 0 || sizes[node] > sizes[best[cell]]) best[cell] = node;
  }
  const nodes = [...new Set(best)].filter((node) => node >= 0).sort(byImportance);
  // Among many nodes, the labels of those far smaller than the largest ten do not help the reader.
  const smallest = nodes.length < 10 ? 0 : 0.27 * sizes[nodes[9]];
  return nodes.filter((node) => size(node) >= smallest);
}

/**
 * Maps `nodes`, and the edges among them.
 * @param {Projection} projection @param {Theme} theme @param {Uint32Array} nodes
 */
function obstacles(projection, { ends }, nodes) {
  const MAX_EDGES = 3000;
  const { x, y, radius, outside } = projection;
  const grid = new Grid(projection);
  const isListed = new Uint8Array(x.length);
  for (const node of nodes) isListed[node] = outside[node] ? 0 : 1;
  for (let at = 0, count = 0; at < ends.length && count < MAX_EDGES; at += 2) {
    const one = ends[at];
    const other = ends[at + 1];
    if (!isListed[one] || !isListed[other]) continue;
    count++;
    const steps = Math.ceil(Math.hypot(x[other] - x[one], y[other] - y[one]) / GRID_CELL);
    for (let step = 0; step < Math.min(steps, grid.columns + grid.rows); step++) {
      const column = Math.floor((x[one] + ((x[other] - x[one]) * step) / steps) / GRID_CELL);
      const row = Math.floor((y[one] + ((y[other] - y[one]) * step) / steps) / GRID_CELL);
      if (column >= 0 && column < grid.columns) grid.cells[row * grid.columns + column] = 1;
    }
  }
  for (const node of nodes) {
    grid.fill(boxAround(x[node], y[node], 0.7 * radius[node], 0.7 * radius[node]), NODE_COST);
  }
  return grid;
}

/**
 * Places as many labels as fit without overlap: the selected node's, its neighbours', then the rest.
 * @param {Projection} projection @param {Theme} theme @param {Selected | null} selected
 * @param {Box[]} reserved @param {Map<number, Placed>} earlier
 * @param {(node: number) => number} widthOf
 */
export function placeLabels(projection, theme, selected, reserved, earlier, widthOf) {
  const { data, x, y, radius, width, height, visible, look } = projection;
  const { fewNodes, textSize } = data.constants;
  /** @type {Map<number, Placed>} */
  const placed = new Map();
  const taken = new Grid(projection);
  for (const box of reserved) taken.fill(box, 1);
  const undimmed = selected?.nodes ?? visible;
  const ink = undimmed.length <= fewNodes ? obstacles(projection, theme, undimmed) : null;
  let coveringArea = COVERING_SHARE * width * height;

  /**
   * @param {number} node @param {number} spacing The least distance to other labels.
   * @param {boolean} isDimmed
   */
  const place = (node, spacing, isDimmed) => {
    if (!widthOf(node) || placed.has(node)) return;
    const padding = node === selected?.node ? PLATE_PADDING : 0;
    const halfWidth = widthOf(node) / 2 + 2 * padding;
    const halfHeight = 0.6 * textSize + padding;
    coveringArea -= 4 * halfWidth * halfHeight;
    const gap = Math.max(radius[node], 1.7 * look.edgeWidth) + 3 + padding;
    let [best, bestCost] = [/** @type {Placed | null} */ (null), Infinity];
    for (const [slot, [across, down]] of SLOTS.entries()) {
      const reach = across && down ? 0.75 * gap : gap;
      const middleX = x[node] + across * (reach + halfWidth);
      const middleY = y[node] + down * (reach + halfHeight);
      const box = boxAround(middleX, middleY, halfWidth, halfHeight);
      if (box.left < 2 || box.top < 2 || box.right > width - 2 || box.bottom > height - 2) continue;
      const wasHere = earlier.get(node)?.slot === slot;
      const room = wasHere ? 0.8 * spacing : spacing;
      if (taken.total(boxAround(middleX, middleY, halfWidth + room, halfHeight + 0.7 * room - 3)))
        continue;
      const hidden = ink?.total(boxAround(middleX, middleY, halfWidth - 1, halfHeight - 3)) ?? 0;
      if (hidden > (wasHere ? 5 : 3) * NODE_COST && (coveringArea < 0 || isDimmed)) continue;
      const cost = hidden + slot / 2 - (wasHere ? NODE_COST : 0);
      if (cost < bestCost)
        [best, bestCost] = [{ x: middleX, y: middleY, box, slot, isDimmed }, cost];
    }
    if (!best) return;
    placed.set(node, best);
    taken.fill(best.box, 1);
  };

  const [TIGHT, LOOSE] = [6, 34];
  if (selected) {
    const { node: chosen } = selected;
    if (!projection.outside[chosen]) place(chosen, 0, false);
    taken.fill(boxAround(x[chosen], y[chosen], 0.7 * radius[chosen], 0.7 * radius[chosen]), 1);
    for (const node of shortlist(projection, selected.nodes, earlier)) place(node, TIGHT, false);
  }
  const crowding = Math.sqrt(
    Math.min(Math.log(Math.max(visible.length / fewNodes, 1)) / Math.log(6), 1),
  );
  const spacing = selected ? LOOSE : TIGHT + crowding * (LOOSE - TIGHT);
  for (const node of shortlist(projection, visible, earlier))
    place(node, spacing, selected !== null);
  return placed;
}
