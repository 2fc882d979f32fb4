// A pair of axes in SVG that follows the width of its container. The caller draws the marks.

import { contextOf, html, svg } from "ergoswarm/dom.js";

/** @typedef {{scale: import("ergoswarm/scale.js").Scale, title: string}} Axis */

/**
 * @typedef {object} Plot The rectangle inside the axes, in pixels from its top left corner.
 * @property {number} width
 * @property {number} height
 * @property {(value: number) => number} x
 * @property {(value: number) => number} y
 */

/**
 * @typedef {object} ChartOptions
 * @property {string} description For those who cannot see the chart.
 * @property {Axis} x
 * @property {Axis | null} y
 * @property {number} height Of the plot in pixels; with `aspect`, the most it may be.
 * @property {number} [aspect] Width over height, where the plot's shape has a meaning.
 * @property {number} [left] The least room to the left of the plot, in pixels.
 * @property {HTMLElement} [overlay] Kept exactly over the plot.
 * @property {(plot: Plot) => SVGElement[]} draw Called whenever the size changes.
 */

const MARGIN = { left: 54, right: 16, top: 26, bottom: 40 };
const LABEL_GAP = 8;

// Labels are measured on a canvas, which costs no layout. The font is that of `.chart text`.
const gauge = Object.assign(contextOf(html("canvas")), { font: "11.5px system-ui, sans-serif" });

/** @param {ChartOptions} options */
export function chart(options) {
  const picture = svg("svg", { role: "img", "aria-label": options.description });
  const frame = html("div", { class: "frame" }, [picture, options.overlay ?? null]);
  const element = html("div", { class: "chart" }, [frame]);
  // A map's coordinates may be in the millions.
  const labels = options.y?.scale.ticks(options.height / 45) ?? [];
  const left = Math.max(
    options.left ?? MARGIN.left,
    ...labels.map(({ label }) => gauge.measureText(label).width + 8),
  );

  /** @param {number} room */
  function layOut(room) {
    const plot = fitPlot(options, room - left - MARGIN.right);
    const width = left + plot.width + MARGIN.right;
    const height = MARGIN.top + plot.height + MARGIN.bottom;
    frame.style.width = `${width}px`;
    picture.setAttribute("viewBox", `${-left} ${-MARGIN.top} ${width} ${height}`);
    picture.replaceChildren(
      ...xAxis(options.x, plot),
      ...(options.y ? yAxis(options.y, plot, left) : []),
      svg("g", {}, options.draw(plot)),
    );
    // In percent, because printing shrinks the frame without running any script.
    Object.assign(options.overlay?.style ?? {}, {
      left: `${(100 * left) / width}%`,
      top: `${(100 * MARGIN.top) / height}%`,
      width: `${(100 * plot.width) / width}%`,
      height: `${(100 * plot.height) / height}%`,
    });
  }

  // Observing a ruler with no height keeps the chart's own growth from triggering another layout.
  const ruler = element.appendChild(html("div"));
  new ResizeObserver(() => ruler.clientWidth > 0 && layOut(ruler.clientWidth)).observe(ruler);
  return element;
}

/**
 * @param {ChartOptions} options
 * @param {number} room
 * @returns {Plot}
 */
function fitPlot({ x, y, height: tallest, aspect }, room) {
  const width = Math.max(1, aspect ? Math.min(room, tallest * aspect) : room);
  const height = aspect ? width / aspect : tallest;
  return {
    width,
    height,
    x: (value) => width * x.scale.fraction(value),
    y: (value) => height * (1 - (y?.scale.fraction(value) ?? 0.5)),
  };
}

/**
 * @param {Axis} axis
 * @param {Plot} plot
 */
function xAxis({ scale, title }, { width, height, x }) {
  const ticks = scale.ticks(width / 80);
  const widest = Math.max(60, width / ticks.length - LABEL_GAP);
  /** @type {SVGElement[]} */
  const marks = [svg("path", { class: "axis", d: `M0,${height}H${width}` })];
  let takenUpTo = -Infinity;
  for (const { value, label } of ticks) {
    marks.push(svg("path", { class: "axis", d: `M${x(value)},${height}v4` }));
    const text = shorten(label, widest);
    const reach = (gauge.measureText(text).width + LABEL_GAP) / 2;
    if (x(value) - reach < takenUpTo) continue;
    takenUpTo = x(value) + reach;
    marks.push(svg("text", { x: x(value), y: height + 17 }, [text, svg("title", {}, [label])]));
  }
  const caption = shorten(title, Math.max(80, width));
  return [...marks, svg("text", { x: width / 2, y: height + 35 }, [caption])];
}

/**
 * @param {Axis} axis
 * @param {Plot} plot
 * @param {number} margin
 */
function yAxis({ scale, title }, { width, height, y }, margin) {
  const marks = scale
    .ticks(height / 45)
    .flatMap(({ value, label }) => [
      svg("path", { class: "grid", d: `M-4,${y(value)}H${width}` }),
      svg("text", { class: "end", x: -7, y: y(value) + 4 }, [label]),
    ]);
  return [...marks, svg("text", { class: "start", x: -margin, y: -13 }, [title])];
}

/**
 * @param {string} text
 * @param {number} widest In pixels.
 */
export function shorten(text, widest) {
  if (gauge.measureText(text).width <= widest) return text;
  let kept = "";
  for (const character of text) {
    if (gauge.measureText(`${kept}${character}…`).width > widest) break;
    kept += character;
  }
  return `${kept}…`;
}

/**
 * Path data for a line through points given in pixels. A lone point shows as a dot.
 * @param {number[][]} points
 */
export function lineThrough(points) {
  const steps = points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`);
  return steps.length === 0 ? "" : `M${steps.join("L")}h0`;
}
