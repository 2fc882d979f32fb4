// Makes a stroke or a keep-out of a movement over the map, and sends it when the finger lifts.

import { contextOf, html } from "ergoswarm/dom.js";
import { clamp } from "ergoswarm/view.js";

/** @import { Operator } from "ergoswarm/operator.js" */
/** @import { Draft } from "ergoswarm/paint_layer.js" */
/** @import { View } from "ergoswarm/view.js" */
/** @import { Scene, Spot } from "../documents.d.ts" */

const MOST_POINTS = 400;
const LEAST_PIXELS_APART = 5;
const BETWEEN_SAMPLES_MS = 40;

/** Against all that the attract brush has painted, which counts as 1. */
const WEIGHTS = { show: 1, shun: -0.5 };

/**
 * @param {Spot[]} points
 * @param {Scene["stations"]} stations
 */
function fenceQuestion(points, stations) {
  const [zone, gauge] = [new Path2D(), contextOf(html("canvas"))];
  for (const point of points) zone.lineTo(...point);
  const warnings = stations.map(({ route }, i) =>
    route.some(([x, y]) => gauge.isPointInPath(zone, x, y))
      ? ` It covers station ${i + 1}: agents that reach no other will land where they can.`
      : "",
  );
  const detail = `Agents leave it at once, and none may cross it.${warnings.join("")}`;
  return { title: "Keep every agent out of this?", detail, verb: "Keep out" };
}

export class Pen {
  /** @type {Draft | null} */
  #draft = null;
  /** @type {Spot} */
  #pixel = [0, 0];
  #sampler = 0;

  /**
   * @param {Operator} operator
   * @param {View} view
   * @param {{sideM: number, drafts: Draft[], onChange: () => void}} sheet
   */
  constructor(operator, view, sheet) {
    this.operator = operator;
    this.view = view;
    this.sheet = sheet;
  }

  get canDraw() {
    return this.operator.tool !== "move" && this.operator.line.mayCommand;
  }

  get isDown() {
    return this.#draft !== null;
  }

  /** @param {Spot} pixel */
  begin(pixel) {
    const { tool, radius } = this.operator;
    if (tool === "move") return;
    const radius_m = radius * this.sheet.sideM;
    if (tool === "show" || tool === "shun") {
      this.#draft = { brush: "demonstrate", weight: WEIGHTS[tool], radius_m, points: [] };
      this.#sampleEvery(BETWEEN_SAMPLES_MS);
    } else {
      this.#draft =
        tool === "fence" ? { brush: tool, points: [] } : { brush: tool, radius_m, points: [] };
    }
    this.sheet.drafts.push(this.#draft);
    this.#pixel = pixel;
    this.#addPoint();
  }

  /** @param {Spot} pixel */
  extend(pixel) {
    const draft = this.#draft;
    if (!draft) return;
    this.#pixel = pixel;
    const [east, north] = draft.points[draft.points.length - 1];
    const apart = Math.hypot(pixel[0] - this.view.x(east), pixel[1] - this.view.y(north));
    if (draft.brush !== "demonstrate" && apart >= LEAST_PIXELS_APART) this.#addPoint();
  }

  async finish() {
    if (!this.#draft) return;
    const draft = this.#draft;
    this.#addPoint();
    this.#lift();
    if (draft.brush !== "fence") {
      if (this.#touchesArea(draft.points, draft.radius_m))
        await this.operator.paint("stroke", draft);
    } else if (draft.points.length > 3) {
      const question = fenceQuestion(draft.points, this.operator.line.latest.scene?.stations ?? []);
      if (await this.operator.confirm(question)) {
        await this.operator.paint("keep-out", { points: draft.points });
      }
    }
    this.#discard(draft);
  }

  cancel() {
    if (this.#draft) this.#discard(this.#draft);
    this.#lift();
  }

  #lift() {
    clearInterval(this.#sampler);
    this.#draft = null;
  }

  /** @param {Draft} draft */
  #discard(draft) {
    this.sheet.drafts.splice(this.sheet.drafts.indexOf(draft), 1);
    this.sheet.onChange();
  }

  /** A demonstration is sampled by the clock, so that lingering counts. @param {number} intervalMs */
  #sampleEvery(intervalMs) {
    clearInterval(this.#sampler);
    this.#sampler = setInterval(
      () => this.#addPoint() && this.#sampleEvery(2 * intervalMs),
      intervalMs,
    );
  }

  /** Gives whether every other point had to be dropped. */
  #addPoint() {
    const { points } = /** @type {Draft} */ (this.#draft);
    points.push(this.view.placeAt(this.#pixel));
    this.sheet.onChange();
    if (points.length <= MOST_POINTS) return false;
    points.splice(0, points.length, ...points.filter((_, i) => i % 2 === 0));
    return true;
  }

  /** @type {(points: Spot[], radiusM: number) => boolean} */
  #touchesArea(points, radiusM) {
    const { west, east, south, north } = this.view;
    return points.some(
      ([x, y]) => Math.hypot(x - clamp(x, west, east), y - clamp(y, south, north)) < radiusM,
    );
  }
}
