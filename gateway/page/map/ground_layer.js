// The bottom of the map: the base map, the target or the coverage, and the walls.

import { BaseMap } from "ergoswarm/base_map.js";
import { Grid } from "ergoswarm/density.js";
import { contextOf, html } from "ergoswarm/dom.js";
import { groundCover } from "ergoswarm/ground.js";
import { ceilingFor, heatmap } from "ergoswarm/heatmap.js";
import { decodeBase64 } from "ergoswarm/tracks.js";
import { freshCanvas } from "ergoswarm/view.js";

/** @import { View } from "ergoswarm/view.js" */
/** @import { Progress, Scene } from "../documents.d.ts" */

/** Light, as a dark map is a mirror in the sun. They differ in name and place, not only in hue. */
export const RAMPS = {
  target: [
    [255, 255, 255],
    [205, 235, 226],
    [139, 207, 193],
    [74, 170, 163],
  ],
  coverage: [
    [255, 255, 255],
    [226, 217, 242],
    [189, 171, 224],
    [143, 119, 199],
  ],
};

const BLUR_CELLS = 1;
const MOST_WALL_PIXELS = 2000;

export class GroundLayer {
  canvas = html("canvas");
  /** @type {keyof typeof RAMPS} */
  shown = "target";
  /** @type {Progress["coverage"] | null} */
  coverage = null;
  #wallPixels = 0;

  /**
   * @param {Scene} scene
   * @param {() => void} onLoad Of a tile.
   */
  constructor(scene, onLoad) {
    this.walls = groundCover(scene.area);
    this.baseMap = scene.tiles && new BaseMap(scene.tiles, onLoad);
    this.grid = new Grid(scene.target, BLUR_CELLS);
    this.heat = this.#heat();
  }

  /** @param {Scene} scene */
  replace(scene) {
    this.walls.replace(scene.area);
    this.grid = new Grid(scene.target, BLUR_CELLS);
    this.refresh();
  }

  /** Call it after a change to what is shown. */
  refresh() {
    this.heat = this.#heat();
  }

  #heat() {
    const { grid, coverage, shown } = this;
    const levels = coverage && shown === "coverage" ? decodeBase64(coverage.levels) : null;
    const density = levels
      ? grid.density(Float32Array.from(levels, (level) => level ** 2))
      : grid.target;
    // On a scale of roots, ground that was crossed once shows beside a place that was searched.
    if (levels) density.values = density.values.map(Math.sqrt);
    const picture = heatmap(ceilingFor(density) / 1.2, RAMPS[shown]);
    picture.paint(density);
    return picture.canvas;
  }

  /** @param {View} view */
  draw(view) {
    const context = contextOf(this.canvas);
    freshCanvas(context, view);
    const { box } = view;
    const longer = Math.max(box[2], box[3]);
    const pixels = Math.min(2 ** Math.ceil(Math.log2(longer)), MOST_WALL_PIXELS / devicePixelRatio);
    if (pixels !== this.#wallPixels) {
      this.walls.resize({ width: (pixels * box[2]) / longer, height: (pixels * box[3]) / longer });
      this.#wallPixels = pixels;
    }
    context.globalAlpha = this.baseMap ? 0.6 : 1;
    context.drawImage(this.heat, ...box);
    Object.assign(context, { globalAlpha: 1, globalCompositeOperation: "destination-out" });
    context.drawImage(this.walls.canvas, ...box);
    // From the top down. The heat's white pales a base map, on which dark marks would be lost.
    Object.assign(context, {
      globalAlpha: this.baseMap ? 0.55 : 1,
      globalCompositeOperation: "destination-over",
    });
    context.drawImage(this.walls.canvas, ...box);
    context.globalAlpha = 1;
    this.baseMap?.draw(context, view);
    context.globalCompositeOperation = "source-over";
    context.strokeStyle = "#566272";
    context.lineWidth = 1;
    context.strokeRect(...box);
  }
}
