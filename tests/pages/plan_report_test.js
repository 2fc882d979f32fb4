import assert from "node:assert/strict";
import path from "node:path";

import { column, runMission, summaryIn, withBrowser } from "./harness.js";

const pageIn = (folder) => path.join(folder, "report.html");

withBrowser("the report of a plan", async (pageTest) => {
  const quickest = runMission("plan", { plan: { minimize: "time", bound: 0.01, starts: 1 } });

  await pageTest("plots the convergence and the time", pageIn(quickest), async (page) => {
    assert.equal(await page.locator("#convergence path.line").count(), 1);
    assert.equal(await page.locator("#convergence path.limit").count(), 1);
    assert.equal(await page.locator("#final-time path.line").count(), 1);
    assert.match(await page.textContent("#headlines"), /iterations of nlp, which converged/);
    assert.doesNotMatch(await page.textContent("#safety"), /Filter acted/);
  });

  const robust = runMission("plan", { plan: { candidates: 3, steps: 60 } });

  await pageTest("lists the candidates, the chosen one first", pageIn(robust), async (page) => {
    const names = await column(page, "#candidates", 1);
    assert.equal(names.length, summaryIn(robust).plan.candidates.length);
    assert.equal(names[0], "chosen");
    assert.equal(await page.locator("#final-time").count(), 0);
  });
});
