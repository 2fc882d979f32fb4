// Each band's weights over the modes, beside the part of the target that it stands for.

import { chart } from "ergoswarm/chart.js";
import { clipped, html, section, svg } from "ergoswarm/dom.js";
import { number, plural } from "ergoswarm/format.js";
import { groundCover } from "ergoswarm/ground.js";
import { heatmap, rampKey } from "ergoswarm/heatmap.js";
import { mapShape } from "ergoswarm/map_shape.js";
import { linearScale } from "ergoswarm/scale.js";
import { decodeBase64 } from "ergoswarm/tracks.js";

/** @import { Area, Band, Bands } from "../data.d.ts" */

const HEIGHT = 220;
const LINE_HEIGHT = 48;

/** From less than the mean, through the mean, to more. */
const SIGNED_RAMP = [
  [33, 102, 172],
  [146, 197, 222],
  [247, 247, 247],
  [244, 165, 96],
  [190, 70, 10],
];

/**
 * An axis of whole numbers, each in the middle of its cell.
 * @param {number} modes
 * @param {string} title
 * @param {number} repeats
 */
function modeAxis(modes, title, repeats = 1) {
  const { fraction, ticks } = linearScale(-0.5, modes * repeats - 0.5);
  const wholeTicks = (/** @type {number} */ room) =>
    ticks(Math.min(2 * room, modes * repeats))
      .filter(({ value }) => Number.isInteger(value))
      .map(({ value }) => ({ value, label: `${Math.abs(value) % modes}` }));
  return { scale: { fraction, ticks: wholeTicks }, title };
}

/**
 * A volume's modes are drawn in layers, one above the other.
 * @param {number[]} modes
 * @param {Band} band
 */
function weightsChart(modes, band) {
  const [columns, across = 1, layers = 1] = modes;
  const map = heatmap(255);
  const values = Float64Array.from(decodeBase64(band.weights));
  map.paint({ columns, rows: across * layers, values });
  const marks = svg("svg", { viewBox: `0 0 1 ${layers}`, preserveAspectRatio: "none" });
  for (let layer = 1; layer < layers; layer++) {
    marks.append(svg("path", { class: "seam", d: `M0,${layer}h1` }));
  }
  const yTitle = layers > 1 ? "mode on y, a layer for each on z" : "mode on y";
  const shape =
    modes.length === 1
      ? { y: null, height: LINE_HEIGHT }
      : { y: modeAxis(across, yTitle, layers), height: HEIGHT, aspect: 1 };
  return chart({
    ...shape,
    description: "The band’s weight for each mode",
    x: modeAxis(columns, "mode on x"),
    overlay: html("div", { class: "layers weights" }, [map.canvas, marks]),
    draw: () => [],
  });
}

/**
 * @param {Area} area
 * @param {Band} band
 */
function partChart(area, { part: { columns, rows, values } }) {
  const map = heatmap(254, SIGNED_RAMP);
  map.paint({ columns, rows, values: Float64Array.from(decodeBase64(values)) });
  const ground = groundCover(area);
  const line = { x: { scale: linearScale(area.lower[0], area.upper[0]), title: "east (m)" } };
  const shape =
    area.lower.length === 1
      ? { ...line, y: null, height: LINE_HEIGHT }
      : { ...mapShape(area), height: HEIGHT };
  return chart({
    ...shape,
    description: "The part of the target that the band stands for",
    overlay: html("div", { class: "layers part" }, [map.canvas, ground.canvas]),
    draw(plot) {
      ground.resize(plot);
      return [];
    },
  });
}

/**
 * Null if the mission has none.
 * @param {{bands: Bands | null, area: Area}} page
 */
export function bandsCard({ bands, area }) {
  if (!bands) return null;
  const figures = bands.drawn.map((band) => {
    const peak = number(band.part.peak);
    return html("div", { class: "band" }, [
      html("h3", {}, [clipped(`${band.groups.join(", ")} (${plural(band.agents, "agent")})`)]),
      html("div", {}, [
        weightsChart(bands.modes, band),
        html("p", { class: "legend" }, [rampKey("weight 0", "1")]),
      ]),
      html("div", {}, [
        partChart(area, band),
        html("p", { class: "legend" }, [rampKey(`−${peak}`, `+${peak}× the mean`, SIGNED_RAMP)]),
      ]),
    ]);
  });
  const left = bands.count - bands.drawn.length;
  const notes = [
    `Source: ${bands.source}. As dealt while the whole team covers.`,
    "Each band’s weights over the planner’s modes are beside the target as those weights see it, " +
      "less its mean.",
    area.lower.length === 3 ? "3-D, seen from above." : "",
    bands.turned ? "The modes are on the planner’s own, turned axes." : "",
    left > 0 ? `Bands that are not drawn: ${left}.` : "",
  ];
  const content = [html("div", { class: "columns" }, figures)];
  return section("Bands", notes.join(" "), content, { id: "bands", class: "card" });
}
