// The legend, and the card of the selected node.

/** @import { Data, Legend } from "./data.js" */
import { byId, counted, cssColour, element, swatchRow } from "./dom.js";

const NEIGHBOURS_AT_ONCE = 100;

/** @param {Legend} legend */
function legendSection({ title, isOfEdges, swatches, ramp, note }) {
  const swatchClass = isOfEdges ? "swatch stroke" : "swatch";
  const rows = swatches.map(([name, colour]) => swatchRow("li", colour, name, swatchClass));
  const section = element("section", "", element("h3", "weak", title), element("ul", "", ...rows));
  if (ramp) {
    const bar = element("div", "ramp");
    bar.style.background = `linear-gradient(to right, ${ramp.colours.map(cssColour).join()})`;
    section.append(
      bar,
      element("div", "ticks", ...ramp.ticks.map((tick) => element("span", "", tick))),
    );
  }
  if (note) section.append(element("p", "weak", note));
  return section;
}

/** @param {Legend[]} legends @param {string[]} caption */
export function showLegend(legends, caption) {
  const sections = legends.map(legendSection);
  if (caption.length)
    sections.push(element("section", "", ...caption.map((line) => element("p", "", line))));
  byId("legend-parts").replaceChildren(...sections);
  byId("legend").hidden = !sections.length;
}

/**
 * @param {Data} data @param {number | null} node
 * @param {(tag: string, node: number) => HTMLElement} nodeRow
 * @param {(node: number) => void} visit @param {(node: number | null) => void} pointAt
 */
export function showCard(data, node, nodeRow, visit, pointAt) {
  const hadFocus = byId("card").contains(document.activeElement);
  byId("card").hidden = node === null;
  if (hadFocus) byId(node === null ? "stage" : "name").focus({ preventScroll: true });
  if (node === null) return;

  byId("name").textContent = data.name(node);
  const values = data.columns.map((column) => [column.name, column.values[node]]);
  const rows = [["id", data.ids[node]], ...values]
    .filter(([, value]) => value)
    .map(([name, value]) =>
      element("tr", "", element("th", "weak", name), element("td", "", element("bdi", "", value))),
    );
  byId("attributes").replaceChildren(...rows);

  const unlisted = data
    .neighbours(node)
    .sort((one, other) => data.degree(other) - data.degree(one) || one - other);
  byId("neighbour-count").textContent = counted(unlisted.length, "neighbour");
  const listMore = () => {
    for (const neighbour of unlisted.splice(0, NEIGHBOURS_AT_ONCE)) {
      const button = nodeRow("button", neighbour);
      button.addEventListener("click", () => visit(neighbour));
      button.addEventListener("pointerenter", () => pointAt(neighbour));
      button.addEventListener("pointerleave", () => pointAt(null));
      byId("neighbours").append(element("li", "", button));
    }
    byId("more").hidden = !unlisted.length;
  };
  byId("neighbours").replaceChildren();
  byId("more").onclick = listMore;
  listMore();
  byId("facts").scrollTop = 0;
}
