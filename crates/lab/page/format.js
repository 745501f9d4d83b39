// Numbers and names as a reader sees them.

/**
 * @param {number | null | undefined} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  return value?.toFixed(decimals) ?? "––";
}

/**
 * @param {number} value
 * @param {number} digits
 */
export function rounded(value, digits = 3) {
  return Number(value.toPrecision(digits));
}

/**
 * The unit that suits a span of time, and how many of it make a second.
 * @param {number} span_s
 */
export function timeUnit(span_s) {
  if (span_s < 1e-3) return { unit: "µs", perSecond: 1e6 };
  return span_s < 1 ? { unit: "ms", perSecond: 1e3 } : { unit: "s", perSecond: 1 };
}

/** @param {number} span_s */
export function duration(span_s) {
  const { unit, perSecond } = timeUnit(span_s);
  return `${rounded(span_s * perSecond)} ${unit}`;
}

/** @param {number} time_s */
export function minutesAndSeconds(time_s) {
  return `${Math.floor(time_s / 60)}:${String(Math.floor(time_s % 60)).padStart(2, "0")}`;
}

/**
 * `no_pulse` and `NoPulse` both become "No pulse".
 * @param {string} name
 */
export function words(name) {
  const spaced = name.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase();
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

/**
 * Keeps a unit on the line of its number.
 * @param {string} text
 */
export function prose(text) {
  return text.replace(/(?<=\d) (?=%|(?:ms|mm|nm|Hz)\b)/g, "\u00a0");
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}
