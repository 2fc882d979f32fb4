// Our codec against an independent one. Theirs writes each message, ours reads it and writes it
// again, and theirs reads that.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { Readable } from "node:stream";
import { test } from "node:test";

import mavlink from "node-mavlink";

const { common, minimal, standard, MavLinkPacketSignature, MavLinkProtocolV1, MavLinkProtocolV2 } =
  mavlink;
const KNOWN = { ...minimal.REGISTRY, ...standard.REGISTRY, ...common.REGISTRY };
const PASSPHRASE = "open sesame";

/** By message id: our name for each field, with theirs. Several of theirs make an array of ours. */
const FIELDS = {
  0: {
    custom_mode: "customMode",
    type: "type",
    autopilot: "autopilot",
    base_mode: "baseMode",
    system_status: "systemStatus",
  },
  1: {
    sensors_present: "onboardControlSensorsPresent",
    sensors_health: "onboardControlSensorsHealth",
    voltage_mv: "voltageBattery",
    battery_percent: "batteryRemaining",
  },
  33: {
    time_boot_ms: "timeBootMs",
    latitude_e7: "lat",
    longitude_e7: "lon",
    amsl_mm: "alt",
    above_home_mm: "relativeAlt",
    north_cmps: "vx",
    east_cmps: "vy",
    down_cmps: "vz",
  },
  76: {
    parameters: [1, 2, 3, 4, 5, 6, 7].map((n) => `_param${n}`),
    command: "command",
    target_system: "targetSystem",
    target_component: "targetComponent",
    confirmation: "confirmation",
  },
  77: {
    command: "command",
    result: "result",
    target_system: "targetSystem",
    target_component: "targetComponent",
  },
  84: {
    time_boot_ms: "timeBootMs",
    velocity_mps: ["vx", "vy", "vz"],
    ignored: "typeMask",
    target_system: "targetSystem",
    target_component: "targetComponent",
    frame: "coordinateFrame",
  },
  147: { id: "id", percent: "batteryRemaining" },
  242: { latitude_e7: "latitude", longitude_e7: "longitude", amsl_mm: "altitude" },
  245: { landed_state: "landedState" },
  253: { severity: "severity", chunk: "chunkSeq" },
};

/** Each number differs from every other, and the signed ones are negative. */
function filled(id, withExtensions) {
  const message = new KNOWN[id]();
  KNOWN[id].FIELDS.forEach(({ name, type, length, extension }, i) => {
    const number = (n) => (type.startsWith("float") ? n + 0.5 : type.startsWith("int") ? -n : n);
    if (extension && !withExtensions) return;
    if (type === "char[]") message[name] = "x".repeat(length);
    else if (type.endsWith("[]")) message[name] = Array.from({ length }, (_, n) => number(50 + n));
    else message[name] = type === "uint64_t" ? BigInt(i + 1) : number(i + 1);
  });
  return message;
}

async function roundTrip(messages, write, ...options) {
  const input = Buffer.concat(messages.map(write));
  const { stdout, stderr, status } = spawnSync(process.argv[2], options, { input });
  assert.equal(status, 0, `${stderr}`);
  const ours = `${stderr}`.trim().split("\n").map(JSON.parse);
  const packets = await mavlink.createMavLinkStream(Readable.from([stdout])).toArray();
  assert.equal(packets.length, messages.length);
  messages.forEach((sent, i) => {
    const back = packets[i].protocol.data(packets[i].payload, sent.constructor);
    for (const [name, theirs] of Object.entries(FIELDS[sent.constructor.MSG_ID])) {
      const valueIn = (message) =>
        Array.isArray(theirs) ? theirs.map((each) => message[each]) : message[theirs];
      assert.notEqual(valueIn(sent), undefined, theirs);
      assert.deepEqual(ours[i].fields[name], valueIn(sent), name);
      assert.deepEqual(valueIn(back), valueIn(sent), name);
    }
    for (const { name, extension } of sent.constructor.FIELDS) {
      if (!extension) assert.deepEqual(back[name], sent[name], name);
    }
  });
  return packets;
}

const each = (make) => Object.keys(FIELDS).map(make);

test("version 2, with extensions that we do not know", () =>
  roundTrip(
    each((id) => filled(id, true)),
    (message, i) => new MavLinkProtocolV2(7, 1).serialize(message, i),
  ));

test("version 2, cut short by its zeros", () =>
  roundTrip(
    each((id) => filled(id, false)),
    (message, i) => new MavLinkProtocolV2(7, 1).serialize(message, i),
  ));

test("signed", async () => {
  const key = MavLinkPacketSignature.key(PASSPHRASE);
  const protocol = new MavLinkProtocolV2(7, 1, MavLinkProtocolV2.IFLAG_SIGNED);
  const sign = (message, i) => protocol.sign(protocol.serialize(message, i), 3, key, 1.8e12 + i);
  for (const { signature } of await roundTrip(
    each((id) => filled(id, true)),
    sign,
    PASSPHRASE,
  )) {
    assert.ok(signature.matches(key));
    assert.ok(signature.timestamp >= (1.8e12 - MavLinkProtocolV2.SIGNATURE_START_TIME) * 100);
  }
});

test("version 1", () =>
  roundTrip(
    each((id) => filled(id, false)),
    (message, i) => new MavLinkProtocolV1(7, 1).serialize(message, i),
  ));
