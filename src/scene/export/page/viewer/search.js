// The search field and its list of matches.

/** @import { Data } from "./data.js" */
import { byId, counted, element, setAttributes } from "./dom.js";

const MAX_LISTED = 10;

/** Ignores case and accents. @param {string} text */
const folded = (text) =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

/**
 * Whole matches come first, then those at the start, then the rest; the best linked first in each.
 * @param {Data} data @param {string[]} keys Each node's texts, between line breaks.
 * @param {string} query
 */
function findNodes(data, keys, query) {
  const [whole, start] = [`\n${query}\n`, `\n${query}`];
  /** @type {{node: number, rank: number}[]} */
  const best = [];
  let count = 0;
  for (const [node, key] of keys.entries()) {
    if (!key.includes(query)) continue;
    count++;
    const rank = +key.includes(whole) + +key.includes(start) - 1 / (2 + data.degree(node));
    if (best.length === MAX_LISTED && rank <= best[MAX_LISTED - 1].rank) continue;
    best.push({ node, rank });
    best.sort((one, other) => other.rank - one.rank).splice(MAX_LISTED);
  }
  return { nodes: best.map(({ node }) => node), count };
}

/**
 * @param {Data} data @param {(tag: string, node: number) => HTMLElement} nodeRow
 * @param {(node: number) => void} visit
 */
export function setUpSearch(data, nodeRow, visit) {
  const field = /** @type {HTMLInputElement} */ (byId("query"));
  field.placeholder = `Search ${counted(data.nodeCount, "node")}`;
  /** Made on first use. @type {string[] | undefined} */
  let keys;
  /** @type {number[]} */
  let matches = [];
  let active = 0;

  /** @param {boolean} isOpen */
  const setOpen = (isOpen) => {
    byId("found").hidden = !isOpen;
    setAttributes(field, { "aria-expanded": isOpen });
  };
  /** @param {number} index */
  const activate = (index) => {
    active = index;
    const options = [...byId("matches").children];
    options.forEach((option, at) => setAttributes(option, { "aria-selected": at === index }));
    setAttributes(field, { "aria-activedescendant": options[index]?.id ?? "" });
  };
  /** @param {number} node */
  const choose = (node) => {
    byId("stage").focus({ preventScroll: true });
    visit(node);
  };
  const update = () => {
    const query = folded(field.value.trim());
    setOpen(query !== "");
    matches = [];
    if (!query) return;
    keys ??= data.ids.map((id, node) =>
      folded(`\n${id}\n${data.name(node)}\n${data.labels[node] ?? ""}\n`),
    );
    const { nodes, count } = findNodes(data, keys, query);
    matches = nodes;
    const options = nodes.map((node, index) => {
      const option = nodeRow("li", node);
      if (folded(option.textContent) !== folded(data.ids[node]))
        option.append(element("bdi", "weak", data.ids[node]));
      setAttributes(option, { role: "option", id: `match-${index}` });
      option.addEventListener("click", () => choose(node));
      return option;
    });
    byId("matches").replaceChildren(...options);
    byId("match-count").textContent = count ? counted(count, "match", "matches") : "No match";
    activate(0);
  };

  field.addEventListener("input", update);
  field.addEventListener("focus", update);
  field.addEventListener("blur", () => setOpen(false));
  // Keeps the focus in the field, or the list would close before the click.
  byId("found").addEventListener("mousedown", (event) => event.preventDefault());
  field.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    event.stopPropagation();
    if (event.key === "Escape") byId("stage").focus({ preventScroll: true });
    if (!matches.length) return;
    if (event.key === "Enter") choose(matches[active]);
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      activate((active + (event.key === "ArrowDown" ? 1 : matches.length - 1)) % matches.length);
      byId("matches").children[active].scrollIntoView({ block: "nearest" });
    }
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/") return;
    event.preventDefault();
    field.focus();
    field.select();
  });
}
