// How the run scored: its metrics, the scenario's expectations, and any warnings.

/** @import { Judgement } from "../api.js" */
/** @import { Part } from "../parts.js" */
import { box, card, html } from "../dom.js";
import { fixed, rounded } from "../format.js";

const VERDICTS = {
  passed: ["✓ Pass", "good"],
  failed: ["✗ Fail", "bad"],
  known_failure: ["Known failure", "caution"],
  unexpected_pass: ["Unexpected pass", "bad"],
  not_applicable: ["Not applicable", "caution"],
};

const METRICS = /** @type {const} */ ([
  ["spo2_arms", "SpO₂ error, RMS", "points", 1],
  ["heart_rate_rms", "Pulse error, RMS", "/min", 1],
  ["first_reading_s", "First reading", "s", 0],
  ["availability_percent", "Time with a reading", "%", 0],
]);

/** @param {Judgement} judgement */
function row({ check, from_s, to_s, measured, unit, verdict, known_failure }) {
  const [label, look] = VERDICTS[verdict];
  const found = measured === null ? "Nothing measured" : `${rounded(measured)} ${unit}`;
  const detail = html("p", {}, `${found}, from ${from_s} to ${to_s} s. ${known_failure ?? ""}`);
  return html("li", {}, html("div", {}, html("code", {}, check), detail), html("span", { class: `badge ${look}` }, label));
}

/** @returns {Part} */
export function metricsFigure() {
  const list = html("dl", { class: "metrics" });
  const warnings = box("warnings");
  return {
    element: card("Over the whole run", list, warnings),
    onRun(run) {
      list.replaceChildren(
        ...METRICS.map(([key, label, unit, decimals]) => {
          const value = html("dd", {}, fixed(run.outcome.metrics[key], decimals), html("small", {}, ` ${unit}`));
          return html("div", {}, html("dt", {}, label), value);
        }),
      );
      warnings.replaceChildren(...run.warnings.map((warning) => html("p", {}, `Warning: ${warning}`)));
    },
  };
}

/** @returns {Part} */
export function expectationsFigure() {
  const list = html("ul", { id: "expectations" });
  const none = html("p", {}, "None yet. Try ", html("code", {}, "expect: [Spo2Arms(max: 2, from_s: 15)]"), ".");
  return {
    element: card("Expectations", list, none),
    onRun({ outcome }) {
      list.replaceChildren(...outcome.expectations.map(row));
      none.hidden = outcome.expectations.length > 0;
    },
  };
}
