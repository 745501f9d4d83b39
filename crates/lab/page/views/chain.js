// The signal chain: a block diagram with a scope on the chosen stage, and the optics behind it.

/** @import { Catalog, Stage } from "../api.js" */
/** @import { Part, View } from "../parts.js" */
import { box, button, card, html } from "../dom.js";
import { nameField, sliderField, switchField } from "../fields.js";
import { curveFigure } from "../figures/curve.js";
import { scopeFigure } from "../figures/scope.js";
import { spectraFigure } from "../figures/spectra.js";
import { duration } from "../format.js";
import { deviceName, session } from "../session.js";
import { slider } from "../widgets.js";

const SHORTEST_SPAN_S = 0.0002;

/** Kept across visits to the view. */
const probe = { stage: "", from_s: 15, span_s: 1 };

/**
 * Those of the parts worth upsetting that the device has.
 * @param {string} device
 */
function hardwareFields(device) {
  const path = (/** @type {string} */ field) => `hardware.${device}.${field}`;
  const switches = [["Bias generator", path("bias_generator.enabled")], ["Gain servo", path("servo")]];
  const sliders = [
    { label: "Demodulator phase", path: path("carrier.demodulator_phase_deg"), unit: "°", min: -180, max: 180, step: 5 },
    { label: "Sample delay", path: path("sample_delay_us"), unit: "µs", min: 0, max: 400, step: 20 },
  ];
  return [
    ...switches.filter(([, at]) => at in session.values).map(([label, at]) => switchField(label, at)),
    ...sliders.filter((field) => field.path in session.values).map(sliderField),
  ];
}

/**
 * @param {Catalog} catalog
 * @returns {Part}
 */
function experiments(catalog) {
  const surroundings = [
    sliderField({ label: "Saturation, SaO₂", path: "patient.sao2_percent", unit: "%", min: 50, max: 100 }),
    sliderField({ label: "Room light", path: "ambient.lux", unit: "lx", min: 0, max: 100000, step: 10, log: true }),
    sliderField({ label: "Light leak", path: "probe.light_leak_percent", unit: "%", min: 0, max: 100 }),
    nameField(catalog, "Light source", "ambient.source"),
  ];
  const list = box("fields");
  /** @type {Part[]} */
  let fields = [];
  let device = "";
  return {
    element: card("Experiment", html("p", {}, "Some parts earn their keep only in bright light."), list),
    onChecked() {
      if (device !== deviceName()) {
        device = deviceName();
        fields = [...hardwareFields(device), ...surroundings];
        list.replaceChildren(...fields.map(({ element }) => element));
      }
      for (const field of fields) field.onChecked?.();
    },
  };
}

/**
 * The block diagram. It puts its sliders into the scope's card.
 * @param {ReturnType<typeof scopeFigure>} scope
 * @returns {Part}
 */
function diagram(scope) {
  const [body, device] = [html("ul", { class: "blocks body" }), html("ol", { class: "blocks" })];
  const blocks = box("diagram", html("h3", {}, "Body"), body, html("h3", {}, "Device"), device);
  const timebase = box("fields timebase");
  scope.element.append(timebase);
  let shown = "";
  let length_s = 0;

  function showTimebase() {
    probe.from_s = Math.min(probe.from_s, Math.floor(length_s));
    const span = slider({ label: "Span", min: SHORTEST_SPAN_S, max: length_s, log: true }, duration, (span_s) => {
      probe.span_s = span_s;
      scope.onRun();
    });
    const start = slider({ label: "Start", min: 0, max: length_s, step: 0.1 }, (from_s) => `${from_s} s`, (from_s) => {
      probe.from_s = from_s;
      scope.onRun();
    });
    span.show(probe.span_s);
    start.show(probe.from_s);
    timebase.replaceChildren(span.element, start.element);
  }

  /** @param {Stage} stage */
  function choose({ name, span_s }) {
    Object.assign(probe, { stage: name, span_s });
    for (const block of blocks.querySelectorAll("button")) block.ariaPressed = String(block.value === name);
    showTimebase();
  }

  /** @param {Stage} stage */
  function block(stage) {
    const element = button(stage.title, () => {
      choose(stage);
      scope.onRun();
    }, { value: stage.name });
    element.append(html("small", {}, stage.unit));
    return html("li", {}, element);
  }

  return {
    element: card("From the heart to the firmware", html("p", {}, "The body shapes the light in the tissue. Choose a stage to put the scope on its output."), blocks),
    onRun({ stages, outcome }) {
      const layout = [outcome.device, outcome.duration_s, ...stages.map(({ name }) => name)].join();
      if (layout === shown) return;
      [shown, length_s] = [layout, outcome.duration_s];
      // The body's signals come first. They act on the light in the tissue, and do not feed the LEDs.
      const first = Math.max(0, stages.findIndex(({ name }) => name === "leds"));
      body.replaceChildren(...stages.slice(0, first).map(block));
      device.replaceChildren(...stages.slice(first).map(block));
      const named = (/** @type {string} */ wanted) => stages.find(({ name }) => name === wanted);
      choose(named(probe.stage) ?? named("photodiode") ?? stages[0]);
    },
  };
}

/**
 * @param {Catalog} catalog
 * @param {HTMLElement} monitor
 * @returns {View}
 */
export function chainView(catalog, monitor) {
  const scope = scopeFigure(probe, { withSpectrum: true });
  const [blocks, controls, spectra, curve] = [diagram(scope), experiments(catalog), spectraFigure(), curveFigure()];
  const [side, optics] = [box("stack", monitor, controls.element), box("pair", spectra.element, curve.element)];
  return {
    element: box("stack", blocks.element, box("chain", scope.element, side, optics)),
    parts: [blocks, controls, scope, spectra, curve],
  };
}
