// An orthographic camera. Points on the canvas are measured from its middle, with y down.

/** @import { Data, Vector } from "./data.js" */

/**
 * Never changed in place, so that a change shows as another object.
 * @typedef {object} Camera
 * @property {Vector} centre
 * @property {[Vector, Vector, Vector]} axes Right, up and towards the viewer, in the layout.
 * @property {number} scale Points per layout unit.
 *
 * @typedef {{x: number, y: number, width: number, height: number}} Area With x and y at its middle.
 */

/** @type {Camera["axes"]} */
export const FRONT = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** @type {(one: Vector, oneFactor: number, other: Vector, otherFactor: number) => Vector} */
const sum = ([x, y, z], a, [u, v, w], b) => [a * x + b * u, a * y + b * v, a * z + b * w];

/** @type {(one: Vector, other: Vector) => number} */
const dot = ([x, y, z], [u, v, w]) => x * u + y * v + z * w;

/** @type {(data: Data, node: number) => Vector} */
const positionOf = ({ positions: all }, node) => [
  all[3 * node],
  all[3 * node + 1],
  all[3 * node + 2],
];

/** @type {(data: Data, scale: number) => number} */
export const limitedScale = ({ looks }, scale) =>
  Math.min(Math.max(scale, looks[0].scale), looks[looks.length - 1].scale);

/** @param {Camera} camera @param {Vector} position */
export function canvasFromLayout({ centre, axes, scale }, position) {
  const offset = sum(position, scale, centre, -scale);
  return [dot(offset, axes[0]), -dot(offset, axes[1])];
}

/** Moves the picture. @type {(camera: Camera, x: number, y: number) => Camera} */
export function panned(camera, x, y) {
  const shift = sum(camera.axes[0], -x, camera.axes[1], y);
  return { ...camera, centre: sum(camera.centre, 1, shift, 1 / camera.scale) };
}

/**
 * Keeps what is at x and y there.
 * @type {(camera: Camera, scale: number, x: number, y: number) => Camera}
 */
export function zoomed(camera, scale, x, y) {
  return panned({ ...panned(camera, -x, -y), scale }, x, y);
}

/**
 * As if the near side were dragged right and down, in radians.
 * @type {(camera: Camera, x: number, y: number) => Camera}
 */
export function orbited(camera, x, y) {
  /** @type {(one: Vector, other: Vector, angle: number) => Vector[]} */
  const turned = (one, other, angle) => [
    sum(one, Math.cos(angle), other, Math.sin(angle)),
    sum(one, -Math.sin(angle), other, Math.cos(angle)),
  ];
  const [right, halfway] = turned(camera.axes[0], camera.axes[2], x);
  const [up, towards] = turned(camera.axes[1], halfway, -y);
  return { ...camera, axes: [right, up, towards] };
}

/**
 * `share` of the way between cameras with the same axes.
 * @type {(from: Camera, to: Camera, share: number) => Camera}
 */
export function partway(from, to, share) {
  const scale = from.scale * (to.scale / from.scale) ** share;
  // The centre moves with the width of the view, so that the goal never swings out of sight.
  const widening = 1 / to.scale - 1 / from.scale;
  const way =
    Math.abs(widening * to.scale) < 1e-3 ? share : (1 / scale - 1 / from.scale) / widening;
  return { axes: to.axes, scale, centre: sum(from.centre, 1 - way, to.centre, way) };
}

/**
 * The range of the nodes along `axis`. A large graph leaves out a few far strays.
 * @param {Data} data @param {Vector} axis
 */
function rangeAlong({ positions, nodeCount, constants }, [x, y, z]) {
  const step = Math.ceil(nodeCount / 8192);
  const sample = new Float64Array(Math.ceil(nodeCount / step));
  let [lowest, highest] = [Infinity, -Infinity];
  for (let node = 0; node < nodeCount; node++) {
    const value =
      x * positions[3 * node] + y * positions[3 * node + 1] + z * positions[3 * node + 2];
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
    if (node % step === 0) sample[node / step] = value;
  }
  if (nodeCount <= constants.fewNodes) return nodeCount ? [lowest, highest] : [0, 0];
  sample.sort();
  const strays = Math.floor(sample.length / 200);
  const [low, high] = [sample[strays], sample[sample.length - 1 - strays]];
  return [Math.max(lowest, low - (high - low) / 4), Math.min(highest, high + (high - low) / 4)];
}

/**
 * Shows the whole graph in `area`.
 * @type {(data: Data, axes: Camera["axes"], area: Area) => Camera}
 */
export function fitted(data, axes, area) {
  const ranges = axes.map((axis) => rangeAlong(data, axis));
  const [x, y, z] = ranges.map(([low, high]) => (low + high) / 2);
  const largest = data.hasTrueRadii ? data.sizes.reduce((a, b) => Math.max(a, b), 0) : 0;
  const [width, height] = ranges.map(([low, high]) => high - low + 2 * largest);
  // A few large discs and their labels need more margin than many small ones.
  const filled = 0.95 - 0.6 / Math.max(Math.sqrt(data.nodeCount), 2);
  const scale = filled * Math.min(area.width / width, area.height / height);
  const centre = sum(sum(axes[0], x, axes[1], y), 1, axes[2], z);
  const usable = limitedScale(data, Number.isFinite(scale) ? scale : 100 / data.density.spacing);
  return panned({ axes, centre, scale: usable }, area.x, area.y);
}

/**
 * Puts `node` in the middle of `area`.
 * @type {(data: Data, camera: Camera, node: number, area: Area) => Camera}
 */
export function centredOn(data, camera, node, area) {
  return panned({ ...camera, centre: positionOf(data, node) }, area.x, area.y);
}

/**
 * A scale at which `node` stands clear, with most of its neighbours in `area`.
 * @type {(data: Data, node: number, area: Area) => number}
 */
export function scaleAround(data, node, area) {
  const CLEAR_SPACING = 30;
  const here = positionOf(data, node);
  const distance = (/** @type {number} */ other) =>
    Math.hypot(...sum(positionOf(data, other), 1, here, -1));
  const distances = Float64Array.from(data.neighbours(node), distance).sort();
  const reach = distances[Math.floor(0.7 * (distances.length - 1))] ?? 0;
  const scale = (0.4 * Math.min(area.width, area.height)) / reach;
  return limitedScale(data, Math.min(scale, CLEAR_SPACING / data.density.spacing));
}
