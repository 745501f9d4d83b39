// The page's place and scenario in the URL's fragment, which a browser never sends to a server.

import { session } from "./session.js";

/** @typedef {{ view: string, lesson?: string, text?: string }} Place */

/** @param {string} text */
function encode(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} code */
function decode(code) {
  const bytes = atob(code.replaceAll("-", "+").replaceAll("_", "/"));
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

/** @param {Place} place */
export function fragment({ view, lesson, text }) {
  const fields = new URLSearchParams({ view });
  if (lesson !== undefined) fields.set("lesson", lesson);
  if (text !== undefined) fields.set("scenario", encode(text));
  return `#${fields}`;
}

/** @returns {Place} */
export function currentPlace() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const place = { view: fields.get("view") ?? "bench", lesson: fields.get("lesson") ?? undefined };
  const code = fields.get("scenario");
  try {
    return code === null ? place : { ...place, text: decode(code) };
  } catch {
    return { view: "editor", text: `// This link is damaged: its scenario cannot be decoded.\n` };
  }
}

/** Brings the address up to date. A lesson's names the lesson alone, so that it opens at its start. */
export function writeAddress() {
  const { view } = currentPlace();
  if (view !== "lessons") history.replaceState(null, "", fragment({ view, text: session.text }));
}

/**
 * Opens a scenario as a new entry in the history, so that Back returns to the work it replaces.
 * @param {string} text
 * @param {string} view
 */
export function openScenario(text, view = currentPlace().view) {
  writeAddress();
  location.hash = fragment({ view, text });
}
