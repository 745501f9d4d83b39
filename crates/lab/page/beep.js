// The pulse tone: one beep for each beat that the firmware signals, lower as SpO2 falls.

import { currentReading, playback, ticks } from "./playback.js";
import { session } from "./session.js";

const PITCH_AT_100_HZ = 880;
const POINTS_PER_OCTAVE = 24;
const LOWEST_HZ = 160;
const LENGTH_S = 0.12;
/** A longer move of the playhead is a jump, and makes no sound. */
const LONGEST_STEP_S = 0.3;

/** @type {AudioContext | null} */
let audio = null;
let last_s = 0;

/** @param {boolean} on */
export function setBeep(on) {
  audio?.close();
  audio = on ? new AudioContext() : null;
}

/**
 * @param {AudioContext} context
 * @param {number} spo2
 */
function sound(context, spo2) {
  const now_s = context.currentTime;
  const frequency = Math.max(LOWEST_HZ, PITCH_AT_100_HZ * 2 ** ((spo2 - 100) / POINTS_PER_OCTAVE));
  const tone = new OscillatorNode(context, { frequency });
  const volume = new GainNode(context, { gain: 0 });
  volume.gain.setValueAtTime(0, now_s);
  volume.gain.linearRampToValueAtTime(0.2, now_s + 0.01);
  volume.gain.linearRampToValueAtTime(0, now_s + LENGTH_S);
  tone.connect(volume).connect(context.destination);
  tone.start();
  tone.stop(now_s + LENGTH_S);
}

ticks.addEventListener("frame", () => {
  const [from_s, to_s] = [last_s, playback.time_s];
  last_s = to_s;
  if (!audio || !playback.playing || to_s - from_s > LONGEST_STEP_S) return;
  if (session.result?.run.outcome.detected_beats_s.some((t_s) => from_s < t_s && t_s <= to_s)) {
    sound(audio, currentReading()?.spo2 ?? 100);
  }
});
