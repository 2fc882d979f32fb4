// Numbers as people read them. The locale is fixed so that a report reads the same everywhere.

/** @typedef {number | null} Amount Null when there was nothing to measure. */

export const MISSING = "–";

const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/**
 * Three significant digits, with an exponent only where zeros would be hard to count.
 * @param {Amount} value
 */
export function number(value) {
  if (value === null) return MISSING;
  const size = Math.abs(value);
  if (size !== 0 && (size < 0.01 || size >= 1e7)) {
    return value.toExponential(2).replace(/\.?0*e\+?/, "e");
  }
  return (size >= 100 ? whole : threeDigits).format(value);
}

/** @param {number} value */
export function count(value) {
  return whole.format(value);
}

/**
 * @param {number} value
 * @param {string} noun
 */
export function plural(value, noun) {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/**
 * @param {Amount} value
 * @param {string} unit
 */
export function quantity(value, unit) {
  return value === null ? MISSING : `${number(value)}\u00a0${unit}`;
}

/** @param {Amount} value */
export function seconds(value) {
  return quantity(value, "s");
}

/** @param {Amount} value */
export function metres(value) {
  return quantity(value, "m");
}

/** Never rounds a part up to the whole. @param {Amount} share */
export function percent(share) {
  if (share === null) return MISSING;
  if (share > 0 && share < 1e-4) return "<0.01%";
  return `${number(share < 1 ? Math.min(100 * share, 99.9) : 100)}%`;
}

/**
 * For coordinates, whose leading digits tell nothing apart.
 * @param {number} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

/** @param {number} value */
export function bytes(value) {
  const units = ["B", "kB", "MB", "GB", "TB"];
  let power = 0;
  while (value >= 999.5 * 1000 ** power && power < units.length - 1) power++;
  return quantity(value / 1000 ** power, units[power]);
}
