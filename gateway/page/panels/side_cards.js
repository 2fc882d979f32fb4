// The cards beside the map: shared control, drawn keep-outs, commands in force, and the metric.

import { chart, lineThrough } from "ergoswarm/chart.js";
import { html, section, svg } from "ergoswarm/dom.js";
import { number } from "ergoswarm/format.js";
import { linearScale, scaleAround } from "ergoswarm/scale.js";
import { clock } from "ergoswarm/words.js";

/** @import { Line } from "ergoswarm/line.js" */
/** @import { Operator } from "ergoswarm/operator.js" */

/** @param {Operator} operator */
export function blendCard(operator) {
  const { line } = operator;
  const slider = html("input", {
    id: "blend",
    type: "range",
    min: 0,
    max: 100,
    step: 5,
    "aria-label": "The painting’s share",
  });
  const [own, painted] = [html("span"), html("span")];
  function label() {
    own.textContent = `Mission ${100 - slider.valueAsNumber}%`;
    painted.textContent = `Painting ${slider.valueAsNumber}%`;
  }
  const send = () => operator.paint("blend", { painting_share: slider.valueAsNumber / 100 });
  const unused = html("p", { class: "banner" }, ["At 0%, the painting has no effect."]);
  const replaced = html("div", { id: "replaced", class: "banner" }, [
    "Another sender has replaced the painting with a target of their own.",
    operator.button(["Send the painting again"], send),
  ]);
  function show() {
    const { painting } = line.latest;
    if (!painting) return;
    slider.valueAsNumber = 100 * painting.painting_share;
    replaced.hidden = painting.in_force || painting.strokes.length === 0;
    unused.hidden = painting.painting_share > 0 || painting.strokes.length === 0;
    label();
  }
  slider.addEventListener("input", label);
  // Only on release, as each new target makes the team start afresh.
  slider.addEventListener("change", async () => (await send()) || show());
  line.on("painting", show);
  line.onState(() => (slider.disabled = !line.mayCommand));
  return section(
    "Shared control",
    null,
    [slider, html("p", { class: "ends" }, [own, painted]), unused, replaced],
    { class: "card" },
  );
}

/** @param {Operator} operator */
export function keepOutsCard(operator) {
  const list = html("ul", { id: "keep-outs", class: "lines" });
  const card = section("Drawn keep-outs", null, [list], { class: "card", hidden: "" });
  /** @type {(id: number, name: string) => HTMLElement} */
  const row = (id, name) => {
    const lift = html("button", { type: "button" }, ["Lift"]);
    lift.disabled = !operator.line.mayCommand;
    lift.addEventListener("click", async () => {
      const question = {
        title: `Lift keep-out ${name}?`,
        detail: "Agents may enter it again.",
        verb: "Lift",
      };
      if (await operator.confirm(question)) await operator.paint("lift", { id });
    });
    return html("li", {}, [`Keep-out ${name}`, lift]);
  };
  function show() {
    const zones = operator.line.latest.painting?.keep_outs ?? [];
    card.hidden = zones.length === 0;
    list.replaceChildren(...zones.map(({ id }, i) => row(id, `${i + 1}`)));
  }
  operator.line.on("painting", show);
  operator.line.onState(show);
  return card;
}

/**
 * The commands in force, from the newest back.
 * @param {Line} line
 * @param {import("ergoswarm/dom.js").Attributes} attributes
 */
export function ordersList(line, attributes) {
  const list = html("ul", { class: "lines", ...attributes });
  let shown = "";
  line.on("team", ({ orders, agents }) => {
    if (shown === JSON.stringify(orders)) return;
    shown = JSON.stringify(orders);
    const rows = orders.map(({ text, time_s, held_by, version }) => {
      const isWhole = held_by === agents.length;
      return html("li", { "data-version": version }, [
        html("span", { class: "order" }, [
          html("time", {}, [clock(time_s)]),
          html("bdi", {}, [text.replace(/ m2$/, " m²")]),
        ]),
        html("span", { class: isWhole ? "held all" : "held" }, [
          `${isWhole ? "✓ " : ""}${held_by} of ${agents.length}`,
        ]),
      ]);
    });
    list.replaceChildren(
      ...(rows.length > 0 ? rows.reverse() : [html("li", { class: "note" }, ["None yet."])]),
    );
  });
  return list;
}

/** @param {Line} line */
export function ordersCard(line) {
  const list = ordersList(line, { id: "orders", "aria-live": "polite" });
  return section("Commands, and who has them", null, [list], { class: "card" });
}

/** @param {Line} line */
export function metricCard(line) {
  const note = html("p", { class: "note" }, ["Nothing has been covered yet."]);
  const plot = html("div", { id: "metric" });
  line.on("progress", ({ metric: { time_s, value } }) => {
    if (value.length < 2) return;
    note.textContent = `Now ${number(value[value.length - 1])}. Lower is better.`;
    plot.replaceChildren(
      chart({
        description: "The ergodic metric over time",
        x: { scale: linearScale(time_s[0], time_s[time_s.length - 1]), title: "time (s)" },
        y: { scale: scaleAround(value, true), title: "" },
        height: 70,
        left: 40,
        draw: ({ x, y }) => [
          svg("path", {
            class: "curve",
            d: lineThrough(value.map((one, i) => [x(time_s[i]), y(one)])),
          }),
        ],
      }),
    );
  });
  return section("Ergodic metric", null, [note, plot], { class: "card" });
}
