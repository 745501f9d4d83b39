// The device's own display, indicators and buttons.

/** @import { Catalog } from "../api.js" */
/** @import { Part } from "../parts.js" */
import { box, button, card, html, svg } from "../dom.js";
import { words } from "../format.js";
import { currentReading, duration_s, playback } from "../playback.js";
import { change } from "../session.js";

/** @param {string[]} rows */
function pixelDisplay(rows) {
  const dots = rows.flatMap((row, y) => [...row].map((pixel, x) => (pixel === "#" ? `M${x} ${y}h.9v.9h-.9z` : "")));
  const attributes = { class: "lcd pixels", viewBox: `0 0 ${rows[0].length} ${rows.length}`, role: "img" };
  return svg("svg", { ...attributes, "aria-label": "The device's graphic display" }, svg("path", { d: dots.join("") }));
}

/** @param {string} name */
function press(name) {
  const from_s = Math.max(0, Math.min(playback.time_s, duration_s() - 1)).toFixed(1);
  change(`press ${name} ${from_s}`, () => [["events[]", `(from_s: ${from_s}, what: Press(button: ${name}))`]]);
}

/**
 * @param {Catalog} catalog
 * @returns {Part}
 */
export function deviceFigure({ devices }) {
  const [summary, display, buttons] = [html("p"), box("display"), box("buttons")];
  const indicators = html("dl", { class: "facts" });
  let shownDevice = "";
  return {
    element: card("The device", summary, display, buttons, indicators),
    onRun({ outcome }) {
      if (outcome.device === shownDevice) return;
      shownDevice = outcome.device;
      const device = devices.find(({ name }) => name === outcome.device);
      summary.textContent = device?.summary ?? "";
      buttons.replaceChildren(...(device?.buttons ?? []).map((name) => button(name, () => press(name))));
    },
    onSecond({ displays }) {
      const shown = displays.findLast(({ t_s }) => t_s <= playback.time_s) ?? displays[0];
      if (shown?.pixels.length) display.replaceChildren(pixelDisplay(shown.pixels));
      else if (shown?.lcd.length) display.replaceChildren(html("pre", { class: "lcd" }, shown.lcd.join("\n")));
      else display.replaceChildren(html("p", {}, "It has no display of its own."));
      indicators.replaceChildren(
        ...Object.entries(currentReading()?.indicators ?? {}).map(([name, value]) =>
          html("div", {}, html("dt", {}, html("code", {}, name)), html("dd", {}, words(String(value)))),
        ),
      );
    },
  };
}
