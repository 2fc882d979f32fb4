// The agents as they fly: trails, who hears whom, and a mark with its heading, charge and mode.

import { contextOf, html } from "ergoswarm/dom.js";
import { boxAround, isClear, placesBeside } from "ergoswarm/label_places.js";
import { freshCanvas } from "ergoswarm/view.js";
import { doing } from "ergoswarm/words.js";

/** @import { Box } from "ergoswarm/label_places.js" */
/** @import { View } from "ergoswarm/view.js" */
/** @import { Agent, Documents, Scene, Spot, Team } from "../documents.d.ts" */

/** Darker shades of the Okabe–Ito set, which stand out on a light map. */
const COLOURS = ["#12304f", "#b34700", "#8a3a73", "#00664a", "#7a5c00", "#0072b2"];
const [INK, GREY, ALARM] = ["#10161d", "#5b6673", "#c4001a"];
const ARROW = new Path2D("M0,-12L8,8L0,3.5L-8,8Z");
const DOT = new Path2D("M7,0a7,7 0 1,0 0,0.01Z");

const BETWEEN_FRAMES_MS = 110;
const POINTS_IN_TRAIL = 40;
export const MOST_LINKS = 150; // More would bury the map.
const PIXELS_A_LABEL = 70; // Of the map’s width.
const LONGEST_NAME = 18;
const MARK_PIXELS = 12;

/** @param {Scene["agents"]} agents */
export function groupColours(agents) {
  const groups = [...new Set(agents.map((agent) => agent.group))];
  return agents.map(({ group }) => COLOURS[groups.indexOf(group) % COLOURS.length]);
}

/** @param {string} name */
function short(name) {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `…${letters.slice(1 - LONGEST_NAME).join("")}` : name;
}

export class TeamLayer {
  canvas = html("canvas", { id: "team" });
  /** @type {Documents["trails"]["trails"]} */
  trails = [];
  /** @type {number[][]} */
  hears = [];
  /** @type {Agent[]} */
  #agents = [];
  /** Where each was drawn when its latest place came. It glides on from there. @type {(Spot | null)[]} */
  #from = [];
  #cameAt = 0;
  #context = contextOf(this.canvas);

  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.colours = groupColours(scene.agents);
  }

  get isGliding() {
    return performance.now() - this.#cameAt < 1.5 * BETWEEN_FRAMES_MS;
  }

  /** @param {Team} team */
  update({ agents }) {
    this.#from = this.places();
    [this.#agents, this.#cameAt] = [agents, performance.now()];
    const { trail_s } = this.scene;
    agents.forEach(({ position, time_s }, i) => {
      const trail = (this.trails[i] ??= []);
      const sinceS = time_s - (trail[trail.length - 1]?.[0] ?? -Infinity);
      if (!position || sinceS < trail_s / POINTS_IN_TRAIL) return;
      trail.push([time_s, position[0], position[1] ?? 0]);
      while (trail[0][0] < time_s - trail_s) trail.shift();
    });
  }

  /** @returns {(Spot | null)[]} */
  places() {
    const share = Math.min((performance.now() - this.#cameAt) / BETWEEN_FRAMES_MS, 1);
    return this.#agents.map(({ position }, i) => {
      if (!position) return null;
      const [x, y = 0] = position;
      const [fromX, fromY] = this.#from[i] ?? [x, y];
      return [fromX + share * (x - fromX), fromY + share * (y - fromY)];
    });
  }

  /** Each pair of which one hears the other, with whether that is mutual. */
  links() {
    const { hears } = this;
    return hears.flatMap((heard, a) =>
      heard
        .map((b) => ({ a, b, isMutual: hears[b].includes(a) }))
        .filter(({ b, isMutual }) => a < b || !isMutual),
    );
  }

  /**
   * @param {View} view
   * @param {number | null} selected
   * @param {ReturnType<TeamLayer["links"]>} links
   */
  draw(view, selected, links) {
    freshCanvas(this.#context, view);
    const pixels = this.places().map(
      (at) => at && /** @type {Spot} */ ([view.x(at[0]), view.y(at[1])]),
    );
    this.#drawLinks(links, pixels, selected);
    pixels.forEach((pixel, i) => pixel && this.#drawTrail(i, pixel, view));
    pixels.forEach((pixel, i) => pixel && this.#drawMark(i, pixel, i === selected));
    this.#drawLabels(pixels, selected, view);
  }

  /**
   * The ring under a mouse or the keyboard.
   * @param {Spot} pixel
   * @param {number} radius
   */
  drawCursor([x, y], radius) {
    const context = Object.assign(this.#context, { strokeStyle: INK, lineWidth: 1.5 });
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.stroke();
    context.strokeRect(x - 1, y - 1, 2, 2);
  }

  /**
   * @param {ReturnType<TeamLayer["links"]>} links
   * @param {(Spot | null)[]} pixels
   * @param {number | null} selected
   */
  #drawLinks(links, pixels, selected) {
    const context = this.#context;
    for (const { a, b, isMutual } of links) {
      const [from, to, isChosen] = [pixels[a], pixels[b], a === selected || b === selected];
      if (!from || !to || (!isChosen && links.length > MOST_LINKS)) continue;
      Object.assign(context, { strokeStyle: isChosen ? INK : `${GREY}a0`, lineWidth: 1.25 });
      context.setLineDash(isMutual ? [] : [5, 5]);
      context.beginPath();
      context.moveTo(...from);
      context.lineTo(...to);
      context.stroke();
    }
    context.setLineDash([]);
  }

  /** @type {(agent: number, pixel: Spot, view: View) => void} */
  #drawTrail(agent, pixel, { x, y }) {
    const { stale, time_s } = this.#agents[agent];
    const context = Object.assign(this.#context, {
      strokeStyle: `${stale ? GREY : this.colours[agent]}78`,
      lineWidth: 2,
    });
    context.beginPath();
    // The newest place is where the mark is still gliding to.
    for (const [at_s, east, north] of this.trails[agent] ?? [])
      if (at_s < time_s) context.lineTo(x(east), y(north));
    context.lineTo(...pixel);
    context.stroke();
  }

  /** @type {(agent: number, pixel: Spot, isChosen: boolean) => void} */
  #drawMark(agent, pixel, isChosen) {
    const { heading_deg, stale, mode, battery } = this.#agents[agent];
    const context = this.#context;
    const colour = stale ? GREY : this.colours[agent];
    /** @type {(radius: number, share: number, strokeStyle: string) => void} */
    const ring = (radius, share, strokeStyle) => {
      context.beginPath();
      context.arc(0, 0, radius, -Math.PI / 2, Math.PI * (2 * share - 0.5));
      Object.assign(context, { strokeStyle, lineWidth: 2.5 }).stroke();
    };
    context.save();
    context.translate(...pixel);
    if (isChosen) ring(22, 1, "#0072b2");
    if (stale) {
      context.setLineDash([2, 6]);
      ring(16, 1, ALARM);
      context.setLineDash([]);
    } else if (battery !== null) {
      ring(16, battery, battery < (this.scene.agents[agent].reserve ?? 0) + 0.05 ? ALARM : colour);
    }
    context.rotate(((heading_deg ?? 0) * Math.PI) / 180);
    const shape = heading_deg === null ? DOT : ARROW;
    const isAtWork = mode === "cover" && !stale;
    Object.assign(context, {
      strokeStyle: isAtWork ? "#fff" : colour,
      fillStyle: isAtWork ? colour : "#fff",
      lineWidth: 4,
    });
    context.stroke(shape);
    context.fill(shape);
    context.restore();
  }

  /**
   * As many as fit: first the chosen one and the stale, and with room enough all.
   * @param {(Spot | null)[]} pixels
   * @param {number | null} selected
   * @param {View} view
   */
  #drawLabels(pixels, selected, { width }) {
    const context = Object.assign(this.#context, {
      font: "600 13px system-ui, sans-serif",
      strokeStyle: "#ffffffe0",
      lineWidth: 4,
    });
    const agents = this.#agents;
    const urgency = (/** @type {number} */ i) => (i === selected ? 2 : Number(agents[i].stale));
    /** @type {Box[]} */
    const labels = [];
    const marks = pixels.flatMap((at) => (at ? [boxAround(at, MARK_PIXELS)] : []));
    for (const i of agents.map((_, agent) => agent).sort((a, b) => urgency(b) - urgency(a))) {
      const [agent, pixel] = [agents[i], pixels[i]];
      if (!pixel || (urgency(i) === 0 && agents.length * PIXELS_A_LABEL > width)) continue;
      const text =
        short(agent.name) + (agent.mode === "cover" && !agent.stale ? "" : ` · ${doing(agent)}`);
      const length = context.measureText(text).width;
      const places = placesBeside(pixel, length).filter(
        (box) => box.left >= 0 && box.right <= width && isClear(box, labels),
      );
      // Only an urgent label may hide another agent.
      const box = places.find((one) => isClear(one, marks)) ?? (urgency(i) > 0 ? places[0] : null);
      if (!box) continue;
      labels.push(box);
      context.fillStyle = agent.stale ? ALARM : INK;
      context.strokeText(text, box.left, box.bottom - 3);
      context.fillText(text, box.left, box.bottom - 3);
    }
  }
}
