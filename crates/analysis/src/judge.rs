//! Turns a measurement into a verdict.

use crate::measure::{Measurement, Record, Window};
use crate::{Judgement, Verdict};
use oxitwin_scenario::{Expectation, Scenario};

pub(crate) fn judge(expectation: &Expectation, scenario: &Scenario, record: Record) -> Judgement {
    let (from_s, to_s) = (expectation.from_s, expectation.to_s.unwrap_or(scenario.duration_s));
    let Measurement { value, unit, passed } =
        Window::new(record, from_s, to_s).measure(&expectation.check);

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
