// The gateway's page. It is laid out once the first scene has come.

import { alerts } from "ergoswarm/alerts.js";
import { noteRecalls } from "ergoswarm/conduct.js";
import { html } from "ergoswarm/dom.js";
import { estimateCard, findAlert, findsCard } from "ergoswarm/finds.js";
import { Line } from "ergoswarm/line.js";
import { liveMap } from "ergoswarm/live_map.js";
import { Operator } from "ergoswarm/operator.js";
import { roster } from "ergoswarm/roster.js";
import {
  blendCard,
  keepOutsCard,
  metricCard,
  ordersCard,
  ordersList,
} from "ergoswarm/side_cards.js";
import { toolbar } from "ergoswarm/toolbar.js";
import { topBar } from "ergoswarm/top_bar.js";

/** @import { Scene } from "./documents.d.ts" */

const line = new Line();
const operator = new Operator(line);
const notices = alerts(line);
document.body.append(notices, operator.toast, operator.dialog);

/** @param {Scene} scene */
function layOut(scene) {
  document.title = `${scene.name} · ergoswarm`;
  // The ergodic metric is not a search's aim.
  const metric = scene.search ? null : metricCard(line);
  const cards = [blendCard(operator), ordersCard(line), metric, keepOutsCard(operator)];
  // Real vehicles need watching more than anything else does.
  cards.splice(
    scene.agents.some((agent) => agent.real) ? 0 : cards.length,
    0,
    roster(operator, scene),
  );
  if (scene.search) cards.unshift(scene.search === "finds" ? findsCard(line) : estimateCard(line));
  const side = html("aside", {}, cards);
  const newest = ordersList(line, { id: "newest-order", "aria-hidden": "true" });
  const helm = html("div", { id: "helm" }, [
    liveMap(operator, scene),
    newest,
    toolbar(operator, scene),
  ]);
  document.body.prepend(topBar(operator, scene));
  notices.after(findAlert(line), html("div", { id: "deck" }, [helm, side]));
}

/** @type {string | null} */
let laidOutFor = null;
line.on("scene", (scene) => {
  const shape = JSON.stringify([
    scene.name,
    scene.agents,
    scene.area.upper,
    scene.search,
    scene.tiles,
  ]);
  if (laidOutFor === null) layOut(scene);
  else if (laidOutFor !== shape) location.reload();
  laidOutFor = shape;
});
line.on("team", noteRecalls);
line.onState(() => (document.body.dataset.line = line.latest.team?.over ? "over" : line.state));
line.keepOpen();
