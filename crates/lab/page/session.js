// The scenario being worked on. Its text is the only source: controls edit it, and the rest follows.

/** @import { Failure, Run, Setting } from "./api.js" */
import { ask } from "./backend.js";
import { coalesce } from "./coalesce.js";

/** @typedef {Record<string, string>} Values */

export const session = {
  text: "",
  /** @type {Values} The fields of the last text that was valid. */
  values: {},
  /** @type {{ text: string, run: Run } | null} The last run that succeeded. */
  result: null,
  /** @type {Failure["error"] | null} */
  error: null,
};

/** Sends `text` when the text changes, `checked` when the values or the error do, and `run`. */
export const changes = new EventTarget();

/** @type {Map<string, (values: Values) => Setting[]>} The latest wish of each control. */
const wishes = new Map();
/** Counts loads, so that an answer about a text since replaced is dropped. */
let generation = 0;
let checkedGeneration = 0;

/** @param {"text" | "checked" | "run"} type */
function announce(type) {
  changes.dispatchEvent(new Event(type));
}

/** @param {Failure["error"] | null} error */
function report(error) {
  session.error = error;
  announce("checked");
}

/**
 * Says whether the edit succeeded and still matters.
 * @param {Setting[]} set
 */
async function edit(set) {
  const asked = generation;
  const answer = await ask({ ask: "edit", text: session.text, set });
  if (asked !== generation) return false;
  if ("error" in answer) {
    report(answer.error);
    return false;
  }
  checkedGeneration = asked;
  session.values = answer.values;
  if (set.length > 0) {
    session.text = answer.text;
    announce("text");
  }
  report(null);
  return true;
}

const refresh = coalesce(async () => {
  const asked = generation;
  if (checkedGeneration !== asked && !(await edit([]))) {
    if (asked !== generation) return;
    wishes.clear();
    return announce("checked");
  }
  for (const key of [...wishes.keys()]) {
    const wish = wishes.get(key);
    wishes.delete(key);
    if (wish) await edit(wish(session.values));
    if (asked !== generation) return;
  }
  const { text } = session;
  if (text !== session.result?.text) {
    const run = await ask({ ask: "run", text });
    if (asked !== generation) return;
    if ("error" in run) return report(run.error);
    session.result = { text, run };
  }
  announce("run");
});

/** @param {string} text */
export function load(text) {
  generation += 1;
  wishes.clear();
  session.text = text;
  announce("text");
  refresh();
}

/**
 * Asks for an edit, in place of any that is still waiting under `key`.
 * @param {string} key
 * @param {(values: Values) => Setting[]} settings Called when the edit's turn comes.
 */
export function change(key, settings) {
  wishes.set(key, settings);
  refresh();
}

/**
 * Whether a control is ahead of the text, and so must not be set back to it.
 * @param {string} key
 */
export function isWaiting(key) {
  return wishes.has(key);
}

/** The name of the device in the text. */
export function deviceName() {
  return (session.values.device ?? "").replaceAll('"', "").toLowerCase();
}
