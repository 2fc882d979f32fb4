// The gateway's page, on a touchscreen, against a live swarm of eight.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { ergoswarm, launchBrowser, MARKUP } from "./harness.js";
import { SCREENS, Swarm, Tablet, until } from "./live_swarm.js";

const TWO_CROSSINGS_S = (2 * 200) / 10;
const PEAK = [60, 60];

let browser, swarm, gateway, tablet;

before(async () => {
  browser = await launchBrowser();
  const mission = {
    name: MARKUP,
    target: [{ gaussian: { mean: PEAK, sigma: 14 } }, { uniform: {} }],
    agents: [
      { name: "scout", count: 7, max_speed: 10 },
      { name: "<img src=x id=made>", max_speed: 10, battery: { endurance: 50_000 } },
    ],
    comms: { loss: 0.3 },
  };
  swarm = await Swarm.fly(mission, "--speedup", "12");
  gateway = await swarm.startGateway();
  await gateway.hearsAll();
  tablet = await Tablet.open(browser, gateway);
  await tablet.isLive();
});

after(async () => {
  await swarm.end();
  await browser.close();
  assert.deepEqual(tablet.faults, []);
});

const painting = () => gateway.get("painting");
const strokes = (count) => until(async () => (await painting()).strokes.length === count);
const allAre = (...modes) =>
  gateway.team(({ agents }) => agents.every(({ mode }) => modes.includes(mode)));

function isHeld(text, holders = "8 of 8") {
  return tablet.page.locator("#orders li", { hasText: text }).getByText(holders).waitFor();
}

/** Of the team's time, from so long after its latest order until 20 s later. */
async function shareNear([east, north], radius, waitS) {
  const { orders, time_s } = await gateway.team(() => true);
  const fromS = Math.max(time_s, (orders.at(-1)?.time_s ?? 0) + waitS);
  const seen = [];
  await gateway.team((team) => {
    if (team.time_s >= fromS) seen.push(...team.agents.map(({ position }) => position));
    return team.time_s > fromS + 20;
  });
  return seen.filter(([x, y]) => Math.hypot(x - east, y - north) < radius).length / seen.length;
}

async function clear() {
  assert.equal((await gateway.post("clear")).status, 200);
  await isHeld("the mission's own target");
}

test("names stay text, and the token leaves the address", async () => {
  const { page } = tablet;
  assert.equal(await page.locator("h1").textContent(), MARKUP);
  assert.match(
    await page.locator("#roster li").last().textContent(),
    /<img src=x id=made>-1\d+%covering/,
  );
  assert.equal(await page.locator("#made").count(), 0);
  assert.equal(page.url(), `${gateway.origin}/`);
  await page
    .locator("#roster li", { hasText: /hears [4-7]/ })
    .first()
    .waitFor();
});

test("repel empties a region", async () => {
  assert.ok((await shareNear(PEAK, 25, 20)) > 0.3);
  await tablet.tap("Repel");
  await tablet.page.locator("#size").fill("0.16");
  await tablet.touch([
    [55, 60],
    [60, 60],
    [65, 60],
  ]);
  await isHeld("painted target");
  assert.ok((await shareNear(PEAK, 25, 10)) < 0.04);
  await tablet.tap("Undo");
  await isHeld("the mission's own target");
});

test("a painted corner has most agents within the time to cross the area twice", async () => {
  await tablet.tap("Attract");
  await tablet.page.locator("#size").fill("0.08");
  await tablet.touch([
    [165, 100],
    [175, 100],
    [185, 100],
    [185, 90],
  ]);
  await isHeld("painted target");
  const { orders } = await gateway.get("team");
  const { agents } = await gateway.team(
    ({ time_s }) => time_s >= orders[0].time_s + TWO_CROSSINGS_S - 5,
  );
  assert.ok(agents.filter(({ position: [x, y] }) => x > 140 && y > 65).length >= 6);
});

test("the slider shares the team between the painting and the mission", async () => {
  await tablet.page.locator("#blend").fill("50");
  await until(async () => (await painting()).painting_share === 0.5);
  const share = await shareNear([178, 97], 35, 30);
  assert.ok(share > 0.35 && share < 0.7, `${share}`);
});

test("a reload, a second tablet and a killed gateway all lose nothing", async () => {
  await tablet.tap("Keep out");
  await tablet.touch([
    [90, 20],
    [120, 20],
    [120, 50],
    [90, 50],
    [90, 25],
  ]);
  await tablet.tap("Keep out", "dialog");
  await isHeld("new keep-outs");
  const documents = () => Promise.all(["painting", "scene"].map((name) => gateway.get(name)));
  await until(async () => (await gateway.get("scene")).area.keep_out_m2 > 800);
  const [kept, { metric, coverage }] = [await documents(), await gateway.get("progress")];

  await gateway.process.end("SIGKILL");
  await tablet.page.locator("#alert.alarm", { hasText: "No gateway" }).waitFor();
  assert.ok(await tablet.page.getByRole("button", { name: "Pause all" }).isDisabled());
  const former = gateway;
  gateway = await swarm.startGateway();
  assert.deepEqual([gateway.origin, gateway.token], [former.origin, former.token]);
  await tablet.isLive();
  await until(async () => (await gateway.get("scene")).area.keep_out_m2 > 0);
  assert.deepEqual(await documents(), kept);
  const progress = await gateway.get("progress");
  assert.deepEqual(progress.metric.value.slice(0, 3), metric.value.slice(0, 3));
  assert.ok(progress.coverage.most_s > 0.9 * coverage.most_s);

  await tablet.page.reload();
  const second = await Tablet.open(browser, gateway, { screen: SCREENS.phone });
  for (const { page } of [tablet, second]) {
    await page.getByText("Painting 50%").waitFor();
    await page.getByText("Keep-out 1").waitFor();
    await page.locator("#orders li", { hasText: "painted target" }).waitFor();
  }
  await second.tap("Lift");
  await second.tap("Lift", "dialog");
  await tablet.page.getByText("Keep-out 1").waitFor({ state: "hidden" });
  await second.tap("Clear");
  await strokes(0);
  await second.close();
  await tablet.tap("Undo");
  await strokes(1);
  await clear();
});

test("two fingers move the map and paint nothing", async () => {
  const before = await tablet.box();
  await tablet.touch(
    [
      [90, 60],
      [80, 60],
      [70, 60],
    ],
    [
      [110, 60],
      [120, 60],
      [130, 60],
    ],
  );
  await until(async () => (await tablet.box()).width > 2.5 * before.width);
  await tablet.tap("Show the whole area");
  await until(async () => (await tablet.box()).width === before.width);
  assert.deepEqual((await painting()).strokes, []);
});

test("the mouse and the keyboard draw too", async () => {
  const { mouse, keyboard } = tablet.page;
  const { left, top, width, height } = await tablet.box();
  await keyboard.press("5");
  await mouse.move(left + width / 4, top + height / 4);
  await mouse.down();
  await mouse.move(left + width / 2, top + height / 4, { steps: 4 });
  await mouse.up();
  for (const key of ["6", "Enter", "ArrowDown", "ArrowDown", "Enter"]) await keyboard.press(key);
  await strokes(2);
  const [shown, shunned] = (await painting()).strokes;
  assert.ok(shown.weight > 0 && shunned.weight < 0);
  assert.ok(Math.hypot(shown.points[0][0] - 50, shown.points[0][1] - 90) < 1);
  await tablet.page.waitForFunction(
    () => !document.querySelector("#tools .tool:last-child").disabled,
  );
  await clear();
});

test("another sender's target is shown in place of the painting", async () => {
  await gateway.post("stroke", { brush: "attract", radius_m: 10, points: [[20, 20]] });
  ergoswarm("send", swarm.folder, "target", "{gaussian: {mean: [100, 100], sigma: 9}}");
  await tablet.tap("Send the painting again");
  await tablet.page.locator("#replaced").waitFor({ state: "hidden" });
  await isHeld("painted target");
  assert.equal((await gateway.post("clear")).status, 200);
  await isHeld("new target of 1 layer");
  ergoswarm("send", swarm.folder, "target", "mission");
  await isHeld("the mission's own target");
});

test("a stroke that a frozen gateway gets too late is dropped, and the page says so", async () => {
  await tablet.tap("Attract");
  gateway.process.child.kill("SIGSTOP");
  await tablet.touch([
    [20, 20],
    [40, 20],
  ]);
  await tablet.page.getByText("Failed to paint").waitFor();
  gateway.process.child.kill("SIGCONT");
  await tablet.isLive();
  await until(async () => (await gateway.post("resume")).status === 200);
  assert.deepEqual((await painting()).strokes, []);
  await tablet.page.locator("#toast").tap();
});

test("a pause is at once, and going home asks first", async () => {
  await tablet.tap("Pause all");
  await isHeld("pause all");
  await allAre("pause");
  await tablet.page.locator("#roster .member").nth(1).tap();
  await tablet.tap("Resume", "#roster");
  await gateway.team(({ agents }) => agents[1].mode === "cover" && agents[0].mode === "pause");

  await tablet.tap("Home all");
  await tablet.tap("Cancel");
  assert.equal((await gateway.get("team")).orders.at(-1).text, "resume scout-2");
  await tablet.tap("Home all");
  await tablet.tap("Return home");
  await allAre("home");
  await tablet.page.locator("#roster", { hasText: "home" }).waitFor();
  await tablet.tap("Pause all");
  await allAre("pause");
  await tablet.tap("Resume all");
  await tablet.tap("Resume", "dialog");
  await allAre("cover");
});

test("a wrong token sees nothing, and a viewer's changes nothing", async () => {
  const { orders } = await gateway.get("team");
  const stranger = await Tablet.open(browser, gateway, { token: "0".repeat(32) });
  await stranger.page.getByText("This page needs a token.").waitFor();
  assert.equal(await stranger.page.locator("#map").count(), 0);

  await stranger.page.getByLabel("Token").fill(gateway.viewToken);
  await stranger.tap("Connect");
  await stranger.isLive();
  assert.ok(await stranger.page.locator("#tools").isHidden());
  assert.ok(await stranger.page.getByRole("button", { name: "Pause all" }).isDisabled());
  await stranger.touch([
    [20, 20],
    [60, 60],
  ]);
  await stranger.close();
  assert.deepEqual((await gateway.get("team")).orders, orders);
});

test("at each size nothing overflows, and every control is large enough for a finger", async () => {
  for (const [name, screen] of Object.entries({ ...SCREENS, small: { width: 340, height: 640 } })) {
    await tablet.page.setViewportSize(screen);
    const misfits = await tablet.page.evaluate(() =>
      [...document.querySelectorAll("button, input")]
        .filter((control) => {
          const { width, height, right } = control.getBoundingClientRect();
          return width > 0 && (Math.min(width, height) < 44 || right > innerWidth - 4);
        })
        .map((control) => control.outerHTML),
    );
    assert.deepEqual(misfits, [], name);
  }
});

test("a killed agent turns stale, and a command counts those who have it", async () => {
  await swarm.kill("scout-3");
  await tablet.page
    .locator("#roster li.stale", { hasText: /scout-3.*not heard for \d+ s/ })
    .waitFor();
  assert.equal(await tablet.page.locator("#roster li.stale").count(), 1);
  await tablet.tap("Pause all");
  await isHeld("pause all", "7 of 8");
});

test("a stop ends the swarm and the gateway, and the page says so", async () => {
  await tablet.tap("Stop all");
  await tablet.tap("Stop", "dialog");
  await tablet.page.getByText("The mission is over.").waitFor();
  assert.equal(await gateway.process.exit, 0);
});
