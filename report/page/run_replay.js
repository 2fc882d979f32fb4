// The part of a run's report that moves: two maps and the histories, on one time slider.

import { chart, lineThrough } from "ergoswarm/chart.js";
import { Coverage, normalised } from "ergoswarm/density.js";
import { html, section, svg } from "ergoswarm/dom.js";
import { seconds } from "ergoswarm/format.js";
import { heatmap, heatmapLegend } from "ergoswarm/heatmap.js";
import { player } from "ergoswarm/player.js";
import { linearScale, scaleAround } from "ergoswarm/scale.js";
import { Track } from "ergoswarm/tracks.js";
import { Trails } from "ergoswarm/trails.js";

/** @import { History, Run } from "./data.d.ts" */
/** @import { Plot } from "ergoswarm/chart.js" */

const MAP_HEIGHT = 440;
const WIDEST_SIDE_BY_SIDE = 2.5; // Wider areas are easier to compare one above the other.
const [NARROWEST, WIDEST] = [1 / 5, 8]; // Drawn to scale, a corridor would shrink to a line.

/**
 * @param {Run} run
 * @param {string[]} colours One for each agent.
 */
export function replay(run, colours) {
  const tracks = run.paths.tracks.map(Track.decode);
  const lastFrame = tracks.reduce((last, track) => Math.max(last, track.frames - 1), 0);
  const maps = mapPair(run, tracks, colours, lastFrame);
  const histories = [
    historyChart(run, run.metric, "metric", "Ergodic metric", "Lower is better."),
    historyChart(
      run,
      run.disagreement,
      "disagreement",
      "Disagreement",
      "Mean weighted squared distance of each agent’s view of the team’s coefficients from the " +
        "average view.",
    ),
  ];
  const controls = player(lastFrame, run.paths.step_s, (frame) => {
    maps.show(frame);
    for (const history of histories) history.show(frame * run.paths.step_s);
  });
  const charts = histories.map((history) => history.element);
  return {
    elements: [
      html("div", { class: "card" }, [maps.element, maps.legend, controls]),
      html("div", { class: "columns" }, charts),
    ],
    highlight: maps.highlight,
  };
}

/**
 * The axes and shapes of the two maps. A line has no second axis, so its paths run against time.
 * `trailShare` is the part of the run that is drawn as a recent trail.
 * @param {Run["area"]} area
 * @param {number} endS
 */
function mapShapes({ lower, upper }, endS) {
  const x = { scale: linearScale(lower[0], upper[0]), title: "east (m)" };
  if (lower.length === 1) {
    const time = { scale: linearScale(0, endS), title: "time (s)" };
    const [paths, coverage] = [
      { x, y: time, height: 320 },
      { x, y: null, height: 48 },
    ];
    const note = "Paths along the line run upward in time.";
    return { paths, coverage, stacked: true, trailShare: 0.3, notes: [note] };
  }
  const y = { scale: linearScale(lower[1], upper[1]), title: "north (m)" };
  const trueAspect = (upper[0] - lower[0]) / (upper[1] - lower[1]);
  const aspect = Math.min(Math.max(trueAspect, NARROWEST), WIDEST);
  const notes = lower.length === 3 ? ["3-D, seen from above."] : [];
  if (aspect !== trueAspect) notes.push("The short side is stretched.");
  const shape = { x, y, aspect, height: MAP_HEIGHT };
  const stacked = aspect > WIDEST_SIDE_BY_SIDE;
  return { paths: shape, coverage: shape, stacked, trailShare: 0.05, notes };
}

/**
 * @param {Run} run
 * @param {Track[]} tracks
 * @param {string[]} colours
 * @param {number} lastFrame
 */
function mapPair({ area, target, paths }, tracks, colours, lastFrame) {
  const dimensions = area.lower.length;
  const shapes = mapShapes(area, lastFrame * paths.step_s);
  const wanted = normalised(target.columns, target.rows, target.values);
  const coverage = new Coverage(tracks, target.columns, target.rows, target.blur_cells);
  // Room above the target's peak lets too much coverage show, even where the target is flat.
  const peak = wanted.values.reduce((a, b) => Math.max(a, b), 0);
  const ceiling = Number(Math.max(1.2 * peak, 2).toPrecision(2));
  const [targetMap, coverageMap] = [heatmap(ceiling), heatmap(ceiling)];
  targetMap.paint(wanted);
  const drawn = dimensions === 1 ? tracks.map((track) => track.againstTime(lastFrame)) : tracks;
  const trails = new Trails(drawn, colours, lastFrame * shapes.trailShare);

  const pathsChart = chart({
    ...shapes.paths,
    description: "The target density, with the agents and their paths",
    overlay: html("div", { id: "paths", class: "layers" }, [targetMap.canvas, ...trails.layers]),
    draw(plot) {
      trails.resize(plot);
      return [];
    },
  });
  const coverageChart = chart({
    ...shapes.coverage,
    description: "The density of the time that the team has spent in each place",
    overlay: html("div", { id: "coverage", class: "layers" }, [coverageMap.canvas]),
    draw: () => [],
  });
  const note = ["Where the team should spend its time.", ...shapes.notes].join(" ");
  const anyLost = tracks.some((track) => track.losses.length > 0);
  return {
    element: html("div", { class: shapes.stacked ? "rows" : "columns" }, [
      section("Target and paths", note, [pathsChart]),
      section("Coverage so far", "Where it has been, blurred like the target.", [coverageChart]),
    ]),
    legend: html("p", { class: "legend" }, [
      heatmapLegend(ceiling),
      html("span", {}, ["● agent and its recent trail"]),
      anyLost ? html("span", {}, ["✕ where an agent was lost"]) : null,
    ]),
    /** @param {number} frame */
    show(frame) {
      trails.show(frame);
      coverageMap.paint(coverage.upTo(frame));
    },
    highlight: trails.highlight.bind(trails),
  };
}

/**
 * A figure over time, with the run's events and a cursor.
 * @param {Run} run
 * @param {History} history
 * @param {string} id
 * @param {string} title
 * @param {string} meaning
 */
function historyChart({ summary, events }, { time_s, value }, id, title, meaning) {
  const card = { id, class: "card" };
  if (time_s.length === 0) {
    return { element: section(title, "Not measured in this run.", [], card), show() {} };
  }
  const scale = scaleAround(value, true);
  const cursor = svg("path", { class: "cursor" });
  let cursorS = 0;
  /** @type {Plot | null} */
  let plot = null;

  /** @param {number} timeS */
  function show(timeS) {
    cursorS = timeS;
    if (plot) cursor.setAttribute("d", `M${Math.min(plot.x(timeS), plot.width)},0V${plot.height}`);
  }

  const picture = chart({
    description: `${title} over time`,
    x: { scale: linearScale(0, summary.end_s), title: "time (s)" },
    y: { scale, title: scale.logarithmic ? "log scale" : "" },
    height: 170,
    draw(newPlot) {
      const { x, y } = (plot = newPlot);
      show(cursorS);
      const points = time_s.map((timeS, i) => [x(timeS), y(value[i])]);
      const line = svg("path", { class: "line", d: lineThrough(points) });
      return [...events.map((event) => eventMarker(event, newPlot)), line, cursor];
    },
  });
  const notes = [meaning];
  if (scale.logarithmic && value.includes(0)) notes.push("Zeros lie on the time axis.");
  if (events.length > 0) notes.push("Triangles mark events.");
  return { element: section(title, notes.join(" "), [picture], card), show };
}

/**
 * @param {Run["events"][number]} event
 * @param {Plot} plot
 */
function eventMarker({ time_s, text }, { x, width, height }) {
  const d = `M${Math.min(x(time_s), width)},${height}V0l-4,-7h8l-4,7`;
  return svg("path", { class: "event", d }, [svg("title", {}, [`${seconds(time_s)}: ${text}`])]);
}
