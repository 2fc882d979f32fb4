// The map: its layers, and when each is drawn again.

import { html } from "ergoswarm/dom.js";
import { FindMarks, findKeys } from "ergoswarm/find_marks.js";
import { followKeys, followPointers } from "ergoswarm/gestures.js";
import { GroundLayer, RAMPS } from "ergoswarm/ground_layer.js";
import { rampKey } from "ergoswarm/heatmap.js";
import { layerSwitch, scaleBar, zoomButtons } from "ergoswarm/map_furniture.js";
import { PaintLayer } from "ergoswarm/paint_layer.js";
import { Pen } from "ergoswarm/pen.js";
import { Stations } from "ergoswarm/stations.js";
import { MOST_LINKS, TeamLayer } from "ergoswarm/team_layer.js";
import { longerSide, View } from "ergoswarm/view.js";
import { setText } from "ergoswarm/words.js";

/** @import { Operator } from "ergoswarm/operator.js" */
/** @import { Scene, Spot } from "../documents.d.ts" */
/** @typedef {"view" | "ground" | "painting" | "drafts" | "team"} Part */

const REACH_PIXELS = 32;
const KEYS =
  "Arrows move the pen, Enter lowers and lifts it, plus and minus zoom, and Shift with arrows pans.";

class LiveMap {
  /** @type {Set<Part>} */
  #outdated = new Set();
  /** @type {Spot | null} */
  #cursor = null;
  /** @type {ReturnType<TeamLayer["links"]>} */
  #links = [];
  paint = new PaintLayer();
  finds = new FindMarks();
  findsKey = html("span", { id: "finds-key" });
  scale = scaleBar();
  ramp = html("span");
  linksKey = html("span", { id: "links-key" });

  /**
   * @param {Operator} operator
   * @param {Scene} scene
   */
  constructor(operator, scene) {
    this.operator = operator;
    this.sideM = longerSide(scene.area);
    this.view = new View(scene.area, () => this.redraw("view"));
    this.ground = new GroundLayer(scene, () => this.redraw("ground"));
    this.team = new TeamLayer(scene);
    this.stations = new Stations(scene.stations);
    const onChange = () => this.redraw("drafts");
    this.pen = new Pen(operator, this.view, {
      sideM: this.sideM,
      drafts: this.paint.drafts,
      onChange,
    });
    this.surface = html(
      "div",
      { id: "surface", tabindex: 0, role: "application", "aria-label": `Map. ${KEYS}` },
      [
        this.ground.canvas,
        this.paint.canvas,
        this.stations.element,
        this.team.canvas,
        this.finds.element,
      ],
    );
    this.#followSwarm();
    this.#followHands();
    this.showLayer("target");
  }

  /** @param {Part} part */
  redraw(part) {
    if (this.#outdated.size === 0) requestAnimationFrame(() => this.#draw());
    this.#outdated.add(part);
  }

  /** @param {keyof typeof RAMPS} shown */
  showLayer(shown) {
    this.ground.shown = shown;
    this.ground.refresh();
    this.ramp.replaceChildren(rampKey("", shown === "target" ? "wanted" : "covered", RAMPS[shown]));
    this.redraw("ground");
  }

  #followSwarm() {
    const { line } = this.operator;
    const { ground, team } = this;
    line.on("scene", (scene) => {
      ground.replace(scene);
      this.redraw("ground");
    });
    line.on("progress", ({ coverage }) => {
      ground.coverage = coverage;
      if (ground.shown === "coverage") this.showLayer("coverage");
    });
    line.on("finds", (discoveries) => {
      this.finds.show(discoveries);
      this.findsKey.replaceChildren(...findKeys(discoveries));
    });
    line.on("painting", () => this.redraw("painting"));
    line.on("trails", ({ trails }) =>
      trails.forEach((trail, i) => trail.length > 1 && (team.trails[i] = trail)),
    );
    line.on("links", ({ hears }) => {
      team.hears = hears;
      this.#links = team.links();
      const count = this.#links.length;
      setText(
        this.linksKey,
        count > MOST_LINKS
          ? "choose an agent for its links"
          : count > 0
            ? "─ hear each other  ╌ one way"
            : "",
      );
    });
    line.on("team", (latest) => {
      team.update(latest);
      this.stations.show(latest.time_s);
      this.redraw("team");
    });
    line.onState(() => line.mayCommand || this.pen.cancel());
  }

  #followHands() {
    const { operator, view, pen, surface } = this;
    /** @param {Spot | null} pixel */
    const onPoint = (pixel) => {
      this.#cursor = pixel;
      this.redraw("team");
    };
    const hands = {
      view,
      pen,
      onPoint,
      onTap: (/** @type {Spot} */ pixel) => this.#chooseNearest(pixel),
    };
    followPointers(surface, hands);
    followKeys(surface, hands);
    operator.onChoice(() => {
      surface.dataset.tool = operator.tool;
      this.redraw("team");
    });
    new ResizeObserver(
      ([{ contentRect }]) => contentRect.height > 0 && view.resize(contentRect),
    ).observe(surface);
  }

  /** @param {Spot} pixel */
  #chooseNearest([x, y]) {
    const { view } = this;
    const gaps = this.team
      .places()
      .map((at) => (at ? Math.hypot(view.x(at[0]) - x, view.y(at[1]) - y) : Infinity));
    const least = Math.min(...gaps);
    this.operator.choose({ selected: least < REACH_PIXELS ? gaps.indexOf(least) : null });
  }

  #draw() {
    const { view, operator, team, paint } = this;
    const parts = this.#outdated;
    this.#outdated = new Set();
    const needs = (/** @type {Part[]} */ ...some) =>
      parts.has("view") || some.some((part) => parts.has(part));
    if (needs()) {
      this.stations.resize(view);
      this.finds.resize(view);
      this.scale.show(view);
      // For scripts and tests that need to touch a place.
      this.surface.dataset.box = view.box.join(" ");
    }
    if (needs("ground")) this.ground.draw(view);
    const { painting } = operator.line.latest;
    if (painting && needs("painting")) paint.settle(painting, view);
    if (needs("painting", "drafts")) paint.draw(view);

    team.draw(view, operator.selected, this.#links);
    const isBrush = this.pen.canDraw && operator.tool !== "fence";
    if (this.#cursor)
      team.drawCursor(this.#cursor, isBrush ? operator.radius * this.sideM * view.scale : 5);
    if (team.isGliding) this.redraw("team");
  }
}

/**
 * @param {Operator} operator
 * @param {Scene} scene
 */
export function liveMap(operator, scene) {
  const map = new LiveMap(operator, scene);
  const legend = [
    map.scale.element,
    map.ramp,
    map.stations.key,
    map.findsKey,
    map.linksKey,
    scene.tiles && html("span", {}, [scene.tiles.credit]),
  ];
  return html("div", { id: "map" }, [
    map.surface,
    layerSwitch((shown) => map.showLayer(shown)),
    zoomButtons(map.view),
    html("p", { id: "key" }, legend),
  ]);
}
