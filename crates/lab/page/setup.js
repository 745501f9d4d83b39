// The pickers for a bundled scenario, the device and its firmware.

/** @import { Catalog } from "./api.js" */
import { box, html } from "./dom.js";
import { words } from "./format.js";
import { openScenario } from "./link.js";
import { change, changes, deviceName, isWaiting, session } from "./session.js";
import { picker } from "./widgets.js";

/** @param {Catalog} catalog */
function scenarioPicker({ scenarios }) {
  const { element, select } = picker("Scenario", [["Your own", ""]], (picked) => {
    const scenario = scenarios.find(({ name }) => name === picked);
    if (scenario) openScenario(scenario.text);
  });
  select.options[0].disabled = true;
  const folderOf = (/** @type {string} */ name) => name.split("/")[0];
  for (const folder of new Set(scenarios.map(({ name }) => folderOf(name)))) {
    const inside = scenarios.filter(({ name }) => folderOf(name) === folder);
    const options = inside.map(({ name, title }) => new Option(`${name.split("/").at(-1)}: ${title}`, name));
    select.append(html("optgroup", { label: words(folder) }, ...options));
  }
  changes.addEventListener("text", () => {
    select.value = scenarios.find(({ text }) => text === session.text)?.name ?? "";
  });
  return element;
}

/** @param {Catalog} catalog */
export function setupBar(catalog) {
  const device = picker("Device", catalog.devices.map(({ name }) => [name, name]), (name) =>
    change("device", ({ firmware }) => (firmware === "None" ? [["device", name]] : [["firmware", "None"], ["device", name]])),
  );
  const firmware = picker("Firmware", [], (name) => change("firmware", () => [["firmware", name]]));
  changes.addEventListener("checked", () => {
    if (isWaiting("device") || isWaiting("firmware")) return;
    const chosen = catalog.devices.find(({ name }) => name === deviceName());
    if (!chosen) return;
    device.select.value = chosen.name;
    if ([...firmware.select.options].map(({ value }) => value).join() !== chosen.firmware.join()) {
      firmware.select.replaceChildren(...chosen.firmware.map((name) => new Option(name)));
    }
    const written = session.values.firmware?.replaceAll('"', "").toLowerCase();
    firmware.select.value = chosen.firmware.find((name) => name === written) ?? chosen.firmware[0];
    firmware.select.title = catalog.firmware.find(({ name }) => name === firmware.select.value)?.summary ?? "";
  });
  return box("setup", scenarioPicker(catalog), device.element, firmware.element);
}
