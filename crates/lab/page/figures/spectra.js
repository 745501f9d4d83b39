// What blood absorbs at each wavelength, and where the LEDs shine.

/** @import { Spectra } from "../api.js" */
/** @import { Part } from "../parts.js" */
/** @import { Drawing, Series } from "../plot.js" */
import { ask } from "../backend.js";
import { coalesce } from "../coalesce.js";
import { card, html } from "../dom.js";
import { words } from "../format.js";
import { playback } from "../playback.js";
import { createPlot } from "../plot.js";
import { session } from "../session.js";

/** @type {[number, number]} */
const RANGE_PER_CM = [0.1, 100];
const LED_PEAK_PER_CM = 50;

/**
 * @param {Spectra} spectra
 * @returns {Drawing}
 */
function drawing(spectra) {
  const x = spectra.wavelength_nm;
  const floor = RANGE_PER_CM[0] * 0.95;
  /** @type {Series[]} The LEDs have no axis: their height is in proportion to their power. */
  const series = spectra.leds.map(({ name, power }) => ({
    look: `${name} band`,
    x,
    y: power.map((share) => floor * (LED_PEAK_PER_CM / floor) ** share),
    floor: x.map(() => floor),
  }));
  series.push(
    { label: "This patient", look: "truth", x, y: spectra.arterial },
    { label: "HbO₂", look: "strong", x, y: spectra.hbo2 },
    { label: "Hb", look: "main dashed", x, y: spectra.hb },
  );
  if (Number(session.values["patient.cohb_percent"]) !== 0) {
    series.push({ label: "COHb", look: "good dotted", x, y: spectra.cohb });
  }
  if (Number(session.values["patient.methb_percent"]) !== 0) {
    series.push({ label: "MetHb", look: "amber chained", x, y: spectra.methb });
  }
  series.push({ label: "Melanin", look: "faint thin", x, y: spectra.melanin });
  return {
    x: { label: "Wavelength (nm)", range: [x[0], x[x.length - 1]] },
    y: { label: "Absorption (per cm)", range: RANGE_PER_CM, log: true },
    series,
    notes: spectra.leds.map(({ name, peak_nm }) => ({
      x: peak_nm,
      y: LED_PEAK_PER_CM,
      text: `${words(name)} ${Math.round(peak_nm)} nm`,
    })),
  };
}

/** @returns {Part} */
export function spectraFigure() {
  const plot = createPlot("Absorption of each haemoglobin against wavelength, with the LEDs' spectra", 280);
  const caption = html("p");
  return {
    element: card("Absorption and the LEDs", caption, plot.element),
    onSecond: coalesce(async () => {
      const answer = await ask({ ask: "spectra", text: session.result?.text ?? "", t_s: playback.time_s });
      caption.textContent = "error" in answer ? answer.error.message : "The shaded peaks are the LEDs' light.";
      if (!("error" in answer)) plot.draw(drawing(answer));
    }),
  };
}
