// The firmware's calibration curve, and where the present reading lies on it.

/** @import { Part } from "../parts.js" */
import { card, html } from "../dom.js";
import { fixed } from "../format.js";
import { currentReading } from "../playback.js";
import { createPlot } from "../plot.js";

/** @returns {Part} */
export function curveFigure() {
  const plot = createPlot("SpO₂ against the ratio of ratios", 280);
  const caption = html("p");
  return {
    element: card("Calibration curve", caption, plot.element),
    onSecond({ curve }) {
      plot.element.hidden = curve.length === 0;
      if (curve.length === 0) {
        caption.textContent = "This device measures no SpO₂, so it has no curve.";
        return;
      }
      const { ratio = null, spo2 = null, true_sao2 = null } = currentReading() ?? {};
      const found = ratio !== null && spo2 !== null;
      caption.textContent = found
        ? `The firmware measures R = ${fixed(ratio, 3)} and looks up ${fixed(spo2, 1)} %.`
        : "The firmware has no reading at this moment.";
      const widest = Math.max(2, Math.ceil((ratio ?? 0) + 0.2));
      const lowest = Math.min(60, Math.floor((Math.min(spo2 ?? 100, true_sao2 ?? 100) - 5) / 20) * 20);
      plot.draw({
        x: { label: "R, the ratio of ratios", range: [0, widest] },
        y: { label: "SpO₂ (%)", range: [lowest, 104] },
        series: [
          { label: "Truth", look: "truth", x: [0, widest], y: [true_sao2, true_sao2] },
          { label: "Curve", look: "main", x: curve.map(([r]) => r), y: curve.map(([, percent]) => percent) },
          { label: "Now", look: "strong dot large", dots: true, x: [ratio ?? 0], y: [found ? spo2 : null] },
        ],
      });
    },
  };
}
