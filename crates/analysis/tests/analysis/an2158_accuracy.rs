//! The AN2158 over its specified range, with both methods.

use crate::accuracy::{assert_meets, on, patients};
use oxitwin_scenario::{Device, Scenario};

/// Each rate reports its own figures.
fn assert_within_4_percent(method: &str, fields: &str, from_s: u32) {
    let wide = std::env::var_os("OXITWIN_SEEDS").is_some();
    let rates: &[u32] = if wide { &[30, 50, 72, 120, 180, 300] } else { &[30, 120, 300] };
    let expect = format!(
        "HeartRateRms(max: 0, or_percent: 4, from_s: {from_s}),
         Availability(min_percent: 95, from_s: {from_s}),
         Indicator(name: \"method\", is: \"{method}\", from_s: 1)"
    );
    for &rate in rates {
        let cases = patients(&[97], &[1, 10], &[rate], "");
        let cases: Vec<_> = cases.iter().map(|case| format!("{case}, {fields}")).collect();
        assert_meets(&format!("{method}, {rate} bpm"), &on(Device::An2158, &cases), &expect);
    }
}

#[test]
fn the_fast_method_is_within_4_percent_from_20_s() {
    assert_within_4_percent("fast", "duration_s: 80", 20);
}

#[test]
fn the_slow_method_is_within_4_percent_after_its_first_count() {
    assert_within_4_percent("slow", "duration_s: 110, events: [(what: Press(button: Mode))]", 50);
}

#[test]
fn a_tall_diastolic_wave_is_not_counted() {
    let cases = on(Device::An2158, &patients(&[97], &[1, 10], &[30, 72], "diastolic_wave: 0.7"));
    let expect = "HeartRateRms(max: 0, or_percent: 4, from_s: 20), Availability(min_percent: 95, from_s: 20)";
    assert_meets("diastolic wave 0.7", &cases, expect);
}

#[test]
fn a_held_value_is_no_reading() {
    let cases = [
        "events: [(from_s: 20, what: ProbeOff)]",
        "events: [(from_s: 20, what: ProbeOff)], probe: (geometry: Reflection)",
        "events: [(from_s: 20, what: ProbeOff)], ambient: (source: Sun, lux: 100000)",
        "events: [(from_s: 20, what: InertObject)], hardware: (an2158: (pga: (noise_nv_rt_hz: 3000)))",
        "events: [(from_s: 20, what: Asystole)],
         patient: (perfusion_percent: 10, respiration: (rate_per_min: 35, baseline: 0.5))",
    ];
    let expect = "Availability(min_percent: 100, from_s: 15, to_s: 19), NoReading(from_s: 30),
        Indicator(name: \"held_bpm\", from_s: 30)";
    assert_meets("no pulse", &on(Device::An2158, &cases.map(String::from)), expect);
}

#[test]
fn there_is_nothing_to_calibrate() {
    let scenario: Scenario = "(device: \"an2158\")".parse().unwrap();
    let error = oxitwin_analysis::calibrate(&scenario).unwrap_err();
    assert!(error.to_string().contains("`an2158` has one wavelength"), "{error}");
}
