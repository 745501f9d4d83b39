// Inputs that are tied to a field of the scenario, in both directions.

/** @import { Catalog } from "./api.js" */
/** @import { Part } from "./parts.js" */
/** @import { Range } from "./widgets.js" */
import { words } from "./format.js";
import { change, isWaiting, session } from "./session.js";
import { picker, slider, toggle } from "./widgets.js";

/**
 * @param {string} path
 * @param {string | number | boolean} value
 */
function set(path, value) {
  change(path, () => [[path, String(value)]]);
}

/**
 * @param {string} path
 * @param {HTMLElement} element
 * @param {(ron: string) => void} show
 * @returns {Part}
 */
function tied(path, element, show) {
  return {
    element,
    onChecked() {
      if (!isWaiting(path) && path in session.values) show(session.values[path]);
    },
  };
}

/** @param {Range & { path: string, unit: string }} field */
export function sliderField(field) {
  const describe = (/** @type {number} */ value) => `${value.toLocaleString("en", { maximumFractionDigits: 4 })} ${field.unit}`;
  const { element, show } = slider(field, describe, (value) => set(field.path, value));
  return tied(field.path, element, (ron) => {
    const firstKeyframe = /^\[\s*\([^,]+,([^)]+)\)/.exec(ron);
    if (firstKeyframe) show(Number(firstKeyframe[1]), "varies");
    else if (Number.isNaN(Number(ron))) show(field.min, "default");
    else show(Number(ron));
  });
}

/** @param {string} ron */
function bare(ron) {
  return Number.isNaN(Number(ron)) ? ron.replace(/["\s]/g, "") : String(Number(ron));
}

/** @param {{ label: string, path: string, options: [label: string, value: string][] }} field */
export function choiceField({ label, path, options }) {
  const { element, select } = picker(label, options, (value) => set(path, value));
  return tied(path, element, (ron) => {
    const { selectedIndex } = select;
    const exact = options.findIndex(([, value]) => bare(value) === bare(ron));
    // A list or a variant with settings is not reported as it was written, so the last pick stands.
    select.selectedIndex = exact >= 0 ? exact : selectedIndex;
  });
}

/**
 * A choice among all the names that the schema allows.
 * @param {Catalog} catalog
 * @param {string} label
 * @param {string} path
 */
export function nameField({ schema }, label, path) {
  const names = schema
    .filter((field) => field.kind === "option" && field.path.startsWith(`${path}.`))
    .map((field) => field.path.slice(path.length + 1));
  return choiceField({ label, path, options: names.map((name) => [name === "Led" ? "LED" : words(name), name]) });
}

/**
 * @param {string} label
 * @param {string} path
 */
export function switchField(label, path) {
  const { element, input } = toggle(label, (on) => set(path, on));
  return tied(path, element, (ron) => (input.checked = ron === "true"));
}
