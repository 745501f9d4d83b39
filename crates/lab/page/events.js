// Controls for what a scenario holds as events: motion, and the probe coming off.

/** @import { Part } from "./parts.js" */
/** @import { Values } from "./session.js" */
import { box, button } from "./dom.js";
import { words } from "./format.js";
import { duration_s, playback } from "./playback.js";
import { change, isWaiting, session } from "./session.js";
import { picker, slider } from "./widgets.js";

const MOTIONS = ["Tapping", "Rubbing", "Shivering", "Walking", "Running", "RandomMotion"];
const PROBE_OFF_S = 8;

/**
 * The path of the first motion among the events.
 * @param {Values} values
 */
function motionPath(values) {
  const paths = Array.from({ length: Number(values.events) || 0 }, (_, index) => `events[${index}].what`);
  return paths.find((path) => MOTIONS.includes(values[path]));
}

/** @returns {Part} */
export function motionControls() {
  const kind = picker("Kind", MOTIONS.map((name) => [words(name), name]), (name) =>
    change("motion kind", (values) => {
      const path = motionPath(values);
      if (!path) return [["events[]", `(what: ${name}(size: 1))`]];
      return [[path, `${name}(size: ${Number(values[`${path}.size`]) || 1})`]];
    }),
  );
  const describe = (/** @type {number} */ size) => (size === 0 ? "still" : `${size} × pulse`);
  const size = slider({ label: "Size", min: 0, max: 5, step: 0.1 }, describe, (value) =>
    change("motion size", (values) => {
      const path = motionPath(values);
      return [path ? [`${path}.size`, String(value)] : ["events[]", `(what: ${kind.select.value}(size: ${value}))`]];
    }),
  );
  return {
    element: box("fields", kind.element, size.element),
    onChecked() {
      const path = motionPath(session.values);
      if (path && !isWaiting("motion kind")) kind.select.value = session.values[path];
      if (!isWaiting("motion size")) size.show(path ? Number(session.values[`${path}.size`]) : 0);
    },
  };
}

function takeProbeOff() {
  const from_s = Math.max(0, Math.min(Math.floor(playback.time_s), Math.floor(duration_s()) - 1));
  const to_s = Math.min(from_s + PROBE_OFF_S, duration_s());
  change("probe off", () => [["events[]", `(from_s: ${from_s}, to_s: ${to_s}, what: ProbeOff)`]]);
}

/** @returns {Part} */
export function eventButtons() {
  const clear = button("Clear events", () => change("events", () => [["events", "[]"]]));
  return {
    element: box("buttons", button(`Take off for ${PROBE_OFF_S} s`, takeProbeOff), clear),
    onChecked: () => (clear.disabled = !Number(session.values.events)),
  };
}
