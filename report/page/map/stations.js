// Draws stations and their routes over a map.

import { lineThrough } from "ergoswarm/chart.js";
import { html, svg } from "ergoswarm/dom.js";
import { plural } from "ergoswarm/format.js";

/** @import { Station } from "../data.d.ts" */
/** @import { Plot } from "ergoswarm/chart.js" */

const POINTS_AGAINST_TIME = 1000;

/**
 * It goes round and round its route, from the first place.
 * @param {Station} station
 * @param {number} timeS
 */
function positionAt({ route, speed_mps }, timeS) {
  const legs = route.map((from, i) => {
    const way = route[(i + 1) % route.length].map((to, axis) => to - from[axis]);
    return { from, way, length: Math.hypot(...way) };
  });
  let left = (speed_mps * timeS) % legs.reduce((sum, leg) => sum + leg.length, 0);
  for (const { from, way, length } of legs) {
    if (left < length) return from.map((at, axis) => at + (way[axis] * left) / length);
    left -= length;
  }
  return route[0];
}

export class Stations {
  element = svg("svg", { id: "stations" });
  /** @type {Plot | null} */
  #plot = null;
  #timeS = 0;

  /**
   * @param {Station[]} stations
   * @param {number | null} endS Only for a map of a line, whose second axis is the time up to this.
   */
  constructor(stations, endS = null) {
    this.stations = stations;
    this.endS = endS;
    this.marks = stations.map(({ slots }, i) =>
      svg("g", { class: "station" }, [
        svg("path", { d: "M0,-11L11,0L0,11L-11,0Z" }),
        svg("text", { y: 4 }, [`${i + 1}`]),
        svg("title", {}, [`Station ${i + 1}, ${plural(slots, "slot")}`]),
      ]),
    );
    const route = stations.some((station) => station.speed_mps > 0) ? " and its route" : "";
    /** For the legend. */
    this.key = stations.length > 0 ? html("span", {}, [`◆ station${route}`]) : null;
  }

  /** @param {Plot} plot */
  resize(plot) {
    this.#plot = plot;
    const routes = this.stations.map((station) =>
      svg("path", { class: "route", d: lineThrough(this.#routeOf(station, plot)) }),
    );
    this.element.setAttribute("viewBox", `0 0 ${plot.width} ${plot.height}`);
    this.element.replaceChildren(...routes, ...this.marks);
    this.show(this.#timeS);
  }

  /** @param {number} timeS */
  show(timeS) {
    this.#timeS = timeS;
    for (const [i, station] of this.stations.entries()) {
      if (!this.#plot) return;
      const pixel = this.#pixelAt(station, timeS, this.#plot);
      this.marks[i].setAttribute("transform", `translate(${pixel.join(",")})`);
    }
  }

  /**
   * @param {Station} station
   * @param {number} timeS
   * @param {Plot} plot
   */
  #pixelAt(station, timeS, { x, y }) {
    const [east, north] = positionAt(station, timeS);
    return [x(east), y(this.endS === null ? north : timeS)];
  }

  /**
   * @param {Station} station
   * @param {Plot} plot
   */
  #routeOf(station, plot) {
    const { endS } = this;
    if (endS === null) {
      const { route } = station;
      const lap = route.length > 2 ? [...route, route[0]] : route;
      return lap.map(([east, north]) => [plot.x(east), plot.y(north)]);
    }
    return Array.from({ length: POINTS_AGAINST_TIME + 1 }, (_, i) =>
      this.#pixelAt(station, (endS * i) / POINTS_AGAINST_TIME, plot),
    );
  }
}
