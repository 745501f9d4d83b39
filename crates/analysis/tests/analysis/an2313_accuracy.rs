//! The AN2313 firmware over its specified envelope, on the twin.
//!
//! No two runs of a test share a seed. `OXITWIN_SEEDS=20` runs each case on 20, and `--nocapture`
//! prints the worst figures.

use oxitwin_analysis::Judgement;
use oxitwin_scenario::{NoFiles, Scenario};

const SPECIFICATION: &str = "Spo2Arms(max: 2, from_s: 20),
    HeartRateRms(max: 3, or_percent: 3, from_s: 20),
    Availability(min_percent: 95, from_s: 20)";

/// Runs each case (fields of a 60 s scenario) against `expect`, and returns the missed checks.
#[expect(clippy::unwrap_used, reason = "a case that does not run fails the test")]
fn misses(title: &str, cases: &[String], expect: &str) -> Vec<String> {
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
fn assert_meets(title: &str, cases: &[String], expect: &str) {
    let missed = misses(title, cases, expect);
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

/// Every combination of saturation, perfusion and rate, with `more` said about the patient.
fn patients(sao2s: &[u32], perfusions: &[u32], rates: &[u32], more: &str) -> Vec<String> {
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

fn literal(cases: &[String]) -> Vec<String> {
    cases.iter().map(|case| format!("firmware: \"an2313-literal\", {case}")).collect()
}

#[test]
fn plateaus_meet_the_specification() {
    let cases = patients(&[70, 80, 90, 100], &[1, 3, 10], &[50, 72, 120, 180], "");
    assert_meets("plateaus", &cases, SPECIFICATION);
}

#[test]
fn both_ends_of_the_rate_range_are_shown() {
    let cases = patients(&[70, 97], &[1, 10], &[40, 220, 260], "");
    assert_meets("ends of the rate range", &cases, SPECIFICATION);
}

#[test]
fn a_tall_diastolic_wave_is_not_counted() {
    let cases = patients(&[85], &[1, 10], &[40, 60, 100, 180, 260], "diastolic_wave: 0.7");
    assert_meets("diastolic wave 0.7", &cases, SPECIFICATION);
}

#[test]
fn deep_breathing_is_tolerated() {
    let breathing = "respiration: (baseline: 1, amplitude_percent: 20)";
    let cases = patients(&[75, 97], &[2], &[50, 72, 180], breathing);
    assert_meets("deep breathing", &cases, SPECIFICATION);
}

#[test]
fn the_first_reading_comes_within_15_s() {
    let cases = patients(&[70, 100], &[1, 10], &[72], "");
    assert_meets("first reading", &cases, "FirstReading(within_s: 15)");
}

#[test]
fn a_step_in_rate_is_followed() {
    let cases = [(60, 130), (130, 60)]
        .map(|(from, to)| format!("patient: (heart_rate_bpm: [(20, {from}), (20.1, {to})])"));
    let expect = "HeartRateRms(max: 3, from_s: 32), Availability(min_percent: 100, from_s: 32)";
    assert_meets("step in rate", &cases, expect);
}

#[test]
fn nothing_is_shown_soon_after_the_probe_comes_off_or_the_pulse_stops() {
    let cases = [
        "events: [(from_s: 20, what: ProbeOff)]",
        "events: [(from_s: 20, what: ProbeOff)], ambient: (source: Sun, lux: 100000)",
        "patient: (perfusion_percent: [(19.9, 5), (20, 0.01)])",
    ];
    let expect = "Availability(min_percent: 100, from_s: 15, to_s: 19), NoReading(from_s: 26)";
    assert_meets("no pulse", &cases.map(String::from), expect);
}

#[test]
fn the_reading_returns_with_the_probe() {
    let cases = [14.3, 16.0, 24.0]
        .map(|to_s| format!("events: [(from_s: 14, to_s: {to_s}, what: ProbeOff)]"));
    assert_meets("probe put back", &cases, &SPECIFICATION.replace("from_s: 20", "from_s: 40"));
}

#[test]
fn the_literal_firmware_meets_the_specification_on_a_strong_resting_pulse() {
    let cases = literal(&patients(&[70, 85, 100], &[6], &[60, 72], ""));
    assert_meets("literal, strong pulse", &cases, SPECIFICATION);
}

#[test]
fn the_literal_firmware_misses_it_elsewhere() {
    let failures = [
        ("literal, perfusion 1 %", patients(&[70, 78, 85], &[1], &[72], ""), "Spo2Arms"),
        ("literal, 120 and 180 bpm", patients(&[97], &[6], &[120, 180], ""), "HeartRateRms"),
        ("literal, 260 bpm", patients(&[97], &[6], &[260], ""), "Availability"),
    ];
    for (title, cases, check) in failures {
        let missed = misses(title, &literal(&cases), SPECIFICATION);
        assert!(missed.iter().any(|miss| miss.starts_with(check)), "{title} met {check}");
    }
}
