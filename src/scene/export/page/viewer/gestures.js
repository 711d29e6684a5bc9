// Turns mouse, touch and keyboard events into requests. Points are from the top left corner.

import { byId, tell } from "./dom.js";

/**
 * @typedef {object} Controls
 * @property {(x: number, y: number) => void} pan
 * @property {(x: number, y: number) => void} drag Orbits in 3D, and pans in the plane.
 * @property {(factor: number, x?: number, y?: number) => void} zoom
 * @property {() => void} fit
 * @property {(point: {x: number, y: number} | null) => void} hover
 * @property {(x: number, y: number, isTouch: boolean) => void} click
 */

const KEY_STEP = 60;
export const ZOOM_STEP = 1.6;

/** @param {Controls} controls */
export function listen(controls) {
  const stage = byId("stage");
  listenToPointers(stage, controls);
  listenToWheel(stage, controls);
  stage.addEventListener("keydown", (event) => {
    const move = event.shiftKey ? controls.pan : controls.drag;
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => move(KEY_STEP, 0),
      ArrowRight: () => move(-KEY_STEP, 0),
      ArrowUp: () => move(0, KEY_STEP),
      ArrowDown: () => move(0, -KEY_STEP),
      "+": () => controls.zoom(ZOOM_STEP),
      "=": () => controls.zoom(ZOOM_STEP),
      "-": () => controls.zoom(1 / ZOOM_STEP),
      f: controls.fit,
      F: controls.fit,
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  if (window.parent === window) stage.focus();
}

/** @param {HTMLElement} stage @param {Controls} controls */
function listenToPointers(stage, controls) {
  /** The pointers that are down. @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  let isClick = false;

  stage.addEventListener("pointerdown", (event) => {
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    isClick = pointers.size === 1 && event.button === 0;
  });
  stage.addEventListener("pointermove", (event) => {
    const now = { x: event.clientX, y: event.clientY };
    const before = pointers.get(event.pointerId);
    if (!before) return controls.hover(now);
    const [x, y] = [now.x - before.x, now.y - before.y];
    if (isClick && Math.hypot(x, y) < (event.pointerType === "mouse" ? 4 : 10)) return;
    isClick = false;
    controls.hover(null);
    pointers.set(event.pointerId, now);
    const other = [...pointers.values()].find((point) => point !== now);
    if (other) {
      const [from, to] = [before, now].map((point) =>
        Math.hypot(point.x - other.x, point.y - other.y),
      );
      controls.pan(x / 2, y / 2);
      if (from && to) controls.zoom(to / from, (now.x + other.x) / 2, (now.y + other.y) / 2);
    } else if (event.shiftKey || event.buttons > 1) controls.pan(x, y);
    else controls.drag(x, y);
  });
  stage.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && isClick) {
      controls.click(event.clientX, event.clientY, event.pointerType !== "mouse");
    }
  });
  stage.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  stage.addEventListener("pointerleave", () => controls.hover(null));
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
  // The card may open under a tap, and must not get the click that follows it.
  stage.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
}

/**
 * In a frame, the wheel and a vertical swipe scroll the outer page until the graph is clicked.
 * @param {HTMLElement} stage @param {Controls} controls
 */
function listenToWheel(stage, controls) {
  if (window.parent !== window) {
    const release = () => stage.classList.add("passive");
    release();
    stage.addEventListener("pointerup", () => {
      stage.classList.remove("passive");
      stage.focus({ preventScroll: true });
    });
    document.documentElement.addEventListener("pointerleave", (event) => {
      if (event.pointerType === "mouse") release();
    });
    window.addEventListener("blur", release);
  }
  /** @param {WheelEvent} event */
  const onWheel = (event) => {
    if (stage.classList.contains("passive") && !event.ctrlKey && !event.metaKey) {
      return tell("To zoom, click the graph first or hold Ctrl.", 1200);
    }
    event.preventDefault();
    const points = event.deltaY * [1, 30, 300][event.deltaMode];
    // A pinch on a touchpad comes as small steps with Ctrl.
    const rate = event.ctrlKey && Math.abs(points) < 30 ? 0.01 : 0.0025;
    controls.zoom(Math.exp(-rate * points), event.clientX, event.clientY);
  };
  stage.addEventListener("wheel", onWheel, { passive: false });
}
