// Batteries, stations, the coordinator and bands, in a run's report and in the preview.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import {
  MARKUP,
  colourAt,
  column,
  placeOf,
  previewMission,
  runMission,
  summaryIn,
  withBrowser,
  withData,
} from "./harness.js";

const DURATION = 200;
const pageIn = (folder) => path.join(folder, "report.html");

/** The rows of trajectories.csv, for a mission whose names need no quotes. */
function rowsIn(folder) {
  const [names, ...rows] = fs
    .readFileSync(path.join(folder, "trajectories.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
}

async function goTo(page, timeS) {
  const last = Number(await page.getAttribute("#time", "max"));
  await page.fill("#time", `${Math.round((last * timeS) / DURATION)}`);
}

/** The pixel of the window at which an agent's lane shows that time of the whole run. */
async function lanePixel(page, agent, timeS) {
  const plot = page.locator("#timeline .layers");
  await plot.scrollIntoViewIfNeeded();
  const lane = await page.locator('[data-row="agent"] .covering').nth(agent).boundingBox();
  const { x, width } = await plot.boundingBox();
  return [x + (width * timeS) / DURATION, lane.y + lane.height / 2];
}

async function laneWords(page, agent, timeS) {
  await page.mouse.move(...(await lanePixel(page, agent, timeS)));
  return page.textContent(".readout");
}

async function assertStationAt(page, map, [east, north]) {
  const box = await placeOf(page, ".station path", map);
  const middle = [(box.west + box.east) / 2, (box.south + box.north) / 2];
  assert.ok(Math.hypot(middle[0] - east, middle[1] - north) < 1, `${middle}`);
}

withBrowser("a team on batteries", async (pageTest) => {
  const tiring = {
    duration: DURATION,
    agents: [{ name: "scout", count: 3, max_speed: 10, battery: { endurance: 90, recharge: 20 } }],
    stations: [{ position: [15, 15] }],
    coordinator: { recharge: true, min_active: 1 },
  };
  const folder = runMission("sim", tiring);
  const [report, { energy, agents }, rows] = [pageIn(folder), summaryIn(folder), rowsIn(folder)];

  await pageTest("has the figures of summary.json", report, async (page) => {
    const least = await page.locator("#energy dd").first().textContent();
    assert.ok(Math.abs(parseFloat(least) - 100 * energy.least.charge) < 0.1, least);
    assert.ok(least.includes(energy.least.agent), least);
    assert.deepEqual(
      await column(page, "#batteries", 5),
      agents.map((agent) => `${agent.energy.charges}`),
    );
    assert.equal(await page.locator("#breaches, #timeline .breach").count(), 0);
  });

  await pageTest("reads out the mode and charge of trajectories.csv", report, async (page) => {
    const charging = rows.filter((row) => row.agent === "scout-2" && row.mode === "charge");
    const { t, battery } = charging[20];
    const words = await laneWords(page, 1, Number(t));
    const [, percent] = words.match(/scout-2 in mode charge, (\d+)% charged/) ?? assert.fail(words);
    assert.ok(Math.abs(percent - 100 * battery) < 3, `${words} ${battery}`);
    await goTo(page, Number(t));
    assert.match(await page.textContent(".readout"), /1 charging at station 1/);
  });

  await pageTest("moves the replay to a click, and magnifies that part", report, async (page) => {
    await page.mouse.click(...(await lanePixel(page, 0, 0.3 * DURATION)));
    const share = (await page.inputValue("#time")) / (await page.getAttribute("#time", "max"));
    assert.ok(Math.abs(share - 0.3) < 0.01, `${share}`);
    await page.selectOption("#zoom", "4");
    const needle = await page.locator(".needle").evaluate((one) => parseFloat(one.style.left));
    assert.ok(Math.abs(needle - 20) < 4, `${needle}`);
  });

  await pageTest("leaves the time at a station off the coverage map", report, async (page) => {
    const coverage = page.locator("#coverage canvas").first();
    const nothing = await colourAt(coverage, 5, 115);
    assert.deepEqual(await colourAt(coverage, 15, 15), nothing);
    assert.notDeepEqual(await colourAt(coverage, 120, 60), nothing);
    assert.ok(energy.mode_s.charge > 0.1 * energy.mode_s.cover);
  });

  const bereaved = runMission("sim", {
    ...tiring,
    coordinator: { recharge: true, min_active: 2 },
    events: [
      { at: 20, kill: "coordinator" },
      { at: 100, kill: "scout-1" },
      { at: 100, kill: "scout-2" },
    ],
  });
  await pageTest("shows deaths, lapsed advice and a breach", pageIn(bereaved), async (page) => {
    assert.match(await page.textContent("#breaches"), /Fewer than the min_active of 2/);
    await page.locator('[data-row="covering"] .breach').waitFor({ state: "attached" });
    assert.match(await page.textContent(".readout"), / 0% have advice/);
    await goTo(page, 15);
    assert.match(await page.textContent(".readout"), /100% have advice/);
    assert.match(await laneWords(page, 0, 150), /scout-1 is not running/);
  });

  const moving = { ...tiring, stations: [{ position: [20, 20], route: [[180, 20]], speed: 2 }] };
  const ferried = pageIn(runMission("sim", moving));
  await pageTest("moves a station there and back", ferried, async (page) => {
    for (const [timeS, east] of Object.entries({ 0: 20, 40: 100, 100: 140, 170: 40 })) {
      await goTo(page, timeS);
      await assertStationAt(page, "#paths", [east, 20]);
    }
  });

  await pageTest("previews a station and its route", previewMission(moving), async (page) => {
    await assertStationAt(page, "#map", [20, 20]);
    assert.ok(Math.abs((await placeOf(page, ".route")).east - 180) < 1);
    assert.match(await page.textContent("#settings"), /Station 11 slot at \[20, 20\].* 2 m\/s/);
  });

  const named = withData(report, (run) => {
    run.summary.agents[0].name = run.summary.energy.least.agent = MARKUP;
    run.summary.energy.breaches = [MARKUP];
  });
  await pageTest("keeps names that look like markup as text", named, async (page) => {
    assert.equal((await column(page, "#batteries", 1))[0], MARKUP);
    assert.ok((await laneWords(page, 0, 1)).includes(MARKUP));
    assert.ok((await page.textContent("#breaches")).includes(MARKUP));
    assert.equal(await page.locator("#made").count(), 0);
  });

  const banded = {
    target: [{ gaussian: { mean: [120, 90], sigma: 8 } }],
    agents: [
      { name: "plane", count: 2, max_speed: 20 },
      { name: MARKUP, max_speed: 5 },
    ],
    coordinator: {
      bands: [
        { agents: "plane", longer_than: 100 },
        { agents: MARKUP, shorter_than: 100 },
      ],
    },
  };
  const pages = { report: pageIn(runMission("sim", banded)), preview: previewMission(banded) };
  for (const [kind, file] of Object.entries(pages)) {
    await pageTest(`draws each band and its part in the ${kind}`, file, async (page) => {
      const titles = await page.locator(".band h3").allTextContents();
      assert.deepEqual(titles, ["plane (2 agents)", `${MARKUP} (1 agent)`]);
      const [long, short] = await page.locator(".weights canvas").all();
      const light = async (canvas, ...place) => (await colourAt(canvas, ...place))[0];
      assert.ok((await light(long, 30, 5)) > (await light(long, 190, 115)));
      assert.ok((await light(short, 30, 5)) < (await light(short, 190, 115)));

      // Both have the peak. Beside it, long waves are still high where short ones have a trough.
      const [broad, fine] = await page.locator(".part canvas:first-child").all();
      const isAboveMean = (canvas, east) =>
        colourAt(canvas, east, 90).then(([red, , blue]) => red > blue);
      assert.ok((await isAboveMean(broad, 120)) && (await isAboveMean(fine, 120)));
      assert.ok((await isAboveMean(broad, 95)) && !(await isAboveMean(fine, 95)));
    });
  }
});
