// Makes pages with the real program, and opens them in a real browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** Would end the data's script element, add an element, or be expanded by a template. */
export const MARKUP = `</script><img src=x id=made>{{data}}$&"'<!--`;

export const program =
  process.env.ERGOSWARM ?? fileURLToPath(new URL("../../build/bin/ergoswarm", import.meta.url));

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "ergoswarm-pages-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));

export function ergoswarm(...words) {
  execFileSync(program, words, { stdio: "pipe" });
}

/** Writes a small mission with `changes` made to it into a new folder. */
export function writeMission(changes) {
  const mission = {
    name: "ridge",
    duration: 60,
    area: { size: [200, 120] },
    target: [{ gaussian: { mean: [120, 60], sigma: 25 } }],
    agents: [{ name: "scout", count: 3, max_speed: 10 }],
    ...changes,
  };
  const folder = fs.mkdtempSync(path.join(scratch, "mission"));
  const file = path.join(folder, "mission.yaml");
  fs.writeFileSync(file, JSON.stringify(mission));
  return file;
}

/** Runs a command on that mission, and returns the output folder. */
export function runMission(command, changes = {}, options = []) {
  const file = writeMission(changes);
  const folder = path.join(path.dirname(file), "out");
  ergoswarm(command, file, "-o", folder, ...options);
  return folder;
}

export function summaryIn(folder) {
  return JSON.parse(fs.readFileSync(path.join(folder, "summary.json"), "utf8"));
}

/** Returns the page that `check` draws of that mission. */
export function previewMission(changes = {}) {
  const file = writeMission(changes);
  ergoswarm("check", file, "--preview", `${file}.html`);
  return `${file}.html`;
}

/** A copy of a page with its data changed, for what a small mission would not show. */
export function withData(file, change) {
  const [before, json, after] = fs.readFileSync(file, "utf8").split(/(?<=id="data">)([^<]*)/);
  const data = JSON.parse(json);
  change(data);
  const copy = path.join(fs.mkdtempSync(path.join(scratch, "copy")), "page.html");
  fs.writeFileSync(copy, before + JSON.stringify(data).replaceAll("<", "\\u003c") + after);
  return copy;
}

/** A keep-out. */
export function rectangle(west, south, east, north) {
  const xs = [west, east, east, west];
  return { polygon: xs.map((x, corner) => [x, corner < 2 ? south : north]) };
}

function findChromium() {
  const folders = process.env.PATH.split(path.delimiter);
  const found = ["chromium", "chromium-browser"]
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
  assert.ok(found, "chromium is not on PATH");
  return found;
}

export function launchBrowser() {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** @param {import("playwright-core").Browser} browser */
async function checkPage(browser, file, check) {
  const page = await browser.newPage({ offline: true });
  const address = pathToFileURL(file).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => {
    const url = request.url();
    if (url !== address && !url.startsWith("data:")) faults.push(`asked for ${url}`);
  });
  try {
    await page.goto(address);
    assert.deepEqual(faults, []);
    await check(page);
    assert.deepEqual(faults, []);
  } finally {
    await page.close();
  }
}

/**
 * Runs `body` with one browser. `body` is given pageTest(name, file, check), whose tests also fail
 * if the page logs an error or asks for any other file.
 */
export function withBrowser(title, body) {
  test(title, async (suite) => {
    const browser = await launchBrowser();
    try {
      await body((name, file, check) => suite.test(name, () => checkPage(browser, file, check)));
    } finally {
      await browser.close();
    }
  });
}

/** The texts in one column of a table, counting from 1. */
export function column(page, table, number) {
  return page.locator(`table${table} tbody td:nth-child(${number})`).allTextContents();
}

/** The red, green, blue and opacity of a canvas over that mission's area, at a point in metres. */
export async function colourAt(canvas, east, north) {
  // Canvases are painted once the page knows their size, which is after its first frame.
  await canvas.evaluate(() => new Promise((go) => requestAnimationFrame(() => setTimeout(go))));
  return canvas.evaluate(
    (one, [x, y]) => [
      ...one.getContext("2d").getImageData(x * one.width, y * one.height, 1, 1).data,
    ],
    [east / 200, 1 - north / 120],
  );
}

/** Where an element is on a map, in the metres of that mission's area if it fills the map. */
export async function placeOf(page, selector, mapSelector = "#map") {
  await page.locator(selector).waitFor({ state: "attached" });
  const [box, map] = await Promise.all(
    [selector, mapSelector].map((one) =>
      page.locator(one).evaluate((element) => element.getBoundingClientRect().toJSON()),
    ),
  );
  const metres = 200 / map.width;
  return {
    west: (box.left - map.left) * metres,
    east: (box.right - map.left) * metres,
    south: (map.bottom - box.bottom) * metres,
    north: (map.bottom - box.top) * metres,
  };
}
