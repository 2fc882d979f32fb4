// How soon a stroke reaches a team, and how smoothly the page runs: `node bench/gateway.js [AGENTS]`.

import { setTimeout as pause } from "node:timers/promises";

import { launchBrowser } from "../tests/pages/harness.js";
import { Gateway, Swarm, Tablet } from "../tests/pages/live_swarm.js";

const STROKES = 30;
const WATCHED_MS = 10_000;

function spread(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.floor(share * (sorted.length - 1))].toFixed(1);
  return `median ${at(0.5)} ms, 95% ${at(0.95)} ms, most ${at(1)} ms`;
}

/** In the page: from the finger's lifting until it shows a new order as held by all. */
function watchForReceipt() {
  const newest = () => document.querySelector("#orders li");
  const before = newest().dataset.version;
  let liftedAt;
  addEventListener("pointerup", ({ timeStamp }) => (liftedAt = timeStamp), { once: true });
  window.receipt = new Promise((resolve) =>
    new MutationObserver(() => {
      if (newest().dataset.version !== before && newest().querySelector(".all"))
        resolve(performance.now() - liftedAt);
    }).observe(document.querySelector("#orders"), { childList: true }),
  );
}

async function plainRequestMs() {
  const start = performance.now();
  await fetch("page/words.js");
  return performance.now() - start;
}

function gapsBetweenFrames(milliseconds) {
  return new Promise((resolve) => {
    const times = [];
    requestAnimationFrame(function note(time) {
      times.push(time);
      if (time < times[0] + milliseconds) requestAnimationFrame(note);
      else resolve(times.slice(1).map((later, i) => later - times[i]));
    });
  });
}

async function measure(browser, count) {
  const agents = [{ name: "scout", count, max_speed: 10, battery: { endurance: 9000 } }];
  const swarm = await Swarm.fly({ agents }, "--gateway", "--port", "0");
  const gateway = await Gateway.of(swarm.launcher);
  await gateway.hearsAll();
  await gateway.team(({ time_s }) => time_s > 10);
  const frameReport = (gaps) =>
    `${((1000 * gaps.length) / WATCHED_MS).toFixed(0)} a second; ${spread(gaps)}`;
  const blank = await browser.newPage();
  const blankGaps = await blank.evaluate(gapsBetweenFrames, WATCHED_MS);
  await blank.close();

  const tablet = await Tablet.open(browser, gateway);
  await tablet.isLive();
  const { page } = tablet;
  const gaps = await page.evaluate(gapsBetweenFrames, WATCHED_MS);
  const [receipts, requests] = [[], []];
  for (let stroke = 0; stroke < STROKES; stroke++) {
    await tablet.tap(stroke % 2 === 0 ? "Attract" : "Repel");
    await page.evaluate(watchForReceipt);
    await tablet.touch(
      [0, 1, 2, 3].map((step) => [10 + 6 * stroke, 10 + 40 * (stroke % 3) + 6 * step]),
    );
    receipts.push(await page.evaluate(() => window.receipt));
    requests.push(await page.evaluate(plainRequestMs));
    await pause(300);
  }
  console.log(`${count} agents
  stroke to all    ${spread(receipts)}
    plain request  ${spread(requests)}
  frames           ${frameReport(gaps)}
    blank page     ${frameReport(blankGaps)}`);
  await tablet.close();
  await swarm.end();
}

const browser = await launchBrowser();
await measure(browser, Number(process.argv[2] ?? 8));
await browser.close();
