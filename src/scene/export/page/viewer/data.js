// Unpacks what `content.rs` and `packing.rs` wrote.

/**
 * @typedef {[number, number, number]} Vector
 * @typedef {[number, number]} Span The offset in bytes and the length of an array of 32-bit words.
 * @typedef {"dark" | "light"} ThemeName
 *
 * @typedef {object} Legend
 * @property {string} title
 * @property {boolean} isOfEdges
 * @property {[string, number][]} swatches
 * @property {{colours: number[], ticks: string[]} | null} ramp
 * @property {string | null} note
 *
 * @typedef {{background: number, text: number, legends: Legend[]}} Palette
 * @typedef {"nodeColours" | "ends" | "edgeColours" | "edgeShapes" | "loops"} ThemeArray
 * @typedef {Palette & Record<ThemeArray, Uint32Array>} Theme Colours are 0xAABBGGRR.
 *
 * @typedef {Record<"arrowheadSpread" | "densestOpacity" | "depthFade" | "depthGrowth" | "dimmed" |
 *   "dimmedLabelOpacity" | "fewNodes" | "haloOpacity" | "haloWidth" | "highlightedEdgeWidth" |
 *   "lanePitch" | "loneEdgeBoost" | "loopLift" | "loopShare" | "minEdgeStrength" | "minRadius" |
 *   "textSize", number>} Constants
 *
 * @typedef {object} Look What `Picture` in Rust gives for one zoom. Lengths are in points.
 * @property {number} scale Points per layout unit.
 * @property {number} nodeRadius
 * @property {number} edgeWidth
 * @property {number} edgeOpacity
 * @property {number} arrowheadLength
 * @property {number} detailOpacity
 *
 * @typedef {object} Header
 * @property {string[]} ids
 * @property {(string | null)[]} labels Null where the label is the node's name.
 * @property {{name: string, values: string[]}[]} columns A missing value is empty.
 * @property {number | null} nameColumn
 * @property {Constants} constants
 * @property {Look[]} looks By rising scale.
 * @property {number[]} highlightOpacities For 2^(i/4) highlighted edges.
 * @property {{spacing: number, fadeLength: number, depth: number}} density
 * @property {boolean} hasEdgeColours
 * @property {boolean} hasTrueRadii
 * @property {boolean} hasLabels
 * @property {string[]} caption
 * @property {ThemeName | null} theme
 * @property {number | null} selected
 * @property {{centre: Vector, axes: [Vector, Vector, Vector], scale: number, size: number[]} |
 *   null} camera
 *
 * @typedef {Record<"positions" | "sizes" | "order" | "isNamed", Span> &
 *   {themes: Record<ThemeName, Palette & Record<ThemeArray, Span>>}} Spans
 * @typedef {Awaited<ReturnType<typeof unpack>>} Data
 */

/** @param {string} base64 */
async function inflate(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
  const inflated = stream.pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(inflated).arrayBuffer());
}

/** @param {string} base64 */
export async function unpack(base64) {
  const bytes = await inflate(base64);
  const headerEnd = bytes.indexOf(0);
  /** @type {Header & {arrays: Spans}} */
  const { arrays, ...header } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, headerEnd)));

  /** @param {Span} span */
  const words = ([offset, length]) => {
    const array = new Uint32Array(length);
    for (let plane = 0, at = headerEnd + 1 + offset; plane < 4; plane++) {
      for (let word = 0; word < length; word++) array[word] |= bytes[at++] << (8 * plane);
    }
    return array;
  };
  /** @type {(packed: Spans["themes"][ThemeName]) => Theme} */
  const theme = (packed) => ({
    ...packed,
    nodeColours: words(packed.nodeColours),
    ends: words(packed.ends),
    edgeColours: words(packed.edgeColours),
    edgeShapes: words(packed.edgeShapes),
    loops: words(packed.loops),
  });
  const themes = { dark: theme(arrays.themes.dark), light: theme(arrays.themes.light) };
  const names = header.nameColumn === null ? [] : header.columns[header.nameColumn].values;
  /** @param {number} node */
  const name = (node) => names[node] || header.ids[node];
  return {
    ...header,
    ...adjacency(header.ids.length, themes.dark.ends),
    themes,
    nodeCount: header.ids.length,
    positions: new Float32Array(words(arrays.positions).buffer),
    sizes: new Float32Array(words(arrays.sizes).buffer),
    order: words(arrays.order),
    isNamed: words(arrays.isNamed),
    name,
    /** @param {number} node */
    label: (node) => header.labels[node] ?? name(node),
  };
}

/** @param {number} nodeCount @param {Uint32Array} ends */
function adjacency(nodeCount, ends) {
  const starts = new Uint32Array(nodeCount + 1);
  for (let at = 0; at < ends.length; at++) starts[ends[at] + 1]++;
  for (let node = 0; node < nodeCount; node++) starts[node + 1] += starts[node];
  const next = starts.slice();
  const others = new Uint32Array(ends.length);
  for (let at = 0; at < ends.length; at++) others[next[ends[at]]++] = ends[at ^ 1];
  return {
    /** Counts parallel strokes separately. @param {number} node */
    degree: (node) => starts[node + 1] - starts[node],
    /** @param {number} node */
    neighbours: (node) => [...new Set(others.subarray(starts[node], starts[node + 1]))],
  };
}

/**
 * Interpolates between the two nearest rows of the table.
 * @param {Look[]} looks @param {number} scale @returns {Look}
 */
export function lookAt(looks, scale) {
  const index = looks.findIndex((look, row) => row > 0 && look.scale >= scale);
  const [below, above] = index < 0 ? looks.slice(-2) : looks.slice(index - 1);
  const share = (scale - below.scale) / (above.scale - below.scale);
  /** @param {keyof Look} key */
  const between = (key) => below[key] + share * (above[key] - below[key]);
  return {
    scale,
    nodeRadius: between("nodeRadius"),
    edgeWidth: between("edgeWidth"),
    edgeOpacity: between("edgeOpacity"),
    arrowheadLength: above.arrowheadLength,
    detailOpacity: between("detailOpacity"),
  };
}

/** Red, green and blue from 0 to 255. @param {number} colour */
export function channels(colour) {
  return [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255];
}
