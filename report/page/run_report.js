// The report of one run.

import {
  banner,
  clipped,
  embeddedData,
  html,
  pageHeader,
  scroller,
  section,
  table,
} from "ergoswarm/dom.js";
import { bytes, count, number, plural, quantity, seconds } from "ergoswarm/format.js";
import { replay } from "ergoswarm/run_replay.js";
import { AGENT_COLOURS } from "ergoswarm/trails.js";

/** @import { AgentSummary, Run, RunSummary } from "./data.d.ts" */
/** @import { Column } from "ergoswarm/dom.js" */

/** @type {Column<AgentSummary>[]} */
const AGENT_COLUMNS = [
  { title: "Group", text: true, cell: (agent) => clipped(agent.group) },
  { title: "Starts", cell: (agent) => (agent.starts === 0 ? "never" : count(agent.starts)) },
  { title: "Time covering", cell: (agent) => seconds(agent.covered_s) },
  { title: "Distance", cell: (agent) => quantity(agent.distance_m, "m") },
  { title: "Top speed", cell: (agent) => quantity(agent.top_speed_mps, "m/s") },
  { title: "Sent", cell: (agent) => bytes(agent.bytes_sent) },
  { title: "Messages heard", cell: (agent) => count(agent.messages_heard) },
  { title: "Lost", cell: (agent) => count(agent.messages_lost) },
  { title: "Rejected", cell: (agent) => count(agent.messages_rejected) },
  { title: "Missed ticks", cell: (agent) => count(agent.missed_ticks) },
  { title: "Age of information", cell: (agent) => seconds(agent.age_of_information_s) },
];

/** @param {RunSummary} summary */
function header(summary) {
  return pageHeader(summary.kind === "sim" ? "Simulation" : "Live run", summary.name, [
    plural(summary.agents.length, "agent"),
    seconds(summary.end_s),
    `method ${summary.method}`,
    `scheme ${summary.scheme}`,
    `seed ${summary.seed}`,
  ]);
}

/** @param {RunSummary} summary */
function incompleteBanner({ end_s, duration_s }) {
  return banner(
    "This run did not finish.",
    `It was interrupted or crashed at ${seconds(end_s)} of the ${seconds(duration_s)} planned. ` +
      "The figures cover only that part.",
  );
}

/** @param {RunSummary} summary */
function headlines(summary) {
  const figures = [
    [
      "Ergodic metric",
      number(summary.ergodic_metric),
      "Distance between where the team spent its time and the target. Lower is better.",
    ],
    [
      "Settled metric",
      number(summary.settled_metric),
      "The metric’s mean over the second half of the run.",
    ],
    ["Data sent", bytes(summary.bytes_sent), "By all the agents together."],
    [
      "Age of information",
      seconds(summary.age_of_information_s),
      "The mean age of an agent’s news of its teammates, alive or dead.",
    ],
    [
      "Disagreement",
      number(summary.disagreement),
      "How far the agents’ views of the team’s coverage differ.",
    ],
  ];
  const tiles = figures.map(([label, value, meaning]) =>
    html("div", { class: "card" }, [
      html("dt", {}, [label]),
      html("dd", { class: "value" }, [value]),
      html("dd", { class: "note" }, [meaning]),
    ]),
  );
  return html("dl", { id: "headlines" }, tiles);
}

/**
 * A colour for each agent while there are enough to go round, and otherwise one for each group.
 * @param {AgentSummary[]} agents
 */
function agentColours(agents) {
  if (agents.length <= AGENT_COLOURS.length) return AGENT_COLOURS.slice(0, agents.length);
  const groups = [...new Set(agents.map((agent) => agent.group))];
  return agents.map(({ group }) => AGENT_COLOURS[groups.indexOf(group) % AGENT_COLOURS.length]);
}

/**
 * @param {AgentSummary[]} agents
 * @param {string[]} colours
 * @param {(agent: number | null) => void} highlight
 */
function agentTable(agents, colours, highlight) {
  const buttons = agents.map(({ name }, agent) =>
    html("button", { type: "button", class: "key", "aria-pressed": "false" }, [
      html("span", { class: "swatch", style: `background: ${colours[agent]}` }),
      clipped(name),
    ]),
  );
  /** @type {Column<AgentSummary>} */
  const names = { title: "Agent", text: true, cell: (_, agent) => buttons[agent] };
  const element = table("agents", [names, ...AGENT_COLUMNS], agents);

  // Pinning serves fingers and keyboards, and screens too short for both the map and the table.
  /** @type {number | null} */
  let pinned = null;
  [...element.tBodies[0].rows].forEach((row, agent) => {
    row.addEventListener("pointerenter", () => highlight(agent));
    row.addEventListener("pointerleave", () => highlight(pinned));
    row.addEventListener("click", () => {
      if (pinned !== null) buttons[pinned].setAttribute("aria-pressed", "false");
      pinned = pinned === agent ? null : agent;
      buttons[agent].setAttribute("aria-pressed", `${pinned === agent}`);
      highlight(pinned);
    });
  });
  const note = "Point at a row to see that agent’s whole path on the map. Select it to keep it.";
  return section("Agents", note, [scroller(element)], { class: "card" });
}

/**
 * @param {string} id
 * @param {string} title
 * @param {string[][]} pairs
 */
function listCard(id, title, pairs) {
  if (pairs.length === 0) return section(title, "None.", [], { id, class: "card" });
  const items = pairs.flatMap(([term, text]) => [html("dt", {}, [term]), html("dd", {}, [text])]);
  const list = html("dl", { class: "pairs" }, items);
  return section(title, null, [scroller(list)], { id, class: "card" });
}

/** @param {Run} run */
function runReport(run) {
  const { summary } = run;
  const colours = agentColours(summary.agents);
  const { elements, highlight } = replay(run, colours);
  const events = run.events.map(({ time_s, text }) => [seconds(time_s), text]);
  return html("main", {}, [
    header(summary),
    summary.complete ? null : incompleteBanner(summary),
    headlines(summary),
    ...elements,
    agentTable(summary.agents, colours, highlight),
    html("div", { class: "columns" }, [
      listCard("settings", "Settings", run.settings),
      listCard("events", "Events", events),
    ]),
  ]);
}

document.body.append(runReport(/** @type {Run} */ (embeddedData())));
