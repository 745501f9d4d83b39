// How the pieces of the page fit together.

import type { Run } from "./api.js";

/** A piece of a view. Its hooks are called only while it is on the page. */
export interface Part {
  element: HTMLElement;
  /** The scenario's values or its error have changed. */
  onChecked?(): void;
  onRun?(run: Run): void;
  /** The playhead has reached another reading. Also follows `onRun`. */
  onSecond?(run: Run): void;
  /** The playhead has moved. Also follows `onRun`. */
  onFrame?(): void;
}

export interface View {
  element: HTMLElement;
  parts: Part[];
}
