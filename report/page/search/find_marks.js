// Draws finds, and a localisation's estimate, over a map.

import { html, svg } from "ergoswarm/dom.js";
import { findName, placeText } from "ergoswarm/find_words.js";
import { metres } from "ergoswarm/format.js";

/** @import { Discoveries, Estimate, Find } from "../data.d.ts" */
/** @import { Plot } from "ergoswarm/chart.js" */

/** Its point is at the place, so that it hides nothing there. */
const PIN = "M0,0L-7,-12A9.5,9.5 0 1,1 7,-12Z";

/** @type {(find: Find, index: number, plot: Plot) => SVGElement} */
function pin(find, index, { x, y }) {
  const transform = `translate(${x(find.position[0])},${y(find.position[1])})`;
  return svg("g", { class: find.simulated ? "find simulated" : "find", transform }, [
    svg("path", { d: PIN }),
    svg("text", { y: -14 }, [`${index + 1}`]),
    svg("title", {}, [`${findName(find, index)}, by ${find.agent}, at ${placeText(find)}`]),
  ]);
}

/** @type {(estimate: Estimate, plot: Plot) => SVGElement} */
function errorRing(estimate, { x, y }) {
  const [east, north] = estimate.position;
  // A thin area's map is stretched.
  const [rx, ry] = [x(east + estimate.error_m) - x(east), y(north) - y(north + estimate.error_m)];
  const shapes = (/** @type {string} */ kind) => [
    svg("ellipse", { class: kind, rx, ry }),
    svg("path", { class: kind, d: "M-11,0H-3M3,0H11M0,-11V-3M0,3V11" }),
  ];
  return svg("g", { class: "estimate", transform: `translate(${x(east)},${y(north)})` }, [
    ...shapes("halo"),
    ...shapes("stroke"),
    svg("title", {}, [`Estimate: ${placeText(estimate)} ± ${metres(estimate.error_m)}`]),
  ]);
}

/** For a legend. @param {Discoveries} discoveries */
export function findKeys({ finds, estimate }) {
  /** @type {(kind: string, text: string) => HTMLElement} */
  const key = (kind, text) =>
    html("span", { class: "key" }, [
      svg("svg", { class: kind, viewBox: "-14 -28 28 28" }, [svg("path", { d: PIN })]),
      text,
    ]);
  return [
    ...(finds.some((find) => !find.simulated) ? [key("find", "find")] : []),
    ...(finds.some((find) => find.simulated) ? [key("find simulated", "simulated find")] : []),
    ...(estimate ? [html("span", {}, ["⊕ estimate and its error"])] : []),
  ];
}

export class FindMarks {
  element = svg("svg", { id: "find-marks" });
  /** @type {Plot | null} */
  #plot = null;
  /** @type {Discoveries} */
  #shown = { finds: [], estimate: null };

  /** @param {Plot} plot */
  resize(plot) {
    this.#plot = plot;
    this.element.setAttribute("viewBox", `0 0 ${plot.width} ${plot.height}`);
    this.show(this.#shown);
  }

  /** @param {Discoveries} discoveries */
  show(discoveries) {
    const [{ finds, estimate }, plot] = [(this.#shown = discoveries), this.#plot];
    if (!plot) return;
    this.element.replaceChildren(
      ...(estimate ? [errorRing(estimate, plot)] : []),
      ...finds.map((find, index) => pin(find, index, plot)),
    );
  }
}
