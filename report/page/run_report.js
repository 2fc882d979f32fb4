// The report of one run.

import { bandsCard } from "ergoswarm/bands.js";
import {
  banner,
  clipped,
  embeddedData,
  html,
  listCard,
  pageHeader,
  scroller,
  section,
  table,
} from "ergoswarm/dom.js";
import {
  bytes,
  count,
  metres,
  number,
  percent,
  plural,
  quantity,
  seconds,
} from "ergoswarm/format.js";
import { breachBanner, energyCards, energyHeadlines } from "ergoswarm/run_energy.js";
import { planCards, planHeadlines } from "ergoswarm/run_plan.js";
import { replay } from "ergoswarm/run_replay.js";
import { exemptionNote, safetyCard, violationBanner } from "ergoswarm/run_safety.js";
import { searchCards, searchHeadlines } from "ergoswarm/run_search.js";
import { agentColours } from "ergoswarm/trails.js";

/** @import { AgentSummary, Run, RunSummary } from "./data.d.ts" */
/** @import { Column } from "ergoswarm/dom.js" */

/** @type {Column<AgentSummary>[]} */
const AGENT_COLUMNS = [
  { title: "Group", text: true, cell: (agent) => clipped(agent.group) },
  { title: "Starts", cell: (agent) => (agent.starts === 0 ? "never" : count(agent.starts)) },
  { title: "Time covering", cell: (agent) => seconds(agent.covered_s) },
  { title: "Recovering", cell: (agent) => seconds(agent.recovering_s) },
  { title: "Filter acted", cell: (agent) => percent(agent.filter_acted_share) },
  { title: "Distance", cell: (agent) => metres(agent.distance_m) },
  { title: "Top speed", cell: (agent) => quantity(agent.top_speed_mps, "m/s") },
  { title: "Sent", cell: (agent) => bytes(agent.bytes_sent) },
  { title: "Messages heard", cell: (agent) => count(agent.messages_heard) },
  { title: "Lost", cell: (agent) => count(agent.messages_lost) },
  { title: "Rejected", cell: (agent) => count(agent.messages_rejected) },
  { title: "Missed ticks", cell: (agent) => count(agent.missed_ticks) },
  { title: "Age of information", cell: (agent) => seconds(agent.age_of_information_s) },
];

const PLAN_TITLES = ["Group", "Distance", "Top speed"];

/** Only for a run in which a command kept an agent from covering. @type {Column<AgentSummary>[]} */
const RESTING_COLUMNS = [
  { title: "Paused or recalled", cell: (agent) => seconds(agent.resting_s) },
  { title: "Last mode", text: true, cell: (agent) => agent.last_mode ?? "none" },
];

/** @param {RunSummary} summary */
function header(summary) {
  const { plan } = summary;
  const kind = { sim: "Simulation", run: "Live run", plan: "Offline plan" }[summary.kind];
  return pageHeader(kind, summary.name, [
    plural(summary.agents.length, "agent"),
    seconds(summary.end_s),
    plan ? `metric ${plan.metric}` : `method ${summary.method}`,
    plan ? `optimizer ${plan.optimizer}` : `scheme ${summary.scheme}`,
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
    [
      "Least separation",
      metres(summary.least_separation_m),
      `Between any two agents.${exemptionNote(summary.separation)}`,
    ],
    [
      "Least clearance",
      metres(summary.least_clearance_m),
      `From the boundary and keep-outs.${exemptionNote(summary.clearance)}`,
    ],
    ["Filter acted", percent(summary.filter_acted_share), "Commands changed to stay safe."],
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
  // A plan has no filter, and sends nothing.
  if (summary.plan) figures.splice(4, 4, ...planHeadlines(summary, summary.plan));
  figures.splice(2, 0, ...energyHeadlines(summary));
  if (summary.sensed_share !== null && !summary.search) {
    const meaning = "The share that passed within a sensor’s radius.";
    figures.splice(2, 0, ["Target sensed", percent(summary.sensed_share), meaning]);
  }
  const replaced = summary.replaced_tasks.at(-1);
  if (replaced) {
    const meaning = `The metric against the target and keep-outs sent last, from ${seconds(replaced.from_s)} on.`;
    figures.splice(2, 0, ["Replaced task", number(replaced.ergodic_metric), meaning]);
    figures[0][2] = "Against the mission’s own target, over the whole run. Lower is better.";
  }
  if (summary.search) {
    figures[0][2] = "Not the aim of a search, which leaves ground once it has been seen.";
    figures.splice(1, 1);
    figures.unshift(...searchHeadlines(summary.search));
  }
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
 * @param {AgentSummary[]} agents
 * @param {string[]} colours
 * @param {(agent: number | null) => void} highlight
 * @param {boolean} isPlan
 */
function agentTable(agents, colours, highlight, isPlan) {
  const buttons = agents.map(({ name }, agent) =>
    html("button", { type: "button", class: "key", "aria-pressed": "false" }, [
      html("span", { class: "swatch", style: `background: ${colours[agent]}` }),
      clipped(name),
    ]),
  );
  /** @type {Column<AgentSummary>} */
  const names = { title: "Agent", text: true, cell: (_, agent) => buttons[agent] };
  const columns = [
    names,
    ...AGENT_COLUMNS.filter(({ title }) => !isPlan || PLAN_TITLES.includes(title)),
  ];
  if (agents.some((agent) => agent.resting_s > 0)) columns.splice(4, 0, ...RESTING_COLUMNS);
  const element = table("agents", columns, agents);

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

/** @param {Run} run */
function runReport(run) {
  const { summary } = run;
  const colours = agentColours(summary.agents);
  const { mapCard, timeline, leadCharts, charts, highlight } = replay(run, colours);
  const energy = energyCards(summary);
  const events = run.events.map(({ time_s, text }) => [seconds(time_s), text]);
  return html("main", {}, [
    header(summary),
    summary.complete ? null : incompleteBanner(summary),
    violationBanner(summary),
    breachBanner(summary),
    headlines(summary),
    mapCard,
    html("div", { class: "columns" }, [...leadCharts, ...searchCards(summary.search)]),
    timeline,
    html("div", { class: "columns" }, [
      ...planCards(summary.plan),
      ...charts,
      safetyCard(summary),
      energy.totals,
    ]),
    bandsCard(run),
    agentTable(summary.agents, colours, highlight, summary.kind === "plan"),
    energy.byAgent,
    html("div", { class: "columns" }, [
      listCard("settings", "Settings", run.settings),
      summary.plan ? null : listCard("events", "Events", events),
    ]),
  ]);
}

document.body.append(runReport(/** @type {Run} */ (embeddedData())));
