// Where a label can stand beside its mark, in pixels.

/** @import { Spot } from "../documents.d.ts" */
/** @typedef {{left: number, right: number, top: number, bottom: number}} Box */

const [GAP, HEIGHT] = [20, 14];

/** @type {(middle: Spot, reach: number) => Box} */
export const boxAround = ([x, y], reach) => ({
  left: x - reach,
  right: x + reach,
  top: y - reach,
  bottom: y + reach,
});

/**
 * To the right, to the left, above and below.
 * @param {Spot} mark
 * @param {number} length
 * @returns {Box[]}
 */
export function placesBeside([x, y], length) {
  return [
    [x + GAP, y - HEIGHT / 2],
    [x - GAP - length, y - HEIGHT / 2],
    [x - length / 2, y - GAP - HEIGHT],
    [x - length / 2, y + GAP],
  ].map(([left, top]) => ({ left, right: left + length, top, bottom: top + HEIGHT }));
}

/** @type {(box: Box, others: Box[]) => boolean} */
export const isClear = (box, others) =>
  others.every(
    ({ left, right, top, bottom }) =>
      right <= box.left || box.right <= left || bottom <= box.top || box.bottom <= top,
  );
