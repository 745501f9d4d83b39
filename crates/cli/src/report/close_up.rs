//! The few seconds of a run that a report shows in detail.

use crate::error::{Error, Result};
use oxitwin_analysis::Sample;
use oxitwin_scenario::Scenario;

/// About ten beats.
const SPAN_S: f64 = 8.0;
/// By now the firmware has settled.
const USUAL_AT_S: f64 = 24.0;

/// The samples of a short stretch of the run.
pub(crate) struct CloseUp {
    /// When the stages are tapped.
    pub(crate) at_s: f64,
    pub(super) from_s: f64,
    pub(super) to_s: f64,
    pub(super) samples: Vec<Sample>,
}

impl CloseUp {
    /// Centred on `at_s`, as far as the ends of the run allow.
    pub(crate) fn new(scenario: &Scenario, at_s: Option<f64>) -> Result<Self> {
        let duration_s = scenario.duration_s;
        if let Some(at_s) = at_s.filter(|at_s| !(0.0..=duration_s).contains(at_s)) {
            let error = Error::new(format!("--report-at-s {at_s} is outside the run"));
            return Err(error.help(format!("choose a time from 0 to {duration_s}")));
        }
        let latest_s = duration_s - duration_s.min(SPAN_S) / 2.0;
        let at_s = at_s.unwrap_or(USUAL_AT_S.min(latest_s));
        let from_s = (at_s - SPAN_S / 2.0).min(duration_s - SPAN_S).max(0.0);
        Ok(Self { at_s, from_s, to_s: duration_s.min(from_s + SPAN_S), samples: Vec::new() })
    }

    pub(crate) fn collect(&mut self, samples: &[Sample]) {
        let stretch = self.from_s..=self.to_s;
        self.samples.extend(samples.iter().filter(|sample| stretch.contains(&sample.t_s)));
    }
}
