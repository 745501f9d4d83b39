// Maps an axis to pixels, and picks its ticks.

import { rounded } from "./format.js";

/**
 * @typedef {object} Axis
 * @property {string} label
 * @property {[number, number]} range
 * @property {boolean} [log]
 */

/**
 * The range of the values with some room either side, and at least `least` wide.
 * @param {(number | null)[]} values
 * @returns {[number, number]}
 */
export function extent(values, least = 0) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  const half = Math.max((high - low) * 0.56, least / 2) || Math.abs(low) * 0.05 || 1;
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

/**
 * @param {Axis} axis
 * @param {number} from_px
 * @param {number} to_px
 * @returns {(value: number) => number}
 */
export function scale({ range, log }, from_px, to_px) {
  const warp = (/** @type {number} */ value) => (log ? Math.log10(Math.max(value, range[0] / 10)) : value);
  const [low, high] = range.map(warp);
  return (value) => from_px + ((warp(value) - low) / (high - low || 1)) * (to_px - from_px);
}

/**
 * Round values along the axis, about `count` at most.
 * @param {Axis} axis
 * @param {number} count
 * @returns {number[]}
 */
export function tickValues({ range: [low, high], log }, count) {
  if (!(high > low)) return [low];
  if (log) {
    const decades = { label: "", range: /** @type {[number, number]} */ ([Math.log10(low), Math.log10(high)]) };
    const whole = tickValues(decades, Math.min(count, decades.range[1] - decades.range[0]));
    return whole.filter(Number.isInteger).map((power) => rounded(10 ** power));
  }
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough * 0.99) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => rounded((first + index) * step, 12));
}

/**
 * @param {number} value
 * @param {Axis} axis
 */
export function tickLabel(value, { log }) {
  const size = Math.abs(value);
  if (log && size >= 1000) return `${value / 1000}k`;
  return size > 0 && size < 1e-4 ? value.toExponential() : String(value);
}
