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
    this.free = new Float64Array(decodeBase64(free)).map((share) => share / 255);
    this.rounds = Math.round(blurCells ** 2 / (2 * FLOW));
    this.room = this.free.reduce((a, b) => a + b);
    this.target = this.density(new Float32Array(decodeBase64(mass).buffer));
  }

  /**
   * @param {Float32Array | Float64Array} masses One for each cell.
   * @returns {Density}
   */
  density(masses) {
    // It runs for each frame that is drawn, so it has plain loops and few arrays.
    const { columns, rows, free } = this;
    let [values, spare] = [new Float64Array(free.length), new Float64Array(free.length)];
    let mass = 0;
    for (let cell = 0; cell < free.length; cell++) {
      if (free[cell] === 0) continue;
      values[cell] = masses[cell] / free[cell];
      mass += masses[cell];
    }
    for (let round = 0; round < this.rounds; round++) {
      this.#spread(values, spare);
      [values, spare] = [spare, values];
    }
    const scale = mass > 0 ? this.room / mass : 0;
    // A walled cell takes after its neighbours, or stretching the picture would darken their edges.
    for (let cell = 0; cell < free.length; cell++)
      spare[cell] = scale * (free[cell] > 0 ? values[cell] : this.#meanAround(values, cell));
    return { columns, rows, values: spare };
  }

  /**
   * One round of diffusion. Unlike a Gaussian blur it loses nothing into walls, and leaps none.
   * @param {Float64Array} values
   * @param {Float64Array} next
   */
  #spread(values, next) {
    const { columns, rows, free } = this;
    /** @type {(to: number, from: number) => number} */
    const inflow = (to, from) => Math.min(free[from], free[to]) * (values[from] - values[to]);
    for (let row = 0, cell = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, cell++) {
        if (free[cell] === 0) continue;
        let gain = 0;
        if (column > 0) gain += inflow(cell, cell - 1);
        if (column < columns - 1) gain += inflow(cell, cell + 1);
        if (row > 0) gain += inflow(cell, cell - columns);
        if (row < rows - 1) gain += inflow(cell, cell + columns);
        next[cell] = values[cell] + (FLOW * gain) / free[cell];
      }
    }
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
    const end = Math.max(frame + 1, this.#first);
    const [from, to] = [Math.min(end, this.#counted), Math.max(end, this.#counted)];
    for (const track of this.tracks) this.#count(track, from, to, Math.sign(end - this.#counted));
    this.#counted = end;
    return this.grid.density(this.visits);
  }

  /**
   * @param {Track} track
   * @param {number} from
   * @param {number} to The frame after the last.
   * @param {number} change
   */
  #count(track, from, to, change) {
    const { columns, rows } = this.grid;
    for (let frame = from; frame < to; frame++) {
      if (!track.covers(frame)) continue;
      const column = Math.min(Math.floor(track.x(frame) * columns), columns - 1);
      const row = Math.min(Math.floor(track.y(frame) * rows), rows - 1);
      this.visits[row * columns + column] += change;
    }
  }
}
