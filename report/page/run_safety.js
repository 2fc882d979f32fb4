// What a run's report says about safety.

import { banner, pairList, section } from "ergoswarm/dom.js";
import { count, metres, percent, plural, seconds } from "ergoswarm/format.js";

/** @import { Closest, Margin, RunSummary } from "./data.d.ts" */

const MARGINS = /** @type {const} */ (["separation", "clearance"]);

/** @param {Closest | null} closest */
function closestWords(closest) {
  if (!closest) return "not measured";
  const { distance_m, time_s, agents } = closest;
  return `${metres(distance_m)} at ${seconds(time_s)}, ${agents.join(" and ")}`;
}

/**
 * @param {RunSummary} summary
 * @param {(typeof MARGINS)[number]} name
 */
function marginPairs(summary, name) {
  const { limit_m, least, least_not_exempt, violations } = summary[name];
  const pairs = [[`Least ${name}`, closestWords(least)]];
  if (least && least.distance_m !== least_not_exempt?.distance_m) {
    pairs.push(["… where not exempt", closestWords(least_not_exempt)]);
  }
  if (name === "clearance" || limit_m > 0) {
    const where = limit_m > 0 ? `under ${metres(limit_m)}` : "beyond a wall";
    pairs.push([`Violations of ${name}`, `${count(violations)} ${where}`]);
  }
  return pairs;
}

/**
 * A further sentence, if the least distance fell in a recovery.
 * @param {Margin} margin
 */
export function exemptionNote({ least, least_not_exempt: counted }) {
  if (!least || least.distance_m === counted?.distance_m) return "";
  return ` That was while recovering${counted ? `; otherwise ${metres(counted.distance_m)}` : ""}.`;
}

/** @param {RunSummary} summary */
export function safetyCard(summary) {
  const exempt = summary.exempt.map(
    ({ agent, recovering_s }) => `${agent} for ${seconds(recovering_s)}`,
  );
  const acted = plural(summary.filter_acted_steps, "step");
  const pairs = MARGINS.flatMap((name) => marginPairs(summary, name));
  if (summary.plan) {
    const note = "Measured along the straight ways between steps.";
    return section("Safety", note, [pairList(pairs)], { id: "safety", class: "card" });
  }
  pairs.push(
    ["Filter acted", `in ${acted}, ${percent(summary.filter_acted_share)} of all`],
    ["Exempt while recovering", exempt.length > 0 ? exempt.join(", ") : "nobody"],
  );
  const trespassers = summary.agents
    .filter((agent) => agent.trespass_s > 0)
    .map(({ name, trespass_s }) => `${name} for ${seconds(trespass_s)}`);
  if (trespassers.length > 0) pairs.push(["In keep-outs not yet received", trespassers.join(", ")]);
  const note =
    "Measured along the straight ways between steps. An agent that starts in violation, or cannot " +
    "avoid one, is exempt while it makes for safety. A violation is one step of one agent or pair.";
  return section("Safety", note, [pairList(pairs)], { id: "safety", class: "card" });
}

/**
 * Null if there were none.
 * @param {RunSummary} summary
 */
export function violationBanner(summary) {
  const broken = MARGINS.filter((name) => summary[name].violations > 0);
  if (broken.length === 0) return null;
  const details = broken.map((name) => {
    const { violations, least_not_exempt } = summary[name];
    const worst = closestWords(least_not_exempt);
    return `${plural(violations, "violation")} of ${name}; the worst was ${worst}.`;
  });
  return banner("This run broke its safety limits.", details.join(" "), "violations");
}
