//! The dsPIC oximeter's analog path against its closed forms.

use crate::bench_top::*;
use nalgebra::Complex;
use oxitwin_scenario::{Device, Scenario};
use oxitwin_twin::Twin;
use std::f64::consts::TAU;

fn on_dspic(mut scenario: Scenario) -> Scenario {
    (scenario.device, scenario.firmware, scenario.calibration) = (Device::Dspic, None, None);
    scenario
}

#[test]
fn each_led_is_lit_for_220_us_in_2_ms_at_its_dac_code() {
    let scenario = on_dspic(quiet(0, 0));
    let mut twin = Twin::new(&scenario, &[]).unwrap();
    twin.advance_to(1.0);
    let [leds] = record(&scenario, ["leds"], 1.0, 1.002);
    for (half, code) in leds.values.chunks(25).zip(twin.output().current_codes) {
        assert_close(mean(half), 100.0 * f64::from(code) / 4095.0 * 0.22, 1e-6);
    }
}

#[test]
fn the_tia_and_the_high_pass_have_their_transfer_functions() {
    // Off the LEDs' own harmonics.
    for frequency_hz in [120.0, 800.0, 1700.0] {
        let [current, tia, high_pass] =
            record(&on_dspic(lamp_at(frequency_hz)), ["photodiode", "tia", "high_pass"], 2.0, 2.1)
                .map(|waveform| tone(&waveform, frequency_hz));
        let s = Complex::new(0.0, TAU * frequency_hz);
        for (measured, expected) in [
            (tia / current, 150.0 / (1.0 + s * 150e3 * 130e-12)),
            (high_pass / tia, s / (s + TAU * 800.0)),
        ] {
            let error = (measured / expected - 1.0).norm();
            assert!(error < 0.06, "{measured} against {expected} at {frequency_hz} Hz");
        }
    }
}

#[test]
fn the_codes_are_22_times_the_high_pass_plus_220_mv() {
    let scenario = on_dspic(quiet(0, 0));
    let [high_pass, amplifier, adc] =
        record(&scenario, ["high_pass", "amplifier", "adc"], 1.0, 1.002);
    for (input_mv, output_v) in high_pass.values.iter().zip(&amplifier.values) {
        assert!((output_v - (0.022 * input_mv + 0.22).clamp(0.0, 3.3)).abs() < 1e-9);
    }
    let codes = [0, 3, 25, 28].map(|step| (amplifier.values[step] / 3.3 * 4096.0).round());
    assert_eq!(adc.values, codes);
    let sample = samples(&scenario, 1.01)[0];
    let reported = [sample.further[0], sample.red.unwrap(), sample.further[1], sample.ir];
    assert_eq!(reported.map(f64::from), codes);
}

#[test]
fn the_ends_of_every_range_run() {
    let fields = Scenario::schema().into_iter().filter(|it| it.path.starts_with("hardware.dspic."));
    let ends = fields.filter_map(|it| Some((it.path, it.range?))).flat_map(|(path, range)| {
        [range.start(), range.end()].map(|value| format!("{path}={value}"))
    });
    let ends: Vec<_> = ends.collect();
    assert!(ends.len() > 40);
    for end in ends {
        let (text, files) = ("(device: \"dspic\")", oxitwin_scenario::NoFiles);
        let scenario = Scenario::load("test", text, &[end.parse().unwrap()], &files).unwrap();
        assert!(samples(&scenario, 1.1).len() >= 49, "{end}");
    }
}
