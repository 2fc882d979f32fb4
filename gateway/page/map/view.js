// Which part of the area is on the screen. Pixels are CSS pixels from the map's top left corner.

/** @import { Area } from "../../../report/page/data.d.ts" */
/** @import { Spot } from "../documents.d.ts" */

const MARGIN = { side: 14, top: 62, bottom: 44 };
const [FARTHEST, CLOSEST] = [0.4, 40];

/** @param {Area} area */
export function longerSide({ lower, upper }) {
  return Math.max(upper[0] - lower[0], (upper[1] ?? 0) - (lower[1] ?? 0));
}

export class View {
  width = 1;
  height = 1;
  /** Pixels a metre. */
  scale = 1;
  /** The place in the middle of the screen. @type {Spot} */
  centre = [0, 0];
  /** Until it is moved, it follows the size of the screen. */
  #isFitted = true;

  /**
   * @param {Area} area A line is drawn as a strip.
   * @param {() => void} onChange
   */
  constructor({ lower, upper }, onChange) {
    const strip = (upper[0] - lower[0]) / 16;
    this.west = lower[0];
    this.east = upper[0];
    this.south = lower[1] ?? -strip;
    this.north = upper[1] ?? strip;
    this.onChange = onChange;
  }

  x = (/** @type {number} */ east) => this.width / 2 + (east - this.centre[0]) * this.scale;
  y = (/** @type {number} */ north) => this.height / 2 - (north - this.centre[1]) * this.scale;

  /**
   * @param {Spot} pixel
   * @returns {Spot}
   */
  placeAt([x, y]) {
    const { centre, scale } = this;
    return [centre[0] + (x - this.width / 2) / scale, centre[1] - (y - this.height / 2) / scale];
  }

  /** The area's box on the screen. @returns {[number, number, number, number]} */
  get box() {
    const { west, east, south, north, scale } = this;
    return [this.x(west), this.y(north), (east - west) * scale, (north - south) * scale];
  }

  /** @param {{width: number, height: number}} size */
  resize({ width, height }) {
    [this.width, this.height] = [width, height];
    if (this.#isFitted) this.fit();
    else this.onChange();
  }

  fit() {
    this.#isFitted = true;
    this.scale = this.#fittingScale();
    const lift = (MARGIN.top - MARGIN.bottom) / 2 / this.scale;
    this.centre = [(this.west + this.east) / 2, (this.south + this.north) / 2 + lift];
    this.onChange();
  }

  /**
   * Takes what is at one pixel to another, and magnifies round it.
   * @param {Spot} from
   * @param {Spot} to
   */
  move(from, to, zoom = 1) {
    const [place, fitting] = [this.placeAt(from), this.#fittingScale()];
    this.#isFitted = false;
    this.scale = clamp(this.scale * zoom, FARTHEST * fitting, CLOSEST * fitting);
    const slid = this.placeAt(to);
    this.centre = [
      clamp(this.centre[0] + place[0] - slid[0], this.west, this.east),
      clamp(this.centre[1] + place[1] - slid[1], this.south, this.north),
    ];
    this.onChange();
  }

  /** @param {number} factor */
  zoom(factor) {
    /** @type {Spot} */
    const middle = [this.width / 2, this.height / 2];
    this.move(middle, middle, factor);
  }

  #fittingScale() {
    const across = Math.max(this.width - 2 * MARGIN.side, 1) / (this.east - this.west);
    const down = Math.max(this.height - MARGIN.top - MARGIN.bottom, 1) / (this.north - this.south);
    return Math.min(across, down);
  }
}

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/**
 * Empties a canvas, and gives it the view's size and pixels.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 */
export function freshCanvas(context, { width, height }) {
  // More than two dots a pixel cost frames, and cannot be seen at arm's length.
  const dots = Math.min(devicePixelRatio, 2);
  const size = { width: Math.round(width * dots), height: Math.round(height * dots) };
  const { canvas } = context;
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  context.setTransform(dots, 0, 0, dots, 0, 0);
  context.clearRect(0, 0, width, height);
  context.lineCap = context.lineJoin = "round";
}
