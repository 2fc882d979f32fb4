// Finds as people read them.

import { fixed } from "ergoswarm/format.js";

/** @import { Find, Whereabouts } from "../data.d.ts" */

/** @type {(find: Find, index: number) => string} */
export const findName = ({ simulated }, index) =>
  `${simulated ? "Simulated find" : "Find"} ${index + 1}`;

/** @param {number[]} position */
export function localText([east, north]) {
  return `x\u00a0${fixed(east, 1)}\u00a0m, y\u00a0${fixed(north, 1)}\u00a0m`;
}

/** On the Earth, in the form that maps and receivers take. @param {Whereabouts} where */
export function placeText({ position, lat, lon }) {
  return lat === null || lon === null ? localText(position) : `${fixed(lat, 6)}, ${fixed(lon, 6)}`;
}
