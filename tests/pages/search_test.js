// A search, in its report and on the gateway's page.

import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";

import {
  column,
  launchBrowser,
  MARKUP,
  placeOf,
  rectangle,
  runMission,
  summaryIn,
  withBrowser,
  withData,
} from "./harness.js";
import { Swarm, Tablet, until } from "./live_swarm.js";

const pageIn = (folder) => path.join(folder, "report.html");
const agents = [{ name: "scout", count: 2, max_speed: 10, sensor: { radius: 12 } }];

/** The first target is where the prior peaks. No sensor can reach the second. */
const ONE_OF_TWO = {
  area: { size: [200, 120], origin: { lat: 47, lon: 8 }, keep_out: [rectangle(5, 5, 55, 55)] },
  agents,
  search: {
    hidden: [
      [120, 60],
      [30, 30],
    ],
  },
};

async function middleOf(page, selector) {
  const { west, east, south, north } = await placeOf(page, selector, "#paths");
  return [(west + east) / 2, (south + north) / 2];
}

withBrowser("the report of a search", async (pageTest) => {
  const still = runMission("sim", ONE_OF_TWO);
  const { search } = summaryIn(still);

  await pageTest("leads with the probability seen", pageIn(still), async (page) => {
    const tiles = await page.locator("#headlines .card").allTextContents();
    assert.match(tiles[0], /^Probability seen\d/);
    assert.match(tiles[2], /^Hidden targets found1 of 2/);
    assert.match(tiles[3], /^Ergodic metric.*Not the aim/);
    await page.locator("#seen path.line").waitFor({ state: "attached" });
    assert.equal((await column(page, "#hidden-list", 2))[1], "not found");
    assert.match(await page.textContent("#settings"), /2 simulated targets hidden/);
  });

  const renamed = withData(pageIn(still), (run) => (run.summary.search.finds[0].agent = MARKUP));

  await pageTest("lists a find, and marks it from its time on", renamed, async (page) => {
    assert.deepEqual(await column(page, "#find-list", 3), [MARKUP]);
    assert.deepEqual(await column(page, "#find-list", 4), ["simulated"]);
    assert.match((await column(page, "#find-list", 5))[0], /^47\.0005\d\d, 8\.0015\d\d$/);
    assert.ok(Math.abs((await middleOf(page, "#paths .find"))[0] - 120) < 1);
    assert.ok(search.finds[0].time_s > 0);
    await page.locator("#time").fill("0");
    assert.equal(await page.locator("#paths .find").count(), 0);
    assert.equal(await page.locator("#paths .hidden-target").count(), 2);
  });

  const drifting = runMission("sim", { agents, search: { drift: [1, 0], hidden: [[100, 60]] } });

  await pageTest("moves a hidden target with the drift", pageIn(drifting), async (page) => {
    assert.ok(Math.abs((await middleOf(page, ".hidden-target"))[0] - 160) < 1);
    await page.locator("#time").fill("0");
    assert.ok(Math.abs((await middleOf(page, ".hidden-target"))[0] - 100) < 1);
  });

  const localising = runMission("sim", {
    agents: [{ ...agents[0], sensor: { radius: 40, detection: 0.9 } }],
    search: { localize: { readings: "bearing" }, hidden: [[120, 60]] },
  });

  await pageTest("shows a localisation's estimate", pageIn(localising), async (page) => {
    const [east, north] = await middleOf(page, "#paths .estimate");
    assert.ok(Math.hypot(east - 120, north - 60) < 10);
    assert.match(await page.textContent("#headlines"), /^Localisation error/);
    assert.equal(await page.locator("#localisation path.line").count(), 1);
    assert.equal(await page.locator("#seen, #finds").count(), 0);
  });
});

test("a find reaches the log, `status` and the page, and outlives its finder", async (t) => {
  const browser = await launchBrowser();
  t.after(() => browser.close());
  const swarm = await Swarm.fly(ONE_OF_TWO, "--speedup", "10");
  t.after(() => swarm.end());
  const told = /simulated find by scout-\d at latitude 47\.0005\d+, longitude 8\.0015\d+/;
  await swarm.launcher.says(told);

  // A gateway that never hears the finder has the find only through its teammate.
  const finder = await until(async () => {
    const status = swarm.start("status", swarm.folder, "--json");
    await status.exit;
    const { time_s, search, agents: team } = JSON.parse(status.output);
    const [find] = search.finds;
    const { links } = team.find(({ name }) => name !== find?.agent);
    const age_s = links?.find(({ name }) => name === find?.agent)?.record_age_s ?? Infinity;
    return time_s - age_s > find?.time_s + 2 && find.agent;
  });
  await swarm.kill(finder);
  await swarm.start("status", swarm.folder).says(told);
  const gateway = await swarm.startGateway();
  const tablet = await Tablet.open(browser, gateway);
  const { page } = tablet;
  await page.locator("#find-alert", { hasText: `Simulated find 1: 47.0005` }).waitFor();
  assert.match(await page.textContent("#finds"), new RegExp(`^Simulated find 1${finder}`));
  await tablet.tap("Seen");
  assert.ok(await page.locator("#find-alert").isHidden());
  await until(async () => {
    const [map, pin] = [await tablet.box(), await page.locator("#surface .find").boundingBox()];
    return Math.abs((200 * (pin.x + pin.width / 2 - map.left)) / map.width - 120) < 1;
  });
  await tablet.close();
});
