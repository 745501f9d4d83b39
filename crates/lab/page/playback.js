// The playhead. A run is simulated whole, and then played like a tape.

import { clamp } from "./format.js";
import { changes, session } from "./session.js";

/** By now most firmware has settled, so a new scenario opens with numbers on the monitor. */
const OPENING_S = 20;
/** A tab that was hidden resumes where it was. */
const LONGEST_FRAME_S = 0.25;

export const calmMotion = matchMedia("(prefers-reduced-motion: reduce)");
export const playback = { time_s: 0, playing: false };

/** Sends `frame` when the playhead moves or stops, and `second` when it reaches another reading. */
export const ticks = new EventTarget();

let frameRequest = 0;
let opening = true;

export function duration_s() {
  return session.result?.run.outcome.duration_s ?? 0;
}

/** What the device shows at the playhead. */
export function currentReading() {
  return session.result?.run.outcome.readings.findLast(({ t_s }) => t_s <= playback.time_s);
}

/** @param {number} time_s */
export function seek(time_s) {
  const second = Math.floor(playback.time_s);
  playback.time_s = clamp(time_s, 0, duration_s());
  ticks.dispatchEvent(new Event("frame"));
  if (Math.floor(playback.time_s) !== second) ticks.dispatchEvent(new Event("second"));
}

/** Moves the playhead to a good start once the next run arrives. */
export function cueNextRun() {
  opening = true;
}

/** Looping skips the wait for the first reading, which the scrubber can still reach. */
function loopStart_s() {
  const first_s = session.result?.run.outcome.metrics.first_reading_s ?? 0;
  return Math.min(first_s, duration_s() / 2);
}

/** @param {number} last_ms */
function advance(last_ms) {
  frameRequest = requestAnimationFrame((now_ms) => {
    const next_s = playback.time_s + clamp((now_ms - last_ms) / 1000, 0, LONGEST_FRAME_S);
    advance(now_ms);
    seek(next_s > duration_s() ? loopStart_s() : next_s);
  });
}

/** @param {boolean} playing */
export function setPlaying(playing) {
  cancelAnimationFrame(frameRequest);
  playback.playing = playing;
  if (playing) advance(performance.now());
  ticks.dispatchEvent(new Event("frame"));
}

changes.addEventListener("run", () => {
  seek(opening ? Math.min(OPENING_S, duration_s() * 0.75) : playback.time_s);
  opening = false;
});
