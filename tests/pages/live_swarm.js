// Flies a real swarm with a gateway, and touches its page.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";

import { program, writeMission } from "./harness.js";

export const SCREENS = {
  phone: { width: 390, height: 844 },
  tablet: { width: 1180, height: 820 },
  desktop: { width: 1680, height: 1000 },
};

/** Gives what `look` gives, once that is truthy. */
export async function until(look, what = `${look}`) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await pause(20)) {
    const seen = await look();
    if (seen) return seen;
  }
  assert.fail(`never came: ${what}`);
}

/** The program, with all that it has printed. */
export class Process {
  output = "";

  constructor(...words) {
    this.child = spawn(program, words, { stdio: ["ignore", "pipe", "pipe"] });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on("data", (bytes) => (this.output += bytes));
    }
    this.exit = once(this.child, "close").then(([status]) => status);
  }

  says(pattern) {
    return until(() => pattern.exec(this.output), `${pattern} in ${this.child.spawnargs}`);
  }

  end(signal = "SIGTERM") {
    this.child.kill(signal);
    return this.exit;
  }
}

/** A gateway, as the addresses that its process has printed give it. */
export class Gateway {
  static async of(process) {
    const [, origin, viewToken] = await process.says(/watch {2}(\S+)\/#token=(\w+)\n/);
    const token = /steer {2}\S+#token=(\w+)/.exec(process.output)?.[1];
    return Object.assign(new Gateway(), { process, origin, token, viewToken });
  }

  ask(name, { token = this.token, headers = {}, ...rest } = {}) {
    const all = { Authorization: `Bearer ${token}`, ...headers };
    return fetch(`${this.origin}/api/v1/${name}`, { headers: all, ...rest });
  }

  async get(name) {
    return (await this.ask(name, { token: this.viewToken })).json();
  }

  async post(name, body = {}, options = {}) {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    const response = await this.ask(name, { method: "POST", body: text, ...options });
    return { status: response.status, ...(await response.json()) };
  }

  /** Waits until the team is such, and gives it. */
  team(test) {
    return until(async () => {
      const team = await this.get("team");
      return team.agents && test(team) && team;
    }, `${test}`);
  }

  hearsAll() {
    return this.team(({ agents }) => agents.every((agent) => !agent.stale));
  }
}

export class Swarm {
  /** With `--gateway` among the options, the launcher starts that. */
  static async fly(changes, ...options) {
    const swarm = new Swarm();
    const mission = writeMission({ duration: 20_000, ...changes });
    swarm.folder = path.join(path.dirname(mission), "out");
    swarm.launcher = new Process("run", mission, "-o", swarm.folder, ...options);
    swarm.processes = [swarm.launcher];
    await swarm.launcher.says(/started, pid/);
    return swarm;
  }

  start(...words) {
    this.processes.push(new Process(...words));
    return this.processes.at(-1);
  }

  startGateway(...options) {
    return Gateway.of(this.start("gateway", this.folder, "--port", "0", ...options));
  }

  async kill(name) {
    const [, pid] = await this.launcher.says(new RegExp(`${name} started, pid (\\d+)`));
    process.kill(Number(pid), "SIGKILL");
  }

  async end() {
    for (const one of this.processes.toReversed()) await one.end();
  }
}

/** A page on a touchscreen. `faults` has its scripts' errors, and what its policy has blocked. */
export class Tablet {
  faults = [];

  static async open(
    browser,
    gateway,
    { token = gateway.token, screen = SCREENS.tablet, ...rest } = {},
  ) {
    const tablet = new Tablet();
    const context = await browser.newContext({ hasTouch: true, viewport: screen, ...rest });
    tablet.page = await context.newPage();
    tablet.page.on("pageerror", (error) => tablet.faults.push(error.message));
    tablet.page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) tablet.faults.push(message.text());
    });
    tablet.screen = await context.newCDPSession(tablet.page);
    tablet.area = (await gateway.get("scene")).area;
    await tablet.page.goto(`${gateway.origin}/#token=${token}`);
    return tablet;
  }

  isLive() {
    return this.page.locator('body[data-line="live"] #surface[data-box]').waitFor();
  }

  tap(name, within = "body") {
    return this.page.locator(within).getByRole("button", { name, exact: true }).tap();
  }

  /** The area's box on the screen. */
  async box() {
    const surface = this.page.locator("#surface[data-box]");
    const [left, top, width, height] = (await surface.getAttribute("data-box"))
      .split(" ")
      .map(Number);
    const { x, y } = await surface.boundingBox();
    return { left: x + left, top: y + top, width, height };
  }

  /** Moves a finger along each path of places in metres, all at once, and lifts them. */
  async touch(...paths) {
    const { left, top, width, height } = await this.box();
    const { lower, upper } = this.area;
    const share = (place, axis) => (place[axis] - lower[axis]) / (upper[axis] - lower[axis]);
    for (const step of paths[0].keys()) {
      const touchPoints = paths.map((places, id) => ({
        id,
        x: left + width * share(places[step], 0),
        y: top + height * (1 - share(places[step], 1)),
      }));
      const type = step === 0 ? "touchStart" : "touchMove";
      await this.screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await this.screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }

  async close() {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }
}
