// What lies over the canvas: labels, rings and the tooltip.

/** @import { Box } from "./grid.js" */
/** @import { Placed } from "./placement.js" */
/** @import { Projection } from "./projection.js" */
/** @import { View } from "./renderer.js" */
import { byId, setAttributes } from "./dom.js";
import { placeLabels } from "./placement.js";

const SVG = "http://www.w3.org/2000/svg";

export class Overlay {
  /** @type {Map<number, Placed>} */
  placed = new Map();
  /** @type {Map<number, SVGTextElement>} */
  texts = new Map();
  /** @type {Map<number, number>} */
  widths = new Map();
  ruler = /** @type {CanvasRenderingContext2D} */ (
    document.createElement("canvas").getContext("2d")
  );

  /** @param {Projection} projection */
  constructor(projection) {
    this.projection = projection;
    const { textSize, haloWidth, haloOpacity } = projection.data.constants;
    this.ruler.font = `${textSize}px system-ui, sans-serif`;
    Object.assign(byId("labels").style, {
      font: this.ruler.font,
      strokeWidth: haloWidth * textSize,
      strokeOpacity: haloOpacity,
    });
  }

  /** @param {number} node */
  widthOf(node) {
    const width =
      this.widths.get(node) ?? this.ruler.measureText(this.projection.data.label(node)).width;
    this.widths.set(node, width);
    return width;
  }

  /** @param {View} view @param {Box[]} reserved */
  showLabels({ theme, selected }, reserved) {
    const { projection, texts } = this;
    const { data } = projection;
    if (!data.hasLabels) return;
    this.placed = placeLabels(projection, theme, selected, reserved, this.placed, (node) =>
      this.widthOf(node),
    );
    for (const [node, text] of texts) {
      if (this.placed.has(node)) continue;
      text.remove();
      texts.delete(node);
    }
    for (const [node, { x, y, isDimmed }] of this.placed) {
      let text = texts.get(node);
      if (!text) {
        text = byId("labels").appendChild(document.createElementNS(SVG, "text"));
        text.textContent = data.label(node);
        texts.set(node, text);
      }
      const undimmed = selected ? 1 : Math.sqrt(projection.strength(node));
      const opacity = isDimmed ? data.constants.dimmedLabelOpacity : undimmed;
      setAttributes(text, { x: Math.round(x), y: Math.round(y), "fill-opacity": opacity });
    }
  }

  /**
   * Rings, the selected label's plate and the tooltip.
   * @param {number | null} selected @param {number | null} hovered
   */
  showHighlights(selected, hovered) {
    const { x, y, radius, outside, width, data } = this.projection;
    const nodes = [selected, hovered]
      .filter((node) => node !== null)
      .filter((node) => !outside[node]);
    const rings = nodes.map((node) => {
      const ring = document.createElementNS(SVG, "circle");
      setAttributes(ring, { cx: x[node], cy: y[node], r: Math.max(radius[node], 2) + 2.25 });
      return ring;
    });
    byId("rings").replaceChildren(...rings);
    const box = selected === null ? undefined : this.placed.get(selected)?.box;
    if (box) {
      const plate = byId("rings").appendChild(document.createElementNS(SVG, "rect"));
      const [plateWidth, height] = [box.right - box.left, box.bottom - box.top];
      setAttributes(plate, { x: box.left, y: box.top, width: plateWidth, height, rx: 4 });
    }

    const tooltip = byId("tooltip");
    tooltip.hidden = hovered === null || outside[hovered] > 0;
    if (hovered === null) return;
    tooltip.textContent = data.label(hovered) || data.ids[hovered];
    const gap = Math.min(radius[hovered], 60) + 8;
    const above = y[hovered] - gap - tooltip.offsetHeight;
    const left = Math.min(x[hovered] - tooltip.offsetWidth / 2, width - tooltip.offsetWidth - 2);
    tooltip.style.left = `${Math.max(left, 2)}px`;
    tooltip.style.top = `${above < 0 ? y[hovered] + gap : above}px`;
  }
}
