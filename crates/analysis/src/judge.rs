//! Turns a measurement into a verdict.

use crate::measure::{Measurement, Record, Window};
use crate::{Judgement, Outcome, Verdict, score};
use oxitwin_scenario::{Check, Expectation, Firmware, Scenario};

impl Outcome {
    /// The scores and verdicts of `record`. The caller moves in the lists.
    pub(crate) fn scored(scenario: &Scenario, record: Record, measures_spo2: bool) -> Self {
        let expectations: Vec<_> =
            scenario.expect.iter().map(|it| judge(it, scenario, record)).collect();
        let device =
            scenario.recording.as_ref().map_or(scenario.device.name(), |_| Self::RECORDING);
        Self {
            format: 1,
            title: scenario.title.clone(),
            device: device.to_owned(),
            firmware: scenario.firmware().name().to_owned(),
            seed: scenario.seed,
            duration_s: scenario.duration_s,
            passed: !expectations.iter().any(|judgement| judgement.verdict.fails_run()),
            metrics: score::metrics(record.readings),
            power: record.power,
            measures_spo2,
            expectations,
            lcd: Vec::new(),
            pixels: Vec::new(),
            true_beats_s: Vec::new(),
            readings: Vec::new(),
            detected_beats_s: Vec::new(),
        }
    }
}

fn judge(expectation: &Expectation, scenario: &Scenario, record: Record) -> Judgement {
    let (from_s, to_s) = (expectation.from_s, expectation.to_s.unwrap_or(scenario.duration_s));
    let Measurement { value, unit, passed } =
        Window::new(record, from_s, to_s).measure(&expectation.check);

    let known_failure = expectation
        .known_failures
        .iter()
        .find(|(firmware, _)| *firmware == scenario.firmware())
        .map(|(_, reason)| reason.clone());
    let applies = applies(&expectation.check, scenario, record);
    let verdict = match (passed, known_failure.is_some()) {
        _ if !applies => Verdict::NotApplicable,
        (true, false) => Verdict::Passed,
        (false, false) => Verdict::Failed,
        (false, true) => Verdict::KnownFailure,
        (true, true) => Verdict::UnexpectedPass,
    };
    let (value, passed) = if applies { (value, passed) } else { (None, true) };
    let check = expectation.label();
    Judgement { check, from_s, to_s, measured: value, unit, passed, verdict, known_failure }
}

fn applies(check: &Check, scenario: &Scenario, record: Record) -> bool {
    match check {
        Check::Spo2Arms { .. }
        | Check::Spo2Bias { .. }
        | Check::Spo2WorstError { .. }
        | Check::Spo2FollowsStep { .. } => match scenario.recording {
            // A recording that turns out to give no SpO2 must not pass a check of it.
            Some(_) => scenario.firmware() != Firmware::An2158,
            None => scenario.device.measures_spo2(),
        },
        // On the scenario's own device, an indicator that never shows is a failure or a typo.
        Check::Indicator { name, .. } if scenario.is_device_overridden() => {
            record.readings.iter().any(|reading| reading.indicator(name).is_some())
        }
        _ => true,
    }
}
