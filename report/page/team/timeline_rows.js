// What each row of a run's timeline shows.

import { svg } from "ergoswarm/dom.js";
import { plural } from "ergoswarm/format.js";
import { breachMarks, columnsPath, limitLine } from "ergoswarm/lanes.js";
import { decodeBase64 } from "ergoswarm/tracks.js";

/** @import { Run, Timeline } from "../data.d.ts" */
/** @import { Row } from "ergoswarm/lanes.js" */
/** @typedef {import("ergoswarm/tracks.js").Track} Track */

/** Modes that share a colour. `id` is its class. */
export const DUTIES = [
  { id: "covering", label: "covering", modes: ["cover"] },
  { id: "transit", label: "in transit", modes: ["inbound", "outbound", "takeoff", "landing"] },
  { id: "waiting", label: "waiting for a slot", modes: ["wait"] },
  { id: "charging", label: "charging", modes: ["charge"] },
  { id: "landed", label: "on the ground", modes: ["landed", "ground"] },
  {
    id: "held",
    label: "recovering, held or released",
    modes: ["recover", "pause", "return", "home", "stop", "hold", "released"],
  },
];

const [NO_CHARGE, UNDER_RESERVE] = [127, 128];
const ALL_LANES_HEIGHT = 1000;
const MOST_TALL_STATIONS = 6;

/**
 * @param {ArrayLike<number>} values
 * @param {number} columnS
 * @param {number} timeS
 */
function valueAt(values, columnS, timeS) {
  return values[Math.min(Math.floor(timeS / columnS + 1e-6), values.length - 1)];
}

/**
 * A figure for each column, from 0 to `most`.
 * @param {Omit<Row, "draw" | "wordsAt">} row Its `id` is the class of its colour.
 * @param {{values: number[], most: number, limit?: number, isBroken?: (column: number) => boolean,
 *   columnS: number, words: (value: number) => string}} figure
 * @returns {Row}
 */
function strip(row, { values, most, limit, isBroken, columnS, words }) {
  return {
    ...row,
    draw(place) {
      const { plot, top } = place;
      const y = (/** @type {number} */ value) => top + row.height * (1 - value / most);
      const d = columnsPath(place, y(0), (column) => y(values[column] ?? 0));
      return [
        svg("rect", { class: "track", y: top, width: plot.width, height: row.height }),
        svg("path", { class: `duty ${row.id}`, d }),
        ...(limit ? [limitLine(plot, y(limit))] : []),
        ...breachMarks(place, row.height, (column) => isBroken?.(column) ?? false),
      ];
    },
    wordsAt: (timeS) => words(valueAt(values, columnS, timeS)),
  };
}

/**
 * @param {Run["summary"]} summary
 * @param {Timeline} timeline
 */
export function teamRows({ agents, energy, advised_share }, timeline) {
  const columnS = timeline.column_s;
  const { min_active = 0 } = energy?.covering ?? {};
  const detail = min_active > 0 ? `≥ ${min_active} of ${agents.length}` : `of ${agents.length}`;
  const covering = strip(
    { id: "covering", label: "covering", detail, height: 54, gap: 8 },
    {
      values: timeline.covering,
      most: agents.length,
      limit: min_active,
      isBroken: (column) => timeline.covering_or_exempt[column] < min_active,
      columnS,
      words: (value) => `${value} covering`,
    },
  );
  const stations = (energy?.stations ?? []).map(({ slots, most_charging }, i, all) => {
    const size = all.length > MOST_TALL_STATIONS ? { height: 10, gap: 3 } : { height: 28, gap: 8 };
    return strip(
      { id: "charging", label: `station ${i + 1}`, detail: plural(slots, "slot"), ...size },
      {
        values: timeline.charging[i],
        most: Math.max(slots, most_charging),
        limit: slots,
        isBroken: (column) => timeline.charging[i][column] > slots,
        columnS,
        words: (value) => `${value} charging at station ${i + 1}`,
      },
    );
  });
  const advice = strip(
    { id: "advice", label: "advice", height: 12, gap: 12 },
    {
      values: timeline.advised_percent,
      most: 100,
      columnS,
      words: (value) => `${value}% have advice in force`,
    },
  );
  return [covering, ...stations, ...(advised_share === null ? [] : [advice])];
}

/**
 * The stretches of a track in one mode, with their times.
 * @param {Track} track
 * @param {Run["paths"]} paths
 */
function spellsOf(track, { step_s, mode_names }) {
  /** @type {{mode: string, fromS: number, toS: number}[]} */
  const spells = [];
  for (let frame = 0, since = 0; frame < track.frames; frame++) {
    if (!track.present(frame)) since = frame + 1;
    else if (!track.present(frame + 1) || track.modes[frame + 1] !== track.modes[frame]) {
      const mode = mode_names[track.modes[frame]];
      spells.push({ mode, fromS: since * step_s, toS: (frame + 1) * step_s });
      since = frame + 1;
    }
  }
  return spells;
}

/**
 * An agent's modes in colours, which are pale above the level of its charge.
 * @param {Run} run
 * @param {Timeline} timeline
 * @param {Track} track
 * @param {number} agent
 * @returns {Row}
 */
export function agentRow({ summary, paths }, timeline, track, agent) {
  const { name, energy } = summary.agents[agent];
  const spells = spellsOf(track, paths);
  const charges = decodeBase64(timeline.charges[agent]);
  const tallest = charges.length > 0 ? 44 : 16;
  const pitch = Math.min(
    Math.max(Math.floor(ALL_LANES_HEIGHT / summary.agents.length), 1),
    tallest,
  );
  const gap = pitch >= 16 ? 4 : pitch >= 4 ? 1 : 0;
  const height = pitch - gap;
  const percentIn = (/** @type {number} */ column) =>
    (charges[column] ?? NO_CHARGE) % UNDER_RESERVE;
  return {
    id: "agent",
    label: name,
    height,
    gap,
    draw(place) {
      const { plot, top } = place;
      const { x, width } = plot;
      const inView = spells.filter(({ fromS, toS }) => x(toS) > 0 && x(fromS) < width);
      const duties = DUTIES.flatMap(({ id, modes }) => {
        const boxes = inView
          .filter(({ mode }) => modes.includes(mode))
          .map(({ fromS, toS }) => `M${x(fromS)},${top}H${x(toS)}v${height}H${x(fromS)}Z`);
        return boxes.length > 0 ? [svg("path", { class: `duty ${id}`, d: boxes.join("") })] : [];
      });
      if (!energy?.least) return duties;
      const y = (/** @type {number} */ share) => top + height * Math.max(1 - share, 0);
      const spent = columnsPath(place, top, (column) => y(percentIn(column) / 100));
      return [
        ...duties,
        svg("path", { class: "spent", d: spent }),
        ...(height >= 12 ? [limitLine(plot, y(energy.least.reserve))] : []),
        ...breachMarks(place, height, (column) => charges[column] >= UNDER_RESERVE),
      ];
    },
    wordsAt(timeS) {
      const spell = spells.find(({ fromS, toS }) => fromS <= timeS && timeS < toS);
      if (!spell) return `${name} is not running`;
      const percent = (valueAt(charges, timeline.column_s, timeS) ?? NO_CHARGE) % UNDER_RESERVE;
      return `${name} in mode ${spell.mode}${percent === NO_CHARGE ? "" : `, ${percent}% charged`}`;
    },
  };
}
