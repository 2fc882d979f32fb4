// Draws a web map's tiles under the area.

import { clamp } from "ergoswarm/view.js";

/** @import { View } from "ergoswarm/view.js" */
/** @import { Tiles } from "../documents.d.ts" */

const TILE_PIXELS = 256;
const DEEPEST = 19;
const MOST_KEPT = 300;

export class BaseMap {
  /** @type {Map<string, HTMLImageElement>} */
  #images = new Map();

  /**
   * @param {Tiles} tiles
   * @param {() => void} onLoad
   */
  constructor(tiles, onLoad) {
    this.tiles = tiles;
    this.onLoad = onLoad;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {View} view
   */
  draw(context, view) {
    const { middle, metre_north } = this.tiles;
    const worldPixels = view.scale / Math.hypot(...metre_north);
    const level = clamp(Math.round(Math.log2(worldPixels / TILE_PIXELS)), 0, DEEPEST);
    const across = 2 ** level;
    // From tiles, counted from the one at the area's middle, to pixels.
    const home = middle.map((share) => Math.floor(share * across));
    const toScreen = new DOMMatrix()
      .translate(view.x((view.west + view.east) / 2), view.y((view.south + view.north) / 2))
      .rotate((-Math.atan2(metre_north[0], -metre_north[1]) * 180) / Math.PI)
      .scale(worldPixels / across)
      .translate(home[0] - middle[0] * across, home[1] - middle[1] * across);
    const corners = [0, view.width].flatMap((x) =>
      [0, view.height].map((y) => toScreen.inverse().transformPoint({ x, y })),
    );
    const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];

    context.save();
    context.setTransform(context.getTransform().multiply(toScreen));
    for (let y = Math.floor(Math.min(...ys)); y < Math.max(...ys); y++) {
      for (let x = Math.floor(Math.min(...xs)); x < Math.max(...xs); x++) {
        const [column, row] = [(((home[0] + x) % across) + across) % across, home[1] + y];
        const image = row >= 0 && row < across ? this.#image(level, column, row) : null;
        // A hair wider, or seams show.
        if (image?.naturalWidth) context.drawImage(image, x, y, 1.002, 1.002);
      }
    }
    context.restore();
  }

  /** @type {(level: number, column: number, row: number) => HTMLImageElement} */
  #image(level, column, row) {
    const address = this.tiles.address
      .replaceAll("{z}", `${level}`)
      .replaceAll("{x}", `${column}`)
      .replaceAll("{y}", `${row}`);
    const image =
      this.#images.get(address) ??
      Object.assign(new Image(), { onload: this.onLoad, src: address });
    this.#images.delete(address);
    this.#images.set(address, image);
    if (this.#images.size > MOST_KEPT) this.#images.delete([...this.#images.keys()][0]);
    return image;
  }
}
