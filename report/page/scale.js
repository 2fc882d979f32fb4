// Scales place values along an axis and choose where its ticks go.

import { number } from "ergoswarm/format.js";

/**
 * @typedef {object} Scale
 * @property {(value: number) => number} fraction 0 at the start of the axis and 1 at its end.
 * @property {(room: number) => Tick[]} ticks About as many as there is room for, ascending.
 * @property {boolean} [logarithmic]
 */
/** @typedef {{value: number, label: string}} Tick */

// Neighbouring ticks must differ in print even far from the origin.
const exact = new Intl.NumberFormat("en", { maximumSignificantDigits: 10 });

/**
 * The nearest of 1, 2 and 5 times a power of ten.
 * @param {number} step
 */
export function roundStep(step) {
  const power = 10 ** Math.floor(Math.log10(step));
  const digit = step / power;
  return power * (digit < 1.5 ? 1 : digit < 3.2 ? 2 : digit < 7.1 ? 5 : 10);
}

/**
 * @param {number} low
 * @param {number} high
 */
function integersBetween(low, high) {
  const first = Math.ceil(low - 1e-9);
  return Array.from({ length: Math.floor(high + 1e-9) - first + 1 }, (_, i) => first + i);
}

/**
 * @param {number} low
 * @param {number} high
 * @returns {Scale}
 */
export function linearScale(low, high) {
  const span = high - low || 1;
  return {
    fraction: (value) => (value - low) / span,
    ticks(room) {
      const step = roundStep(span / Math.max(room, 1));
      const format = step < 1e-4 || step >= 1e7 ? number : exact.format;
      return integersBetween(low / step, (low + span) / step).map((multiple) => ({
        value: multiple * step,
        label: format(multiple * step),
      }));
    },
  };
}

/**
 * Zero has no logarithm, so it is placed at the start of the axis.
 * @param {number} low Positive.
 * @param {number} high Greater than `low`.
 * @returns {Scale}
 */
export function logScale(low, high) {
  const [start, end] = [Math.log10(low), Math.log10(high)];
  const decades = end - start;
  return {
    logarithmic: true,
    fraction: (value) => (value > 0 ? (Math.log10(value) - start) / decades : 0),
    ticks(room) {
      if (decades < 0.8) return linearScale(low, high).ticks(room);
      const digits = decades < 2 || decades * 3 <= room ? [1, 2, 5] : [1];
      const stride = Math.ceil(decades / Math.max(room + 1, 2));
      return integersBetween(Math.floor(start), end)
        .filter((exponent) => exponent % stride === 0)
        .flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)))
        .filter((value) => value >= low && value <= high)
        .map((value) => ({ value, label: number(value) }));
    },
  };
}

/**
 * Places the value i in the middle of the i-th of equal bands.
 * @param {string[]} labels
 * @returns {Scale}
 */
export function categoryScale(labels) {
  return {
    fraction: (index) => (index + 0.5) / labels.length,
    ticks: () => labels.map((label, value) => ({ value, label })),
  };
}

/**
 * A scale that holds all of `values` with a margin. It is linear and holds zero, unless `log` is
 * asked for and some value is positive.
 * @param {number[]} values None negative, with `log`.
 * @param {boolean} log
 */
export function scaleAround(values, log) {
  const positive = values.filter((value) => value > 0);
  const high = values.reduce((a, b) => Math.max(a, b), 0);
  if (!log || positive.length === 0) {
    return linearScale(values.reduce((a, b) => Math.min(a, b), 0) * 1.08, high * 1.08);
  }
  const low = positive.reduce((a, b) => Math.min(a, b));
  const margin = Math.max((high / low) ** 0.06, 1.1);
  return logScale(low / margin, high * margin);
}
