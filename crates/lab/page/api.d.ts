// What the page asks of the twin: one JSON request in, one JSON answer out, and no state between.
// `oxitwin lab` answers at `POST api`, and the static site in a worker. `backend.js` hides which:
//
//     import { ask } from "./backend.js";
//     const answer = await ask({ ask: "run", text });   // Answers["run"] | Failure

export type Request =
  | { ask: "catalog" }
  /** Applies `set` in order, keeping comments. With an empty `set` it only checks and reads. */
  | { ask: "edit"; text: string; set?: Setting[] }
  | { ask: "run"; text: string }
  /** The window is moved and cut to lie inside the run. */
  | { ask: "scope"; text: string; stage: string; from_s: number; span_s: number }
  | { ask: "spectra"; text: string; t_s: number };

export interface Answers {
  catalog: Catalog;
  edit: Edit;
  run: Run;
  scope: Scope;
  spectra: Spectra;
}

/** A path and a value, as after `--set`. The path `events[]` appends to the list. */
export type Setting = [path: string, value: string];

/** Any request can fail. `at` is null unless a place in `text` is at fault. */
export interface Failure {
  error: {
    message: string;
    hint: string;
    /** Lines and columns count from 1; columns and lengths are in characters. */
    at: { line: number; column: number; length: number } | null;
  };
}

export interface Catalog {
  version: string;
  devices: Device[];
  firmware: { name: string; summary: string }[];
  /** Those that run within the lab's limits. A name is like `motion/walking`. */
  scenarios: { name: string; title: string; text: string }[];
  schema: Field[];
  lessons: Lesson[];
}

export interface Device {
  name: string;
  summary: string;
  measures_spo2: boolean;
  /** The firmware that runs on it, its own first. */
  firmware: string[];
  /** For an event: `["events[]", "(from_s: 12, what: Press(button: Mode))"]`. */
  buttons: string[];
  stages: Stage[];
}

export interface Stage {
  name: string;
  title: string;
  explanation: string;
  unit: string;
  /** A stretch of time that shows its work well. */
  span_s: number;
}

export interface Field {
  /** Such as `patient.cohb_percent`. An option follows its field: `ambient.source.Sun`. */
  path: string;
  kind:
    | "number" | "whole number" | "true or false" | "text" | "name" | "trend"
    | "file" | "map" | "list" | "section" | "option";
  /** As RON. */
  default: string | null;
  range: [number, number] | null;
  doc: string;
}

export interface Edit {
  text: string;
  /**
   * Every field as RON, defaults and presets applied: `98`, `[(0, 98), (60, 80)]`, `Sun`, `"an2313"`,
   * `true`, `None`. A variant's settings are under its path, as an override would name them:
   * `events[0].what` is `Motion` and `events[0].what.intensity` a number. A list gives its length.
   */
  values: Record<string, string>;
}

export interface Run {
  /** Exactly what `oxitwin run --json` prints. */
  outcome: Outcome;
  /** The converter's codes, averaged down to 100 Hz at most. Light dips with each beat. */
  pleth: { start_s: number; step_s: number; red: number[] | null; ir: number[]; full_scale: number };
  /** The device's display whenever it has changed at a whole second. Empty if it has none. */
  displays: { t_s: number; lcd: string[]; pixels: string[] }[];
  /** The firmware's curve as [R, SpO2], in rising R. Empty on a device without SpO2. */
  curve: [number, number][];
  /** The device's stages, and those of motion if there is any. */
  stages: Stage[];
  warnings: string[];
}

export interface Outcome {
  title: string;
  device: string;
  firmware: string;
  seed: number;
  measures_spo2: boolean;
  duration_s: number;
  passed: boolean;
  metrics: Record<
    | "spo2_arms" | "spo2_bias" | "spo2_worst_error" | "spo2_lag_s" | "heart_rate_rms" | "heart_rate_bias"
    | "availability_percent" | "wrong_readings_percent" | "first_reading_s",
    number | null
  >;
  power: { led_current_ma: number; total_current_ma: number; battery_life_h: number } | null;
  expectations: Judgement[];
  /** One a second, from `t_s` = 1. */
  readings: Reading[];
  lcd: string[];
  /** A row each: `#` is dark and `.` clear. */
  pixels: string[];
  true_beats_s: number[];
  detected_beats_s: number[];
}

export interface Reading {
  t_s: number;
  spo2: number | null;
  heart_rate_bpm: number | null;
  ratio: number | null;
  status: string;
  true_sao2: number | null;
  true_heart_rate_bpm: number | null;
  indicators?: Record<string, number | string>;
}

export interface Judgement {
  check: string;
  from_s: number;
  to_s: number;
  measured: number | null;
  unit: string;
  passed: boolean;
  verdict: "passed" | "failed" | "known_failure" | "unexpected_pass" | "not_applicable";
  known_failure?: string;
}

export interface Scope {
  stage: Stage;
  start_s: number;
  /** Point i covers `start_s + i * step_s` and one step on. There are at most 2,048. */
  step_s: number;
  /** The mean over each step, in the stage's unit. */
  values: number[];
  /** The extremes within each step. Null where every step of the twin is a point. */
  envelope: { min: number[]; max: number[] } | null;
  /** The amplitude of a sine at each frequency, mean removed. Frequencies rise, unevenly. */
  spectrum: { frequency_hz: number[]; amplitude: number[] };
}

/** Every array has one value for each of `wavelength_nm`. */
export interface Spectra {
  wavelength_nm: number[];
  /** Absorption per cm of blood whose haemoglobin is all of one kind, at the patient's g/dL. */
  hbo2: number[];
  hb: number[];
  cohb: number[];
  methb: number[];
  /** Of the haemoglobin in the patient's arterial blood at `t_s`. */
  arterial: number[];
  /** Of pure water, and of the patient's epidermis by its melanin. */
  water: number[];
  melanin: number[];
  /** `power` is 1 at the peak. */
  leds: { name: "red" | "infrared"; peak_nm: number; power: number[] }[];
}

/** Prose is plain text, a paragraph an item. It is never markup. */
export interface Lesson {
  /** The file's name without its number and ending, such as `beer-lambert`. */
  id: string;
  title: string;
  /** Read before the question. */
  intro: string[];
  question: {
    ask: string;
    choices: string[];
    /** Index into `choices`. */
    answer: number;
    /** Shown once the learner has chosen. */
    why: string[];
  };
  /** What to do with the controls. */
  try: string;
  /** The scenario's text. */
  scenario: string;
  controls: Control[];
  /** What to draw beside the monitor, in order. One or two. */
  show: View[];
}

/** A control sets `path` and starts at the scenario's value. */
export type Control =
  | { kind: "slider"; label: string; path: string; unit: string; min: number; max: number; step: number; log: boolean }
  | { kind: "choice"; label: string; path: string; options: [label: string, value: string][] };

export type View =
  /** Red and infrared codes against time, with true and detected beats. */
  | { kind: "pleth" }
  /** Readings and truth over the whole run. */
  | { kind: "trend" }
  | { kind: "spectra" }
  | { kind: "curve" }
  | { kind: "scope"; stage: string; from_s: number; span_s: number; spectrum: boolean };
