// Densities on a grid, and the density of the time that a team has spent in each cell.

/** @typedef {import("ergoswarm/tracks.js").Track} Track */

/**
 * @typedef {object} Density
 * @property {number} columns
 * @property {number} rows
 * @property {Float64Array} values Row-major from the south. The mean is 1, unless all are 0.
 */

/**
 * Gives every density the same mass, so that one colour scale serves them all.
 * @param {number} columns
 * @param {number} rows
 * @param {number[] | Float64Array} weights
 * @returns {Density}
 */
export function normalised(columns, rows, weights) {
  const values = Float64Array.from(weights);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return { columns, rows, values: mean > 0 ? values.map((value) => value / mean) : values };
}

/**
 * Not scaled to sum to 1, since the result is normalised anyway.
 * @param {number} sigma
 */
function gaussianKernel(sigma) {
  if (sigma <= 0) return [1];
  const radius = Math.ceil(3 * sigma);
  return Array.from({ length: 2 * radius + 1 }, (_, i) =>
    Math.exp(-0.5 * ((i - radius) / sigma) ** 2),
  );
}

/**
 * Blurs along rows, mirroring at the walls, and transposes: done twice, it blurs both ways.
 * @param {Float64Array} values
 * @param {number} columns
 * @param {number[]} kernel
 */
function blurAndTranspose(values, columns, kernel) {
  const rows = values.length / columns;
  const radius = kernel.length >> 1;
  const period = 2 * columns;
  const result = new Float64Array(values.length);
  for (let column = 0; column < columns; column++) {
    for (let tap = 0; tap < kernel.length; tap++) {
      const wrapped = (((column + tap - radius) % period) + period) % period;
      const source = wrapped < columns ? wrapped : period - 1 - wrapped;
      for (let row = 0; row < rows; row++) {
        result[column * rows + row] += kernel[tap] * values[row * columns + source];
      }
    }
  }
  return result;
}

/** Counts visits to cells. Moving in time costs only the frames passed, in either direction. */
export class Coverage {
  #counted = 0;

  /**
   * @param {Track[]} tracks
   * @param {number} columns
   * @param {number} rows
   * @param {number} blurCells
   */
  constructor(tracks, columns, rows, blurCells) {
    this.tracks = tracks;
    this.columns = columns;
    this.rows = rows;
    this.kernel = gaussianKernel(blurCells);
    this.visits = new Float64Array(columns * rows);
  }

  /** The blurred density of the frames from 0 to `frame`. @param {number} frame */
  upTo(frame) {
    const { columns, rows, kernel, visits } = this;
    while (this.#counted <= frame) this.#count(this.#counted++, +1);
    while (this.#counted > frame + 1) this.#count(--this.#counted, -1);
    const blurred = blurAndTranspose(blurAndTranspose(visits, columns, kernel), rows, kernel);
    return normalised(columns, rows, blurred);
  }

  /**
   * @param {number} frame
   * @param {number} change
   */
  #count(frame, change) {
    const { columns, rows } = this;
    for (const track of this.tracks) {
      if (!track.present(frame)) continue;
      const column = Math.min(Math.floor(track.x(frame) * columns), columns - 1);
      const row = Math.min(Math.floor(track.y(frame) * rows), rows - 1);
      this.visits[row * columns + column] += change;
    }
  }
}
