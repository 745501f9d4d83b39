// Starts what the tests drive: `oxitwin lab`, a plain file server for the static site, and Chromium.

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */
/** @import { TestContext } from "node:test" */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

/** @type {Record<string, string>} */
const MEDIA_TYPES = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const PATIENCE_MS = 120_000;

/** @param {"OXITWIN" | "OXITWIN_SITE"} name */
export function setting(name) {
  return process.env[name] ?? assert.fail(`${name} is not set: run these tests with .ci/check-lab`);
}

export async function startLab() {
  const lab = spawn(setting("OXITWIN"), ["lab", "--port", "0", "--no-open"], { stdio: ["ignore", "pipe", "inherit"] });
  for await (const line of createInterface(lab.stdout)) {
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
    if (url) return { url: `${url}/`, stop: () => lab.kill() };
  }
  throw new Error("oxitwin lab ended without printing its address");
}

/** Serves the site from a subfolder, as a school's server would. */
export async function startSite() {
  const folder = setting("OXITWIN_SITE");
  const server = createServer(async (request, response) => {
    const name = new URL(request.url ?? "", "http://127.0.0.1").pathname.replace(/^\/class\//, "") || "index.html";
    const body = await readFile(join(folder, name)).catch(() => null);
    response.writeHead(body ? 200 : 404, { "Content-Type": MEDIA_TYPES[extname(name)] ?? "text/plain" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}/class/`, stop: () => server.close() };
}

export function startBrowser() {
  const places = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({
    executablePath: places.find(existsSync) ?? assert.fail("chromium is not on PATH"),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
}

/**
 * Waits until the page has drawn every answer.
 * @param {Page} page
 */
export async function settle(page) {
  // A link takes effect in a later task, and a plot is drawn once it has been laid out.
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.locator("html:not([data-busy])").waitFor();
}

/**
 * Opens a page, paused, on which any error fails the test.
 * @param {TestContext} test
 * @param {Browser} browser
 * @param {string} url
 * @param {BrowserContextOptions} options
 */
export async function open(test, browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, reducedMotion: "reduce", ...options });
  /** @type {string[]} */
  const errors = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(String(error.stack)));
  test.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url);
  await settle(page);
  return page;
}

/**
 * The fragment of a link to a scenario.
 * @param {string} view
 * @param {string} text
 */
export function linkTo(view, text) {
  return `#view=${view}&scenario=${Buffer.from(text).toString("base64url")}`;
}
