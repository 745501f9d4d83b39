// An oscilloscope on one stage of the signal chain, with its spectrum.

/** @import { Scope } from "../api.js" */
/** @import { Drawing, Series } from "../plot.js" */
import { ask } from "../backend.js";
import { coalesce } from "../coalesce.js";
import { box, html } from "../dom.js";
import { rounded, timeUnit } from "../format.js";
import { createPlot } from "../plot.js";
import { extent } from "../scale.js";
import { session } from "../session.js";

const SPECTRUM_DECADES = 5;

/**
 * @param {Scope} scope
 * @returns {Drawing}
 */
function waveform({ stage, start_s, step_s, values, envelope }) {
  const span_s = step_s * values.length;
  const { unit, perSecond } = timeUnit(span_s);
  const origin = perSecond === 1 ? start_s : 0;
  const at = (/** @type {number} */ step) => origin + step * step_s * perSecond;
  const x = values.map((_, step) => at(step + 0.5));
  /** @type {Series[]} A value is the mean over its step, so it is drawn flat across it. */
  const series = envelope
    ? [
        { label: "Least to most", look: "main band", x, y: envelope.max, floor: envelope.min },
        { label: "Mean", look: "main thin", x, y: values },
      ]
    : [{ look: "main thin", x: values.flatMap((_, step) => [at(step), at(step + 1)]), y: values.flatMap((v) => [v, v]) }];
  const label = perSecond === 1 ? "Time (s)" : `Time after ${rounded(start_s, 6)} s (${unit})`;
  return {
    x: { label, range: [at(0), at(values.length)] },
    y: { label: `Signal (${stage.unit})`, range: extent(envelope ? [...envelope.min, ...envelope.max] : values) },
    series,
  };
}

/**
 * @param {Scope} scope
 * @returns {Drawing}
 */
function spectrum({ stage, spectrum: { frequency_hz, amplitude } }) {
  const top = 2 * (Math.max(0, ...amplitude) || 1);
  return {
    x: { label: "Frequency (Hz)", log: true, range: [frequency_hz.find((hz) => hz > 0) ?? 1, frequency_hz.at(-1) || 10] },
    y: { label: `Spectrum (${stage.unit})`, log: true, range: [top / 10 ** SPECTRUM_DECADES, top] },
    series: [{ look: "amber thin", x: frequency_hz, y: amplitude }],
  };
}

/**
 * Draws an earlier trace behind the present one, since axes that follow a signal hide its size.
 * @param {Drawing} now
 * @param {Drawing} [before]
 * @returns {Drawing}
 */
function compared(now, before) {
  if (!before) return now;
  const ends = [...now.y.range, ...before.y.range];
  const ghost = { ...before.series[before.series.length - 1], look: "faint thin dashed", label: "At the start" };
  const series = [ghost, ...now.series.map((one) => ({ label: "Now", ...one }))];
  return { x: now.x, y: { ...now.y, range: [Math.min(...ends), Math.max(...ends)] }, series };
}

/**
 * @param {{ stage: string, from_s: number, span_s: number }} probe Read afresh at each `onRun`.
 * @param {{ withSpectrum: boolean, withStart?: boolean }} options `withStart` keeps the first trace in sight.
 */
export function scopeFigure(probe, { withSpectrum, withStart = false }) {
  const title = html("h2", {}, "Scope");
  const caption = html("p");
  const timePlot = createPlot("The stage's signal against time", 250);
  const spectrumPlot = createPlot("The stage's spectrum", 250);
  spectrumPlot.element.hidden = !withSpectrum;
  const plots = box("pair", timePlot.element, spectrumPlot.element);
  /** @type {{ text: string, drawing: Drawing } | undefined} */
  let start;
  return {
    element: html("section", { class: "card scope" }, title, caption, plots),
    onRun: coalesce(async () => {
      const { stage, from_s, span_s } = probe;
      const text = session.result?.text ?? "";
      const answer = await ask({ ask: "scope", text, stage, from_s, span_s });
      if (stage !== probe.stage) return;
      plots.hidden = "error" in answer;
      if ("error" in answer) {
        title.textContent = "Scope";
        caption.textContent = `${answer.error.message}. ${answer.error.hint}`;
        return;
      }
      title.textContent = answer.stage.title;
      caption.textContent = answer.stage.explanation;
      const drawing = waveform(answer);
      if (withStart) start ??= { text, drawing };
      timePlot.draw(compared(drawing, start?.text === text ? undefined : start?.drawing));
      if (withSpectrum) spectrumPlot.draw(spectrum(answer));
    }),
  };
}
