// The buttons that pause, resume, recall and stop the team or one agent.

import { html } from "ergoswarm/dom.js";
import { icon } from "ergoswarm/icons.js";

/** @import { Operator, Question } from "ergoswarm/operator.js" */
/** @typedef {"pause" | "resume" | "recall" | "stop"} Conduct */

const LABELS = { pause: "Pause", resume: "Resume", recall: "Home", stop: "Stop" };

/**
 * A pause must never wait for an answer.
 * @param {Conduct} conduct
 * @param {string} who
 * @param {boolean} isRecalled Whether any of them is.
 * @returns {Question | null}
 */
function questionFor(conduct, who, isRecalled) {
  if (conduct === "resume" && isRecalled) {
    return {
      title: `Send ${who} out again?`,
      detail: "This takes back the return home.",
      verb: "Resume",
    };
  }
  if (conduct === "recall") {
    const detail = "Covering ends, and the way leads back to the start. Resume takes this back.";
    return { title: `Send ${who} home?`, detail, verb: "Return home" };
  }
  const detail = "This ends the flight where it is. No command starts a stopped agent again.";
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
        const isRecalled = (operator.line.latest.team?.agents ?? []).some(
          (agent) =>
            (who ?? agent.name) === agent.name &&
            (agent.mode === "return" || agent.mode === "home"),
        );
        const question = questionFor(conduct, who ?? "the whole team", isRecalled);
        if (question && !(await operator.confirm(question))) return;
        await operator.tell(conduct, who === undefined ? {} : { agents: [who] });
      },
      { class: conduct },
    );
  });
  return html("div", { class: "buttons conduct" }, buttons);
}
