// A row for each agent, and the commands for the one that is chosen.

import { conductButtons } from "ergoswarm/conduct.js";
import { clipped, html, section } from "ergoswarm/dom.js";
import { groupColours } from "ergoswarm/team_layer.js";
import { doing, setText } from "ergoswarm/words.js";

/** @import { Operator } from "ergoswarm/operator.js" */
/** @import { Agent, Scene } from "../documents.d.ts" */

/**
 * @param {Scene["agents"][number]} member
 * @param {string} colour
 */
function agentRow({ name, reserve }, colour) {
  const [dot, status, hears] = [
    html("span", { class: "dot" }),
    html("span", { class: "doing" }),
    html("span", { class: "hears" }),
  ];
  dot.style.color = colour;
  const [gauge, charge] = [html("span", { class: "gauge" }), html("span")];
  const battery = html("span", { class: "battery", hidden: "" }, [gauge, charge]);
  const button = html("button", { type: "button", class: "member" }, [
    dot,
    clipped(name),
    battery,
    status,
    hears,
  ]);
  const reason = html("p", { class: "reason", hidden: "" });
  const element = html("li", {}, [button, reason]);

  /** @param {Agent} agent */
  function show(agent) {
    element.classList.toggle("stale", agent.stale);
    const heightM = agent.stale ? 0 : Math.round(agent.vehicle?.height_m ?? 0);
    setText(status, doing(agent) + (heightM > 0 ? `, ${heightM} m up` : ""));
    setText(reason, agent.vehicle?.reason ?? "");
    reason.hidden = agent.stale || !agent.vehicle?.reason;
    reason.classList.toggle("alarming", agent.vehicle?.alarm ?? false);
    battery.hidden = agent.battery === null;
    const percent = `${Math.round(100 * (agent.battery ?? 0))}%`;
    if (charge.textContent === percent) return;
    charge.textContent = percent;
    gauge.style.setProperty("--charge", percent);
    battery.classList.toggle("low", (agent.battery ?? 1) < (reserve ?? 0) + 0.05);
  }
  return { element, button, hears, show };
}

/**
 * @param {Operator} operator
 * @param {Scene} scene
 */
export function roster(operator, { agents }) {
  const colours = groupColours(agents);
  const rows = agents.map((member, i) => agentRow(member, colours[i]));
  const chosenName = () => agents[operator.selected ?? 0].name;
  const commands = conductButtons(operator, ["pause", "resume", "recall", "stop"], chosenName);
  const lifts = conductButtons(operator, ["takeoff", "land"], chosenName);
  rows.forEach(({ button }, i) =>
    button.addEventListener("click", () =>
      operator.choose({ selected: operator.selected === i ? null : i }),
    ),
  );
  /** @type {number | null} */
  let shown = null;
  operator.onChoice(() => {
    rows.forEach(({ button }, i) => (button.ariaExpanded = `${operator.selected === i}`));
    if (operator.selected === shown) return;
    shown = operator.selected;
    lifts.remove();
    if (shown === null) return commands.remove();
    rows[shown].element.append(commands, ...(agents[shown].real ? [lifts] : []));
    rows[shown].element.scrollIntoView({ block: "nearest" });
  });

  operator.line.on("team", (team) => team.agents.forEach((agent, i) => rows[i].show(agent)));
  operator.line.on("links", ({ hears }) =>
    hears.forEach((heard, i) =>
      setText(rows[i].hears, agents.length > 1 ? `hears ${heard.length}` : ""),
    ),
  );
  const list = html(
    "ul",
    { id: "roster" },
    rows.map((row) => row.element),
  );
  const forAll = agents.some((agent) => agent.real)
    ? [conductButtons(operator, ["takeoff", "land"], null)]
    : [];
  return section("Agents", null, [...forAll, list], { class: "card", id: "agents" });
}
