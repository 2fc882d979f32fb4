// What a large run's report costs to write, to open and to scrub, as a Markdown table:
// `node bench/report.js [--quick | FOLDER...]`. It flies runs of its own, unless given some.

import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";

import { launchBrowser, program, runMission, writeMission } from "../tests/pages/harness.js";

const OPENINGS = 5;
const SEEKS = 21;
const CLOCK_TICKS_PER_S = 100;

// A long period makes the run cheap to simulate, and its report no smaller.
const COVERING = {
  area: { size: [1000, 1000] },
  target: [{ gaussian: { mean: [300, 350], sigma: 100 } }, { uniform: {} }],
  agents: [{ name: "scout", count: 100, max_speed: 10 }],
  comms: { period: 10 },
};
const CHARGING = {
  ...COVERING,
  agents: [{ ...COVERING.agents[0], battery: { endurance: 900, recharge: 200, reserve: 0.15 } }],
  stations: [250, 750].flatMap((x) => [250, 750].map((y) => ({ position: [x, y], slots: 8 }))),
};
const RUNS = [
  ["6 minutes", { ...COVERING, duration: 360 }],
  ["An hour", { ...COVERING, duration: 3600 }],
  ["An hour, with batteries", { ...CHARGING, duration: 3600 }],
];
const HEADINGS = [
  "Run",
  "`report.html`",
  "Writing all files",
  "Baseline: `md5sum` of the CSV",
  "First drawn",
  "A leap in time",
  "Baseline: a blank page",
];

const BLANK = path.join(path.dirname(writeMission({})), "blank.html");
fs.writeFileSync(BLANK, "<!doctype html>");

function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** The processor time of the child processes that have ended. */
function childrenSeconds() {
  const fields = fs.readFileSync("/proc/self/stat", "utf8").split(") ").at(-1).split(" ");
  return (Number(fields[13]) + Number(fields[14])) / CLOCK_TICKS_PER_S;
}

async function costOf(command, ...words) {
  const before = childrenSeconds();
  const child = spawn(command, words, { stdio: ["ignore", "ignore", "inherit"] });
  let peakKb = 0;
  const watch = setInterval(() => {
    const status = fs.readFileSync(`/proc/${child.pid}/status`, "utf8");
    peakKb = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? peakKb);
  }, 10);
  const [code] = await once(child, "exit");
  clearInterval(watch);
  if (code !== 0) throw new Error(`${command} failed with status ${code}`);
  return { seconds: childrenSeconds() - before, megabytes: peakKb / 1000 };
}

/** In the page: moves the slider, if it has one, and waits until that has been drawn. */
function drawnAt(share) {
  const slider = document.getElementById("time");
  if (slider && share !== null) {
    slider.valueAsNumber = Math.round(share * slider.max);
    slider.dispatchEvent(new Event("input"));
  }
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

/** Milliseconds by the clock, and of the page's own thread, which load hardly changes. */
async function timed(session, work) {
  const read = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "ThreadTime").value;
  };
  const [threadBefore, clockBefore] = [await read(), performance.now()];
  await work();
  const clock = performance.now() - clockBefore;
  return { clock, thread: (await read()) - threadBefore };
}

/** The medians, with that of the clock in brackets. */
function inWords(times) {
  const [clock, thread] = ["clock", "thread"].map((key) => median(times.map((one) => one[key])));
  return `${thread.toFixed(0)} ms (${clock.toFixed(0)})`;
}

async function pageCosts(browser, file) {
  const [openings, seeks] = [[], []];
  for (let opening = 0; opening < OPENINGS; opening++) {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(BLANK).href);
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable");
    const open = async () => {
      await page.goto(pathToFileURL(file).href);
      await page.evaluate(drawnAt, null);
    };
    openings.push(await timed(session, open));
    // Leaps back and forth, of about two fifths of the run.
    for (let seek = 0; opening === 0 && seek < SEEKS; seek++)
      seeks.push(await timed(session, () => page.evaluate(drawnAt, (seek * 0.38) % 1)));
    await page.close();
  }
  return { opening: inWords(openings), seek: inWords(seeks) };
}

function printRow(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

async function measure(browser, title, folder) {
  const page = path.resolve(folder, "report.html");
  const writing = await costOf(program, "report", folder);
  const hashing = await costOf("md5sum", path.join(folder, "trajectories.csv"));
  const [report, blank] = [await pageCosts(browser, page), await pageCosts(browser, BLANK)];
  printRow(
    title,
    `${(fs.statSync(page).size / 1e6).toFixed(1)} MB`,
    `${writing.seconds.toFixed(2)} s; ${writing.megabytes.toFixed(0)} MB`,
    `${hashing.seconds.toFixed(2)} s`,
    report.opening,
    report.seek,
    `${blank.opening}; ${blank.seek}`,
  );
}

const { values, positionals: folders } = parseArgs({
  options: { quick: { type: "boolean" } },
  allowPositionals: true,
});
const browser = await launchBrowser();
printRow(...HEADINGS);
console.log(`${"|---".repeat(HEADINGS.length)}|`);
for (const folder of folders) await measure(browser, folder, folder);
if (folders.length === 0) {
  for (const [title, mission] of values.quick ? RUNS.slice(0, 1) : RUNS)
    await measure(browser, title, runMission("sim", mission));
}
await browser.close();
