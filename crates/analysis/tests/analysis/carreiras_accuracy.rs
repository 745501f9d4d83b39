//! Carreiras's chain beyond the envelope that every oximeter shares.

use crate::accuracy::{SPECIFICATION, assert_meets, on, patients};
use oxitwin_scenario::Device;

#[track_caller]
fn assert_within_specification(title: &str, cases: &[String]) {
    assert_meets(&format!("carreiras, {title}"), &on(Device::Carreiras, cases), SPECIFICATION);
}

#[test]
fn both_ends_of_the_rate_range_are_shown() {
    assert_within_specification("40 and 240 bpm", &patients(&[85], &[1, 10], &[40, 240], ""));
}

#[test]
fn a_tall_diastolic_wave_is_not_counted() {
    let cases = patients(&[85], &[3], &[50, 72, 120], "diastolic_wave: 0.7");
    assert_within_specification("diastolic wave 0.7", &cases);
}

#[test]
fn deep_breathing_is_tolerated() {
    let breathing = "respiration: (baseline: 1, amplitude_percent: 20)";
    assert_within_specification(
        "deep breathing",
        &patients(&[85], &[2], &[50, 72, 180], breathing),
    );
}
