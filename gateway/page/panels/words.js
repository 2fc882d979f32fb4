// Times and modes as an operator reads them.

/** @import { Agent } from "../documents.d.ts" */

/** @type {Record<string, string>} */
const MODES = {
  cover: "covering",
  recover: "making for safety",
  pause: "paused",
  return: "returning",
  home: "at home",
  stop: "stopped",
  inbound: "off to charge",
  wait: "waiting for a slot",
  charge: "charging",
  outbound: "coming back",
  landed: "landed",
};

/** Those of a real vehicle's stages that say more than its mode. @type {Record<string, string>} */
const STAGES = {
  connect: "no contact",
  streams: "connecting",
  preflight: "not ready",
  ready: "ready",
  takeoff: "taking off",
  takeover: "taking over",
  hold: "holding",
  land: "landing",
  released: "released",
  lost: "contact lost",
};

/** As 4:07, or 1:04:07. @param {number} timeS */
export function clock(timeS) {
  const whole = Math.floor(timeS);
  const two = (/** @type {number} */ value) => `${value}`.padStart(2, "0");
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}

/** @param {number} ageS */
export function age(ageS) {
  if (ageS < 100) return `${Math.round(ageS)} s`;
  return ageS < 6000 ? `${Math.round(ageS / 60)} min` : `${Math.round(ageS / 3600)} h`;
}

/** @param {Agent} agent */
export function doing({ mode, stale, age_s, vehicle }) {
  if (mode === null || age_s === null) return "not heard yet";
  if (mode === "stop") return MODES.stop;
  return stale
    ? `not heard for ${age(age_s)}`
    : (STAGES[vehicle?.stage ?? ""] ?? MODES[mode] ?? mode);
}

/** The first few. @param {Agent[]} agents */
export function namesOf(agents) {
  const names = agents.slice(0, 3).map((agent) => agent.name);
  return `${names.join(", ")}${agents.length > 3 ? " and more" : ""}`;
}

/**
 * Leaves a node alone if it would not change, as most do not from one frame to the next.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}
