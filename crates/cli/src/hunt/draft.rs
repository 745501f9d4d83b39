//! A scenario as a tree of RON values, which both runs and prints as a small file.

use super::bounds::{self, MISHAP, MOTION, STEP, is_detail, is_in};
use super::ladder::tidy;
use super::space::{Case, Space};
use super::wrong::LAG_S;
use crate::error::{Error, Result};
use crate::input::{Loaded, Source};
use oxitwin_scenario::{Override, Scenario};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// A step or a mishap starts when any firmware has had time for a first reading.
const CHANGE_S: u32 = 20;
const STEP_END_S: u32 = 30;
/// Leaves time to judge after a step.
const SHORTEST_S: f64 = 60.0;
/// A longer section is written a field to a line.
const LINE_WIDTH: usize = 96;

/// Paths with their values as RON. Later ones win.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Draft(Vec<(String, String)>);

impl Draft {
    /// What the flags fix.
    pub(crate) fn of(overrides: &[Override]) -> Result<Self> {
        let mut draft = Self::default();
        for text in overrides.iter().map(Override::to_string) {
            let (path, value) = text.split_once('=').unwrap_or_default();
            let refusal = |why: &str| Err(Error::new(format!("--set {text}: {why}")));
            let kind = Scenario::schema().into_iter().find(|it| it.path == path).map(|it| it.kind);
            let bare = value.trim_matches('"');
            match path.split(['.', '[']).next().unwrap_or_default() {
                "seed" | "title" | "description" | "expect" | "events" | "recording" => {
                    return refusal("a hunt settles this itself");
                }
                "step" | "motion" | MISHAP => return refusal("fix this one with --bound"),
                _ if kind == Some("section") || value.starts_with(['(', '[']) => {
                    return refusal("a hunt takes one field at a time, at a constant value");
                }
                "device" | "firmware" => draft.set(path, format!("{bare:?}")),
                "calibration" => {
                    // A find names it from another folder.
                    let whole = std::path::absolute(bare).unwrap_or_else(|_| bare.into());
                    draft.set(path, format!("{whole:?}"));
                }
                _ => draft.set(path, value),
            }
        }
        if Source::Default.load(overrides).scenario?.duration_s < SHORTEST_S {
            return Err(Error::new(format!("a hunt needs runs of {SHORTEST_S} s or more")));
        }
        Ok(draft)
    }

    pub(super) fn set(&mut self, path: &str, value: impl Into<String>) {
        self.0.retain(|(old, _)| !is_in(old, path));
        self.0.push((path.to_owned(), value.into()));
    }

    pub(super) fn sets(&self, path: &str) -> bool {
        self.0.iter().any(|(old, _)| is_in(old, path))
    }

    pub(super) fn overrides(&self) -> impl Iterator<Item = Override> {
        self.0.iter().map(|(path, value)| Override::new(path, value))
    }

    pub(super) fn load(&self) -> Result<Scenario> {
        self.loaded().scenario
    }

    fn loaded(&self) -> Loaded {
        Source::Default.load(&self.overrides().collect::<Vec<_>>())
    }

    pub(super) fn file(&self, title: &str, description: &str) -> String {
        let (title, description) = (format!("{title:?}"), format!("{description:?}"));
        let head = [("format", "1"), ("title", &*title), ("description", &*description)];
        let rest = self.0.iter().map(|(path, value)| (&**path, &**value));
        let mut fields: Vec<_> =
            head.into_iter().chain(rest.filter(|it| it.0 != "format")).collect();
        let schema = Scenario::schema();
        fields.sort_by_key(|(path, _)| schema.iter().position(|it| is_in(path, &it.path)));
        format!("Scenario{}\n", section(&fields, ""))
    }
}

/// `fields` in parentheses, with those whose paths start alike in a section of their own.
fn section(fields: &[(&str, &str)], indent: &str) -> String {
    let inner_indent = format!("{indent}    ");
    let (mut names, mut written) = (Vec::new(), Vec::new());
    for &(path, value) in fields {
        let name = path.split('.').next().unwrap_or(path);
        if names.contains(&name) {
            continue;
        }
        names.push(name);
        let prefix = format!("{name}.");
        let inner: Vec<_> =
            fields.iter().filter_map(|it| Some((it.0.strip_prefix(&prefix)?, it.1))).collect();
        let own = if path == name { value } else { "" };
        let inner = if inner.is_empty() { String::new() } else { section(&inner, &inner_indent) };
        written.push(format!("{name}: {own}{inner}"));
    }
    let line = written.join(", ");
    if !indent.is_empty() && line.len() + 4 * indent.len() <= LINE_WIDTH {
        return format!("({line})");
    }
    let lines: String = written.iter().map(|field| format!("{inner_indent}{field},\n")).collect();
    format!("(\n{lines}{indent})")
}

impl Space {
    /// The files that every run reads.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        self.fixed.loaded().paths().map(PathBuf::from).collect()
    }

    /// The scenario of `case`, expecting no wrong reading at all.
    pub(super) fn draft(&self, case: &Case) -> Draft {
        self.draft_allowing(case, 0.0)
    }

    pub(super) fn draft_allowing(&self, case: &Case, wrong_percent: f64) -> Draft {
        let mut draft = self.fixed.clone();
        draft.set("duration_s", self.duration_s.to_string());
        draft.set("seed", case.seed.to_string());
        let (mut events, mut window) = (Vec::new(), String::new());
        for (name, value) in self.settings(case) {
            if let Some(field) = name.strip_prefix(STEP) {
                let path = format!("patient.{field}");
                let before = self.before_step(case, &path);
                draft.set(&path, format!("[({CHANGE_S}, {before}), ({STEP_END_S}, {value})]"));
                window = format!(", from_s: {}", STEP_END_S + LAG_S);
            } else if name == MOTION {
                events.push(self.motion(case, value));
            } else if name == MISHAP {
                events.push(format!("(from_s: {CHANGE_S}, what: {value})"));
            } else if !is_detail(name) {
                draft.set(name, value);
            }
        }
        if !events.is_empty() {
            draft.set("events", format!("[{}]", events.join(", ")));
        }
        draft.set("expect", format!("[WrongReadings(max_percent: {wrong_percent}{window})]"));
        draft
    }

    fn before_step(&self, case: &Case, path: &str) -> String {
        let unsearched = || {
            let bound = bounds::PLAUSIBLE.iter().find(|bound| bound.name == path)?;
            let bounds::Extent::Numbers(.., healthy) = bound.extent else { return None };
            Some(healthy(&self.fixed.load().ok()?).to_string())
        };
        self.value(case, path).map(str::to_owned).or_else(unsearched).unwrap_or_default()
    }

    fn motion(&self, case: &Case, kind: &str) -> String {
        let mut from_s = CHANGE_S.to_string();
        let mut fields = Vec::new();
        for (name, value) in self.settings(case) {
            let steps = |least: f64, most: f64| {
                let steps_per_min = tidy(value.parse::<f64>().unwrap_or_default() * 60.0);
                format!("steps_per_min: {}", steps_per_min.clamp(least, most))
            };
            match (name, kind) {
                (bounds::MOTION_START, _) => from_s = value.to_owned(),
                (bounds::MOTION_SIZE, _) => fields.push(format!("size: {value}")),
                (bounds::MOTION_COUPLING, _) => fields.push(format!("coupling_percent: {value}")),
                (bounds::MOTION_RATE, "Walking") => fields.push(steps(40.0, 160.0)),
                (bounds::MOTION_RATE, "Running") => fields.push(steps(100.0, 240.0)),
                (bounds::MOTION_RATE, "Tapping" | "Rubbing") => {
                    fields.push(format!("rate_hz: {value}"));
                }
                _ => {}
            }
        }
        if fields.is_empty() || kind.contains('(') {
            return format!("(from_s: {from_s}, what: {kind})");
        }
        format!("(from_s: {from_s}, what: {kind}({}))", fields.join(", "))
    }
}
