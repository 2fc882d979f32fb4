// Says, across the whole page, when what it shows cannot be trusted or nothing can be sent.

import { html } from "ergoswarm/dom.js";
import { age, doing, namesOf, setText } from "ergoswarm/words.js";

/** @import { Line } from "ergoswarm/line.js" */

/**
 * @param {Line} line
 * @returns {[kind: string, headline: string, detail: string] | null}
 */
function troubleOf({ state, latest: { team, scene }, heardAt }) {
  if (state === "refused") {
    return [
      "alarm",
      "This page needs a token.",
      "Open the address that the gateway printed, or enter it here.",
    ];
  }
  if (team?.over) return ["calm", "The mission is over.", "This is where the team ended."];
  if (state === "crowded") return ["alarm", "Too many pages are open.", "Close one; trying again."];
  if (state === "lost") {
    const silence = age((performance.now() - heardAt) / 1000);
    return [
      "alarm",
      `No gateway for ${silence}.`,
      "This picture is old, and nothing can be sent. Trying again.",
    ];
  }
  if (!team) return ["calm", "Connecting to the gateway.", ""];
  if (team.agents.every((agent) => agent.mode === null))
    return ["calm", "Waiting for the swarm.", "No agent has been heard yet."];
  const live = team.agents.filter((agent) => !agent.stale);
  if (live.length === 0 && team.agents.some((agent) => agent.mode === "stop")) {
    return [
      "calm",
      "No agent is heard any more.",
      "The list says which are known to have stopped.",
    ];
  }
  const [troubled, ...others] = live.filter((agent) => agent.vehicle?.alarm);
  if (troubled) {
    const more = others.length > 0 ? ` See also ${namesOf(others)}.` : "";
    return [
      "alarm",
      `${troubled.name}: ${doing(troubled)}.`,
      `Cause: ${troubled.vehicle?.reason}.${more}`,
    ];
  }
  const stranded = live.filter((agent) => agent.mode === "landed");
  if (stranded.length > 0 && scene?.stations.length) {
    return ["alarm", `Stranded: ${namesOf(stranded)}.`, "Landed, with no station in reach."];
  }
  if (live.length === 0) {
    return [
      "alarm",
      "The gateway hears no agent.",
      "They carry on with the commands that they hold.",
    ];
  }
  return team.fault === null ? null : ["alarm", team.fault, ""];
}

/** @param {Line} line */
function tokenForm(line) {
  const field = html("input", { type: "password", "aria-label": "Token", autocomplete: "off" });
  const form = html("form", {}, [field, html("button", {}, ["Connect"])]);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    line.useToken(field.value.trim().replace(/.*#token=/, ""));
    field.value = "";
  });
  return form;
}

/** @param {Line} line */
export function alerts(line) {
  const [headline, detail, form] = [html("strong"), html("span"), tokenForm(line)];
  const element = html("div", { id: "alert", role: "alert" }, [headline, detail, form]);
  function show() {
    const trouble = troubleOf(line);
    element.hidden = trouble === null;
    form.hidden = line.state !== "refused";
    if (trouble === null) return;
    element.className = trouble[0];
    setText(headline, trouble[1]);
    setText(detail, trouble[2]);
  }
  line.onState(show);
  line.on("team", show);
  setInterval(show, 1000);
  return element;
}
