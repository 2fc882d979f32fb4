import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { MARKUP, column, ergoswarm, runMission, summaryIn, withBrowser } from "./harness.js";

const sweep = (changes, ...options) => runMission("sweep", changes, ["--seeds", "2", ...options]);
const pageIn = (folder) => path.join(folder, "sweep.html");
const legend = (page) => page.locator("#legend li").allTextContents();

withBrowser("the report of a sweep", async (pageTest) => {
  const keys = ["--vary", "planner.method=horizon,smc", "--vary", "comms.loss=0,0.5,0.9"];
  const report = pageIn(sweep({}, ...keys));

  await pageTest("has a row for each combination", report, async (page) => {
    const [methods, losses] = [await column(page, "#cells", 1), await column(page, "#cells", 2)];
    assert.deepEqual(
      methods.map((method, row) => `${method} ${losses[row]}`),
      ["horizon 0", "horizon 0.5", "horizon 0.9", "smc 0", "smc 0.5", "smc 0.9"],
    );
    assert.deepEqual(await column(page, "#cells", 3), Array(6).fill("2"));
    assert.equal(await page.locator("#banner").count(), 0);
  });

  await pageTest("plots against the numeric key, or the one chosen", report, async (page) => {
    assert.equal(await page.inputValue("#x-key"), "comms.loss");
    assert.deepEqual(await legend(page), ["planner.method = horizon", "planner.method = smc"]);
    await page.selectOption("#x-key", "planner.method");
    assert.deepEqual(await legend(page), [
      "comms.loss = 0",
      "comms.loss = 0.5",
      "comms.loss = 0.9",
    ]);
  });

  const shard = sweep({}, ...keys, "--shard", "1/2");
  const merged = `${shard}-merged`;
  assert.throws(() => ergoswarm("merge", shard, "-o", merged), { status: 1 });
  await pageTest("says that one shard is not the whole", pageIn(merged), async (page) => {
    assert.match(await page.textContent("#banner"), /6 of the 12 runs/);
  });

  const tiring = {
    agents: [{ max_speed: 10, count: 2, battery: { endurance: 45, recharge: 10 } }],
    stations: [{ position: [120, 20] }],
  };
  const charged = sweep(tiring, "--vary", "stations.0.slots=1,2");
  await pageTest("has the energy figures of summary.json", pageIn(charged), async (page) => {
    const { energy, bytes_sent } = summaryIn(runMission("sim", tiring));
    const [names, values] = fs
      .readFileSync(path.join(charged, "sweep.csv"), "utf8")
      .split("\n")
      .map((line) => line.split(","));
    const figure = (name) => Number(values[names.indexOf(name)]);
    assert.equal(figure("least_charge"), energy.least.charge);
    assert.equal(figure("mean_covering"), energy.covering.mean);
    assert.ok(Math.abs(figure("bytes_per_agent_s") - bytes_sent / (2 * 60)) < 1e-6);
    assert.match(await page.textContent("#cells thead"), /Least charge.*Mean covering/);
    assert.doesNotMatch(await page.textContent("main"), /Advice in force/);
  });

  const element = "<img src=x id=made>";
  const named = sweep({ name: MARKUP }, "--vary", `agents.0.name=${element},plain`, ...keys);
  await pageTest("keeps values that look like markup as text", pageIn(named), async (page) => {
    assert.equal(await page.textContent("h1"), MARKUP);
    assert.equal((await column(page, "#cells", 1))[0], element);
    assert.ok((await legend(page))[0].includes(element));
    assert.equal(await page.locator("#made").count(), 0);
  });
});
