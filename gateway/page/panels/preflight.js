// What real vehicles say of themselves before they are armed.

import { html } from "ergoswarm/dom.js";
import { doing } from "ergoswarm/words.js";

/** @param {import("../documents.d.ts").Agent[]} agents */
export function preflightReport(agents) {
  const entries = agents.flatMap((agent) => {
    if (!agent.vehicle) return [];
    const checks = agent.vehicle.preflight.map(({ name, passed, finding }) =>
      html("li", { class: passed ? "passed" : "failed" }, [
        `${passed ? "✓" : "✗"} ${name}: ${finding}`,
      ]),
    );
    return [html("h3", {}, [`${agent.name}: ${doing(agent)}`]), html("ul", {}, checks)];
  });
  return html("div", { id: "preflight" }, entries);
}
