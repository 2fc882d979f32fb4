// Covers a map wherever agents may not go. Walls are drawn from their corners, so that they stay
// sharp over a heatmap of any coarseness.

import { contextOf, html } from "ergoswarm/dom.js";
import { Track } from "ergoswarm/tracks.js";

/** @import { Area } from "../data.d.ts" */

const KEEP_OUT = "#a3504b";
const UNREACHABLE = "#7c7696";
const EDGE = "#ffffff70";

/**
 * @param {Track[]} rings
 * @param {number} width
 * @param {number} height
 */
function ringPath(rings, width, height) {
  const path = new Path2D();
  for (const ring of rings) {
    // Not closePath(), which Chromium makes slower with every ring before it.
    for (let i = 0; i <= ring.frames; i++) {
      const [x, y] = [ring.x(i % ring.frames) * width, (1 - ring.y(i % ring.frames)) * height];
      if (i === 0) path.moveTo(x, y);
      else path.lineTo(x, y);
    }
  }
  return path;
}

/**
 * A canvas to lay over a heatmap. It is drawn only when its size, area or colours change.
 * @param {Area} firstArea
 */
export function groundCover(firstArea) {
  const canvas = html("canvas", { class: "ground" });
  let area = firstArea;

  function draw() {
    const [outline, free, unreachable] = [area.outline, area.free, area.unreachable].map((rings) =>
      rings.map((ring) => Track.decode(ring)),
    );
    contextOf(canvas).clearRect(0, 0, canvas.width, canvas.height);
    if (free.length === 0) return;
    const { width, height } = canvas;
    const context = contextOf(canvas);
    /** @type {(rings: Track[], colour: string) => void} */
    const fill = (rings, colour) => {
      context.fillStyle = colour;
      if (rings.length === 0) context.fillRect(0, 0, width, height);
      else context.fill(ringPath(rings, width, height), "evenodd");
    };
    fill([], getComputedStyle(document.documentElement).getPropertyValue("--outside"));
    // Without keep-outs, this would leave a fringe along the boundary.
    if (area.keep_out_m2 > 0) fill(outline, KEEP_OUT);
    if (unreachable.length > 0) fill(unreachable, UNREACHABLE);

    const open = ringPath(free, width, height);
    context.globalCompositeOperation = "destination-out";
    context.fill(open, "evenodd");
    context.globalCompositeOperation = "source-over";
    // A hairline shows walls that are thinner than a pixel, and is far quicker than a wider one.
    context.strokeStyle = EDGE;
    context.stroke(open);
  }

  matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", draw);
  return {
    canvas,
    /** @param {Area} other */
    replace(other) {
      area = other;
      draw();
    },
    /** @param {{width: number, height: number}} size In CSS pixels. */
    resize({ width, height }) {
      canvas.width = Math.ceil(width * devicePixelRatio);
      canvas.height = Math.ceil(height * devicePixelRatio);
      draw();
    },
  };
}

/**
 * A key for each kind of ground that the area has.
 * @param {Area} area
 */
export function groundLegend(area) {
  /** @type {(colour: string, label: string) => HTMLElement} */
  const key = (colour, label) =>
    html("span", { class: "key" }, [
      html("span", { class: "swatch square", style: `background: ${colour}` }),
      label,
    ]);
  return [
    area.outside_m2 > 0 ? key("var(--outside)", "wall, or outside the area") : null,
    area.keep_out_m2 > 0 ? key(KEEP_OUT, "keep-out") : null,
    area.unreachable_m2 > 0 ? key(UNREACHABLE, "unreachable") : null,
  ];
}
