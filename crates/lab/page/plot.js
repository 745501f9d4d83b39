// A line plot in SVG. Looks come from classes in styles/plot.css, so themes need no redraw.

/** @import { Axis } from "./scale.js" */
import { box, html, svg } from "./dom.js";
import { scale, tickLabel, tickValues } from "./scale.js";

/**
 * @typedef {object} Series
 * @property {string} look Its classes.
 * @property {number[]} x
 * @property {(number | null)[]} y A null leaves a gap.
 * @property {number[]} [floor] Fills the band from here up to `y`.
 * @property {boolean} [dots] Marks the points and does not join them.
 * @property {string} [label] Its entry in the legend.
 */
/** @typedef {{ x: number, y: number, text: string }} Note */
/** @typedef {{ x: Axis, y: Axis, series: Series[], notes?: Note[] }} Drawing */
/** @typedef {(value: number) => number} Scale */

const MARGIN_PX = { top: 28, right: 16, bottom: 40, left: 46 };
const CHARACTER_PX = 7.5;

/**
 * @param {Series} series
 * @param {Scale} toX
 * @param {Scale} toY
 */
function pathOf({ x, y, floor, dots }, toX, toY) {
  /** @type {(index: number, value: number) => string} */
  const point = (index, value) => `${toX(x[index]).toFixed(1)} ${toY(value).toFixed(1)}`;
  const line = y.map((value, index) => {
    if (value === null) return "";
    return dots || (y[index - 1] ?? null) === null ? `M${point(index, value)}h0` : `L${point(index, value)}`;
  });
  const back = floor?.map((value, index) => `L${point(index, value)}`).reverse() ?? [];
  return line.join("") + back.join("");
}

/** @param {Series} series */
function legendEntry({ look, label = "", dots, floor }) {
  const d = floor ? "M2 2h24v10h-24z" : dots ? "M14 7h0" : "M2 7h24";
  const swatch = svg("svg", { width: 28, height: 14, "aria-hidden": "true" }, svg("path", { class: `series ${look}`, d }));
  return html("span", {}, swatch, label);
}

/**
 * @param {string} description For those who cannot see it.
 * @param {number} height
 * @param {(x: number) => void} [pick] Called while the plot is pressed or dragged.
 */
export function createPlot(description, height, pick) {
  const picture = svg("svg", { role: "img", "aria-label": description, width: "100%", height });
  const legend = box("legend");
  const cursor = box("cursor");
  const frame = box(pick ? "frame pickable" : "frame", picture, cursor);
  const element = box("plot", frame, legend);
  /** @type {Drawing | undefined} */
  let drawing;
  /** @type {number | undefined} */
  let cursorAt;
  let [width, left, right] = [0, 0, 0];

  function placeCursor() {
    cursor.hidden = !drawing || cursorAt === undefined;
    if (drawing && cursorAt !== undefined) cursor.style.translate = `${scale(drawing.x, left, right)(cursorAt)}px`;
  }

  function render() {
    if (!drawing || width === 0) return;
    const { x, y, series, notes = [] } = drawing;
    const [top, bottom] = [MARGIN_PX.top, height - MARGIN_PX.bottom];
    const levels = tickValues(y, Math.max(3, (bottom - top) / 30));
    left = Math.max(MARGIN_PX.left, ...levels.map((level) => 12 + tickLabel(level, y).length * CHARACTER_PX));
    right = Math.max(left + 1, width - MARGIN_PX.right);
    const [toX, toY] = [scale(x, left, right), scale(y, bottom, top)];
    const area = { x: left, y: top - 4, width: right - left, height: bottom - top + 4 };
    picture.replaceChildren(
      ...levels.flatMap((level) => [
        svg("path", { class: "grid", d: `M${left} ${toY(level)}H${right}` }),
        svg("text", { class: "end", x: left - 8, y: toY(level) + 4 }, tickLabel(level, y)),
      ]),
      ...tickValues(x, Math.max(3, (right - left) / 60)).flatMap((value) => [
        svg("path", { class: "axis", d: `M${toX(value)} ${bottom}v4` }),
        svg("text", { class: "middle", x: toX(value), y: bottom + 18 }, tickLabel(value, x)),
      ]),
      svg("path", { class: "axis", d: `M${left} ${bottom}H${right}` }),
      svg("text", { class: "name", x: 0, y: 12 }, y.label),
      svg("text", { class: "middle", x: (left + right) / 2, y: height - 4 }, x.label),
      // An inner picture clips whatever leaves the axes.
      svg(
        "svg",
        { ...area, viewBox: Object.values(area).join(" ") },
        ...series.map((one) => svg("path", { class: `series ${one.look}`, d: pathOf(one, toX, toY) })),
      ),
      ...notes.map(({ x, y, text }) => {
        const half = (text.length * CHARACTER_PX) / 2;
        const place = { x: Math.max(left + half, Math.min(width - half, toX(x))), y: Math.max(top, toY(y) - 12) };
        return svg("text", { class: "note middle", ...place }, text);
      }),
    );
    legend.replaceChildren(...series.filter(({ label }) => label).map(legendEntry));
    placeCursor();
  }

  /** @param {PointerEvent} event */
  function drag(event) {
    if (!pick || !drawing || event.buttons !== 1) return;
    const [low, high] = drawing.x.range;
    pick(low + ((event.clientX - frame.getBoundingClientRect().left - left) / (right - left)) * (high - low));
  }

  cursor.hidden = true;
  frame.addEventListener("pointerdown", drag);
  frame.addEventListener("pointermove", drag);
  new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width === width) return;
    width = contentRect.width;
    render();
  }).observe(frame);

  return {
    element,
    /** @param {Drawing} next */
    draw(next) {
      drawing = next;
      render();
    },
    /** @param {number} x */
    moveCursor(x) {
      cursorAt = x;
      placeCursor();
    },
  };
}
