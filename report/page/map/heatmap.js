// Paints densities. The colours rise steadily in lightness, so they read in grey and with any
// colour vision, and they are all cool, which leaves the warm ones for agents.

import { contextOf, html } from "ergoswarm/dom.js";
import { number } from "ergoswarm/format.js";

const RAMP = [
  [16, 26, 48],
  [27, 66, 110],
  [31, 118, 146],
  [76, 174, 166],
  [196, 234, 208],
];

/**
 * Room above the target's peak lets too much coverage show, even where the target is flat.
 * @param {import("ergoswarm/density.js").Density} target
 */
export function ceilingFor({ values }) {
  const peak = values.reduce((a, b) => Math.max(a, b), 0);
  return Number(Math.max(1.2 * peak, 2).toPrecision(2));
}

/**
 * A canvas with one pixel per cell, for the browser to stretch smoothly.
 * @param {number} ceiling The density that gets the last colour.
 * @param {number[][]} ramp
 */
export function heatmap(ceiling, ramp = RAMP) {
  const canvas = html("canvas");

  /** @param {import("ergoswarm/density.js").Density} density */
  function paint({ columns, rows, values }) {
    const image = new ImageData(columns, rows);
    const { data } = image;
    for (let cell = 0; cell < values.length; cell++) {
      const position = Math.min(values[cell] / ceiling, 1) * (ramp.length - 1);
      const stop = Math.min(Math.floor(position), ramp.length - 2);
      const rowFromTop = rows - 1 - Math.floor(cell / columns);
      const pixel = 4 * (rowFromTop * columns + (cell % columns));
      const from = ramp[stop];
      const to = ramp[stop + 1];
      for (let channel = 0; channel < 3; channel++)
        data[pixel + channel] = from[channel] + (to[channel] - from[channel]) * (position - stop);
      data[pixel + 3] = 255;
    }
    Object.assign(canvas, { width: columns, height: rows });
    contextOf(canvas).putImageData(image, 0, 0);
  }

  return { canvas, paint };
}

/**
 * @param {string} low
 * @param {string} high
 * @param {number[][]} ramp
 */
export function rampKey(low, high, ramp = RAMP) {
  const bar = html("span", { class: "ramp" });
  const stops = ramp.map((colour) => `rgb(${colour.join(" ")})`);
  bar.style.background = `linear-gradient(to right, ${stops.join(", ")})`;
  return html("span", { class: "key" }, [low, bar, high]);
}

/** @param {number} ceiling */
export function heatmapLegend(ceiling) {
  return rampKey("0", `≥\u00a0${number(ceiling)}× the mean`);
}
