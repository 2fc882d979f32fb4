// Where each agent was, frame by frame. A track is base64 of two little-endian uint16 per frame,
// x then y, from 0 to 65534 across the area; 65535 means that the agent is absent. The
// corners of a wall are sent in the same way. Its modes are base64 of runs, each a byte for the
// mode and one for its number of frames.

const ABSENT = 65535;
const FAR_WALL = 65534;
const COVER = 0;

/** @param {string} base64 */
export function decodeBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export class Track {
  /**
   * @param {Uint16Array} coordinates
   * @param {boolean} stopped Whether it ends because the agent was stopped on purpose.
   * @param {Uint8Array} runs Of its modes.
   */
  constructor(coordinates, stopped = false, runs = new Uint8Array()) {
    this.coordinates = coordinates;
    this.stopped = stopped;
    this.frames = coordinates.length / 2;
    this.runs = runs;
    /** For each frame. */
    this.modes = new Uint8Array(this.frames);
    /** @type {Set<number>} */
    this.modesSeen = new Set();
    for (let i = 0, frame = 0; i < runs.length; frame += runs[i + 1], i += 2) {
      this.modes.fill(runs[i], frame, frame + runs[i + 1]);
      this.modesSeen.add(runs[i]);
    }
    this.wasOffDuty = [...this.modesSeen].some((mode) => mode !== COVER);
    /** The last frame that has the agent, or -1. */
    this.last = this.frames - 1;
    while (this.last >= 0 && !this.present(this.last)) this.last--;
    /** The frames at which the agent has just been lost. @type {number[]} */
    this.losses = [];
    for (let frame = 1; frame < (stopped ? this.last : this.frames); frame++) {
      if (this.present(frame - 1) && !this.present(frame)) this.losses.push(frame);
    }
  }

  /**
   * @param {string} base64
   * @param {boolean} stopped
   * @param {string} modes
   */
  static decode(base64, stopped = false, modes = "") {
    return new Track(new Uint16Array(decodeBase64(base64).buffer), stopped, decodeBase64(modes));
  }

  /** @param {number} frame */
  present(frame) {
    return frame >= 0 && frame < this.frames && this.coordinates[2 * frame] !== ABSENT;
  }

  /** @param {number} frame */
  covers(frame) {
    return this.present(frame) && this.modes[frame] === COVER;
  }

  /** From 0 at the west wall to 1 at the east. @param {number} frame */
  x(frame) {
    return this.coordinates[2 * frame] / FAR_WALL;
  }

  /** From 0 at the south wall to 1 at the north. @param {number} frame */
  y(frame) {
    return this.coordinates[2 * frame + 1] / FAR_WALL;
  }

  /**
   * A copy with time in place of y, which pulls apart the passes of a path along a line.
   * @param {number} lastFrame Of the whole run.
   */
  againstTime(lastFrame) {
    const step = FAR_WALL / Math.max(lastFrame, 1);
    const coordinates = this.coordinates.map((value, i) => (i % 2 ? (i >> 1) * step : value));
    return new Track(coordinates, this.stopped, this.runs);
  }
}
