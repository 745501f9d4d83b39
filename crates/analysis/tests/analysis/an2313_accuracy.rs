//! What the AN2313 firmware achieves beyond the envelope that all oximeters share.

use crate::accuracy::{SPECIFICATION, assert_meets, misses, patients};

fn literal(cases: &[String]) -> Vec<String> {
    cases.iter().map(|case| format!("firmware: \"an2313-literal\", {case}")).collect()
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
