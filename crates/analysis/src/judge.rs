//! Holds readings against a scenario's expectations.

use crate::score::{self, Errors};
use crate::truth::{Truth, rounded};
use crate::{Judgement, Reading, Verdict};
use oxitwin_scenario::{Check, Expectation, Scenario};

/// The readings that an expectation covers.
struct Window<'a> {
    from_s: f64,
    readings: &'a [Reading],
    truth: &'a Truth<'a>,
}

/// A value, and whether it met its limit. With nothing to measure, a check fails.
struct Measurement {
    value: Option<f64>,
    unit: &'static str,
    passed: bool,
}

fn at_most(limit: f64, value: Option<f64>, unit: &'static str) -> Measurement {
    Measurement { value, unit, passed: value.is_some_and(|value| value <= limit) }
}

fn at_least(limit: f64, value: Option<f64>, unit: &'static str) -> Measurement {
    Measurement { value, unit, passed: value.is_some_and(|value| value >= limit) }
}

pub(crate) fn judge(
    expectation: &Expectation,
    scenario: &Scenario,
    readings: &[Reading],
    truth: &Truth,
) -> Judgement {
    let (from_s, to_s) = (expectation.from_s, expectation.to_s.unwrap_or(scenario.duration_s));
    let readings = &readings[..readings.partition_point(|reading| f64::from(reading.t_s) <= to_s)];
    let readings = &readings[readings.partition_point(|reading| f64::from(reading.t_s) < from_s)..];
    let Measurement { value, unit, passed } =
        Window { from_s, readings, truth }.measure(&expectation.check);

    let known_failure = expectation
        .known_failures
        .iter()
        .find(|(firmware, _)| *firmware == scenario.firmware())
        .map(|(_, reason)| reason.clone());
    let verdict = match (passed, known_failure.is_some()) {
        (true, false) => Verdict::Passed,
        (false, false) => Verdict::Failed,
        (false, true) => Verdict::KnownFailure,
        (true, true) => Verdict::UnexpectedPass,
    };
    let check = expectation.label();
    Judgement { check, from_s, to_s, measured: value, unit, passed, verdict, known_failure }
}

impl Window<'_> {
    fn measure(&self, check: &Check) -> Measurement {
        match *check {
            Check::FirstReading { within_s } => {
                let first_s = score::first_reading_s(self.readings);
                at_most(within_s, first_s.map(|t_s| rounded(f64::from(t_s) - self.from_s)), "s")
            }
            Check::Spo2Arms { max, lag_s } => {
                at_most(max, self.spo2_errors(lag_s).map(|errors| errors.rms), "%")
            }
            Check::HeartRateRms { max, or_percent, lag_s } => {
                let limit = max.max(or_percent / 100.0 * self.mean_true_rate_bpm());
                at_most(limit, self.rate_errors(lag_s).map(|errors| errors.rms), "bpm")
            }
            Check::Availability { min_percent } => {
                at_least(min_percent, score::availability_percent(self.readings), "%")
            }
            Check::NoReading => {
                let shown = self.readings.iter().filter(|reading| !reading.is_blank()).count();
                at_most(0.0, (!self.readings.is_empty()).then_some(shown as f64), "readings")
            }
        }
    }

    fn spo2_errors(&self, lag_s: f64) -> Option<Errors> {
        Errors::of(self.readings.iter().filter_map(|reading| {
            Some(reading.spo2? - self.truth.sao2(f64::from(reading.t_s) - lag_s))
        }))
    }

    fn rate_errors(&self, lag_s: f64) -> Option<Errors> {
        Errors::of(self.readings.iter().filter_map(|reading| {
            let then_s = (f64::from(reading.t_s) - lag_s).max(0.0);
            Some(reading.heart_rate_bpm? - self.truth.heart_rate_bpm(then_s))
        }))
    }

    fn mean_true_rate_bpm(&self) -> f64 {
        score::mean(self.readings.iter().map(|reading| reading.true_heart_rate_bpm)).unwrap_or(0.0)
    }
}
