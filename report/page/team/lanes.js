// The marks of a timeline: a lane for each agent, under strips of figures about the whole team.

import { shorten } from "ergoswarm/chart.js";
import { svg } from "ergoswarm/dom.js";

/** @import { Plot } from "ergoswarm/chart.js" */

/**
 * @typedef {object} Place Where a row is drawn, and which columns of the run are in view.
 * @property {Plot} plot
 * @property {number} top
 * @property {number} columnS
 * @property {number} first
 * @property {number} end
 */

/**
 * @typedef {object} Row
 * @property {string} id
 * @property {string} label
 * @property {string} [detail] Under the label, if there is room.
 * @property {number} height
 * @property {number} gap Under it.
 * @property {(place: Place) => SVGElement[]} draw
 * @property {(timeS: number) => string} wordsAt
 */

export const LABEL_WIDTH = 84;
const LINE_HEIGHT = 12;

/**
 * Path data for the area between a level and a figure that is constant in each column.
 * @param {Place} place
 * @param {number} base
 * @param {(column: number) => number} levelOf In pixels, as the base is.
 */
export function columnsPath({ plot, columnS, first, end }, base, levelOf) {
  let [path, level] = [`M${plot.x(first * columnS).toFixed(1)},${base}`, base];
  for (let column = first; column <= end; column++) {
    const next = column < end ? levelOf(column) : base;
    if (next !== level) path += `H${plot.x(column * columnS).toFixed(1)}V${next.toFixed(1)}`;
    level = next;
  }
  return `${path}Z`;
}

/**
 * Marks the columns in which a limit was broken. An outline keeps the briefest in sight.
 * @param {Place} place
 * @param {number} height
 * @param {(column: number) => boolean} isBroken
 */
export function breachMarks({ plot, top, columnS, first, end }, height, isBroken) {
  const [width, thickness] = [plot.x(columnS) - plot.x(0), Math.min(height, 3)];
  let d = "";
  for (let column = first; column < end; column++) {
    if (!isBroken(column)) continue;
    d += `M${plot.x(column * columnS)},${top + height}h${width}v${-thickness}h${-width}Z`;
  }
  return d === "" ? [] : [svg("path", { class: "breach", d })];
}

/**
 * @param {Plot} plot
 * @param {number} level
 */
export function limitLine({ width }, level) {
  return svg("path", { class: "bound", d: `M0,${level}H${width}` });
}

/**
 * As many as fit without overlapping.
 * @param {Row[]} rows
 * @param {number[]} tops
 */
export function rowLabels(rows, tops) {
  let takenUpTo = -Infinity;
  return rows.flatMap(({ label, detail, height }, row) => {
    const lines = detail && height >= 2 * LINE_HEIGHT ? [label, detail] : [label];
    const top = tops[row] + (height - lines.length * LINE_HEIGHT) / 2;
    if (top < takenUpTo) return [];
    takenUpTo = top + lines.length * LINE_HEIGHT;
    return lines.map((line, i) =>
      svg("text", { class: i > 0 ? "end detail" : "end", x: -6, y: top + LINE_HEIGHT * i + 10 }, [
        shorten(line, LABEL_WIDTH - 8),
      ]),
    );
  });
}
