// Draws the simulated world's hidden targets over a replay's map, and the way that each has drifted.

import { lineThrough } from "ergoswarm/chart.js";
import { html, svg } from "ergoswarm/dom.js";
import { localText } from "ergoswarm/find_words.js";

/** @import { SearchReplay } from "../data.d.ts" */
/** @import { Plot } from "ergoswarm/chart.js" */

const STAR = "M0,-9L2.6,-3.3L8.6,-2.8L4,1.4L5.3,7.3L0,4.2L-5.3,7.3L-4,1.4L-8.6,-2.8L-2.6,-3.3Z";

/**
 * The way so far. It ends where the target is.
 * @param {number[][]} path
 * @param {number} steps
 */
function wayAfter(path, steps) {
  const last = Math.floor(steps);
  if (last >= path.length - 1) return path;
  const now = path[last].map((from, axis) => from + (steps - last) * (path[last + 1][axis] - from));
  return [...path.slice(0, last + 1), now];
}

export class HiddenMarks {
  element = svg("svg", { id: "hidden-marks" });
  /** @type {Plot | null} */
  #plot = null;
  #timeS = 0;

  /** @param {SearchReplay} search */
  constructor(search) {
    this.search = search;
    const drift = search.hidden_paths.some((path) => path.length > 1) ? " and its drift" : "";
    /** For the legend. */
    this.key =
      search.hidden_paths.length > 0 ? html("span", {}, [`★ hidden target${drift}`]) : null;
  }

  /** @param {Plot} plot */
  resize(plot) {
    this.#plot = plot;
    this.element.setAttribute("viewBox", `0 0 ${plot.width} ${plot.height}`);
    this.show(this.#timeS);
  }

  /** @param {number} timeS */
  show(timeS) {
    this.#timeS = timeS;
    const [{ hidden_paths, hidden_step_s }, plot] = [this.search, this.#plot];
    if (!plot) return;
    const marks = hidden_paths.flatMap((path) => {
      const way = wayAfter(path, timeS / hidden_step_s).map(([x, y]) => [plot.x(x), plot.y(y)]);
      const transform = `translate(${way[way.length - 1].join(",")})`;
      return [
        svg("path", { class: "drift", d: lineThrough(way) }),
        svg("path", { class: "hidden-target", d: STAR, transform }, [
          svg("title", {}, [`Hidden target, from ${localText(path[0])}`]),
        ]),
      ];
    });
    this.element.replaceChildren(...marks);
  }
}
