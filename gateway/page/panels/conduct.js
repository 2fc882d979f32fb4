// The buttons that say what the team, or one agent, is to do.

import { html } from "ergoswarm/dom.js";
import { icon } from "ergoswarm/icons.js";
import { preflightReport } from "ergoswarm/preflight.js";

/** @import { Operator, Question } from "ergoswarm/operator.js" */
/** @import { Agent, Team } from "../documents.d.ts" */
/** @typedef {keyof typeof LABELS} Conduct */

const LABELS = {
  pause: "Pause",
  resume: "Resume",
  recall: "Home",
  stop: "Stop",
  takeoff: "Take off",
  land: "Land",
};

/** The names of those that were sent home and have not covered since. A pause hides that. */
const recalled = new Set();

/** Call it with each news of the team. @param {Team} team */
export function noteRecalls({ agents }) {
  for (const { name, mode } of agents) {
    if (mode === "return" || mode === "home") recalled.add(name);
    if (mode === "cover") recalled.delete(name);
  }
}

/**
 * A pause must never wait for an answer.
 * @param {Conduct} conduct
 * @param {string} who
 * @param {Agent[]} agents Those whom it is for.
 * @param {boolean} isNamed Only then does it take a vehicle from its pilot.
 * @returns {Question | null}
 */
function questionFor(conduct, who, agents, isNamed) {
  const hasVehicle = agents.some((agent) => agent.vehicle);
  const isReleased = isNamed && agents.some((agent) => agent.vehicle?.stage === "released");
  if (isReleased && conduct !== "pause" && conduct !== "stop") {
    const detail = `Its pilot or its autopilot has it now: ${agents[0].vehicle?.reason}.`;
    return { title: `Take ${who} back?`, detail, verb: LABELS[conduct] };
  }
  if (conduct === "resume" && agents.some(({ name }) => recalled.has(name))) {
    return {
      title: `Send ${who} out again?`,
      detail: "This takes back the return home.",
      verb: "Resume",
    };
  }
  if (conduct === "recall") {
    const detail = hasVehicle
      ? "Covering ends, and each vehicle lands where it took off. Until then, Resume takes this back."
      : "Covering ends, and the way leads back to the start. Resume takes this back.";
    return { title: `Send ${who} home?`, detail, verb: "Return home" };
  }
  if (conduct === "takeoff") {
    const detail = "The motors will start. Make sure that everybody stands clear.";
    return { title: `Arm ${who}?`, detail, verb: "Take off", more: preflightReport(agents) };
  }
  if (conduct === "land") {
    return {
      title: `Land ${who} now?`,
      detail: "Each comes down where it is, not at home.",
      verb: "Land",
    };
  }
  const detail = `This ${hasVehicle ? "lands each vehicle" : "ends the flight"} where it is. No command starts a stopped agent again.`;
  return conduct === "stop" ? { title: `Stop ${who} for good?`, detail, verb: "Stop" } : null;
}

/**
 * @param {Operator} operator
 * @param {Conduct[]} conducts
 * @param {(() => string) | null} name Of the agent that they are for. Null: they are for all.
 */
export function conductButtons(operator, conducts, name) {
  const buttons = conducts.map((conduct) => {
    const label = html("span", {}, [name ? LABELS[conduct] : `${LABELS[conduct]} all`]);
    return operator.button(
      [icon(conduct), label],
      async () => {
        const who = name?.();
        const team = operator.line.latest.team?.agents ?? [];
        const agents = team.filter((agent) => (who ?? agent.name) === agent.name);
        const isNamed = who !== undefined || team.length === 1;
        const question = questionFor(conduct, who ?? "the whole team", agents, isNamed);
        if (question && !(await operator.confirm(question))) return;
        await operator.tell(conduct, who === undefined ? {} : { agents: [who] });
      },
      { class: conduct },
    );
  });
  return html("div", { class: "buttons conduct" }, buttons);
}
