// The mission, how the line is doing, and the commands that must always be in reach.

import { conductButtons } from "ergoswarm/conduct.js";
import { clipped, html } from "ergoswarm/dom.js";
import { clock, setText } from "ergoswarm/words.js";

/**
 * @param {import("ergoswarm/operator.js").Operator} operator
 * @param {import("../documents.d.ts").Scene} scene
 */
export function topBar(operator, scene) {
  const { line } = operator;
  const [state, facts] = [html("span", { id: "state" }), html("span", { id: "facts" })];
  function showFacts() {
    const { time_s = 0, agents = [] } = line.latest.team ?? {};
    const heard = ` · ${agents.filter((agent) => !agent.stale).length} of ${agents.length} heard`;
    setText(
      facts,
      `${clock(time_s)} of ${clock(scene.duration_s)}${line.state === "live" ? heard : ""}`,
    );
  }
  line.on("team", showFacts);
  line.onState(() => {
    showFacts();
    const live = line.latest.access?.may_command ? "Live" : "Live, view only";
    setText(state, line.latest.team?.over ? "Over" : line.state === "live" ? live : "Offline");
  });
  return html("header", {}, [
    html("div", { id: "title" }, [
      html("h1", {}, [clipped(scene.name)]),
      html("p", {}, [state, facts]),
    ]),
    conductButtons(operator, ["pause", "resume", "recall", "stop"], null),
  ]);
}
