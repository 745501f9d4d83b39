// The converter's red and infrared codes around the playhead, with true and detected beats.

/** @import { Part } from "../parts.js" */
/** @import { Series } from "../plot.js" */
import { box, card, html } from "../dom.js";
import { clamp } from "../format.js";
import { playback } from "../playback.js";
import { createPlot } from "../plot.js";
import { extent } from "../scale.js";

const PAGE_S = 6;
const CHANNELS = /** @type {const} */ ([
  { key: "red", label: "Red", look: "red" },
  { key: "ir", label: "Infrared", look: "infrared" },
]);

/** @returns {Part} */
export function plethFigure() {
  const plots = CHANNELS.map(({ label }) => createPlot(`${label} light against time`, 210));
  const caption = html("p", {}, "Each beat dims the light. Both plots span the same number of codes.");
  return {
    element: card("What the converter sees", caption, box("pair", ...plots.map(({ element }) => element))),
    onSecond({ pleth, outcome }) {
      const from_s = clamp(Math.floor(playback.time_s / PAGE_S) * PAGE_S, 0, outcome.duration_s - PAGE_S);
      const first = Math.max(0, Math.ceil((from_s - pleth.start_s) / pleth.step_s));
      const pages = CHANNELS.map(({ key }) => pleth[key]?.slice(first, first + PAGE_S / pleth.step_s) ?? []);
      const height = Math.max(...pages.map((codes) => extent(codes)).map(([low, high]) => high - low)) * 1.2;
      caption.hidden = plots[0].element.hidden = pleth.red === null;
      for (const [index, { label, look, key }] of CHANNELS.entries()) {
        const y = pages[index];
        const range = extent(y, height);
        /** @type {(label: string, look: string, x: number[], at: number) => Series} */
        const beats = (label, look, x, at) => ({ label, look, x, y: x.map(() => at), dots: true });
        const x = y.map((_, step) => pleth.start_s + (first + step) * pleth.step_s);
        const level = Math.round(y.reduce((sum, code) => sum + code / y.length, 0));
        /** @type {Series[]} */
        const series = [{ label, look, x, y }];
        if (key === "ir") {
          series.push(
            beats("True beat", "truth dot large", outcome.true_beats_s, range[0] + height * 0.05),
            beats("Detected", "good dot square", outcome.detected_beats_s, range[1] - height * 0.03),
          );
        }
        plots[index].draw({
          x: { label: "Time (s)", range: [from_s, from_s + PAGE_S] },
          y: { label: `${label}: level ${level.toLocaleString("en")} codes`, range },
          series,
        });
      }
    },
  };
}
