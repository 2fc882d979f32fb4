// Line drawings on a grid of 24.

import { svg } from "ergoswarm/dom.js";

const RING = "M12,3a9,9 0 1,0 0.01,0Z";
const WAVE = "M3,18C6,4 10,6 12,12S18,20 21,6";

const PATHS = {
  move: "M12,3V21M3,12H21M9,6l3,-3l3,3M9,18l3,3l3,-3M6,9l-3,3l3,3M18,9l3,3l-3,3",
  attract: `${RING}M12,8v8M8,12h8`,
  repel: `${RING}M8,12h8`,
  erase: "M8,20L3,15L14,4l7,7L12,20ZM8,10l7,7M12,20h9",
  show: `${WAVE}M17,8l4,-2l1.5,4`,
  shun: "M3,18C5,8 8,7 10,9M13,14C15,18 18,18 20,14M15,3l6,6M21,3l-6,6",
  fence: "M8,3h8l5,5v8l-5,5H8l-5,-5V8ZM5.5,18.5l13,-13",
  undo: "M8,4L3,9l5,5M3,9H15a5.5,5.5 0 0,1 0,11H9",
  clear: "M4,7H20M9,7V4h6V7M6,7l1,13H17L18,7",
  pause: "M8,5V19M16,5V19",
  resume: "M7,4.5L19,12L7,19.5Z",
  recall: "M3,11.5L12,3.5l9,8M6,9.5V20H18V9.5",
  takeoff: "M12,16V4M7,9l5,-5l5,5M4,20H20",
  land: "M12,4V16M7,11l5,5l5,-5M4,20H20",
  stop: "M6,6H18V18H6Z",
  closer: "M12,5V19M5,12H19",
  farther: "M5,12H19",
  fit: "M4,9V4H9M15,4h5V9M20,15v5H15M9,20H4V15",
};

/** @param {keyof typeof PATHS} name */
export function icon(name) {
  return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, [
    svg("path", { d: PATHS[name] }),
  ]);
}
