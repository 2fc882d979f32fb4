// The part of a run's report that moves: two maps, the timeline and the histories, on one time slider.

import { chart } from "ergoswarm/chart.js";
import { Coverage, Grid } from "ergoswarm/density.js";
import { html, section } from "ergoswarm/dom.js";
import { groundCover, groundLegend } from "ergoswarm/ground.js";
import { ceilingFor, heatmap, heatmapLegend } from "ergoswarm/heatmap.js";
import { historyCharts, searchCharts } from "ergoswarm/histories.js";
import { mapShape } from "ergoswarm/map_shape.js";
import { player } from "ergoswarm/player.js";
import { linearScale } from "ergoswarm/scale.js";
import { Rings } from "ergoswarm/rings.js";
import { searchLayers } from "ergoswarm/run_search.js";
import { Stations } from "ergoswarm/stations.js";
import { timelineCard } from "ergoswarm/timeline.js";
import { Track } from "ergoswarm/tracks.js";
import { Trails } from "ergoswarm/trails.js";

/** @import { Run } from "./data.d.ts" */

const MAP_HEIGHT = 440;
const BLUR_CELLS = 2.5;
const WIDEST_SIDE_BY_SIDE = 2.5; // Wider areas are easier to compare one above the other.

/**
 * @param {Run} run
 * @param {string[]} colours One for each agent.
 */
export function replay(run, colours) {
  const { step_s, stopped, modes } = run.paths;
  const tracks = run.paths.tracks.map((track, i) => Track.decode(track, stopped[i], modes[i]));
  const lastFrame = tracks.reduce((last, track) => Math.max(last, track.frames - 1), 0);
  const maps = mapPair(run, tracks, colours, lastFrame);
  const [leading, histories] = [searchCharts(run), historyCharts(run)];
  const goTo = (/** @type {number} */ timeS) => controls.goTo(timeS);
  const timeline = run.timeline && timelineCard(run, run.timeline, tracks, goTo);
  const controls = player(lastFrame, step_s, (frame) => {
    maps.show(frame);
    for (const follower of [timeline, ...leading, ...histories]) follower?.show(frame * step_s);
  });
  const charts = histories.map((history) => history.element);
  return {
    mapCard: html("div", { class: "card" }, [maps.element, maps.legend, controls.element]),
    timeline: timeline?.element ?? null,
    leadCharts: leading.map((history) => history.element),
    charts,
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
  if (lower.length === 1) {
    const x = { scale: linearScale(lower[0], upper[0]), title: "east (m)" };
    const time = { scale: linearScale(0, endS), title: "time (s)" };
    const [paths, coverage] = [
      { x, y: time, height: 320 },
      { x, y: null, height: 48 },
    ];
    const note = "Paths along the line run upward in time.";
    return { paths, coverage, stacked: true, trailShare: 0.3, notes: [note] };
  }
  const { notes, ...axes } = mapShape({ lower, upper });
  const shape = { ...axes, height: MAP_HEIGHT };
  const stacked = shape.aspect > WIDEST_SIDE_BY_SIDE;
  return { paths: shape, coverage: shape, stacked, trailShare: 0.05, notes };
}

/**
 * @param {Run} run
 * @param {Track[]} tracks
 * @param {string[]} colours
 * @param {number} lastFrame
 */
function mapPair(run, tracks, colours, lastFrame) {
  const { area, paths } = run;
  const dimensions = area.lower.length;
  const shapes = mapShapes(area, lastFrame * paths.step_s);
  const tasks = [{ from_s: 0, area, target: run.target }, ...run.replaced].map((task) => ({
    area: task.area,
    firstFrame: Math.ceil(task.from_s / paths.step_s - 1e-6),
    grid: new Grid(task.target, BLUR_CELLS),
  }));
  const ceiling = Math.max(...tasks.map(({ grid }) => ceilingFor(grid.target)));
  const [targetGround, coverageGround] = [groundCover(area), groundCover(area)];
  const [targetMap, coverageMap] = [heatmap(ceiling), heatmap(ceiling)];
  let shown = tasks[0];
  let coverage = new Coverage(tracks, shown.grid, 0);
  targetMap.paint(shown.grid.target);

  /** As for the agents, coverage begins anew with each task. @param {number} frame */
  function showTaskAt(frame) {
    const task = tasks.filter(({ firstFrame }) => firstFrame <= frame).at(-1) ?? tasks[0];
    if (task === shown) return;
    shown = task;
    coverage = new Coverage(tracks, task.grid, task.firstFrame);
    targetMap.paint(task.grid.target);
    for (const ground of [targetGround, coverageGround]) ground.replace(task.area);
  }

  const drawn = dimensions === 1 ? tracks.map((track) => track.againstTime(lastFrame)) : tracks;
  const trails = new Trails(drawn, colours, lastFrame * shapes.trailShare);
  const rings = new Rings(run, tracks, colours);
  const stations = new Stations(run.stations, dimensions === 1 ? lastFrame * paths.step_s : null);
  const search = searchLayers(run);
  const marks = search?.layers ?? [];

  const pathsChart = chart({
    ...shapes.paths,
    description: "The target density, with the agents and their paths",
    overlay: html("div", { id: "paths", class: "layers" }, [
      targetMap.canvas,
      targetGround.canvas,
      rings.canvas,
      trails.footprint.canvas,
      stations.element,
      trails.canvas,
      ...marks.map((layer) => layer.element),
    ]),
    draw(plot) {
      for (const layer of [targetGround, rings, stations, trails, ...marks]) layer.resize(plot);
      return [];
    },
  });
  const coverageChart = chart({
    ...shapes.coverage,
    description: "The density of the time that the team has spent in each place",
    overlay: html("div", { id: "coverage", class: "layers" }, [
      coverageMap.canvas,
      coverageGround.canvas,
    ]),
    draw(plot) {
      coverageGround.resize(plot);
      return [];
    },
  });
  const aim = search
    ? `The prior: where the target was thought to be ${tasks.length > 1 ? "when the task last changed" : "at the start"}.`
    : "Where the team should spend its time.";
  const notes = [aim, ...shapes.notes];
  const left = run.summary.replaced_tasks.length - run.replaced.length;
  if (left > 0) notes.push(`Replacements that are not drawn: ${left}.`);
  const since = tasks.length > 1 ? " since the task last changed" : "";
  const keep_out_m2 = Math.max(...tasks.map((task) => task.area.keep_out_m2));
  const anyStopped = tracks.some((track) => track.stopped);
  const anyOffDuty = tracks.some((track) => track.wasOffDuty);
  const anyLost = tracks.some((track) => track.losses.length > 0);
  return {
    element: html("div", { class: shapes.stacked ? "rows" : "columns" }, [
      section("Target and paths", notes.join(" "), [pathsChart]),
      section("Coverage so far", `Where it has covered${since}, blurred like the target.`, [
        coverageChart,
      ]),
    ]),
    legend: html("p", { class: "legend" }, [
      heatmapLegend(ceiling),
      ...groundLegend({ ...area, keep_out_m2 }),
      html("span", {}, ["● agent and its recent trail"]),
      anyOffDuty ? html("span", {}, ["○ ⋯ not covering"]) : null,
      stations.key,
      ...rings.keys,
      ...(search?.keys ?? []),
      anyStopped ? html("span", {}, ["■ where an agent was stopped"]) : null,
      anyLost ? html("span", {}, ["✕ where an agent was lost"]) : null,
    ]),
    /** @param {number} frame */
    show(frame) {
      showTaskAt(frame);
      rings.show(frame);
      stations.show(frame * paths.step_s);
      trails.show(frame);
      search?.show(frame * paths.step_s, frame === lastFrame);
      coverageMap.paint(coverage.upTo(frame));
    },
    highlight: trails.highlight.bind(trails),
  };
}
