// What `check` understood of a mission, before anything has flown.

import { bandsCard } from "ergoswarm/bands.js";
import {
  clipped,
  embeddedData,
  html,
  listCard,
  pageHeader,
  scroller,
  section,
  table,
} from "ergoswarm/dom.js";
import { MISSING, fixed, metres, plural, quantity } from "ergoswarm/format.js";
import { previewMap } from "ergoswarm/preview_map.js";
import { agentColours } from "ergoswarm/trails.js";

/** @import { Preview, Start } from "./data.d.ts" */
/** @import { Column } from "ergoswarm/dom.js" */

/**
 * Only the columns that some agent has a value for.
 * @param {Preview} preview
 * @param {string[]} colours
 */
function startTable({ area, starts }, colours) {
  const decimals = area.upper[0] - area.lower[0] < 20 ? 3 : 1;
  /** @type {[string, (start: Start) => number | undefined, (value: number) => string][]} */
  const figures = [
    ["East (m)", (start) => start.position[0], (value) => fixed(value, decimals)],
    ["North (m)", (start) => start.position[1], (value) => fixed(value, decimals)],
    ["Up (m)", (start) => start.position[2] ?? start.altitude_m, (value) => fixed(value, decimals)],
    ["Latitude", (start) => start.lat, (value) => fixed(value, 6)],
    ["Longitude", (start) => start.lon, (value) => fixed(value, 6)],
    ["Heading, from north", (start) => start.heading_deg, (value) => `${fixed(value, 0)}°`],
    ["Sensor radius", (start) => start.sensor_m, metres],
  ];
  /** @type {Column<Start>[]} */
  const columns = [
    {
      title: "Agent",
      text: true,
      cell: ({ name }, agent) =>
        html("span", { class: "key" }, [
          html("span", { class: "swatch", style: `background: ${colours[agent]}` }),
          clipped(name),
        ]),
    },
  ];
  for (const [title, of, format] of figures) {
    if (starts.every((start) => of(start) === undefined)) continue;
    columns.push({
      title,
      cell(start) {
        const value = of(start);
        return value === undefined ? MISSING : format(value);
      },
    });
  }
  return section("Starts", null, [scroller(table("starts", columns, starts))], { class: "card" });
}

/** @param {Preview} preview */
function previewPage(preview) {
  const { name, area, starts, settings } = preview;
  const colours = agentColours(starts);
  const facts = [plural(starts.length, "agent")];
  if (area.lower.length > 1) facts.push(`${quantity(area.free_m2, "m²")} to cover`);
  return html("main", {}, [
    pageHeader("Preview", name, facts),
    previewMap(preview, colours),
    bandsCard(preview),
    startTable(preview, colours),
    listCard("settings", "Settings", settings),
  ]);
}

document.body.append(previewPage(/** @type {Preview} */ (embeddedData())));
