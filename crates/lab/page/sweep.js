// The monitor's pleth: a pen that sweeps from left to right and wipes the old trace ahead of it.

/** @import { Run } from "./api.js" */
import { calmMotion } from "./playback.js";

const SWEEP_S = 6;
const WIPED_S = 0.3;
const MARGIN_PX = 14;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Run} run
 * @param {number} playhead_s
 */
export function drawSweep(canvas, { pleth, outcome }, playhead_s) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const pen = canvas.getContext("2d");
  if (!pen || width === 0) return;
  const size = [width, height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);

  const now_s = calmMotion.matches ? Math.floor(playhead_s) : playhead_s;
  const from_s = now_s - SWEEP_S + WIPED_S;
  const indexAt = (/** @type {number} */ t_s) => Math.max(0, Math.round((t_s - pleth.start_s) / pleth.step_s));
  const first = indexAt(from_s);
  const codes = pleth.ir.slice(first, indexAt(now_s));
  if (codes.length === 0) return;

  // A beat dims the light, and monitors draw it upwards: the least code goes at the top.
  const [least, most] = [Math.min(...codes), Math.max(...codes)];
  const x = (/** @type {number} */ t_s) => ((t_s % SWEEP_S) / SWEEP_S) * width;
  const y = (/** @type {number} */ code) =>
    most === least ? height / 2 : MARGIN_PX + ((code - least) / (most - least)) * (height - 2.5 * MARGIN_PX);

  pen.strokeStyle = pen.fillStyle = getComputedStyle(canvas).color;
  pen.lineWidth = 2.5;
  pen.lineJoin = pen.lineCap = "round";
  pen.beginPath();
  let tip = { x: Infinity, y: 0 };
  for (const [offset, code] of codes.entries()) {
    const next = { x: x(pleth.start_s + (first + offset) * pleth.step_s), y: y(code) };
    if (next.x < tip.x) pen.moveTo(next.x, next.y);
    else pen.lineTo(next.x, next.y);
    tip = next;
  }
  pen.stroke();
  pen.beginPath();
  pen.arc(tip.x, tip.y, 4, 0, 2 * Math.PI);
  pen.fill();
  for (const beat_s of outcome.detected_beats_s) {
    if (from_s < beat_s && beat_s <= now_s) pen.fillRect(x(beat_s) - 1, height - 8, 2, 8);
  }
}
