// Readings and truth over the whole run. Dragging across it moves the playhead.

/** @import { Part } from "../parts.js" */
import { box, card } from "../dom.js";
import { playback, seek } from "../playback.js";
import { createPlot } from "../plot.js";
import { extent } from "../scale.js";

const QUANTITIES = /** @type {const} */ ([
  { label: "SpO₂ (%)", shown: "spo2", truth: "true_sao2", look: "main", leastRange: 6 },
  { label: "Pulse (/min)", shown: "heart_rate_bpm", truth: "true_heart_rate_bpm", look: "good", leastRange: 16 },
]);

/** @returns {Part} */
export function trendFigure() {
  const plots = QUANTITIES.map(({ label }) => createPlot(`${label}: reading and truth over the run`, 190, seek));
  return {
    element: card("Trend", box("pair", ...plots.map(({ element }) => element))),
    onRun({ outcome: { readings, duration_s, measures_spo2 } }) {
      const x = readings.map(({ t_s }) => t_s);
      plots[0].element.hidden = !measures_spo2;
      for (const [index, { label, shown, truth, look, leastRange }] of QUANTITIES.entries()) {
        const series = [
          { label: "Truth", look: "truth", x, y: readings.map((reading) => reading[truth]) },
          { label: "Reading", look, x, y: readings.map((reading) => reading[shown]) },
        ];
        plots[index].draw({
          x: { label: "Time (s)", range: [0, duration_s] },
          y: { label, range: extent(series.flatMap(({ y }) => y), leastRange) },
          series,
        });
      }
    },
    onFrame() {
      for (const plot of plots) plot.moveCursor(playback.time_s);
    },
  };
}
