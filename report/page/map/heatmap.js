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
 * @param {number} ceiling The density that gets the lightest colour.
 */
export function heatmap(ceiling) {
  const canvas = html("canvas");

  /** @param {import("ergoswarm/density.js").Density} density */
  function paint({ columns, rows, values }) {
    const image = new ImageData(columns, rows);
    values.forEach((value, cell) => {
      const position = Math.min(value / ceiling, 1) * (RAMP.length - 1);
      const stop = Math.min(Math.floor(position), RAMP.length - 2);
      const rowFromTop = rows - 1 - Math.floor(cell / columns);
      const pixel = 4 * (rowFromTop * columns + (cell % columns));
      for (let channel = 0; channel < 3; channel++) {
        const [from, to] = [RAMP[stop][channel], RAMP[stop + 1][channel]];
        image.data[pixel + channel] = from + (to - from) * (position - stop);
      }
      image.data[pixel + 3] = 255;
    });
    Object.assign(canvas, { width: columns, height: rows });
    contextOf(canvas).putImageData(image, 0, 0);
  }

  return { canvas, paint };
}

/** @param {number} ceiling */
export function heatmapLegend(ceiling) {
  const ramp = html("span", { class: "ramp" });
  const stops = RAMP.map((colour) => `rgb(${colour.join(" ")})`);
  ramp.style.background = `linear-gradient(to right, ${stops.join(", ")})`;
  return html("span", { class: "key" }, ["0", ramp, `≥\u00a0${number(ceiling)}× the mean`]);
}
