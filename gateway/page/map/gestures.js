// Fingers, the mouse and the keyboard on the map. One finger draws; two move the map.

import { clamp } from "ergoswarm/view.js";

/** @import { Pen } from "ergoswarm/pen.js" */
/** @import { View } from "ergoswarm/view.js" */
/** @import { Spot } from "../documents.d.ts" */

/**
 * @typedef {object} Hands
 * @property {View} view
 * @property {Pen} pen
 * @property {(pixel: Spot) => void} onTap
 * @property {(pixel: Spot | null) => void} onPoint Where a mouse or the keyboard points.
 */

const MOST_TAP_PIXELS = 10;
const KEY_PIXELS = 16;

/** @type {Record<string, Spot>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(a: Spot, b: Spot) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(a: Spot, b: Spot) => Spot} */
const midpoint = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

/**
 * @param {HTMLElement} surface
 * @param {Hands} hands
 */
export function followPointers(surface, { view, pen, onTap, onPoint }) {
  /** @type {Map<number, Spot>} */
  const down = new Map();
  let travelled = 0;
  /** @type {(event: MouseEvent) => Spot} */
  const pixelOf = ({ clientX, clientY }) => {
    const { left, top } = surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    pen.cancel();
    travelled = down.size > 0 ? Infinity : 0;
    down.set(event.pointerId, pixelOf(event));
    if (down.size === 1 && event.button === 0 && pen.canDraw) pen.begin(pixelOf(event));
  });
  surface.addEventListener("pointermove", (event) => {
    const [from, to] = [down.get(event.pointerId), pixelOf(event)];
    if (event.pointerType !== "touch") onPoint(to);
    if (!from) return;
    down.set(event.pointerId, to);
    travelled += distance(from, to);
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (pen.isDown) pen.extend(to);
    else if (!other) view.move(from, to);
    else
      view.move(
        midpoint(from, other),
        midpoint(to, other),
        distance(to, other) / (distance(from, other) || 1),
      );
  });
  surface.addEventListener("pointerup", (event) => {
    if (!down.delete(event.pointerId)) return;
    if (pen.isDown) pen.finish();
    else if (travelled < MOST_TAP_PIXELS && event.button === 0) onTap(pixelOf(event));
  });
  surface.addEventListener("pointercancel", (event) => {
    down.delete(event.pointerId);
    pen.cancel();
  });
  surface.addEventListener("pointerleave", () => onPoint(null));
  // Otherwise Chromium takes a quick stroke for a fling, and swallows the next tap to stop it.
  surface.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  surface.addEventListener("contextmenu", (event) => event.preventDefault());
  surface.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      view.move(pixelOf(event), pixelOf(event), Math.exp(-clamp(pixels, -200, 200) / 400));
    },
    { passive: false },
  );
}

/**
 * @param {HTMLElement} surface
 * @param {Hands} hands
 */
export function followKeys(surface, { view, pen, onTap, onPoint }) {
  /** @type {Spot | null} */
  let cursor = null;
  /** @type {Record<string, (at: Spot) => void>} */
  const actions = {
    Enter: (at) => (pen.isDown ? pen.finish() : pen.canDraw ? pen.begin(at) : onTap(at)),
    Escape: () => pen.cancel(),
    "+": () => view.zoom(1.4),
    "=": () => view.zoom(1.4),
    "-": () => view.zoom(1 / 1.4),
    0: () => view.fit(),
  };
  surface.addEventListener("keydown", (event) => {
    const [arrow, action] = [ARROWS[event.key], actions[event.key === " " ? "Enter" : event.key]];
    if ((!arrow && !action) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    cursor ??= [view.width / 2, view.height / 2];
    if (arrow) {
      /** @type {Spot} */
      const next = [cursor[0] + KEY_PIXELS * arrow[0], cursor[1] + KEY_PIXELS * arrow[1]];
      if (event.shiftKey) view.move(next, cursor);
      else cursor = [clamp(next[0], 0, view.width), clamp(next[1], 0, view.height)];
      pen.extend(cursor);
    } else if (!event.repeat) {
      action(cursor);
    }
    onPoint(cursor);
  });
  surface.addEventListener("blur", () => {
    pen.cancel();
    onPoint(null);
  });
}
