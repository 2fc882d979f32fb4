// The map of a preview: ground and target, with the starts, a scale bar and north on top.

import { chart, lineThrough } from "ergoswarm/chart.js";
import { Grid } from "ergoswarm/density.js";
import { html, section, svg } from "ergoswarm/dom.js";
import { metres, quantity } from "ergoswarm/format.js";
import { groundCover, groundLegend } from "ergoswarm/ground.js";
import { ceilingFor, heatmap, heatmapLegend } from "ergoswarm/heatmap.js";
import { mapShape } from "ergoswarm/map_shape.js";
import { linearScale, roundStep } from "ergoswarm/scale.js";
import { Stations } from "ergoswarm/stations.js";

/** @import { Preview, Start } from "../data.d.ts" */
/** @import { Plot } from "ergoswarm/chart.js" */

const TALLEST = 680;
const BLUR_CELLS = 0.7; // Just enough for a single point to show.
const LETTER = { width: 6.5, height: 13 };
const LONGEST_NAME = 20;
const MOST_SENSOR_RINGS = 100;

/**
 * The area's box, widened to hold the planning frame.
 * @param {Preview} preview
 */
function viewOf({ area, frame }) {
  /** @type {(corner: number[], pick: typeof Math.min) => number[]} */
  const reach = (corner, pick) =>
    corner.map((at, axis) => pick(at, ...frame.map((point) => point[axis] ?? at)));
  return { lower: reach(area.lower, Math.min), upper: reach(area.upper, Math.max) };
}

/**
 * Above the map, where it hides nothing. It measures east and west.
 * @param {Plot} plot
 */
function scaleBar({ x, width }) {
  const pixelsPerMetre = x(1) - x(0);
  const lengthM = roundStep(width / 6 / pixelsPerMetre);
  const [length, end] = [lengthM * pixelsPerMetre, width - 34];
  return svg("g", { id: "scale-bar" }, [
    svg("path", { class: "bar", d: `M${end},-16v5h${-length}v-5` }),
    svg("text", { class: "end", x: end - length - 5, y: -9 }, [
      lengthM < 1000 ? metres(lengthM) : quantity(lengthM / 1000, "km"),
    ]),
  ]);
}

/** @param {Plot} plot */
function northArrow({ width }) {
  return svg("g", { id: "north" }, [
    svg("path", { class: "bar", d: `M${width - 5},-5v-17m-4,6l4,-6l4,6` }),
    svg("text", { class: "end", x: width - 12, y: -9 }, ["N"]),
  ]);
}

/**
 * A dot, or an arrowhead for a vehicle that has to turn.
 * @param {Start} start
 * @param {string} fill
 * @param {Plot} plot
 */
function startMark({ name, position: [east, north = 0], heading_deg }, fill, { x, y }) {
  const place = `translate(${x(east)},${y(north)})`;
  const title = [svg("title", {}, [name])];
  if (heading_deg === undefined) {
    return svg("circle", { class: "agent", fill, r: 4.5, transform: place }, title);
  }
  // In pixels, as the map may be stretched.
  const angle = ((90 - heading_deg) * Math.PI) / 180;
  const turn = Math.atan2(y(Math.sin(angle)) - y(0), x(Math.cos(angle)) - x(0));
  const transform = `${place} rotate(${(turn * 180) / Math.PI})`;
  return svg("path", { class: "agent", fill, d: "M11,0L-7,6L-3,0L-7,-6Z", transform }, title);
}

/**
 * As many as fit without overlapping. The rest are in the marks' tooltips and in the table.
 * @param {Start[]} starts
 * @param {Plot} plot
 */
function startNames(starts, { x, y, width }) {
  /** @type {{left: number, right: number, level: number}[]} */
  const taken = [];
  return starts.flatMap(({ name, position: [east, north = 0] }) => {
    const letters = [...name];
    const text =
      letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME).join("")}…` : name;
    const length = [...text].length * LETTER.width;
    const leftward = x(east) + 12 + length > width;
    const left = leftward ? x(east) - 12 - length : x(east) + 12;
    const box = { left, right: left + length, level: y(north) + 4 };
    const overlaps = (/** @type {typeof box} */ other) =>
      other.left < box.right &&
      box.left < other.right &&
      Math.abs(other.level - box.level) < LETTER.height;
    if (taken.some(overlaps)) return [];
    taken.push(box);
    const place = leftward ? { class: "name end", x: box.right } : { class: "name start", x: left };
    return [svg("text", { ...place, y: box.level }, [text])];
  });
}

/**
 * @param {Start} start
 * @param {Plot} plot
 */
function sensorRing({ position: [east, north = 0], sensor_m = 0 }, { x, y }) {
  const [cx, cy] = [x(east), y(north)];
  const [rx, ry] = [x(east + sensor_m) - cx, cy - y(north + sensor_m) || 8];
  return svg("ellipse", { class: "sensor", cx, cy, rx, ry });
}

/**
 * @param {Preview} preview
 * @param {string[]} colours One for each start.
 */
export function previewMap(preview, colours) {
  const { area, frame, starts } = preview;
  const { lower, upper } = area;
  const line = { x: { scale: linearScale(lower[0], upper[0]), title: "east (m)" }, y: null };
  const isLine = lower.length === 1;
  const shape = isLine
    ? { ...line, height: 64, notes: [] }
    : { ...mapShape(viewOf(preview)), height: TALLEST };

  const { target } = new Grid(preview.target, BLUR_CELLS);
  const ceiling = ceilingFor(target);
  const targetMap = heatmap(ceiling);
  targetMap.paint(target);
  const ground = groundCover(area);
  const box = html("div", { class: "layers" }, [targetMap.canvas, ground.canvas]);
  const marks = svg("svg");
  const stations = new Stations(preview.stations);
  const sensing = starts.length > MOST_SENSOR_RINGS ? [] : starts.filter((one) => one.sensor_m);

  /** @param {Plot} plot */
  function draw(plot) {
    const { x, y } = plot;
    const [left, top] = [x(lower[0]), isLine ? 0 : y(upper[1])];
    const size = { width: x(upper[0]) - left, height: isLine ? plot.height : y(lower[1]) - top };
    Object.assign(box.style, {
      left: `${(100 * left) / plot.width}%`,
      top: `${(100 * top) / plot.height}%`,
      width: `${(100 * size.width) / plot.width}%`,
      height: `${(100 * size.height) / plot.height}%`,
    });
    ground.resize(size);
    stations.resize(plot);

    const corners = frame.map(([east, north]) => [x(east), y(north)]);
    marks.setAttribute("viewBox", `0 0 ${plot.width} ${plot.height}`);
    marks.replaceChildren(
      ...(corners.length > 0 ? [svg("path", { id: "frame", d: `${lineThrough(corners)}Z` })] : []),
      // An inner picture cuts the rings off at the map's edge.
      svg(
        "svg",
        {},
        sensing.map((start) => sensorRing(start, plot)),
      ),
      ...startNames(starts, plot),
      ...starts.map((start, agent) => startMark(start, colours[agent], plot)),
    );
    return isLine ? [scaleBar(plot)] : [scaleBar(plot), northArrow(plot)];
  }

  const picture = chart({
    ...shape,
    description: "The area and the target density, with the agents’ starts",
    overlay: html("div", { id: "map", class: "layers" }, [box, stations.element, marks]),
    draw,
  });
  const key = (/** @type {string} */ text) => html("span", {}, [text]);
  const legend = html("p", { class: "legend" }, [
    heatmapLegend(ceiling),
    ...groundLegend(area),
    starts.some((start) => start.heading_deg === undefined) ? key("● start") : null,
    starts.some((start) => start.heading_deg !== undefined) ? key("➤ start and heading") : null,
    stations.key,
    sensing.length > 0 ? key("◯ sensor radius") : null,
    frame.length > 0 ? key("╌ the box that the planner’s modes span") : null,
  ]);
  const note = ["Where the team should spend its time, and where it starts.", ...shape.notes];
  return section("Area and target", note.join(" "), [picture, legend], { class: "card" });
}
