// Finding and making elements. Text is only ever set as text, never parsed as markup.

import { channels } from "./data.js";

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {Element} target @param {Record<string, string | number | boolean>} attributes */
export function setAttributes(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}

/** @param {number} colour */
export function cssColour(colour) {
  return `rgb(${channels(colour).join(" ")})`;
}

/** @param {string} tag @param {number} colour @param {string} text */
export function swatchRow(tag, colour, text, swatchClass = "swatch") {
  const swatch = element("span", swatchClass);
  swatch.style.background = cssColour(colour);
  return element(tag, "row", swatch, element("bdi", "", text));
}

/** @param {number} count @param {string} noun */
export function counted(count, noun, plural = `${noun}s`) {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}

let messageTimer = 0;

/** Shows a message over the graph, or hides it if `text` is empty. @param {string} text */
export function tell(text, milliseconds = 0) {
  clearTimeout(messageTimer);
  byId("message").textContent = text;
  byId("message").hidden = !text;
  if (milliseconds) messageTimer = window.setTimeout(() => tell(""), milliseconds);
}
