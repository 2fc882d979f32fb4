// A run's figures over time, each with the run's events and a cursor that follows the replay.

import { chart, lineThrough } from "ergoswarm/chart.js";
import { section, svg } from "ergoswarm/dom.js";
import { metres, seconds } from "ergoswarm/format.js";
import { linearScale, scaleAround } from "ergoswarm/scale.js";

/** @import { History, Run } from "./data.d.ts" */
/** @import { Axis, Plot } from "ergoswarm/chart.js" */

/**
 * @typedef {object} Subject
 * @property {string} id
 * @property {string} title
 * @property {string[]} notes
 * @property {History} history
 * @property {Axis} y
 * @property {number} [limit] Drawn as a dashed line.
 */

/** @type {(id: string, title: string, meaning: string, history: History) => Subject} */
function metricSubject(id, title, meaning, history) {
  const scale = scaleAround(history.value, true);
  const notes = [meaning];
  if (scale.logarithmic && history.value.includes(0)) notes.push("Zeros lie on the time axis.");
  return { id, title, notes, history, y: { scale, title: scale.logarithmic ? "log scale" : "" } };
}

/** @type {(run: Run, id: "separation" | "clearance", meaning: string) => Subject} */
function marginSubject(run, id, meaning) {
  const [history, limit] = [run[id], run.summary[id].limit_m];
  const notes = [meaning];
  if (limit > 0) notes.push(`The dashed line is the limit, ${metres(limit)}.`);
  const y = { scale: scaleAround([...history.value, limit], false), title: "m" };
  return { id, title: `Least ${id}`, notes, history, y, limit };
}

/** @type {(id: string, title: string, meaning: string, history: History) => Subject} */
function shareSubject(id, title, meaning, { time_s, value }) {
  return {
    id,
    title,
    notes: [meaning],
    history: { time_s, value: value.map((share) => 100 * share) },
    y: { scale: linearScale(0, 100), title: "%" },
  };
}

/** What a search is judged by. @param {Run} run */
export function searchCharts(run) {
  if (!run.search) return [];
  const { probability_seen, localisation_error } = run.search;
  const chance =
    "The chance of having found the target by then. It passes the dashed line at the median time to find.";
  const error = "The mean distance of the agents’ estimates from the hidden target.";
  /** @type {Subject[]} */
  const subjects = [
    { ...shareSubject("seen", "Probability seen", chance, probability_seen), limit: 50 },
    {
      id: "localisation",
      title: "Localisation error",
      notes: [error],
      history: localisation_error,
      y: { scale: scaleAround(localisation_error.value, true), title: "m" },
    },
  ];
  return subjects
    .filter(({ history }) => history.value.length > 0)
    .map((subject) => historyChart(run, subject));
}

/** @param {Run} run */
export function historyCharts(run) {
  const disagreement =
    "Mean weighted squared distance of each agent’s view of the team’s coefficients from the " +
    "average view.";
  const sensed = "The share that has passed within a sensor’s radius.";
  const ifMeasured = [
    marginSubject(run, "separation", "Between any two agents, exempt or not."),
    marginSubject(run, "clearance", "From any agent to a wall; negative beyond it."),
    ...(run.search ? [] : [shareSubject("sensed", "Target sensed", sensed, run.sensed)]),
  ];
  const against =
    run.summary.replaced_tasks.length > 0
      ? "Against the mission’s own target, even after it was replaced. "
      : "";
  const verdict = run.search ? "A search does not aim to lower it." : "Lower is better.";
  return [
    metricSubject("metric", "Ergodic metric", against + verdict, run.metric),
    ...(run.summary.plan
      ? []
      : [metricSubject("disagreement", "Disagreement", disagreement, run.disagreement)]),
    ...ifMeasured.filter(({ history }) => history.value.length > 0),
  ].map((subject) => historyChart(run, subject));
}

/**
 * @param {Run} run
 * @param {Subject} subject
 */
function historyChart({ summary, events }, { id, title, notes, history, y: yAxis, limit }) {
  const card = { id, class: "card" };
  if (history.value.length === 0) {
    return { element: section(title, "Not measured in this run.", [], card), show() {} };
  }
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
    y: yAxis,
    height: 170,
    draw(newPlot) {
      const { x, y, width } = (plot = newPlot);
      show(cursorS);
      const points = history.time_s.map((timeS, i) => [x(timeS), y(history.value[i])]);
      return [
        ...events.map((event) => eventMarker(event, newPlot)),
        svg("path", { class: "line", d: lineThrough(points) }),
        ...(limit ? [svg("path", { class: "limit", d: `M0,${y(limit)}H${width}` })] : []),
        cursor,
      ];
    },
  });
  const note = [...notes, ...(events.length > 0 ? ["Triangles mark events."] : [])].join(" ");
  return { element: section(title, note, [picture], card), show };
}

/**
 * @param {Run["events"][number]} event
 * @param {Plot} plot
 */
export function eventMarker({ time_s, text }, { x, width, height }) {
  const d = `M${Math.min(x(time_s), width)},${height}V0l-4,-7h8l-4,7`;
  return svg("path", { class: "event", d }, [svg("title", {}, [`${seconds(time_s)}: ${text}`])]);
}
