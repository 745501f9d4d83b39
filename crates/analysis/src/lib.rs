//! Runs, scores and calibrates oxitwin scenarios.

mod outcome;

pub use outcome::{Judgement, Metrics, Outcome, Reading, Verdict};
