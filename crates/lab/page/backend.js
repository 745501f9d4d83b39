// Carries a request to the twin: to `oxitwin lab`, or on the static site to a worker.

/** @import { Answers, Failure, Request } from "./api.d.ts" */

/** The static site's build adds this tag to the page. */
const isStatic = document.querySelector('meta[name="oxitwin-static"]') !== null;

/** @param {string} request */
async function askServer(request) {
  const headers = { "Content-Type": "application/json" };
  return (await fetch("api", { method: "POST", headers, body: request })).text();
}

/** @type {Worker | undefined} */
let worker;
/**
 * The worker answers in the order of asking.
 * @type {{ resolve: (answer: string) => void, reject: (cause: Error) => void }[]}
 */
const waiting = [];

function startWorker() {
  const started = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  started.onmessage = ({ data }) => {
    const asker = waiting.shift();
    if (typeof data === "string") asker?.resolve(data);
    else asker?.reject(data);
  };
  started.onerror = () => {
    worker = undefined;
    for (const asker of waiting.splice(0)) asker.reject(new Error("its worker did not start"));
  };
  return started;
}

/**
 * @param {string} request
 * @returns {Promise<string>}
 */
function askWorker(request) {
  return new Promise((resolve, reject) => {
    waiting.push({ resolve, reject });
    (worker ??= startWorker()).postMessage(request);
  });
}

/**
 * Never rejects: a twin that cannot be reached is a failure like any other.
 * @template {Request} R
 * @param {R} request
 * @returns {Promise<Answers[R["ask"]] | Failure>}
 */
export async function ask(request) {
  try {
    return JSON.parse(await (isStatic ? askWorker : askServer)(JSON.stringify(request)));
  } catch (cause) {
    const message = `the twin did not answer: ${cause instanceof Error ? cause.message : cause}`;
    const hint = isStatic ? "reload the page" : "check that `oxitwin lab` is still running";
    return { error: { message, hint, at: null } };
  }
}
