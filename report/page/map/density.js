// Densities on a grid over the free space: the target's, and that of the time that a team has spent.

import { decodeBase64 } from "ergoswarm/tracks.js";

/** @import { Picture } from "../data.d.ts" */
/** @typedef {import("ergoswarm/tracks.js").Track} Track */

/**
 * @typedef {object} Density
 * @property {number} columns
 * @property {number} rows
 * @property {Float64Array} values Row-major from the south. The mean over the free space is 1,
 *   unless all are 0, so that one colour scale serves every density.
 */

// Of a cell's surplus, what flows to each neighbour in a round. Over 1/4 would overshoot.
const FLOW = 0.2;

/** The cells of a picture, and how much of each is free. */
export class Grid {
  /**
   * @param {Picture} picture
   * @param {number} blurCells The deviation of the blur.
   */
  constructor({ columns, rows, free, mass }, blurCells) {
    this.columns = columns;
    this.rows = rows;
    this.free = Float64Array.from(decodeBase64(free), (share) => share / 255);
    this.rounds = Math.round(blurCells ** 2 / (2 * FLOW));
    this.target = this.density(new Float32Array(decodeBase64(mass).buffer));
  }

  /**
   * @param {Float32Array | Float64Array} masses One for each cell.
   * @returns {Density}
   */
  density(masses) {
    const { columns, rows, free } = this;
    let values = free.map((share, cell) => (share > 0 ? masses[cell] / share : 0));
    for (let round = 0; round < this.rounds; round++) values = this.#spread(values);
    const mass = values.reduce((sum, value, cell) => sum + value * free[cell], 0);
    const scale = mass > 0 ? free.reduce((a, b) => a + b) / mass : 0;
    // A walled cell takes after its neighbours, or stretching the picture would darken their edges.
    const shown = values.map(
      (value, cell) => scale * (free[cell] > 0 ? value : this.#meanAround(values, cell)),
    );
    return { columns, rows, values: shown };
  }

  /**
   * One round of diffusion. Unlike a Gaussian blur it loses nothing into walls, and leaps none.
   * @param {Float64Array} values
   */
  #spread(values) {
    const { columns, free } = this;
    const next = values.slice();
    /** @type {(a: number, b: number) => void} */
    const exchange = (a, b) => {
      const flow = FLOW * Math.min(free[a], free[b]) * (values[a] - values[b]);
      if (flow === 0) return;
      next[a] -= flow / free[a];
      next[b] += flow / free[b];
    };
    for (let cell = 0; cell < values.length; cell++) {
      if ((cell + 1) % columns !== 0) exchange(cell, cell + 1);
      if (cell + columns < values.length) exchange(cell, cell + columns);
    }
    return next;
  }

  /**
   * @param {Float64Array} values
   * @param {number} cell
   */
  #meanAround(values, cell) {
    const { columns, rows, free } = this;
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    let [mass, room] = [0, 0];
    for (let y = Math.max(row - 1, 0); y <= Math.min(row + 1, rows - 1); y++) {
      for (let x = Math.max(column - 1, 0); x <= Math.min(column + 1, columns - 1); x++) {
        mass += values[y * columns + x] * free[y * columns + x];
        room += free[y * columns + x];
      }
    }
    return room > 0 ? mass / room : 0;
  }
}

/** Counts visits to cells. Moving in time costs only the frames passed, in either direction. */
export class Coverage {
  #first;
  #counted;

  /**
   * @param {Track[]} tracks
   * @param {Grid} grid
   * @param {number} first No earlier frame counts.
   */
  constructor(tracks, grid, first) {
    this.#first = this.#counted = first;
    this.tracks = tracks;
    this.grid = grid;
    this.visits = new Float64Array(grid.columns * grid.rows);
  }

  /** The blurred density of the frames from the first to `frame`. @param {number} frame */
  upTo(frame) {
    while (this.#counted <= frame) this.#count(this.#counted++, +1);
    while (this.#counted > Math.max(frame + 1, this.#first)) this.#count(--this.#counted, -1);
    return this.grid.density(this.visits);
  }

  /**
   * @param {number} frame
   * @param {number} change
   */
  #count(frame, change) {
    const { columns, rows } = this.grid;
    for (const track of this.tracks) {
      if (!track.covers(frame)) continue;
      const column = Math.min(Math.floor(track.x(frame) * columns), columns - 1);
      const row = Math.min(Math.floor(track.y(frame) * rows), rows - 1);
      this.visits[row * columns + column] += change;
    }
  }
}
