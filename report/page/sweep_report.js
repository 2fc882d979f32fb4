// The report of a sweep: one mission, run over combinations of settings and several seeds.

import {
  banner,
  clipped,
  embeddedData,
  html,
  pageHeader,
  scroller,
  section,
  table,
} from "ergoswarm/dom.js";
import { MISSING, count, number, plural } from "ergoswarm/format.js";
import { allNumeric, figureChart, keyAxis, seriesLegend } from "ergoswarm/sweep_chart.js";

/** @import { Cell, Spread, Sweep } from "./data.d.ts" */
/** @import { Column } from "ergoswarm/dom.js" */
/** @import { Series } from "ergoswarm/sweep_chart.js" */

/**
 * The numeric key with the most values, which makes the most telling curve; else the first.
 * @param {Sweep["keys"]} keys
 */
function defaultKey(keys) {
  const scores = keys.map(({ values }) => (allNumeric(values) ? values.length : 0));
  return scores.indexOf(Math.max(...scores));
}

/**
 * One series for each combination of the keys other than the one on the x axis.
 * @param {Sweep} sweep
 * @param {number} xKey
 */
function splitIntoSeries({ keys, cells }, xKey) {
  /** @type {Map<string, Series>} */
  const byLabel = new Map();
  for (const cell of cells) {
    const others = keys.flatMap(({ key }, i) => (i === xKey ? [] : [`${key} = ${cell.values[i]}`]));
    const label = others.join(", ");
    const series = byLabel.get(label) ?? { label, cells: [] };
    series.cells.push(cell);
    byLabel.set(label, series);
  }
  return [...byLabel.values()];
}

/** @param {Sweep} sweep */
function charts(sweep) {
  const { keys, figures } = sweep;
  const element = html("div", { id: "charts", class: "rows" });
  const options = keys.map(({ key }) => html("option", { value: key }, [key]));
  const selector = html("select", { id: "x-key" }, options);

  function draw() {
    const axis = keyAxis(keys, selector.selectedIndex);
    const series = splitIntoSeries(sweep, selector.selectedIndex);
    const [first, ...rest] = figures.map((figure, index) => {
      const picture = figureChart(figure, axis, series, index === 0 ? 320 : 180);
      const legend = index === 0 && keys.length > 1 ? seriesLegend(series, element) : null;
      const note = picture ? null : "No run measured this.";
      return section(figure.label, note, [picture, legend], { class: "card" });
    });
    element.replaceChildren(first, html("div", { class: "columns" }, rest));
  }

  selector.selectedIndex = defaultKey(keys);
  selector.addEventListener("change", draw);
  draw();
  const toolbar = html("div", { class: "toolbar" }, [
    html("p", { class: "note" }, [
      "Marks are medians over the seeds, bars the middle half, and whiskers the least and most.",
    ]),
    keys.length > 1 ? html("label", { class: "key" }, ["Plot against", selector]) : null,
  ]);
  return [toolbar, element];
}

/** @param {Spread | null} spread */
function spreadCell(spread) {
  if (!spread) return MISSING;
  const quartiles = html("small", {}, [` ${number(spread.q1)} to ${number(spread.q3)}`]);
  return html("span", {}, [number(spread.median), quartiles]);
}

/** @param {Sweep} sweep */
function cellTable({ keys, figures, cells }) {
  /** @type {Column<Cell>[]} */
  const columns = [];
  for (const [i, { key }] of keys.entries()) {
    columns.push({ title: key, text: true, cell: ({ values }) => clipped(values[i]) });
  }
  columns.push({ title: "Runs", cell: ({ runs }) => count(runs) });
  for (const { id, label } of figures) {
    columns.push({ title: label, cell: (cell) => spreadCell(cell.figures[id]) });
  }
  const note = "The median, and under it the first and third quartiles.";
  const content = [scroller(table("cells", columns, cells))];
  return section("All combinations", note, content, { class: "card" });
}

/** @param {Sweep} sweep */
function incompleteBanner({ runs_done, runs_planned }) {
  return banner(
    "This sweep is not complete.",
    `The figures rest on ${count(runs_done)} of the ${plural(runs_planned, "run")} planned.`,
  );
}

/** @param {Sweep} sweep */
function sweepReport(sweep) {
  return html("main", {}, [
    pageHeader("Sweep", sweep.name, [
      plural(sweep.cells.length, "combination"),
      plural(sweep.seeds, "seed"),
      plural(sweep.runs_done, "run"),
    ]),
    sweep.runs_done < sweep.runs_planned ? incompleteBanner(sweep) : null,
    ...charts(sweep),
    cellTable(sweep),
  ]);
}

document.body.append(sweepReport(/** @type {Sweep} */ (embeddedData())));
