// What a run's report says about batteries, stations and the coordinator.

import { banner, clipped, pairList, scroller, section, table } from "ergoswarm/dom.js";
import { MISSING, count, number, percent, plural, seconds } from "ergoswarm/format.js";

/** @import { Energy, EnergyUse, RunSummary } from "../data.d.ts" */
/** @import { Column } from "ergoswarm/dom.js" */

/** @typedef {EnergyUse & {name: string}} Row */

/** @type {Column<Row>[]} */
const COLUMNS = [
  { title: "Agent", text: true, cell: ({ name }) => clipped(name) },
  { title: "Least charge", cell: ({ least }) => percent(least?.charge ?? null) },
  { title: "Reserve", cell: ({ least }) => percent(least?.reserve ?? null) },
  { title: "Under it", cell: (use) => (use.least ? seconds(use.under_reserve_s) : MISSING) },
  { title: "Charges", cell: ({ charges }) => count(charges) },
  { title: "Covering", cell: ({ mode_s }) => seconds(mode_s.cover) },
  { title: "In transit", cell: ({ mode_s }) => seconds(mode_s.inbound + mode_s.outbound) },
  { title: "Waiting", cell: ({ mode_s }) => seconds(mode_s.wait) },
  { title: "Charging", cell: ({ mode_s }) => seconds(mode_s.charge) },
  { title: "Landed", cell: ({ mode_s }) => seconds(mode_s.landed) },
];

/** @param {NonNullable<EnergyUse["least"]>} least */
function leastWords({ agent, time_s, reserve }) {
  return `${agent} at ${seconds(time_s)}, with a reserve of ${percent(reserve)}`;
}

/**
 * A label, a value and its meaning for each.
 * @param {RunSummary} summary
 */
export function energyHeadlines({ energy, advised_share }) {
  const figures = [];
  if (energy?.least) {
    figures.push(["Least charge", percent(energy.least.charge), `${leastWords(energy.least)}.`]);
  }
  if (energy) {
    const { fewest, mean, min_active } = energy.covering;
    const needed = min_active > 0 ? ` At least ${min_active} should be.` : "";
    figures.push(["Fewest covering", count(fewest), `The mean was ${number(mean)}.${needed}`]);
  }
  if (advised_share !== null) {
    const meaning = "The share of the agents’ time under the coordinator’s advice.";
    figures.push(["Advice in force", percent(advised_share), meaning]);
  }
  return figures;
}

/** @param {Energy} energy */
function coveringPairs({ covering }) {
  const { fewest, fewest_at_s, min_active, under_min_active_s, exempt_s } = covering;
  const pairs = [["Fewest covering", `${fewest} at ${seconds(fewest_at_s)}`]];
  const exempt = exempt_s > 0 ? `, and ${seconds(exempt_s)} on command` : "";
  if (min_active > 0) {
    pairs.push([`Fewer than ${min_active} covering`, `${seconds(under_min_active_s)}${exempt}`]);
  }
  return pairs;
}

/** @param {Energy} energy */
function stationPairs({ stations, charges, mode_s, longest_wait_s }) {
  if (stations.length === 0) return [];
  return [
    ...stations.map(({ slots, most_charging, overbooked_s }, i) => [
      `Station ${i + 1}`,
      `up to ${most_charging} charging in ${plural(slots, "slot")}, ` +
        (overbooked_s > 0 ? `overbooked for ${seconds(overbooked_s)}` : "never overbooked"),
    ]),
    ["Charges", count(charges)],
    ["Waiting for a slot", `${seconds(mode_s.wait)} in all, ${seconds(longest_wait_s)} at most`],
  ];
}

/** @param {Energy} energy */
function energyPairs(energy) {
  const { least, mode_s, landed, unheard_s } = energy;
  const allS = Object.values(mode_s).reduce((a, b) => a + b);
  const modes = Object.entries(mode_s)
    .filter(([, timeS]) => timeS > 0)
    .map(([mode, timeS]) => `${mode} ${percent(timeS / allS)}`);
  const landings = landed.map(({ agent, time_s }) => `${agent} at ${seconds(time_s)}`);
  return [
    ["Least charge", least ? `${percent(least.charge)}, ${leastWords(least)}` : "not measured"],
    ["Under reserve", seconds(energy.under_reserve_s)],
    ...coveringPairs(energy),
    ...stationPairs(energy),
    ["Time in each mode", modes.join(", ")],
    ["Landed away from a station", landings.join(", ") || "nobody"],
    ...(unheard_s > 0
      ? [["Telemetry lost", `${seconds(unheard_s)}, which may hide a breach`]]
      : []),
  ];
}

/**
 * None if no agent has a battery.
 * @param {RunSummary} summary
 */
export function energyCards({ energy, agents }) {
  if (!energy) return { totals: null, byAgent: null };
  const rows = agents.flatMap(({ name, energy: use }) => (use ? [{ name, ...use }] : []));
  const note = "Measured from the agents’ telemetry. Times are summed over the agents.";
  return {
    totals: section("Energy", note, [pairList(energyPairs(energy))], {
      id: "energy",
      class: "card",
    }),
    byAgent: section("Batteries", null, [scroller(table("batteries", COLUMNS, rows))], {
      class: "card",
    }),
  };
}

/**
 * Null if there were none.
 * @param {RunSummary} summary
 */
export function breachBanner({ energy }) {
  if (!energy?.breaches.length) return null;
  return banner("This run broke its energy limits.", energy.breaches.join(" "), "breaches");
}
