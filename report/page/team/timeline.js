// The card with a run's modes and charges over time. It follows the replay, and can move it.

import { chart } from "ergoswarm/chart.js";
import { html, section, svg } from "ergoswarm/dom.js";
import { seconds } from "ergoswarm/format.js";
import { eventMarker } from "ergoswarm/histories.js";
import { LABEL_WIDTH, rowLabels } from "ergoswarm/lanes.js";
import { linearScale } from "ergoswarm/scale.js";
import { DUTIES, agentRow, teamRows } from "ergoswarm/timeline_rows.js";

/** @import { Run, Timeline } from "../data.d.ts" */
/** @typedef {import("ergoswarm/tracks.js").Track} Track */

const PARTS = [1, 4, 16]; // That the run can be cut into, to show one at a time.
const MOST_STRIPS_IN_WORDS = 4;

/**
 * @param {Run} run
 * @param {Track[]} tracks
 */
function legend({ summary: { energy, advised_share }, paths }, tracks) {
  const seen = new Set(tracks.flatMap((track) => [...track.modesSeen]));
  const modes = paths.mode_names.filter((_, mode) => seen.has(mode));
  /** @type {(id: string, label: string) => HTMLElement} */
  const key = (id, label) =>
    html("span", { class: "key" }, [html("span", { class: `swatch square duty ${id}` }), label]);
  const duties = DUTIES.filter((duty) => duty.modes.some((mode) => modes.includes(mode)));
  return html("p", { class: "legend" }, [
    ...duties.map(({ id, label }) => key(id, label)),
    advised_share === null ? null : key("advice", "the share of agents with advice in force"),
    energy ? html("span", {}, ["╌ reserve, slots or min_active"]) : null,
    energy?.breaches.length ? key("breach", "limit broken") : null,
  ]);
}

/**
 * @param {Run} run
 * @param {Timeline} timeline
 * @param {Track[]} tracks
 * @param {(timeS: number) => void} seek
 */
export function timelineCard(run, timeline, tracks, seek) {
  const { end_s: endS, energy } = run.summary;
  const strips = teamRows(run.summary, timeline);
  const rows = [...strips, ...tracks.map((track, agent) => agentRow(run, timeline, track, agent))];
  const tops = [0];
  for (const row of rows) tops.push(tops[tops.length - 1] + row.height + row.gap);
  const height = tops[rows.length];

  const cursor = html("div", { class: "needle" });
  const overlay = html("div", { class: "layers" }, [cursor]);
  const holder = html("div");
  const readout = html("p", { class: "note readout" });
  const choices = PARTS.map((parts) =>
    html("option", { value: parts }, [parts === 1 ? "the whole run" : seconds(endS / parts)]),
  );
  const zoom = html("select", { id: "zoom" }, choices);
  let view = { fromS: 0, spanS: -1 };
  let cursorS = 0;

  /** @param {import("ergoswarm/chart.js").Plot} plot */
  function draw(plot) {
    const [{ fromS, spanS }, columnS] = [view, timeline.column_s];
    const [first, end] = [Math.floor(fromS / columnS), Math.floor((fromS + spanS) / columnS) + 1];
    const groups = rows.map((row, i) =>
      svg("g", { "data-row": row.id }, row.draw({ plot, top: tops[i], columnS, first, end })),
    );
    const events = run.events.filter(({ time_s }) => time_s >= fromS && time_s <= fromS + spanS);
    return [
      ...rowLabels(rows, tops),
      // An inner picture cuts the rows off at the ends of the axis.
      svg(
        "svg",
        { y: -1, width: plot.width, height, viewBox: `0 -1 ${plot.width} ${height}` },
        groups,
      ),
      ...events.map((event) => eventMarker(event, plot)),
    ];
  }

  /** @param {number} timeS */
  function show(timeS) {
    cursorS = timeS;
    const parts = Number(zoom.value);
    const spanS = endS / parts;
    const fromS = spanS > 0 ? spanS * Math.min(Math.floor(timeS / spanS), parts - 1) : 0;
    if (fromS !== view.fromS || spanS !== view.spanS) {
      view = { fromS, spanS };
      const x = { scale: linearScale(fromS, fromS + spanS), title: "time (s)" };
      const description = "Each agent’s mode and charge over time";
      holder.replaceChildren(
        chart({ description, x, y: null, height, left: LABEL_WIDTH, overlay, draw }),
      );
    }
    cursor.style.left = `${(100 * (timeS - fromS)) / (spanS || 1)}%`;
    const figures = strips.slice(0, MOST_STRIPS_IN_WORDS).map((row) => row.wordsAt(timeS));
    readout.textContent = `At ${seconds(timeS)}: ${figures.join(", ")}.`;
  }

  /** @param {MouseEvent} event */
  function pointedAt({ clientX, clientY }) {
    const box = overlay.getBoundingClientRect();
    const level = (height * (clientY - box.top)) / box.height;
    return {
      timeS: view.fromS + (view.spanS * Math.max(clientX - box.left, 0)) / box.width,
      row: rows.find((_, i) => level < tops[i + 1]),
    };
  }

  zoom.addEventListener("change", () => show(cursorS));
  overlay.addEventListener("click", (event) => seek(pointedAt(event).timeS));
  overlay.addEventListener("pointerleave", () => show(cursorS));
  overlay.addEventListener("pointermove", (event) => {
    const { timeS, row } = pointedAt(event);
    if (row) readout.textContent = `At ${seconds(timeS)}: ${row.wordsAt(timeS)}.`;
  });

  const note = [
    energy ? "An agent’s lane is filled to the level of its charge." : "",
    `Figures are the worst of each ${seconds(timeline.column_s)}.`,
    "Select a moment to move the replay there.",
  ];
  const toolbar = html("div", { class: "toolbar" }, [
    readout,
    html("label", { class: "key" }, ["Show", zoom]),
  ]);
  const content = [toolbar, holder, legend(run, tracks)];
  const title = energy ? "Modes and charge" : "Modes and advice";
  return {
    element: section(title, note.join(" "), content, { id: "timeline", class: "card" }),
    show,
  };
}
