// The gateway's HTTP interface and its command line, against a live swarm.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import path from "node:path";
import { after, before, test } from "node:test";

import { ergoswarm, launchBrowser, rectangle, writeMission } from "./harness.js";
import { Gateway, Process, Swarm, Tablet, until } from "./live_swarm.js";

const DAB = { brush: "attract", radius_m: 15, points: [[180, 100]] };

let swarm, gateway;

before(async () => {
  const mission = {
    area: { size: [200, 120], keep_out: [rectangle(90, 0, 100, 80)] },
    comms: { one_way: [{ from: "scout-1", to: "scout-2" }] },
  };
  swarm = await Swarm.fly(mission, "--speedup", "15", "--gateway", "--port", "0");
  gateway = await Gateway.of(swarm.launcher);
  await gateway.hearsAll();
});

after(() => swarm.end());

/** With headers that fetch() would not send. */
async function statusOf(address, { body, ...options }) {
  const request = (address.startsWith("https") ? https : http).request(address, options);
  request.on("error", () => {}).end(body);
  const [response] = await once(request, "response");
  response.destroy();
  return response.statusCode;
}

async function refusal(...words) {
  const process = new Process(...words);
  assert.equal(await process.exit, 2, process.output);
  return process.output;
}

test("wrong tokens, hosts and origins change nothing", async () => {
  for (const command of ["pause", "stop", "stroke"]) {
    for (const [token, status] of [
      ["", 401],
      ["f".repeat(32), 401],
      [gateway.viewToken, 403],
    ]) {
      assert.equal((await gateway.post(command, {}, { token })).status, status);
    }
  }
  for (const name of ["team", "stream"])
    assert.equal((await gateway.ask(name, { token: "x" })).status, 401);
  const Authorization = `Bearer ${gateway.token}`;
  for (const source of [
    { Host: "elsewhere.example" },
    { Origin: "http://elsewhere.example" },
    { Origin: "null" },
  ]) {
    const options = { method: "POST", headers: { Authorization, ...source } };
    assert.equal(await statusOf(`${gateway.origin}/api/v1/pause`, options), 403);
  }
  assert.deepEqual((await gateway.get("team")).orders, []);
});

test("bad requests are refused with their cause", async () => {
  for (const [command, body, status, cause] of [
    ["pause", { agent: "scout-1" }, 400, "unknown field 'agent'"],
    ["pause", { agents: ["scout-9"] }, 400, "scout-9"],
    ["pause", "[".repeat(9000), 400, "nested"],
    ["stroke", { ...DAB, points: [[1e9, 0]] }, 400, "points"],
    ["keep-out", { points: rectangle(-9, -9, 300, 300).polygon }, 400, "nowhere to be"],
    ["keep-out", { points: rectangle(300, 0, 310, 9).polygon }, 400, "none of the area"],
    ["stroke", { brush: "repel", radius_m: 200, points: [[100, 60]] }, 400, "nothing to cover"],
    ["stroke", { ...DAB, radius_m: 3, points: [[95, 40]] }, 400, "agents may not go"],
    ["pause", "{,}", 400, "not JSON: parse error at line 1, column 2"],
    ["undo", {}, 409, "nothing to undo"],
    ["dance", {}, 404, "unknown command"],
  ]) {
    const answer = await gateway.post(command, body);
    assert.equal(answer.status, status, command);
    assert.ok(answer.error.includes(cause), answer.error);
  }
  for (const [more, status] of [
    [{ "Transfer-Encoding": "chunked" }, 413],
    [{ "Content-Encoding": "gzip" }, 415],
  ]) {
    const headers = { Authorization: `Bearer ${gateway.token}`, ...more };
    const body = " ".repeat(status === 413 ? 131_100 : 9);
    assert.equal(
      await statusOf(`${gateway.origin}/api/v1/pause`, { method: "POST", headers, body }),
      status,
    );
  }
  assert.deepEqual((await gateway.get("team")).orders, []);
  assert.deepEqual((await gateway.get("painting")).strokes, []);
});

test("a command past its time is dropped", async () => {
  const { clock_s } = await gateway.get("team");
  const resume = (lastS) =>
    gateway.post("resume", {}, { headers: { "Ergoswarm-Not-After": lastS } });
  assert.equal((await resume(clock_s - 1)).status, 409);
  assert.equal((await resume(clock_s + 600)).status, 200);
});

test("links show who hears whom, and a one-way link as such", async () => {
  await until(
    async () => JSON.stringify((await gateway.get("links")).hears) === "[[2],[0,2],[0,1]]",
  );
});

test("a painting takes the team round a wall", async () => {
  const { orders } = await gateway.post("stroke", DAB);
  const { agents } = await gateway.team(({ time_s }) => time_s > orders[0].time_s + 40);
  assert.ok(agents.filter(({ position: [x, y] }) => x > 145 && y > 65).length >= 2);
  assert.equal((await gateway.post("undo", { id: 99 })).status, 409);
});

test("a stroke lies over another sender's target, and Undo brings that back", async () => {
  const lastTarget = async () =>
    (await gateway.get("team")).orders.findLast(({ text }) => text.includes("target")).text;
  const becomes = (text) => until(async () => (await lastTarget()) === text);
  await gateway.post("clear");
  ergoswarm("send", swarm.folder, "target", "{gaussian: {mean: [30, 90], sigma: 10}}");
  await becomes("new target of 1 layer");
  await gateway.post("stroke", { ...DAB, brush: "repel" });
  await becomes("painted target");
  await gateway.team(({ agents }) => agents.every(({ position: [x, y] }) => x < 70 && y > 50));
  await gateway.post("undo");
  await becomes("new target of 1 layer");
  await gateway.post("undo");
  await becomes("painted target");
});

test("drawn keep-outs add to those in force, until another sender replaces all", async () => {
  const keptOut = (m2) =>
    until(async () => Math.round((await gateway.get("scene")).area.keep_out_m2) === m2);
  const draw = () => gateway.post("keep-out", { points: rectangle(10, 10, 20, 20).polygon });
  await draw();
  await keptOut(900);
  ergoswarm("send", swarm.folder, "keep-outs", JSON.stringify(rectangle(50, 50, 55, 55)));
  await keptOut(25);
  assert.deepEqual((await gateway.get("painting")).keep_outs, []);
  const { last_id } = await draw();
  await keptOut(125);
  await gateway.post("lift", { id: last_id });
  await keptOut(25);
});

test("the launcher starts a killed gateway again, and a second needs a state of its own", async () => {
  assert.match(await refusal("gateway", swarm.folder), /another gateway is using it/);
  assert.equal(fs.statSync(path.join(swarm.folder, "gateway.state")).mode & 0o077, 0);
  await swarm.kill("the gateway");
  await swarm.launcher.says(/watch [^]*watch /);
  assert.equal((await gateway.get("painting")).strokes.length, 1);

  const state = ["--state", path.join(swarm.folder, "other.state")];
  const { port } = new URL(gateway.origin);
  assert.match(await refusal("gateway", swarm.folder, ...state, "--port", port), /cannot listen/);
  const second = await swarm.startGateway(...state);
  await second.process.end();
  const renewed = await swarm.startGateway(...state, "--new-tokens");
  assert.equal((await renewed.ask("team", { token: second.token })).status, 401);
  await renewed.process.end();
  fs.truncateSync(state[1], 30);
  assert.match(await refusal("gateway", swarm.folder, ...state), /damaged/);
});

test("it serves HTTPS", async () => {
  const [cert, key, state] = ["cert.pem", "key.pem", "tls.state"].map((name) =>
    path.join(swarm.folder, name),
  );
  const request =
    "req -x509 -newkey ed25519 -nodes -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-out", cert, "-keyout", key], { stdio: "pipe" });
  const secure = await swarm.startGateway("--state", state, "--tls-cert", cert, "--tls-key", key);
  const options = {
    ca: fs.readFileSync(cert),
    headers: { Authorization: `Bearer ${secure.token}` },
  };
  assert.match(secure.origin, /^https:/);
  assert.equal(await statusOf(`${secure.origin}/api/v1/team`, options), 200);
  await secure.process.end();
  assert.match(
    await refusal("gateway", swarm.folder, "--state", state, "--tls-cert", key, "--tls-key", key),
    /PEM/,
  );
});

test("a run refuses a gateway that could not start, before it writes anything", async () => {
  const mission = writeMission({});
  const run = (...options) => refusal("run", mission, "-o", `${mission}.out`, ...options);
  assert.match(await run("--port", "1"), /add --gateway/);
  assert.match(
    await run("--gateway", "--tiles", "http://localhost/{z}/{x}/{y}"),
    /not on the Earth/,
  );
  assert.match(await run("--gateway", "--tiles", "tiles.png"), /expected an address/);
  assert.match(await run("--gateway", "--tls-cert", mission), /expected both/);
  assert.equal(fs.existsSync(`${mission}.out`), false);
});

test("a mission on the Earth gets the tiles that lie under it", async (context) => {
  const asked = [];
  const tiles = http.createServer((request, response) => {
    asked.push(request.url.split("/").slice(1).map(Number));
    response.writeHead(404).end();
  });
  await once(tiles.listen(0, "127.0.0.1"), "listening");
  const file = `${writeMission({})}.geojson`;
  const { polygon } = rectangle(8.5, 47.4, 8.504, 47.402);
  fs.writeFileSync(
    file,
    JSON.stringify({ type: "Polygon", coordinates: [[...polygon, polygon[0]]] }),
  );
  const address = `http://127.0.0.1:${tiles.address().port}/{z}/{x}/{y}`;
  const earth = await Swarm.fly(
    { area: { file }, target: null },
    "--gateway",
    "--port",
    "0",
    "--tiles",
    address,
  );
  const browser = await launchBrowser();
  context.after(() => Promise.all([earth.end(), browser.close(), tiles.close()]));

  const tablet = await Tablet.open(browser, await Gateway.of(earth.launcher));
  const [east, south] = [
    8.502 / 360 + 0.5,
    0.5 - Math.asinh(Math.tan((47.401 * Math.PI) / 180)) / (2 * Math.PI),
  ];
  await until(() =>
    asked.some(
      ([z, x, y]) => z > 16 && x === Math.floor(east * 2 ** z) && y === Math.floor(south * 2 ** z),
    ),
  );
  await tablet.close();
});

test("no number of streams or strokes holds up a stop", async () => {
  const streams = [];
  for (const token of [gateway.token, gateway.viewToken]) {
    for (let i = 0; i < 20; i++) streams.push(await gateway.ask("stream", { token }));
  }
  assert.equal(streams.filter(({ status }) => status === 200).length, 32);
  await until(async () => {
    const answers = await Promise.all(
      Array.from({ length: 20 }, () => gateway.post("blend", "no")),
    );
    return answers.some(({ status }) => status === 429);
  });
  assert.equal((await gateway.post("stop")).status, 200);
  assert.equal(await swarm.launcher.exit, 0);
  assert.match(await streams[0].text(), /"over":true[^\n]*\n\n$/);
  assert.equal(fs.existsSync(path.join(swarm.folder, "gateway.state")), false);
  const { replaced_tasks } = JSON.parse(fs.readFileSync(path.join(swarm.folder, "summary.json")));
  assert.ok(replaced_tasks[0].ergodic_metric > 0);
});
