import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import {
  MARKUP,
  colourAt,
  column,
  ergoswarm,
  rectangle,
  runMission,
  summaryIn,
  withBrowser,
  withData,
} from "./harness.js";

const pageIn = (folder) => path.join(folder, "report.html");

/** A run whose recording stops halfway, as after a crash. */
function crashedRun() {
  const folder = runMission("sim");
  const recording = path.join(folder, "recording.bin");
  fs.truncateSync(recording, Math.floor(fs.statSync(recording).size / 2));
  ergoswarm("report", folder);
  return folder;
}

function pathPictures(page) {
  return page.locator("#paths canvas").evaluateAll((all) => all.map((one) => one.toDataURL()));
}

function buttonSays(page, text) {
  return page.locator("#play", { hasText: text }).waitFor();
}

withBrowser("the report of a run", async (pageTest) => {
  const folder = runMission("sim");
  const report = pageIn(folder);

  await pageTest("names the mission and each agent", report, async (page) => {
    assert.equal(await page.textContent("h1"), "ridge");
    assert.deepEqual(await column(page, "#agents", 1), ["scout-1", "scout-2", "scout-3"]);
    assert.equal(await page.locator("#banner").count(), 0);
  });

  await pageTest("shows the metric that summary.json holds", report, async (page) => {
    const summary = summaryIn(folder);
    const shown = await page.locator("#headlines .value").first().textContent();
    assert.ok(Math.abs(Number(shown) / summary.ergodic_metric - 1) < 0.01, shown);
  });

  await pageTest("redraws the paths as the slider moves, both ways", report, async (page) => {
    const last = await page.getAttribute("#time", "max");
    assert.equal(await page.inputValue("#time"), last);
    await page.fill("#time", "10");
    const early = await pathPictures(page);
    await page.fill("#time", last);
    assert.notDeepEqual(await pathPictures(page), early);
    await page.fill("#time", "10");
    assert.deepEqual(await pathPictures(page), early);
  });

  await pageTest("plays from the start, and pauses", report, async (page) => {
    await page.click("#play");
    await buttonSays(page, "Pause");
    await page.waitForFunction(() => document.getElementById("time").valueAsNumber > 0);
    await page.click("#play");
    await buttonSays(page, "Play");
    const last = Number(await page.getAttribute("#time", "max"));
    assert.ok(Number(await page.inputValue("#time")) < last);
  });

  await pageTest("stops playing at the end", report, async (page) => {
    const last = await page.getAttribute("#time", "max");
    await page.fill("#time", `${last - 2}`);
    await page.click("#play");
    await buttonSays(page, "Play");
    assert.equal(await page.inputValue("#time"), last);
  });

  await pageTest("says that a crashed run did not finish", pageIn(crashedRun()), async (page) => {
    assert.match(await page.textContent("#banner"), /did not finish/);
    assert.equal((await column(page, "#agents", 1)).length, 3);
  });

  for (const [shape, size] of Object.entries({ line: [200], volume: [200, 120, 50] })) {
    const other = pageIn(runMission("sim", { area: { size }, target: null }));
    await pageTest(`draws paths in a ${shape}`, other, async (page) => {
      const atTheEnd = await pathPictures(page);
      await page.fill("#time", "0");
      assert.notDeepEqual(await pathPictures(page), atTheEnd);
    });
  }

  await pageTest("shows the least separation that summary.json holds", report, async (page) => {
    const summary = summaryIn(folder);
    const shown = await page.locator("#safety dd").first().textContent();
    assert.ok(Math.abs(parseFloat(shown) / summary.least_separation_m - 1) < 0.01, shown);
    assert.ok(shown.endsWith(summary.separation.least.agents.join(" and ")), shown);
    await page.locator("#separation .line").waitFor({ state: "attached" });
    await page.locator("#clearance .line").waitFor({ state: "attached" });
    assert.equal(await page.locator("#violations, #sensed, #timeline, #energy, #bands").count(), 0);
  });

  const unsafe = withData(report, (run) => {
    const closest = (distance_m) => ({ distance_m, time_s: 2, agents: ["scout-1", "scout-2"] });
    run.summary.separation = {
      limit_m: 5,
      least: closest(1),
      least_not_exempt: closest(4),
      violations: 3,
    };
    run.summary.exempt = [{ agent: "scout-2", recovering_s: 1.5 }];
  });
  await pageTest("tells violations from what was exempt", unsafe, async (page) => {
    assert.match(
      await page.textContent("#violations"),
      /3 violations of separation.* 4\sm at 2\ss/,
    );
    assert.match(await page.textContent("#headlines"), /while recovering; otherwise 4\sm/);
    assert.match(await page.textContent("#safety"), /scout-2 for 1.5\ss/);
    await page.locator("#separation .limit").waitFor({ state: "attached" });
  });

  const walled = runMission("sim", {
    area: { size: [200, 120], keep_out: [rectangle(96, 0, 102, 100)] },
    target: [{ gaussian: { mean: [92, 40], sigma: 1 } }],
    agents: [{ name: "scout", max_speed: 10, start: [30, 60] }],
  });
  await pageTest(
    "draws a wall on both maps, and blurs nothing through it",
    pageIn(walled),
    async (page) => {
      for (const map of ["#paths", "#coverage"]) {
        const ground = page.locator(`${map} .ground`);
        assert.equal((await colourAt(ground, 99, 40))[3], 255);
        assert.equal((await colourAt(ground, 99, 110))[3], 0);
      }
      const target = page.locator("#paths canvas").first();
      const nothing = await colourAt(target, 190, 110);
      assert.notDeepEqual(await colourAt(target, 82, 40), nothing);
      assert.deepEqual(await colourAt(target, 102.5, 40), nothing);
      assert.match(await page.textContent(".legend"), /keep-out/);
      assert.equal(await page.locator("#separation").count(), 0);
    },
  );

  const sensing = withData(pageIn(walled), (run) => {
    run.sensors_m = [20];
    run.sensed = { time_s: [30, 60], value: [0.5, 0.99999] };
    run.summary.sensed_share = 0.99999;
  });
  await pageTest("draws a sensor to scale, and the share sensed", sensing, async (page) => {
    await page.fill("#time", "0");
    const rings = page.locator(".rings");
    assert.ok((await colourAt(rings, 48, 60))[3] > 0);
    assert.equal((await colourAt(rings, 52, 60))[3], 0);
    assert.match(await page.textContent("#headlines"), /Target sensed99.9%/);
    await page.locator("#sensed .line").waitFor({ state: "attached" });
  });

  const ordered = runMission("sim", {
    events: [
      { at: 20, target: [{ gaussian: { mean: [40, 60], sigma: 15 } }] },
      { at: 20, keep_out: [rectangle(150, 20, 180, 50)] },
      { at: 40, send: "stop" },
    ],
  });
  await pageTest("shows the task in force, and who stopped", pageIn(ordered), async (page) => {
    const target = page.locator("#paths canvas").first();
    const ground = page.locator("#paths .ground");
    const latePeak = await colourAt(target, 40, 60);
    assert.equal((await colourAt(ground, 165, 35))[3], 255);
    await page.fill("#time", "0");
    assert.notDeepEqual(await colourAt(target, 40, 60), latePeak);
    assert.equal((await colourAt(ground, 165, 35))[3], 0);
    assert.match(await page.textContent("#headlines"), /Replaced task/);
    assert.deepEqual(await column(page, "#agents", 6), ["stop", "stop", "stop"]);
    assert.equal(await page.locator("#banner").count(), 0);
  });

  const stopped = runMission("sim", { events: [{ at: 0, send: "stop" }] });
  await pageTest("opens for a run that was stopped at once", pageIn(stopped), async (page) => {
    assert.match(await page.textContent("#events"), /sent: stop all/);
  });

  const named = runMission("sim", {
    name: MARKUP,
    agents: [{ name: MARKUP, max_speed: 10 }],
    events: [{ at: 30, kill: MARKUP }],
  });
  await pageTest("keeps names that look like markup as text", pageIn(named), async (page) => {
    assert.ok((await page.title()).includes(MARKUP));
    assert.equal(await page.textContent("h1"), MARKUP);
    assert.deepEqual(await column(page, "#agents", 1), [`${MARKUP}-1`]);
    assert.ok((await page.textContent("#events")).includes(MARKUP));
    assert.equal(await page.locator("#made").count(), 0);
  });
});
