// The play button and the time slider.

import { html } from "ergoswarm/dom.js";
import { seconds } from "ergoswarm/format.js";

const LONGEST_REPLAY_S = 30;
const SLOWEST_FRAMES_PER_S = 10;

/**
 * Opens on the last frame, since the outcome is what a reader looks for first.
 * @param {number} lastFrame
 * @param {number} stepS
 * @param {(frame: number) => void} show
 */
export function player(lastFrame, stepS, show) {
  const button = html("button", { id: "play", type: "button" }, ["Play"]);
  const slider = html("input", { id: "time", type: "range", max: lastFrame, "aria-label": "Time" });
  const clock = html("span", { id: "clock" });
  const framesPerMs = Math.max(lastFrame / LONGEST_REPLAY_S, SLOWEST_FRAMES_PER_S) / 1000;
  /** @type {number | null} */
  let animation = null;

  /** @param {number} frame */
  function seek(frame) {
    slider.valueAsNumber = frame;
    slider.setAttribute("aria-valuetext", seconds(frame * stepS));
    clock.textContent = `${seconds(frame * stepS)} of ${seconds(lastFrame * stepS)}`;
    show(frame);
  }

  function pause() {
    if (animation !== null) cancelAnimationFrame(animation);
    animation = null;
    button.textContent = "Play";
  }

  function play() {
    if (slider.valueAsNumber === lastFrame) seek(0);
    const [startFrame, startMs] = [slider.valueAsNumber, performance.now()];
    function advance() {
      const passed = Math.floor((performance.now() - startMs) * framesPerMs);
      const frame = Math.min(startFrame + passed, lastFrame);
      if (frame !== slider.valueAsNumber) seek(frame);
      if (frame === lastFrame) pause();
      else animation = requestAnimationFrame(advance);
    }
    button.textContent = "Pause";
    advance();
  }

  button.addEventListener("click", () => (animation === null ? play() : pause()));
  slider.addEventListener("input", () => {
    pause();
    seek(slider.valueAsNumber);
  });
  button.disabled = slider.disabled = lastFrame === 0;
  seek(lastFrame);
  return {
    element: html("div", { class: "player" }, [button, slider, clock]),
    /** @param {number} timeS */
    goTo(timeS) {
      pause();
      seek(Math.min(Math.round(timeS / stepS), lastFrame));
    },
  };
}
