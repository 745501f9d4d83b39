// The editor: the scenario's text beside its expectations and the controls that edit it.

/** @import { Catalog } from "../api.js" */
/** @import { View } from "../parts.js" */
import { box, button, html } from "../dom.js";
import { expectationsFigure, metricsFigure } from "../figures/score.js";
import { openScenario } from "../link.js";
import { controlPanel } from "../panel.js";
import { load, session } from "../session.js";
import { sourceEditor } from "../source.js";

/** The twin takes no more, and drawing a far larger file would stall the page. */
const LARGEST_FILE_BYTES = 64 * 1024;

let fileName = "scenario.ron";

function download() {
  const href = URL.createObjectURL(new Blob([session.text], { type: "text/plain" }));
  html("a", { href, download: fileName }).click();
  URL.revokeObjectURL(href);
}

function toolbar() {
  const hint = html("p", { role: "status" }, "A saved file gives the same numbers with ", html("code", {}, "oxitwin run"), ".");
  const chooser = html("input", { type: "file", accept: ".ron,text/plain", hidden: true });
  chooser.addEventListener("change", async () => {
    const file = chooser.files?.[0];
    if (!file) return;
    if (file.size > LARGEST_FILE_BYTES) {
      hint.textContent = `${file.name} was not opened: the lab takes ${LARGEST_FILE_BYTES / 1024} KiB at most.`;
    } else {
      fileName = file.name;
      openScenario(await file.text());
    }
    chooser.value = "";
  });
  const buttons = box("buttons", button("Open…", () => chooser.click()), button("Download", download), chooser);
  return box("toolbar", html("div", {}, html("h2", {}, "The scenario as RON"), hint), buttons);
}

/**
 * @param {Catalog} catalog
 * @param {HTMLElement} monitor
 * @returns {View}
 */
export function editorView(catalog, monitor) {
  const source = sourceEditor((text) => {
    load(text);
    source.show(text, null);
  });
  const text = {
    element: html("section", { class: "card editor" }, toolbar(), source.element),
    onChecked: () => source.show(session.text, session.error?.at ?? null),
  };
  const [expectations, metrics, panel] = [expectationsFigure(), metricsFigure(), controlPanel(catalog)];
  const work = box("stack", text.element, box("pair", expectations.element, metrics.element));
  return {
    element: box("columns", work, box("stack", monitor, panel.element)),
    parts: [text, expectations, metrics, panel],
  };
}
