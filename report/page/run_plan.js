// How an offline plan was found.

import { chart, lineThrough } from "ergoswarm/chart.js";
import { scroller, section, svg, table } from "ergoswarm/dom.js";
import { count, metres, number, percent, seconds } from "ergoswarm/format.js";
import { linearScale, scaleAround } from "ergoswarm/scale.js";

/** @import { Plan, RunSummary } from "./data.d.ts" */

/**
 * @param {RunSummary} summary
 * @param {Plan} plan
 */
export function planHeadlines(summary, plan) {
  const bound = plan.bound === null ? "" : ` Its bound is ${number(plan.bound)}.`;
  return [
    ["Final time", seconds(summary.duration_s), "From the start to the end of the plan."],
    [
      "Bound metric",
      number(summary.bound_metric ?? null),
      `The metric at the planner’s modes.${bound}`,
    ],
    ["Energy", percent(plan.energy), "The mean square of the controls, as shares of their limits."],
    [
      "Solved in",
      seconds(summary.solve_seconds ?? null),
      `${count(plan.iterations)} iterations of ${plan.optimizer}, which converged.`,
    ],
  ];
}

/**
 * @param {Plan} plan
 * @param {{id: string, title: string, note: string, key: "value" | "final_time", limit: number | null}} subject
 */
function progressCard({ history }, { id, title, note, key, limit }) {
  const values = history.map((progress) => progress[key]);
  const scale = scaleAround(
    [...values, ...(limit ? [limit] : [])],
    key === "value" && values.every((value) => value > 0),
  );
  const picture = chart({
    description: `${title} over the iterations`,
    x: {
      scale: linearScale(0, Math.max(1, history[history.length - 1].iterations)),
      title: "iterations",
    },
    y: { scale, title: scale.logarithmic ? "log scale" : key === "final_time" ? "s" : "" },
    height: 170,
    draw: ({ x, y, width }) => [
      svg("path", {
        class: "line",
        d: lineThrough(history.map(({ iterations }, i) => [x(iterations), y(values[i])])),
      }),
      ...(limit ? [svg("path", { class: "limit", d: `M0,${y(limit)}H${width}` })] : []),
    ],
  });
  return section(title, note, [picture], { id, class: "card" });
}

/** @param {Plan} plan */
function candidatesCard({ candidates }) {
  /** @type {import("ergoswarm/dom.js").Column<Plan["candidates"][number]>[]} */
  const columns = [
    { title: "Plan", text: true, cell: (_, i) => (i === 0 ? "chosen" : `${i + 1}`) },
    { title: "Metric", cell: ({ value }) => number(value) },
    { title: "Disturbed", cell: ({ disturbed_value }) => number(disturbed_value) },
    { title: "Breaches", cell: ({ breach_share }) => percent(breach_share) },
    { title: "Apart", cell: ({ distance_m }) => metres(distance_m) },
  ];
  const note = "Each under the same disturbances, and its distance from the chosen one.";
  return section("Candidates", note, [scroller(table("candidates", columns, candidates))], {
    class: "card",
  });
}

/** @param {Plan | undefined} plan */
export function planCards(plan) {
  if (!plan?.history.length) return [];
  const bound = plan.bound === null ? "" : " The dashed line is its bound.";
  const note = `The ${plan.metric} metric, in the solves that led to this plan.${bound}`;
  const time = { id: "final-time", title: "Final time", note: "As it was shortened.", limit: null };
  return [
    progressCard(plan, {
      id: "convergence",
      title: "Convergence",
      note,
      key: "value",
      limit: plan.bound,
    }),
    ...(plan.minimize === "time" ? [progressCard(plan, { ...time, key: "final_time" })] : []),
    ...(plan.candidates.length > 0 ? [candidatesCard(plan)] : []),
  ];
}
