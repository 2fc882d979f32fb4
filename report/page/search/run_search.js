// What a run's report says of a search: its headlines, its tables and its layers on the map.

import { clipped, scroller, section, table } from "ergoswarm/dom.js";
import { FindMarks, findKeys } from "ergoswarm/find_marks.js";
import { localText, placeText } from "ergoswarm/find_words.js";
import { count, fixed, metres, percent, seconds } from "ergoswarm/format.js";
import { HiddenMarks } from "ergoswarm/hidden_marks.js";

/** @import { Find, Run, Search } from "../data.d.ts" */
/** @import { Column } from "ergoswarm/dom.js" */

/** @param {Search} search */
function localisationHeadlines({ localisation_error_m, estimate }) {
  const meaning = "From the hidden target to the agents’ last estimates, on average.";
  const figures = [];
  if (localisation_error_m !== null)
    figures.push(["Localisation error", metres(localisation_error_m), meaning]);
  if (estimate) {
    const where = `At ${placeText(estimate)}, by ${estimate.agent}’s own reckoning.`;
    figures.push(["Last estimate", `±\u00a0${metres(estimate.error_m)}`, where]);
  }
  return figures;
}

/** @param {Search} search */
function findsHeadline({ hidden, finds }) {
  const first = finds.length > 0 ? `The first was at ${seconds(finds[0].time_s)}.` : "";
  if (hidden.length === 0) return ["Finds", count(finds.length), first || "None was reported."];
  const found = hidden.filter((target) => target.time_to_find_s !== null).length;
  return ["Hidden targets found", `${found} of ${hidden.length}`, `They are simulated. ${first}`];
}

/** A label, a value and a meaning for each. @param {Search | null} search */
export function searchHeadlines(search) {
  if (!search) return [];
  if (search.probability_seen === null) return localisationHeadlines(search);
  return [
    [
      "Probability seen",
      percent(search.probability_seen),
      "The chance that this search finds a target drawn from the prior. Higher is better.",
    ],
    [
      "Median time to find",
      search.half_seen_s === null ? "not reached" : seconds(search.half_seen_s),
      "Of a target drawn from the prior: when half of the probability had been seen.",
    ],
    findsHeadline(search),
  ];
}

/** @param {Find[]} finds */
function findsCard(finds) {
  const card = { id: "finds", class: "card" };
  if (finds.length === 0) return section("Finds", "Nothing was found.", [], card);
  /** @type {Column<Find>[]} */
  const columns = [
    { title: "Find", cell: (_, i) => `${i + 1}` },
    { title: "Time", cell: (find) => seconds(find.time_s) },
    { title: "Agent", text: true, cell: (find) => clipped(find.agent) },
    {
      title: "Source",
      text: true,
      cell: (find) => clipped(find.simulated ? "simulated" : "detector"),
    },
    { title: "x (m)", cell: (find) => fixed(find.position[0], 1) },
    { title: "y (m)", cell: (find) => fixed(find.position[1], 1) },
    { title: "Confidence", cell: (find) => percent(find.confidence) },
  ];
  if (finds[0].lat !== null)
    columns.splice(4, 0, { title: "Latitude, longitude", cell: placeText });
  const note = "The first sighting of each thing.";
  return section("Finds", note, [scroller(table("find-list", columns, finds))], card);
}

/** @param {Search["hidden"]} hidden */
function hiddenCard(hidden) {
  /** @type {Column<Search["hidden"][number]>[]} */
  const columns = [
    { title: "At the start", text: true, cell: ({ start }) => localText(start) },
    {
      title: "Time to find",
      cell: ({ time_to_find_s }) =>
        time_to_find_s === null ? "not found" : seconds(time_to_find_s),
    },
  ];
  const content = [scroller(table("hidden-list", columns, hidden))];
  const note = "Simulated. The agents were not told where they are.";
  return section("Hidden targets", note, content, { id: "hidden", class: "card" });
}

/** @param {Search | null} search */
export function searchCards(search) {
  if (!search || search.probability_seen === null) return [];
  return [search.hidden.length > 0 ? hiddenCard(search.hidden) : null, findsCard(search.finds)];
}

/** Null unless the run is a search. @param {Run} run */
export function searchLayers({ search: replay, summary: { search }, paths }) {
  if (!replay || !search) return null;
  const [hidden, found] = [new HiddenMarks(replay), new FindMarks()];
  return {
    layers: [hidden, found],
    keys: [hidden.key, ...findKeys(search)],
    /**
     * @param {number} timeS
     * @param {boolean} isLast The last frame may be a little before the end of the run.
     */
    show(timeS, isLast) {
      const hasCome = (/** @type {{time_s: number}} */ { time_s }) =>
        isLast || time_s < timeS + paths.step_s / 2;
      const { finds, estimate } = search;
      hidden.show(timeS);
      found.show({
        finds: finds.filter(hasCome),
        estimate: estimate && hasCome(estimate) ? estimate : null,
      });
    },
  };
}
