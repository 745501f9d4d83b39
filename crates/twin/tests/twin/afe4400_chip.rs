//! The AFE4400 against its data sheet, with the servo off.

use crate::bench_top::*;
use oxitwin_scenario::Scenario;
use oxitwin_twin::Twin;
use std::f64::consts::TAU;

const CODES_PER_V: f64 = 2_097_152.0 / 1.2;
const SILENT: &str = "noise: (shot: false, thermal: false, amplifier: false, led_driver: false)";
const DARK: &str = "ambient: (lux: 0)";

/// A pulseless finger, with `chip` as the device's settings.
fn bench(chip: &str, more: &str) -> Scenario {
    let mut scenario =
        parse(&format!("device: \"afe4400\", hardware: (afe4400: (servo: false, {chip})), {more}"));
    scenario.patient.perfusion_percent = 0.0.into();
    scenario
}

fn streams(scenario: &Scenario) -> [f64; 6] {
    let sample = samples(scenario, 1.02)[0];
    std::array::from_fn(|stream| sample.further[stream].into())
}

/// In the middle of each phase of the default timing, in the order of the results.
fn photocurrents_a(scenario: &Scenario) -> [f64; 4] {
    let [current_ua] = record(scenario, ["photodiode"], 1.0, 1.002);
    [7, 1, 3, 5].map(|eighths| 1e-6 * current_ua.values[eighths * current_ua.values.len() / 8])
}

#[test]
fn every_gain_follows_the_data_sheets_formula_to_half_a_code() {
    for kohm in [10, 25, 50, 100, 250, 500, 1000] {
        for (gain, cancel_ua) in [(1.0, 0), (1.0, 5), (1.5, 3), (2.0, 2), (3.0, 1), (4.0, 1)] {
            let (red, infrared, lux) = (1200 / kohm, 2500 / kohm, 250_000 / kohm);
            let chip = format!(
                "timing: (sample_delay_us: 120), fixed: (feedback_kohm: {kohm}, stage2_gain: {gain},
                 cancel_ua: {cancel_ua}, red_current_code: {red}, ir_current_code: {infrared})"
            );
            let scenario = bench(&chip, &format!("{SILENT}, ambient: (source: Sun, lux: {lux})"));
            let codes = streams(&scenario);
            for (code, current_a) in codes.iter().zip(photocurrents_a(&scenario)) {
                let cancelled_a = current_a * f64::from(kohm) / 100.0 - f64::from(cancel_ua) * 1e-6;
                let exact = 2.0 * cancelled_a * 100e3 * gain * CODES_PER_V;
                assert!((code - exact).abs() <= 0.501, "{code} for {exact} with {chip}");
            }
            assert_eq!(codes[4..], [codes[0] - codes[1], codes[2] - codes[3]]);
            assert!(codes[4] > 1000.0 && codes[5] > codes[4]);
        }
    }
}

#[test]
fn the_amplifier_clips_at_1_v_and_the_converter_at_22_bits() {
    let led1 = |fixed: &str| {
        streams(&bench(&format!("timing: (sample_delay_us: 120), fixed: ({fixed})"), SILENT))[2]
    };
    assert_close(led1("feedback_kohm: 1000"), CODES_PER_V, 1e-6);
    assert_eq!(led1("feedback_kohm: 1000, stage2_gain: 2"), 2_097_151.0);
    assert_eq!(led1("feedback_kohm: 10, cancel_ua: 10"), -2_097_152.0);
}

#[test]
fn the_timing_registers_set_the_period_and_the_pulses() {
    for (rate_hz, duty_percent) in [(62.5, 2.0), (500.0, 25.0), (1250.0, 10.0)] {
        let chip = format!(
            "timing: (rate_hz: {rate_hz}, duty_percent: {duty_percent}),
             fixed: (red_current_code: 64, ir_current_code: 192)"
        );
        let mut twin = Twin::new(&bench(&chip, SILENT), &[]).unwrap();
        twin.advance_to(8.0);
        assert_eq!(twin.output().samples.len() as f64, 8.0 * rate_hz);
        // The LEDs are dark for the 16 ms of diagnostics.
        assert_close(twin.led_current_ma(), (12.5 + 37.5) * duty_percent / 100.0 * 0.998, 1e-6);
    }
}

/// The data sheet's timing at 500 Hz, stepped count by count until it has settled.
fn count_by_count(currents_a: [f64; 4], feedback_ohm: f64, feedback_f: f64) -> [f64; 4] {
    let follows = |lag_s: f64| 1.0 - (-0.25e-6 / lag_s).exp();
    let (amplifier, filter) = (follows(feedback_ohm * feedback_f), follows(1.0 / (TAU * 500.0)));
    let phase_at = |count: usize| (count / 2000 + 1) % 4;
    let (mut output_v, mut held_v) = (0.0, [0.0; 4]);
    for count in 8000..20 * 8000 {
        // The LEDs lag by 1.5 us.
        let goal_v = 2.0 * feedback_ohm * currents_a[phase_at(count - 6)];
        let step_v = (goal_v - output_v) * amplifier;
        if (50..=1998).contains(&(count % 2000)) {
            let held_v = &mut held_v[phase_at(count)];
            *held_v += (output_v + step_v / 2.0 - *held_v) * filter;
        }
        output_v += step_v;
    }
    held_v.map(|volts| volts * CODES_PER_V)
}

#[test]
fn a_slow_rf_cf_loses_what_a_count_by_count_model_loses() {
    let kept = [5, 50, 250].map(|pf| {
        let chip = format!(
            "feedback_pf: {pf}, fixed: (feedback_kohm: 1000, red_current_code: 10, ir_current_code: 25)"
        );
        let scenario = bench(&chip, &format!("{SILENT}, {DARK}"));
        let (codes, currents_a) = (streams(&scenario), photocurrents_a(&scenario));
        for (code, stepped) in codes.iter().zip(count_by_count(currents_a, 1e6, f64::from(pf) * 1e-12)) {
            assert!((code - stepped).abs() < 2.0, "{code} against {stepped} with {pf} pF");
        }
        codes[5] / (2e6 * (currents_a[2] - currents_a[3]) * CODES_PER_V)
    });
    println!("share of infrared kept with 5, 50 and 250 pF: {kept:.3?}");
    assert!(kept[0] > 0.999 && kept[1] < 0.95 && kept[2] < 0.5);
}

/// From 0.1 to 5 Hz, over 40 s.
fn noise_pa(scenario: &Scenario, stream: usize) -> f64 {
    let samples = samples(scenario, 41.0);
    let codes: Vec<f64> = samples.iter().map(|sample| sample.further[stream].into()).collect();
    let level = mean(&codes);
    let power = |bin: u32| {
        let turn = nalgebra::Complex::from_polar(1.0, TAU * f64::from(bin) / codes.len() as f64);
        let sum = codes
            .iter()
            .fold(nalgebra::Complex::new(0.0, 0.0), |sum, code| sum * turn + (code - level));
        2.0 * sum.norm_sqr() / (codes.len() as f64).powi(2)
    };
    let ohm = 1e3 * f64::from(scenario.hardware.afe4400.fixed.feedback_kohm);
    1e12 * (4..200).map(power).sum::<f64>().sqrt() / CODES_PER_V / (2.0 * ohm)
}

/// The data sheet's conditions: 600 Hz, 5 % duty, and the LED's light near full scale.
fn looped_back(kohm: u32) -> Scenario {
    let chip = format!(
        "timing: (rate_hz: 600, duty_percent: 5), fixed: (feedback_kohm: {kohm}, ir_current_code: 5)"
    );
    let mut scenario = bench(&chip, &format!("{DARK}, probe: (thickness_mm: 7)"));
    let code = 5.0 * 0.9 * CODES_PER_V / streams(&scenario)[2];
    scenario.hardware.afe4400.fixed.ir_current_code = Some(code.round() as u32);
    assert_close(streams(&scenario)[2], 0.9 * CODES_PER_V, 0.06);
    scenario
}

#[test]
fn the_whole_chains_noise_is_within_a_factor_of_2_of_the_data_sheet() {
    for (kohm, quoted_pa) in [(100, 36.0), (500, 13.0)] {
        let scenario = looped_back(kohm);
        let measured_pa = [2, 5].map(|stream| noise_pa(&scenario, stream));
        println!("{kohm} kΩ, LED1 and LED1 less ambient: {measured_pa:.1?} pA, quoted {quoted_pa}");
        assert!(measured_pa.iter().all(|pa| (0.5..=2.0).contains(&(pa / quoted_pa))));
    }
}

#[test]
fn each_noise_source_is_its_density_over_its_share_of_the_time() {
    let mut scenario = looped_back(500);
    let current_a = streams(&scenario)[2] / CODES_PER_V / (2.0 * 500e3);
    let (lit, sampled, converted) = (333.0 / 6667.0, 282.0 / 6667.0, 1662.0 / 6667.0);
    let densities_a2 = [
        2.0 * 1.602e-19 * current_a / sampled,
        2.0 * 1.381e-23 * 300.0 / 500e3 / sampled,
        (300e-9_f64.powi(2) / sampled + 600e-9_f64.powi(2) / converted) / 1e12,
        (0.57e-6 * current_a).powi(2) / lit,
    ];
    for (source, density_a2) in densities_a2.into_iter().enumerate() {
        let noise = &mut scenario.noise;
        [noise.shot, noise.thermal, noise.amplifier, noise.led_driver] =
            [0, 1, 2, 3].map(|on| on == source);
        assert_close(noise_pa(&scenario, 2), 1e12 * (density_a2 * 4.9).sqrt(), 0.12);
    }
}

#[test]
fn mains_and_ripple_reach_the_results() {
    let swings = |event: &str| {
        let scenario = bench("", &format!("{SILENT}, {DARK}, events: [(what: {event})]"));
        let samples = samples(&scenario, 2.0);
        let of =
            |stream: usize| samples.iter().map(|sample| sample.further[stream].into()).collect();
        [3, 5].map(of).map(|codes: Vec<f64>| (variance(&codes).sqrt(), mean(&codes)))
    };
    let [(ambient_rms, _), (difference_rms, _)] = swings("MainsPickup(current_na: 100)");
    assert_close(ambient_rms, 100e-9 * 200e3 * CODES_PER_V / 2f64.sqrt(), 0.1);
    // Phases 0.5 ms apart differ by 16 % of the fundamental and 47 % of the third harmonic.
    assert_close(difference_rms / ambient_rms, 0.156_f64.hypot(0.15 * 0.467), 0.1);

    let [_, (rms, level)] = swings("SupplyRipple(ripple_mv: 1000, frequency_hz: 5)");
    assert_close(rms / level, 0.01 / 2f64.sqrt(), 0.01);
}
