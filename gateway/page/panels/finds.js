// What a search has found: a card that lists it, and a bar that tells of each new find.

import { clipped, html, section } from "ergoswarm/dom.js";
import { findName, localText, placeText } from "ergoswarm/find_words.js";
import { metres, percent } from "ergoswarm/format.js";
import { clock, setText } from "ergoswarm/words.js";

/** @import { Line } from "ergoswarm/line.js" */
/** @import { Find, Whereabouts } from "../../../report/page/data.d.ts" */

/** @param {Whereabouts} where */
function placeLines(where) {
  return [
    html("p", { class: "place" }, [placeText(where)]),
    where.lat === null ? null : html("p", { class: "note" }, [localText(where.position)]),
  ];
}

/** @type {(find: Find, index: number) => HTMLElement} */
function findRow(find, index) {
  const confidence = find.confidence < 1 ? `, confidence ${percent(find.confidence)}` : "";
  return html("li", { class: find.simulated ? "simulated" : "" }, [
    html("p", { class: "ends" }, [
      html("strong", {}, [findName(find, index) + confidence]),
      html("span", { class: "finder" }, [
        clipped(find.agent),
        html("time", {}, [clock(find.time_s)]),
      ]),
    ]),
    ...placeLines(find),
  ]);
}

/** The newest first. @param {Line} line */
export function findsCard(line) {
  const list = html("ul", { id: "finds" });
  line.on("finds", ({ finds }) => {
    const none = html("li", { class: "note" }, ["Nothing has been found yet."]);
    list.replaceChildren(...(finds.length > 0 ? finds.map(findRow).reverse() : [none]));
  });
  return section("Finds", null, [list], { class: "card" });
}

/** @param {Line} line */
export function estimateCard(line) {
  const content = html("div", { id: "estimate" }, [html("p", { class: "note" }, ["None yet."])]);
  line.on("finds", ({ estimate }) => {
    if (!estimate) return;
    const error = html("p", { class: "ends" }, [
      html("strong", {}, [`±\u00a0${metres(estimate.error_m)}`]),
      html("time", {}, [clock(estimate.time_s)]),
    ]);
    const source = estimate.simulated
      ? html("p", { class: "simulated" }, [html("strong", {}, ["From simulated readings"])])
      : null;
    content.replaceChildren(html("div", {}, [source, error, ...placeLines(estimate)]));
  });
  return section("Estimate of the target", null, [content], { class: "card" });
}

/** It stays until somebody at this page has said that they saw it. @param {Line} line */
export function findAlert(line) {
  const [headline, detail] = [html("strong"), html("span")];
  const button = html("button", { type: "button" }, ["Seen"]);
  const element = html("div", { id: "find-alert", role: "alert", hidden: "" }, [
    html("p", {}, [headline, " ", detail]),
    button,
  ]);
  const keyOf = (/** @type {Find} */ find) => `${find.agent} ${find.time_s} ${find.position}`;
  const finds = () => line.latest.finds?.finds ?? [];
  let seen = new Set();
  function show() {
    const news = finds().filter((find) => !seen.has(keyOf(find)));
    element.hidden = news.length === 0;
    // A made-up find must never cover a real one.
    const find = news.filter(({ simulated }) => !simulated).at(-1) ?? news.at(-1);
    if (!find) return;
    const more = news.length > 1 ? ` And ${news.length - 1} more in the list.` : "";
    element.className = find.simulated ? "simulated" : "";
    setText(headline, `${findName(find, finds().indexOf(find))}:`);
    setText(detail, `${placeText(find)}, by ${find.agent} at ${clock(find.time_s)}.${more}`);
  }
  button.addEventListener("click", () => {
    seen = new Set(finds().map(keyOf));
    show();
  });
  line.on("finds", show);
  return element;
}
