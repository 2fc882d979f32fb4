import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { MARKUP, column, ergoswarm, runMission, withBrowser } from "./harness.js";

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
    const summary = JSON.parse(fs.readFileSync(path.join(folder, "summary.json"), "utf8"));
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
