// The bench: monitor, trend and device, beside the controls.

/** @import { Catalog } from "../api.js" */
/** @import { View } from "../parts.js" */
import { box } from "../dom.js";
import { deviceFigure } from "../figures/device.js";
import { metricsFigure } from "../figures/score.js";
import { trendFigure } from "../figures/trend.js";
import { controlPanel } from "../panel.js";

/**
 * @param {Catalog} catalog
 * @param {HTMLElement} monitor
 * @returns {View}
 */
export function benchView(catalog, monitor) {
  const [panel, trend, device, metrics] = [controlPanel(catalog), trendFigure(), deviceFigure(catalog), metricsFigure()];
  const results = box("stack", trend.element, box("pair", device.element, metrics.element));
  return { element: box("bench", monitor, panel.element, results), parts: [panel, trend, device, metrics] };
}
