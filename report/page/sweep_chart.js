// One figure of a sweep against one of its keys: medians, with the spread over the seeds.

import { chart, lineThrough } from "ergoswarm/chart.js";
import { html, svg } from "ergoswarm/dom.js";
import { number } from "ergoswarm/format.js";
import { categoryScale, linearScale, logScale, scaleAround } from "ergoswarm/scale.js";

/** @import { Cell, Figure, Spread, Sweep } from "./data.d.ts" */
/** @import { Axis, Plot } from "ergoswarm/chart.js" */

/** @typedef {{label: string, cells: Cell[]}} Series Cells that differ only in the x key. */
/** @typedef {Axis & {continuous: boolean, place: (cell: Cell) => number}} KeyAxis */

// Six colours and five shapes share no factor, so thirty series pass before a look repeats.
const COLOUR_COUNT = 6;
const SHAPES = [
  "m-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0",
  "m-3.5,-3.5h7v7h-7z",
  "m0,-5l5,8.5h-10z",
  "m0,-5l5,5l-5,5l-5,-5z",
  "m0,5l5,-8.5h-10z",
];
const LOG_AXIS_RATIO = 50; // Keys that span more would crowd one end of a linear axis.

/** @param {string[]} values */
export function allNumeric(values) {
  return values.every((value) => value.trim() !== "" && Number.isFinite(Number(value)));
}

/**
 * @param {Sweep["keys"]} keys
 * @param {number} index
 * @returns {KeyAxis}
 */
export function keyAxis(keys, index) {
  if (keys.length === 0) {
    return { title: "", scale: categoryScale(["all runs"]), continuous: false, place: () => 0 };
  }
  const { key, values } = keys[index];
  if (!allNumeric(values) || new Set(values.map(Number)).size < 2) {
    const place = (/** @type {Cell} */ cell) => values.indexOf(cell.values[index]);
    return { title: key, scale: categoryScale(values), continuous: false, place };
  }
  const ticks = values.map((label) => ({ value: Number(label), label }));
  ticks.sort((a, b) => a.value - b.value);
  const [low, high] = [ticks[0].value, ticks[ticks.length - 1].value];
  const log = low > 0 && high / low > LOG_AXIS_RATIO;
  const { fraction } = (log ? logScale : linearScale)(low, high);
  return {
    title: log ? `${key} (log scale)` : key,
    scale: { fraction: (value) => 0.07 + 0.86 * fraction(value), ticks: () => ticks },
    continuous: true,
    place: (cell) => Number(cell.values[index]),
  };
}

/**
 * @param {number} index
 * @param {SVGElement[]} marks
 */
function seriesGroup(index, marks) {
  const style = `color: var(--series-${index % COLOUR_COUNT})`;
  return svg("g", { class: "series", "data-series": index, style }, marks);
}

/**
 * @param {number} index
 * @param {number} x
 * @param {number} y
 */
function marker(index, x, y) {
  return svg("path", { class: "marker", d: `M${x},${y}${SHAPES[index % SHAPES.length]}` });
}

/**
 * Pointing at an entry dims the other series in every chart under `scope`.
 * @param {Series[]} series
 * @param {Element} scope
 */
export function seriesLegend(series, scope) {
  /** @param {number | null} chosen */
  function emphasise(chosen) {
    for (const group of scope.querySelectorAll(".series")) {
      const other = chosen !== null && group.getAttribute("data-series") !== `${chosen}`;
      group.classList.toggle("dimmed", other);
    }
  }
  const entries = series.map(({ label }, index) => {
    const sample = svg("svg", { viewBox: "-6 -6 12 12" }, [
      seriesGroup(index, [marker(index, 0, 0)]),
    ]);
    const entry = html("li", { class: "key" }, [sample, label]);
    entry.addEventListener("pointerenter", () => emphasise(index));
    entry.addEventListener("pointerleave", () => emphasise(null));
    return entry;
  });
  return html("ul", { id: "legend", class: "legend" }, entries);
}

/**
 * Null if no run measured the figure.
 * @param {Figure} figure
 * @param {KeyAxis} axis
 * @param {Series[]} series
 * @param {number} height
 */
export function figureChart(figure, axis, series, height) {
  const lines = series.map(({ cells }) =>
    cells
      .flatMap((cell) => {
        const spread = cell.figures[figure.id];
        return spread ? [{ ...spread, at: axis.place(cell), name: cell.values.join(", ") }] : [];
      })
      .sort((a, b) => a.at - b.at),
  );
  const points = lines.flat();
  if (points.length === 0) return null;
  const extremes = points.flatMap(({ min, q1, median, q3, max }) => [min, q1, median, q3, max]);
  const scale = scaleAround(extremes, figure.log);
  const logTitle = extremes.includes(0) ? "log scale; zeros lie on the axis" : "log scale";
  const places = new Set(points.map(({ at }) => at)).size;

  /** @param {Plot} plot */
  function draw(plot) {
    // Series step aside from one another so that their whiskers do not overlap.
    const fanWidth = plot.width * (axis.continuous ? Math.min(0.1, 0.4 / places) : 0.6 / places);
    const gap = Math.min(fanWidth / lines.length, axis.continuous ? 8 : 22);
    return lines.map((line, index) => {
      const x = (/** @type {number} */ at) => plot.x(at) + gap * (index - (lines.length - 1) / 2);
      const medians = axis.continuous ? line.map(({ at, median }) => [x(at), plot.y(median)]) : [];
      return seriesGroup(index, [
        svg("path", { class: "line", d: lineThrough(medians) }),
        ...line.map((point) => spreadMarks(point, index, x(point.at), plot.y)),
      ]);
    });
  }

  return chart({
    description: `${figure.label} by ${axis.title}; the table below has the figures`,
    x: axis,
    y: { scale, title: scale.logarithmic ? logTitle : "" },
    height,
    draw,
  });
}

/**
 * @param {Spread & {name: string}} point
 * @param {number} index
 * @param {number} x
 * @param {Plot["y"]} y
 */
function spreadMarks({ name, min, q1, median, q3, max }, index, x, y) {
  const tooltip = [
    name,
    `median ${number(median)}`,
    `quartiles ${number(q1)} to ${number(q3)}`,
    `range ${number(min)} to ${number(max)}`,
  ];
  return svg("g", {}, [
    svg("title", {}, [tooltip.join("\n").trim()]),
    svg("path", { class: "whisker", d: `M${x - 3},${y(min)}h6m-3,0V${y(max)}m-3,0h6` }),
    svg("path", { class: "quartiles", d: `M${x},${y(q1)}V${y(q3)}` }),
    marker(index, x, y(median)),
  ]);
}
