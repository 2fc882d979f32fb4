// The operators' strokes. Each brush has a pattern, so that none is told by its colour alone.

import { contextOf, html } from "ergoswarm/dom.js";
import { freshCanvas } from "ergoswarm/view.js";

/** @import { View } from "ergoswarm/view.js" */
/** @import { Painting, Spot, Stroke } from "../documents.d.ts" */
/** @typedef {Stroke | {brush: "fence", points: Spot[]}} Draft */

const [BLUE, ORANGE, RED] = ["#005a9c", "#b84a00", "#8c1d18"];
const TILE = 12;

/**
 * @param {string} colour
 * @param {string} path
 */
function pattern(colour, path) {
  const context = contextOf(html("canvas", { width: TILE, height: TILE }));
  context.fillStyle = `${colour}1c`;
  context.fillRect(0, 0, TILE, TILE);
  Object.assign(context, { strokeStyle: `${colour}b0`, lineWidth: 1.4 });
  context.stroke(new Path2D(path));
  return /** @type {CanvasPattern} */ (context.createPattern(context.canvas, "repeat"));
}

const FILLS = {
  attract: pattern(BLUE, "M6,3.5v5M3.5,6h5"),
  repel: pattern(ORANGE, "M-1,13L13,-1M-1,1L1,-1M11,13L13,11"),
};

/**
 * @param {Spot[]} points
 * @param {View} view
 */
function pathOf(points, { x, y }) {
  const path = new Path2D();
  for (const [east, north] of points) path.lineTo(x(east), y(north));
  // A browser draws no cap on a line with no length.
  const [east, north] = points[points.length - 1];
  path.lineTo(x(east) + 0.01, y(north));
  return path;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Stroke} stroke
 * @param {View} view
 */
function drawStroke(context, { brush, points, radius_m, weight = 0 }, view) {
  const path = pathOf(points, view);
  /** @type {(style: string | CanvasPattern, width: number) => void} */
  const trace = (strokeStyle, lineWidth) =>
    Object.assign(context, { strokeStyle, lineWidth }).stroke(path);
  const width = 2 * radius_m * view.scale;
  if (brush === "demonstrate") {
    const colour = weight > 0 ? BLUE : ORANGE;
    trace(`${colour}22`, width);
    context.setLineDash(weight > 0 ? [] : [2, 9]);
    trace(colour, 4);
    context.setLineDash([]);
    return;
  }
  context.globalCompositeOperation = "destination-out";
  trace("#000", brush === "erase" ? width + 2 : width);
  context.globalCompositeOperation = "source-over";
  if (brush !== "erase") trace(FILLS[brush], width);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Spot[]} points
 * @param {View} view
 */
function drawFence(context, points, view) {
  const path = pathOf(points, view);
  path.closePath();
  Object.assign(context, { fillStyle: `${RED}40`, strokeStyle: RED, lineWidth: 3 });
  context.fill(path);
  context.stroke(path);
}

export class PaintLayer {
  canvas = html("canvas", { id: "paint" });
  /** Those that the gateway has yet to confirm, and the one under the finger. @type {Draft[]} */
  drafts = [];
  /** The painting without them, which may be hundreds of strokes. */
  #settled = contextOf(html("canvas"));

  /**
   * Call it when the painting or the view has changed.
   * @param {Painting} painting
   * @param {View} view
   */
  settle({ strokes, keep_outs, in_force }, view) {
    const context = this.#settled;
    freshCanvas(context, view);
    for (const stroke of strokes) drawStroke(context, stroke, view);
    Object.assign(context, {
      font: "700 15px system-ui, sans-serif",
      textAlign: "center",
      textBaseline: "middle",
    });
    keep_outs.forEach(({ points }, i) => {
      const mean = (/** @type {0 | 1} */ axis) =>
        points.reduce((sum, at) => sum + at[axis], 0) / points.length;
      context.globalCompositeOperation = "destination-out";
      context.fillStyle = "#000";
      context.fill(pathOf(points, view));
      Object.assign(context, { globalCompositeOperation: "source-over", fillStyle: "#fff" });
      context.fillText(`${i + 1}`, view.x(mean(0)), view.y(mean(1)));
    });
    this.canvas.classList.toggle("replaced", !in_force && strokes.length > 0);
  }

  /** @param {View} view */
  draw(view) {
    const context = contextOf(this.canvas);
    freshCanvas(context, view);
    context.save();
    context.beginPath();
    context.rect(...view.box);
    context.clip();
    context.drawImage(this.#settled.canvas, 0, 0, view.width, view.height);
    for (const draft of this.drafts) {
      if (draft.brush === "fence") drawFence(context, draft.points, view);
      else drawStroke(context, draft, view);
    }
    context.restore();
  }
}
