// Rings to scale around the agents of a replay: how far they sense, and how far they keep apart.

import { contextOf, html } from "ergoswarm/dom.js";

/** @import { Run } from "../data.d.ts" */
/** @typedef {import("ergoswarm/tracks.js").Track} Track */

const MOST_AGENTS = 100; // More would bury the map.
const LEAST_PIXELS = 6; // A smaller ring would be hidden by the agent's dot.

export class Rings {
  canvas = html("canvas", { class: "rings" });
  #context = contextOf(this.canvas);
  #width = 0;
  #height = 0;
  #frame = 0;

  /**
   * @param {Run} run
   * @param {Track[]} tracks
   * @param {string[]} colours One for each track.
   */
  constructor({ area, sensors_m, summary }, tracks, colours) {
    this.size = area.upper.map((upper, axis) => upper - area.lower[axis]);
    this.tracks = this.size.length > 1 && tracks.length <= MOST_AGENTS ? tracks : [];
    this.kinds = [
      { label: "◯ sensor radius", radii: sensors_m, dashes: [], onDuty: true },
      {
        label: "◌ half the separation",
        radii: tracks.map(() => summary.separation.limit_m / 2),
        dashes: [3, 3],
        onDuty: false,
      },
    ].map((kind) => ({ ...kind, key: html("span", { hidden: "" }, [kind.label]) }));
    this.colours = colours;
    /** For the legend. Each is shown only while its rings are large enough to draw. */
    this.keys = this.kinds.map(({ key }) => key);
  }

  /** @param {{width: number, height: number}} size In CSS pixels. */
  resize({ width, height }) {
    [this.#width, this.#height] = [width, height];
    this.canvas.width = Math.ceil(width * devicePixelRatio);
    this.canvas.height = Math.ceil(height * devicePixelRatio);
    this.#context.scale(devicePixelRatio, devicePixelRatio);
    for (const { key, radii } of this.kinds) {
      key.hidden = !this.tracks.some((_, agent) => this.#pixels(radii[agent]));
    }
    this.show(this.#frame);
  }

  /** @param {number} frame */
  show(frame) {
    this.#frame = frame;
    const context = this.#context;
    context.clearRect(0, 0, this.#width + 1, this.#height + 1);
    for (const { radii, dashes, onDuty } of this.kinds) {
      context.setLineDash(dashes);
      this.tracks.forEach((track, agent) => {
        const pixels = this.#pixels(radii[agent]);
        if (!pixels || !(onDuty ? track.covers(frame) : track.present(frame))) return;
        const [x, y] = [track.x(frame) * this.#width, (1 - track.y(frame)) * this.#height];
        context.beginPath();
        context.ellipse(x, y, pixels[0], pixels[1], 0, 0, 2 * Math.PI);
        context.fillStyle = `${this.colours[agent]}20`;
        context.strokeStyle = this.colours[agent];
        context.fill();
        context.stroke();
      });
    }
  }

  /**
   * A radius along each axis of the map, which may be stretched. Null if it is too small.
   * @param {number} radiusM
   */
  #pixels(radiusM) {
    const pixels = [this.#width, this.#height].map((side, i) => (radiusM * side) / this.size[i]);
    return Math.max(...pixels) >= LEAST_PIXELS ? pixels : null;
  }
}
