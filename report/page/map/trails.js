// Draws agents and their paths on a transparent canvas, to be laid over a heatmap.

import { contextOf, html } from "ergoswarm/dom.js";

/** @typedef {import("ergoswarm/tracks.js").Track} Track */

/** From the Okabe–Ito set: those that stand out against the heatmap, and white. */
const AGENT_COLOURS = ["#e69f00", "#ffffff", "#e58fc0", "#f0e442", "#f0642d", "#8fd3ff"];

const OUTLINE = "#0b1222";
const TRAIL_SEGMENTS = 4000; // For the whole team; stroking many more drops frames.
const BLEED = 8; // Pixels past the walls, so that an agent on one is drawn whole.
const NEVER = 2 ** 30 - 1; // The largest that every engine holds as a plain integer.

/**
 * A colour for each agent while there are enough to go round, and otherwise one for each group.
 * @param {{group: string}[]} agents
 */
export function agentColours(agents) {
  if (agents.length <= AGENT_COLOURS.length) return AGENT_COLOURS.slice(0, agents.length);
  const groups = [...new Set(agents.map((agent) => agent.group))];
  return agents.map(({ group }) => AGENT_COLOURS[groups.indexOf(group) % AGENT_COLOURS.length]);
}

/**
 * The faint trace of everywhere the team has covered. Half a million segments are too many to stroke for
 * each frame, so each pixel remembers when it was first crossed and any moment is one threshold.
 */
class Footprint {
  canvas = html("canvas");
  image = new ImageData(1, 1);
  firstCrossed = new Uint32Array(0);
  alpha = 0;
  #crossed = 0;

  /** @param {Track[]} tracks */
  constructor(tracks) {
    this.tracks = tracks;
  }

  /** @param {{width: number, height: number}} size In CSS pixels. */
  resize(size) {
    // Finer than the screen, for smooth lines. Tracing is slow, so small changes only stretch it.
    const fineness = Math.max(devicePixelRatio, 1.6);
    const [width, height] = [Math.ceil(size.width * fineness), Math.ceil(size.height * fineness)];
    if (Math.abs(width / this.image.width - 1) < 0.2) return;
    Object.assign(this.canvas, { width, height });
    this.image = new ImageData(width, height);
    this.image.data.fill(255);
    this.firstCrossed = new Uint32Array(width * height).fill(NEVER);
    this.#crossed = 0;
    for (const track of this.tracks) this.#trace(track);

    // The more of the map the paths fill, the fainter they must be for the target to show.
    this.alpha = 150 / (1 + (8 * this.#crossed) / this.firstCrossed.length);
  }

  /** @param {Track} track */
  #trace(track) {
    const { firstCrossed } = this;
    const { width, height } = this.image;
    for (let frame = 1; frame < track.frames; frame++) {
      if (!track.present(frame - 1) || !track.covers(frame)) continue;
      const x = track.x(frame - 1) * (width - 1);
      const y = (1 - track.y(frame - 1)) * (height - 1);
      const dx = track.x(frame) * (width - 1) - x;
      const dy = (1 - track.y(frame)) * (height - 1) - y;
      const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy)));
      for (let step = 1; step <= steps; step++) {
        const along = step / steps;
        const pixel = Math.round(y + along * dy) * width + Math.round(x + along * dx);
        if (firstCrossed[pixel] === NEVER) this.#crossed++;
        if (frame < firstCrossed[pixel]) firstCrossed[pixel] = frame;
      }
    }
  }

  /** @param {number} frame */
  show(frame) {
    const { firstCrossed, alpha } = this;
    const { data } = this.image;
    for (let pixel = 0; pixel < firstCrossed.length; pixel++) {
      data[4 * pixel + 3] = firstCrossed[pixel] <= frame ? alpha : 0;
    }
    contextOf(this.canvas).putImageData(this.image, 0, 0);
  }
}

export class Trails {
  canvas = html("canvas");
  #context = contextOf(this.canvas);
  #width = 0;
  #height = 0;
  #frame = 0;
  /** @type {number | null} */
  #highlighted = null;

  /**
   * @param {Track[]} tracks
   * @param {string[]} colours One for each track.
   * @param {number} trailFrames How far back to draw strongly, if the team is small enough.
   */
  constructor(tracks, colours, trailFrames) {
    this.tracks = tracks;
    this.colours = colours;
    this.trailFrames = Math.ceil(Math.min(trailFrames, TRAIL_SEGMENTS / tracks.length));
    this.footprint = new Footprint(tracks);
    const side = `calc(100% + ${2 * BLEED}px)`;
    Object.assign(this.canvas.style, { inset: `${-BLEED}px`, width: side, height: side });
  }

  /** @param {{width: number, height: number}} size In CSS pixels. */
  resize({ width, height }) {
    [this.#width, this.#height] = [width, height];
    this.canvas.width = Math.round((width + 2 * BLEED) * devicePixelRatio);
    this.canvas.height = Math.round((height + 2 * BLEED) * devicePixelRatio);
    this.#context.scale(devicePixelRatio, devicePixelRatio);
    this.#context.translate(BLEED, BLEED);
    this.#context.lineCap = this.#context.lineJoin = "round";
    this.footprint.resize({ width, height });
    this.show(this.#frame);
  }

  /** @param {number} frame */
  show(frame) {
    this.#frame = frame;
    this.footprint.show(frame);
    this.#draw();
  }

  /** Draws the whole of one agent's path and dims the rest. @param {number | null} agent */
  highlight(agent) {
    this.#highlighted = agent;
    this.#draw();
  }

  #draw() {
    const context = this.#context;
    const roomEach = Math.sqrt((this.#width * this.#height) / this.tracks.length);
    const radius = Math.min(Math.max(roomEach / 12, 1.5), 4.5);
    context.clearRect(-BLEED, -BLEED, this.#width + 3 * BLEED, this.#height + 3 * BLEED);
    context.globalAlpha = this.#highlighted === null ? 1 : 0.25;
    const trailStart = Math.max(this.#frame - this.trailFrames, 0);
    this.tracks.forEach((_, agent) => this.#drawPath(agent, trailStart, radius / 2.5));
    this.tracks.forEach((_, agent) => this.#drawMarks(agent, radius));
    if (this.#highlighted === null) return;
    context.globalAlpha = 1;
    this.#drawPath(this.#highlighted, 0, 1.6);
    this.#drawMarks(this.#highlighted, 6);
  }

  /**
   * @param {number} agent
   * @param {number} start
   * @param {number} width
   */
  #drawPath(agent, start, width) {
    const track = this.tracks[agent];
    this.#traceLegs(track, start, false);
    this.#context.setLineDash([0.5, 2.5 * width + 1]);
    this.#stroke(this.colours[agent], width);
    this.#context.setLineDash([]);
    this.#traceLegs(track, start, true);
    // A crowd's thin trails go without outlines, which would only blacken the map.
    if (width > 1) this.#stroke(`${OUTLINE}80`, width + 1.5);
    this.#stroke(this.colours[agent], width);
  }

  /**
   * Begins a path of the legs on which the agent covers, or of the others.
   * @param {Track} track
   * @param {number} start
   * @param {boolean} covering
   */
  #traceLegs(track, start, covering) {
    this.#context.beginPath();
    for (let frame = start + 1, reached = -1; frame <= this.#frame; frame++) {
      if (!track.present(frame - 1) || !track.present(frame)) continue;
      if (track.covers(frame) !== covering) continue;
      if (reached !== frame - 1) this.#context.moveTo(...this.#pixel(track, frame - 1));
      this.#context.lineTo(...this.#pixel(track, frame));
      reached = frame;
    }
  }

  /**
   * A cross wherever the agent has been lost so far, and a dot where it is or a square where it
   * was stopped. The dot is hollow unless it is covering.
   * @param {number} agent
   * @param {number} radius
   */
  #drawMarks(agent, radius) {
    const context = this.#context;
    const track = this.tracks[agent];
    const arm = radius + 1;
    for (const loss of track.losses.filter((frame) => frame <= this.#frame)) {
      const [x, y] = this.#pixel(track, loss - 1);
      context.beginPath();
      for (const slope of [1, -1]) {
        context.moveTo(x - arm, y - slope * arm);
        context.lineTo(x + arm, y + slope * arm);
      }
      this.#stroke(OUTLINE, arm);
      this.#stroke(this.colours[agent], arm / 2.2);
    }
    // A live run does not end everywhere at once, so a track may be a few frames short.
    const frame = Math.min(this.#frame, track.stopped ? track.last : track.frames - 1);
    if (!track.present(frame)) return;
    const [x, y] = this.#pixel(track, frame);
    context.beginPath();
    const hasStopped = track.stopped && frame === track.last;
    if (hasStopped) {
      context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    } else {
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    this.#stroke(OUTLINE, radius / 1.5);
    context.fillStyle = this.colours[agent];
    context.fill();
    if (hasStopped || track.covers(frame)) return;
    context.beginPath();
    context.arc(x, y, 0.6 * radius, 0, 2 * Math.PI);
    context.fillStyle = OUTLINE;
    context.fill();
  }

  /**
   * @param {Track} track
   * @param {number} frame
   * @returns {[number, number]}
   */
  #pixel(track, frame) {
    return [track.x(frame) * this.#width, (1 - track.y(frame)) * this.#height];
  }

  /**
   * @param {string} colour
   * @param {number} width
   */
  #stroke(colour, width) {
    this.#context.strokeStyle = colour;
    this.#context.lineWidth = width;
    this.#context.stroke();
  }
}
