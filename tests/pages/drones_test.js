// The gateway's page against two test autopilots.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { test } from "node:test";

import { launchBrowser, program } from "./harness.js";
import { Gateway, Swarm, Tablet } from "./live_swarm.js";

const AUTOPILOT = path.join(path.dirname(program), "../tests/flight/test-autopilot");

async function startAutopilot(t, ...words) {
  const child = spawn(AUTOPILOT, words, { stdio: ["ignore", "pipe", "inherit"] });
  t.after(() => child.kill());
  const [address] = await once(child.stdout, "data");
  return { child, address: `${address}`.trim() };
}

test("drones take off after their preflight report, land, and raise an alarm", async (t) => {
  const browser = await launchBrowser();
  t.after(() => browser.close());
  const near = await startAutopilot(t, "px4", "47.0003", "8.0005", "2");
  const far = await startAutopilot(t, "arducopter", "47.1", "8", "2");
  const vehicle = { mavlink: [near.address, far.address] };
  const swarm = await Swarm.fly(
    {
      area: { size: [200, 120], origin: { lat: 47, lon: 8 } },
      agents: [{ name: "drone", count: 2, max_speed: 3, altitude: 3, altitude_step: 3, vehicle }],
    },
    ...["--gateway", "--port", "0"],
  );
  t.after(() => swarm.end());
  const gateway = await Gateway.of(swarm.launcher);
  const reaches = (stage) => gateway.team(({ agents }) => agents[0].vehicle?.stage === stage);
  const tablet = await Tablet.open(browser, gateway);
  const { page } = tablet;
  await page.locator("#roster .reason", { hasText: "m outside the free area" }).waitFor();
  await reaches("ready");

  await tablet.tap("Take off all");
  assert.match(await page.locator("#preflight .failed").textContent(), /home: .* outside/);
  await tablet.tap("Take off", "dialog");
  await page.locator("#toast", { hasText: "nothing was sent: drone-2 is not ready" }).tap();

  await page.locator("#roster .member").first().tap();
  await tablet.tap("Take off", "#roster");
  assert.equal(await page.locator("#preflight .passed").count(), 5);
  await tablet.tap("Take off", "dialog");
  await page.locator("#roster").getByText("covering, 3 m up").waitFor();

  await tablet.tap("Land all");
  await tablet.tap("Land", "dialog");
  await reaches("land");
  near.child.kill();
  await page.locator("#alert", { hasText: "drone-1: contact lost" }).waitFor();
  await tablet.close();
});
