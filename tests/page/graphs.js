// Graphs with a saved camera, so that the tests know where each node is drawn.

import { SIZE } from "./support.js";

function saved(
  nodes,
  links,
  scale,
  { directed = false, rotation = [0, 0, 0, 1], settings = {} } = {},
) {
  const camera = { center: [0, 0, 0], rotation, scale, canvas: [SIZE.width, SIZE.height] };
  return { directed, multigraph: true, nodes, links, springloom: { version: 1, settings, camera } };
}

/** Directed, with a loop, parallel edges and a node on its own. */
export function trees(names = {}) {
  const nodes = [
    { id: "t1", label: "Ash", kind: "broadleaf", height: 35, x: -2, y: 1 },
    { id: "t2", label: "Elm", kind: "broadleaf", height: 30, x: 0, y: 0 },
    { id: "t3", label: "Yew", kind: "conifer", height: 20, x: -1, y: -1.5 },
    { id: "t4", label: "Épicéa", kind: "conifer", height: 50, x: 0.5, y: 1.5 },
    { id: "t5", label: "Fan palm", kind: "palm", height: 9, x: 0.8, y: -1 },
  ].map((node) => ({ ...node, ...names[node.id] }));
  const link = (source, target, line) => ({
    source: nodes[source].id,
    target: nodes[target].id,
    line,
  });
  const links = [
    link(0, 1, "a"),
    link(0, 1, "b"),
    link(1, 0, "c"),
    link(1, 2, "a"),
    link(3, 0, "b"),
    link(2, 2, "c"),
  ];
  return saved(nodes, links, 100, { directed: true });
}

/** Where the nodes of `trees` are on a canvas of `SIZE`. */
export const AT = {
  Ash: [200, 200],
  Elm: [400, 300],
  Yew: [300, 450],
  Épicéa: [450, 150],
  Palm: [480, 400],
};

/** A slightly warped square lattice, or with `layers` a block seen at an angle. */
export function lattice(side, layers = 1) {
  const [nodes, links] = [[], []];
  for (let id = 0; id < side * side * layers; id++) {
    const [column, row, layer] = [
      id % side,
      Math.floor(id / side) % side,
      Math.floor(id / side ** 2),
    ];
    const [x, y] = [
      column - side / 2 + 0.3 * Math.sin(row),
      row - side / 2 + 0.3 * Math.sin(column),
    ];
    nodes.push({
      id,
      label: `Plot ${id}`,
      band: `${row % 3}`,
      x,
      y,
      ...(layers > 1 && { z: layer - layers / 2 }),
    });
    const steps = [column && 1, row && side, layer && side ** 2].filter(Boolean);
    links.push(...steps.map((step) => ({ source: id - step, target: id })));
  }
  if (layers === 1) return saved(nodes, links, 440 / side);
  return saved(nodes, links, 280 / side, {
    rotation: [0.2, 0.4, 0.4, 0.8],
    settings: { dimensions: 3 },
  });
}

export const withoutCamera = (graph) => ({
  ...graph,
  springloom: { ...graph.springloom, camera: null },
});
