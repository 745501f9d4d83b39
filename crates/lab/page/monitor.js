// The bedside monitor: what the firmware shows beside the truth, and the tape controls.

import { setBeep } from "./beep.js";
import { box, button, html } from "./dom.js";
import { fixed, minutesAndSeconds, words } from "./format.js";
import { currentReading, duration_s, playback, seek, setPlaying, ticks } from "./playback.js";
import { changes, session } from "./session.js";
import { drawSweep } from "./sweep.js";

/**
 * @param {string} id
 * @param {string} label
 * @param {string} unit
 */
function vital(id, label, unit) {
  const shown = html("strong", { id });
  const truth = html("b", { id: `true-${id}` });
  const element = box(
    `vital ${id}`,
    html("span", {}, label, html("small", {}, ` ${unit}`)),
    shown,
    html("span", { class: "truth" }, "Truth ", truth),
  );
  return { element, shown, truth };
}

function transport() {
  const play = button("", () => setPlaying(!playback.playing), { id: "play" });
  const scrubber = html("input", { id: "scrubber", type: "range", step: 1, "aria-label": "Time" });
  const clock = html("span", { class: "clock" });
  const beep = button("Beep", () => {
    const on = beep.ariaPressed !== "true";
    beep.ariaPressed = String(on);
    setBeep(on);
  }, { "aria-pressed": "false" });
  scrubber.addEventListener("input", () => seek(scrubber.valueAsNumber));
  ticks.addEventListener("frame", () => {
    const label = playback.playing ? "Pause" : "Play";
    const time = `${minutesAndSeconds(playback.time_s)} / ${minutesAndSeconds(duration_s())}`;
    if (play.textContent !== label) play.textContent = label;
    if (clock.textContent === time) return;
    clock.textContent = scrubber.ariaValueText = time;
    scrubber.max = String(duration_s());
    scrubber.valueAsNumber = Math.floor(playback.time_s);
    scrubber.style.setProperty("--share", String(scrubber.valueAsNumber / (duration_s() || 1)));
  });
  return box("transport", play, scrubber, clock, beep);
}

export function createMonitor() {
  const title = html("span", { id: "title" });
  const status = html("span", { id: "status", class: "badge" });
  const canvas = html("canvas", { role: "img", "aria-label": "Infrared pleth, with a tick at each detected beat" });
  const spo2 = vital("spo2", "SpO₂", "%");
  const rate = vital("rate", "Pulse", "/min");
  const element = html(
    "section",
    { class: "monitor", "aria-label": "Monitor" },
    box("monitor-head", title, status),
    box("screen", canvas, spo2.element, rate.element),
    transport(),
  );

  function showReading() {
    const outcome = session.result?.run.outcome;
    const reading = currentReading();
    const state = reading?.status ?? "searching";
    title.textContent = title.title = outcome?.title || "Untitled scenario";
    status.textContent = state === "ok" ? "Reading" : words(state);
    status.className = `badge ${{ ok: "good", searching: "caution" }[state] ?? "bad"}`;
    spo2.shown.textContent = outcome?.measures_spo2 === false ? "n/a" : fixed(reading?.spo2, 1);
    spo2.truth.textContent = fixed(reading?.true_sao2, 1);
    rate.shown.textContent = fixed(reading?.heart_rate_bpm, 0);
    rate.truth.textContent = fixed(reading?.true_heart_rate_bpm, 0);
  }
  const sweep = () => session.result && drawSweep(canvas, session.result.run, playback.time_s);

  showReading();
  changes.addEventListener("run", showReading);
  ticks.addEventListener("second", showReading);
  ticks.addEventListener("frame", sweep);
  new ResizeObserver(sweep).observe(canvas);
  return element;
}
