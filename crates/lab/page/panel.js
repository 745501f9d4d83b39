// The bench's controls: patient, light, motion and probe.

/** @import { Catalog } from "./api.js" */
/** @import { Part } from "./parts.js" */
import { box, html } from "./dom.js";
import { eventButtons, motionControls } from "./events.js";
import { nameField, sliderField } from "./fields.js";

/**
 * @param {Catalog} catalog
 * @returns {Part}
 */
export function controlPanel(catalog) {
  const groups = {
    Patient: [
      sliderField({ label: "Saturation, SaO₂", path: "patient.sao2_percent", unit: "%", min: 50, max: 100 }),
      sliderField({ label: "Heart rate", path: "patient.heart_rate_bpm", unit: "/min", min: 30, max: 240 }),
      sliderField({ label: "Perfusion", path: "patient.perfusion_percent", unit: "%", min: 0.02, max: 20, log: true }),
      sliderField({ label: "Skin melanin", path: "patient.melanin_percent", unit: "%", min: 0, max: 45 }),
      sliderField({ label: "COHb", path: "patient.cohb_percent", unit: "%", min: 0, max: 50 }),
      sliderField({ label: "MetHb", path: "patient.methb_percent", unit: "%", min: 0, max: 50 }),
      nameField(catalog, "Rhythm", "patient.rhythm"),
      nameField(catalog, "Nail polish", "patient.nail_polish"),
    ],
    Light: [
      nameField(catalog, "Source", "ambient.source"),
      sliderField({ label: "Brightness", path: "ambient.lux", unit: "lx", min: 0, max: 100000, step: 10, log: true }),
    ],
    Motion: [motionControls()],
    Probe: [
      nameField(catalog, "Site", "probe.site"),
      sliderField({ label: "Light leak", path: "probe.light_leak_percent", unit: "%", min: 0, max: 100 }),
      sliderField({ label: "Optical shunt", path: "probe.shunt_percent", unit: "%", min: 0, max: 200 }),
      sliderField({ label: "Red LED shift", path: "probe.red_shift_nm", unit: "nm", min: -30, max: 30 }),
      eventButtons(),
    ],
  };
  const fieldsets = Object.entries(groups).map(([name, parts]) =>
    html("fieldset", {}, html("legend", {}, name), box("fields", ...parts.map(({ element }) => element))),
  );
  return {
    element: html("section", { class: "card panel", "aria-label": "Controls" }, ...fieldsets),
    onChecked() {
      for (const part of Object.values(groups).flat()) part.onChecked?.();
    },
  };
}
