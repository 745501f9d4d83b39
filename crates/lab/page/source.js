// A text area over a coloured, numbered copy of its text, with the error marked in place.

/** @import { Failure } from "./api.js" */
import { box, html } from "./dom.js";

const TOKEN = /(?<comment>\/\/.*)|(?<string>"(?:[^"\\]|\\.)*"?)|(?<name>\b[A-Z]\w*)|(?<number>-?\b\d[\d._e]*)|\w+|./gsu;

/** @param {string} line */
function coloured(line) {
  return [...line.matchAll(TOKEN)].map(({ 0: text, groups = {} }) => {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    return kind ? html("span", { class: kind }, text) : text;
  });
}

/**
 * @param {string} line
 * @param {{ column: number, length: number }} at
 */
function marked(line, { column, length }) {
  const characters = [...line];
  const [start, end] = [column - 1, column - 1 + Math.max(1, length)];
  const piece = (/** @type {number} */ from, to = Infinity) => characters.slice(from, to).join("");
  return box("line wrong", piece(0, start), html("mark", {}, piece(start, end) || " "), piece(end));
}

/** @param {(text: string) => void} typed */
export function sourceEditor(typed) {
  const copy = html("div", { class: "copy", "aria-hidden": "true" });
  const area = html("textarea", {
    "aria-label": "Scenario text",
    "aria-describedby": "problem",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
  });
  area.addEventListener("input", () => typed(area.value));
  return {
    element: box("source", copy, area),
    /**
     * @param {string} text
     * @param {Failure["error"]["at"]} at
     */
    show(text, at) {
      if (area.value !== text) area.value = text;
      area.ariaInvalid = String(at !== null);
      const lines = document.createDocumentFragment();
      for (const [index, line] of area.value.split("\n").entries()) {
        lines.append(index + 1 === at?.line ? marked(line, at) : box("line", ...coloured(line)));
      }
      copy.replaceChildren(lines);
    },
  };
}
