// Labelled inputs that know nothing of scenarios.

import { box, html } from "./dom.js";
import { clamp, rounded } from "./format.js";

/** @typedef {{ label: string, min: number, max: number, step?: number, log?: boolean }} Range */

const LOG_POSITIONS = 100;
let count = 0;

/**
 * @param {Range} range
 * @param {(value: number) => string} describe
 * @param {(value: number) => void} moved
 */
export function slider({ label, min, max, step = 1, log = false }, describe, moved) {
  const id = `input-${count++}`;
  const limits = log ? { min: 0, max: LOG_POSITIONS, step: 1 } : { min, max, step };
  const input = html("input", { id, type: "range", ...limits });
  const readout = html("span", { class: "readout", "aria-hidden": "true" });
  const least = min || step;

  /** @param {string} text */
  function paint(text) {
    readout.textContent = input.ariaValueText = text;
    input.style.setProperty("--share", String((input.valueAsNumber - limits.min) / (limits.max - limits.min)));
  }
  /** @param {number} position */
  function valueAt(position) {
    if (!log) return position;
    if (position === 0) return min;
    return position === LOG_POSITIONS ? max : clamp(rounded(least * (max / least) ** (position / LOG_POSITIONS), 2), min, max);
  }

  input.addEventListener("input", () => {
    const value = valueAt(input.valueAsNumber);
    paint(describe(value));
    moved(value);
  });
  return {
    element: box("slider", html("label", { for: id }, label), readout, input),
    /** @param {number} value */
    show(value, text = describe(value)) {
      // Neighbouring positions can round to one value, and snapping back would trap the arrow keys.
      if (valueAt(input.valueAsNumber) !== value) {
        const position = (LOG_POSITIONS * Math.log(Math.max(value, least) / least)) / Math.log(max / least);
        input.value = String(log ? position : value);
      }
      paint(text);
    },
  };
}

/**
 * @param {string} label
 * @param {[label: string, value: string][]} options
 * @param {(value: string) => void} picked
 */
export function picker(label, options, picked) {
  const id = `input-${count++}`;
  const select = html("select", { id }, ...options.map(([text, value]) => new Option(text, value)));
  select.addEventListener("change", () => picked(select.value));
  return { element: box("picker", html("label", { for: id }, label), select), select };
}

/**
 * @param {string} label
 * @param {(on: boolean) => void} switched
 */
export function toggle(label, switched) {
  const input = html("input", { type: "checkbox", role: "switch" });
  input.addEventListener("change", () => switched(input.checked));
  return { element: html("label", { class: "toggle" }, label, input), input };
}
