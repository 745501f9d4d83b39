//! What every oximeter must achieve with its own firmware, and the harness that measures it.
//!
//! No two runs of a test share a seed. `OXITWIN_SEEDS=20` runs the whole envelope, each case on 20
//! seeds, `OXITWIN_DEVICE=an2313` picks one device, and `--nocapture` prints the worst figures.

use oxitwin_analysis::Judgement;
use oxitwin_scenario::{Device, NoFiles, Scenario};

pub(crate) const SPECIFICATION: &str = "Spo2Arms(max: 2, from_s: 20),
    HeartRateRms(max: 3, or_percent: 3, from_s: 20),
    Availability(min_percent: 95, from_s: 20)";

/// Runs each case (fields of a 60 s scenario) against `expect`, and returns the missed checks.
#[expect(clippy::unwrap_used, reason = "a case that does not run fails the test")]
pub(crate) fn misses(title: &str, cases: &[String], expect: &str) -> Vec<String> {
    let seeds = std::env::var("OXITWIN_SEEDS").map_or(1, |count| count.parse().unwrap());
    let mut missed = Vec::new();
    let mut runs: Vec<Vec<Judgement>> = Vec::new();
    for (seed, case) in cases.iter().cycle().take(seeds * cases.len()).enumerate() {
        let text = format!("Scenario(seed: {seed}, {case}, expect: [{expect}])");
        let scenario = Scenario::load(title, &text, &[], &NoFiles).unwrap();
        let judgements = oxitwin_analysis::run(&scenario).unwrap().expectations;
        missed.extend(judgements.iter().filter(|judgement| !judgement.passed).map(|judgement| {
            format!("{} measured {:?} in {text}", judgement.check, judgement.measured)
        }));
        runs.push(judgements);
    }

    let ranges = runs[0].iter().enumerate().map(|(index, judgement)| {
        let measured = runs.iter().filter_map(|run| run[index].measured);
        let least = measured.clone().fold(f64::NAN, f64::min);
        format!("\n  {}: {least:.2} to {:.2}", judgement.check, measured.fold(f64::NAN, f64::max))
    });
    println!("{title}, {} runs{}", runs.len(), ranges.collect::<String>());
    missed
}

#[track_caller]
pub(crate) fn assert_meets(title: &str, cases: &[String], expect: &str) {
    let missed = misses(title, cases, expect);
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

/// Every combination of saturation, perfusion and rate, with `more` said about the patient.
pub(crate) fn patients(
    sao2s: &[u32],
    perfusions: &[u32],
    rates: &[u32],
    more: &str,
) -> Vec<String> {
    let mut cases = Vec::new();
    for sao2 in sao2s {
        for perfusion in perfusions {
            cases.extend(rates.iter().map(|rate| {
                format!(
                    "patient: (sao2_percent: {sao2}, perfusion_percent: {perfusion}, \
                     heart_rate_bpm: {rate}, {more})"
                )
            }));
        }
    }
    cases
}

/// The cases, on `device` with its own firmware.
pub(crate) fn on(device: Device, cases: &[String]) -> Vec<String> {
    cases.iter().map(|case| format!("device: \"{}\", {case}", device.name())).collect()
}

#[track_caller]
fn assert_every_oximeter_meets(title: &str, cases: &[String], expect: &str) {
    let chosen = std::env::var("OXITWIN_DEVICE").ok();
    let oximeters: Vec<_> = (Device::ALL.iter())
        .filter(|device| device.measures_spo2())
        .filter(|device| chosen.as_ref().is_none_or(|name| name == device.name()))
        .collect();
    assert!(!oximeters.is_empty(), "OXITWIN_DEVICE names no oximeter");
    let missed = oximeters.into_iter().flat_map(|&device| {
        misses(&format!("{}, {title}", device.name()), &on(device, cases), expect)
    });
    let missed: Vec<_> = missed.collect();
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn plateaus_meet_the_specification() {
    let cases = if std::env::var_os("OXITWIN_SEEDS").is_some() {
        patients(&[70, 80, 90, 100], &[1, 3, 10], &[50, 72, 120, 180], "")
    } else {
        [patients(&[70, 100], &[1, 10], &[50, 180], ""), patients(&[85], &[3], &[72], "")].concat()
    };
    assert_every_oximeter_meets("plateaus", &cases, SPECIFICATION);
}

#[test]
fn nothing_is_shown_10_s_after_the_probe_comes_off_or_the_pulse_stops() {
    let cases = [
        "events: [(from_s: 25, what: ProbeOff)]",
        "events: [(from_s: 25, what: ProbeOff)], ambient: (source: Sun, lux: 100000)",
        "patient: (perfusion_percent: [(24.9, 5), (25, 0.01)])",
    ];
    let expect = "Availability(min_percent: 100, from_s: 20, to_s: 24), NoReading(from_s: 35)";
    assert_every_oximeter_meets("no pulse", &cases.map(String::from), expect);
}
