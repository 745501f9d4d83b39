// Runs the twin as WebAssembly, off the page's thread. The exports are those of crates/lab-wasm.

/**
 * @typedef {object} Twin
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} reserve Makes room for a request, and returns its address.
 * @property {() => number} answer Replaces the request with its answer, and returns its length.
 * @property {() => number} address
 */

const compiled = fetch(new URL("twin.wasm", import.meta.url)).then(async (response) => {
  if (!response.ok) throw new Error(`twin.wasm: ${response.status} ${response.statusText}`);
  // Not streamed, since some hosts send the wrong media type.
  return WebAssembly.compile(await response.arrayBuffer());
});

/** @type {Twin | undefined} */
let twin;

/**
 * @param {WebAssembly.Module} module
 * @param {string} request
 */
function answer(module, request) {
  twin ??= /** @type {Twin} */ (/** @type {unknown} */ (new WebAssembly.Instance(module).exports));
  const bytes = new TextEncoder().encode(request);
  // A call can grow the memory, so each view is made after it.
  const start = twin.reserve(bytes.length) >>> 0;
  new Uint8Array(twin.memory.buffer, start, bytes.length).set(bytes);
  const length = twin.answer();
  return new TextDecoder().decode(new Uint8Array(twin.memory.buffer, twin.address() >>> 0, length));
}

self.onmessage = async ({ data }) => {
  try {
    self.postMessage(answer(await compiled, data));
  } catch (cause) {
    // After a trap the instance's state is unknown.
    twin = undefined;
    self.postMessage(new Error(cause instanceof Error ? cause.message : String(cause)));
  }
};
