//! The AN2158's own parts against their closed forms.

use crate::bench_top::*;
use nalgebra::Complex;
use oxitwin_scenario::{Device, Scenario};
use oxitwin_twin::Twin;
use std::f64::consts::PI;

fn still() -> Scenario {
    let mut scenario = quiet(0, 0);
    (scenario.device, scenario.firmware, scenario.calibration) = (Device::An2158, None, None);
    scenario
}

/// The settled code, and the band-pass filter's gain at its centre.
fn code_and_gain(scenario: &Scenario) -> (f64, f64) {
    let sample = samples(scenario, 1.01)[0];
    let gain = 10_f64.powf(2.0 * f64::from(sample.further[0]) / 20.0);
    (sample.ir.into(), scenario.hardware.an2158.bpf.least_gain * gain)
}

#[test]
fn the_band_pass_has_its_gain_in_size_and_phase() {
    for (centre_hz, q) in [(5000.0, 4.0), (4800.0, 4.0), (5500.0, 1.5)] {
        let mut scenario = still();
        let parts = &mut scenario.hardware.an2158;
        (parts.bpf.centre_hz, parts.bpf.q, parts.carrier.steps_per_period) = (centre_hz, q, 64);
        let [input, output] = record(&scenario, ["pga", "bpf"], 1.0, 1.01);
        let detuning = 5000.0 / centre_hz - centre_hz / 5000.0;
        let expected = code_and_gain(&scenario).1 / Complex::new(1.0, q * detuning);
        let measured = tone(&output, 5000.0) / tone(&input, 5000.0);
        assert!((measured / expected - 1.0).norm() < 0.003, "{measured} against {expected}");
    }
}

#[test]
fn the_code_is_the_mean_of_the_rectified_fundamental_in_12_25_bits() {
    let mut fine = still();
    fine.hardware.an2158.carrier.steps_per_period = 128;
    let (code, gain) = code_and_gain(&fine);
    let [pga] = record(&fine, ["pga"], 1.0, 1.01);
    let mean_v = 2.0 / PI * gain * tone(&pga, 5000.0).norm();
    assert_close(code, mean_v / 1.65 * 2_f64.powf(11.25), 0.005);
    // A long step spreads each edge of the light over its whole length, which costs a little gain.
    assert_close(code_and_gain(&still()).0, code, 0.025);
}

#[test]
fn the_gain_settles_within_half_a_second_and_stays() {
    for thickness_mm in [4, 7, 10, 13, 16] {
        let scenario = parse(&format!(
            "device: \"an2158\", probe: (thickness_mm: {thickness_mm}), patient: (perfusion_percent: 10)"
        ));
        let mut twin = Twin::new(&scenario, &[]).unwrap();
        twin.advance_to(0.5);
        twin.advance_to(10.0);
        let samples = &twin.output().samples;
        assert!(samples.iter().all(|it| it.further == samples[0].further), "{thickness_mm} mm");
        let level = mean(&samples.iter().map(|it| f64::from(it.ir)).collect::<Vec<_>>());
        assert!((850.0..1500.0).contains(&level), "{level} through {thickness_mm} mm");
    }
}

#[test]
fn the_serial_port_carries_every_code_and_its_gain() {
    let mut twin = Twin::new(&parse("device: \"an2158\""), &[]).unwrap();
    twin.advance_to(2.0);
    let output = twin.output();
    let sent = output.serial.as_chunks().0.iter().map(|frame: &[u8; 3]| {
        let [head, high, low] = frame.map(i32::from);
        (head - 0xC0, high << 7 | low)
    });
    assert_eq!(output.samples.len(), 200);
    assert!(sent.eq(output.samples.iter().map(|sample| (sample.further[0], sample.ir))));
}
