// The axes and proportions of a map.

import { linearScale } from "ergoswarm/scale.js";

const [NARROWEST, WIDEST] = [1 / 5, 8]; // Drawn to scale, a corridor would shrink to a line.

/**
 * For a box of two or three axes. `notes` tell the reader how the map differs from the box.
 * @param {{lower: number[], upper: number[]}} box
 */
export function mapShape({ lower, upper }) {
  const x = { scale: linearScale(lower[0], upper[0]), title: "east (m)" };
  const y = { scale: linearScale(lower[1], upper[1]), title: "north (m)" };
  const trueAspect = (upper[0] - lower[0]) / (upper[1] - lower[1]);
  const aspect = Math.min(Math.max(trueAspect, NARROWEST), WIDEST);
  const notes = lower.length === 3 ? ["3-D, seen from above."] : [];
  if (aspect !== trueAspect) notes.push("The short side is stretched.");
  return { x, y, aspect, notes };
}
