//! Each analog stage against its closed form.

use crate::bench_top::*;
use nalgebra::Complex;
use oxitwin_scenario::{LightSource, Scenario};
use std::f64::consts::{PI, TAU};

/// The bias generator's impedance in kilohms, which is millivolts per microampere.
fn impedance_kohm(scenario: &Scenario, frequency_hz: f64) -> Complex<f64> {
    let parts = &scenario.hardware.an2313;
    let (bias, s) = (&parts.bias_generator, Complex::new(0.0, TAU * frequency_hz));
    let admittance_ms = s * parts.photodiode.capacitance_pf * 1e-9
        + 1.0 / bias.load_kohm
        + parts.pga.gain / bias.emitter_kohm / (1.0 + s * bias.filter_ms * 1e-3);
    1.0 / admittance_ms
}

fn sunlit(lux: f64) -> Scenario {
    let mut scenario = quiet(8, 8);
    scenario.ambient.source = LightSource::Sun;
    scenario.ambient.lux = lux.into();
    scenario.probe.light_leak_percent = 10.0.into();
    scenario
}

#[test]
fn the_current_source_is_linear_in_its_code_and_lit_half_of_the_time() {
    let [leds] = record(&quiet(31, 5), ["leds"], 0.0, 0.04);
    let full_scale_ma = Scenario::default().hardware.an2313.led_driver.full_scale_ma;
    assert_close(conversions(&leds)[0], full_scale_ma / 2.0, 1e-9);
    assert_close(conversions(&leds)[1], full_scale_ma / 2.0 * 5.0 / 31.0, 1e-9);
}

#[test]
fn the_led_current_settles_with_its_time_constant() {
    let mut scenario = quiet(31, 31);
    scenario.hardware.an2313.led_driver.settling_us = 30.0;
    scenario.hardware.an2313.carrier.steps_per_period = 64;
    let [leds] = record(&scenario, ["leds"], 0.0, 0.02);
    let square_wave_ma = scenario.hardware.an2313.led_driver.full_scale_ma * 2.0 / PI;
    let lag = 1.0 / (TAU * 5000.0 * 30e-6).hypot(1.0);
    assert_close(tone(&leds, 5000.0).norm(), square_wave_ma * lag, 0.002);
}

#[test]
fn the_bias_generator_has_its_impedance_in_size_and_phase() {
    for frequency_hz in [50.0, 100.0, 120.0, 1000.0, 5000.0] {
        let scenario = lamp_at(frequency_hz);
        let [current, voltage] = record(&scenario, ["photodiode", "bias_generator"], 0.1, 0.2);
        let measured = tone(&voltage, frequency_hz) / tone(&current, frequency_hz);
        let expected = impedance_kohm(&scenario, frequency_hz);
        let error = (measured / expected - 1.0).norm();
        assert!(error < 0.04, "{measured} against {expected} at {frequency_hz} Hz");
    }
}

#[test]
fn the_bias_generator_meets_its_closed_form_as_the_step_shrinks() {
    let mut scenario = lamp_at(5000.0);
    scenario.hardware.an2313.carrier.steps_per_period = 128;
    let [current, voltage] = record(&scenario, ["photodiode", "bias_generator"], 0.1, 0.12);
    let measured = tone(&voltage, 5000.0) / tone(&current, 5000.0);
    assert!((measured / impedance_kohm(&scenario, 5000.0) - 1.0).norm() < 1e-3, "{measured}");
}

#[test]
fn the_bias_generator_is_low_for_daylight_and_mains_and_high_at_the_carrier() {
    let scenario = sunlit(10_000.0);
    let [current, voltage] = record(&scenario, ["photodiode", "bias_generator"], 0.1, 0.12);
    let at_kohm = |frequency_hz| impedance_kohm(&scenario, frequency_hz).norm();
    assert_close(mean(&voltage.values) / mean(&current.values), at_kohm(0.0), 0.005);
    assert!(at_kohm(0.0) < at_kohm(5000.0) / 30.0 && at_kohm(100.0) < at_kohm(5000.0) / 10.0);
}

#[test]
fn the_bias_generator_saturates_at_the_rail_over_its_emitter_resistor() {
    let parts = Scenario::default().hardware.an2313;
    let limit_ua = 1e3 * parts.pga.rail_v / parts.bias_generator.emitter_kohm;
    let [per_klux] = record(&sunlit(1000.0), ["photodiode"], 0.0, 0.02);
    let [in_the_dark] = record(&sunlit(0.0), ["photodiode"], 0.0, 0.02);
    let limit_lux = 1000.0 * limit_ua / (mean(&per_klux.values) - mean(&in_the_dark.values));

    let [_, dark_code] = levels(&sunlit(0.0));
    assert_close(levels(&sunlit(0.8 * limit_lux))[1], dark_code, 0.001);
    assert_eq!(levels(&sunlit(1.1 * limit_lux)), [0.0; 2], "the carrier is lost");
}

#[test]
fn without_the_bias_generator_modest_daylight_pins_the_amplifier() {
    let mut scenario = sunlit(2500.0);
    assert!(levels(&scenario)[1] > 2000.0);
    scenario.hardware.an2313.bias_generator.enabled = false;
    assert_eq!(levels(&scenario), [0.0; 2]);
}

#[test]
fn the_amplifier_multiplies_and_clips() {
    let mut scenario = quiet(8, 31);
    scenario.hardware.an2313.pga.rail_v = 0.5;
    let [input_mv, output_v] = record(&scenario, ["bias_generator", "pga"], 0.0, 0.04);
    assert_close(swing(&output_v.values), 1.0, 1e-12);
    for (input_mv, output_v) in input_mv.values.iter().zip(&output_v.values) {
        let expected_v = (scenario.hardware.an2313.pga.gain * input_mv / 1e3).clamp(-0.5, 0.5);
        assert!((output_v - expected_v).abs() < 1e-12);
    }
}

#[test]
fn the_demodulator_s_gain_falls_in_a_straight_line_with_phase() {
    let level_at = |phase_deg| {
        let mut scenario = quiet(8, 8);
        let parts = &mut scenario.hardware.an2313;
        parts.carrier.demodulator_phase_deg = phase_deg;
        (parts.bias_generator.enabled, parts.photodiode.capacitance_pf) = (false, 0.01);
        parts.led_driver.settling_us = 0.001;
        let [input, output] = record(&scenario, ["pga", "demodulator"], 0.0, 0.02);
        mean(&output.values) / (swing(&input.values) / 2.0)
    };
    for phase_deg in [0.0, 10.0, 45.0, -60.0, 90.0, 135.0, 180.0] {
        let expected = 1.0 - f64::abs(phase_deg) / 90.0;
        assert!((level_at(phase_deg) - expected).abs() < 0.002, "at {phase_deg} degrees");
    }
}

#[test]
fn the_low_pass_has_its_frequency_response() {
    for beat_hz in [10.0, 200.0, 800.0, 2000.0] {
        let scenario = lamp_at(5000.0 + beat_hz);
        let [input, output] = record(&scenario, ["demodulator", "lpf"], 0.1, 0.2);
        let filter = &scenario.hardware.an2313.lpf;
        let s = Complex::new(0.0, beat_hz / filter.cutoff_hz);
        let expected = filter.gain / (1.0 + s / filter.q + s * s);
        let measured = tone(&output, beat_hz) / tone(&input, beat_hz);
        assert!((measured / expected - 1.0).norm() < 0.01, "{measured} against {expected}");
    }
}

#[test]
fn the_low_pass_carries_its_group_delay_over_into_the_other_colour() {
    let scenario = quiet(0, 10);
    let [output] = record(&scenario, ["lpf"], 0.2, 0.24);
    let [dark, lit] = conversions(&output).try_into().unwrap();
    let filter = &scenario.hardware.an2313.lpf;
    let delay_s = 1.0 / (filter.q * TAU * filter.cutoff_hz);
    // The carrier's last half period is dark and its first one bright, which takes a little off.
    assert_close(dark / (dark + lit), delay_s / 0.02, 0.2);
}

#[test]
fn the_adc_averages_with_nulls_at_multiples_of_its_rate() {
    for beat_hz in [5.0, 20.0, 35.0, 50.0, 60.0, 100.0, 120.0, 150.0] {
        let scenario = lamp_at(5000.0 + beat_hz);
        let [input_v, codes] = record(&scenario, ["lpf", "adc"], 0.2, 1.2);
        let codes_per_v = 4096.0 / scenario.hardware.an2313.adc.reference_v;
        let amplitude = tone(&input_v, beat_hz).norm() * codes_per_v;
        let sinc = (PI * beat_hz * 0.02).sin() / (PI * beat_hz * 0.02);
        assert!(amplitude > 1000.0);
        if sinc.abs() < 1e-9 {
            assert!(codes.values.iter().all(|code| code.abs() <= 1.0), "no null at {beat_hz} Hz");
        } else {
            assert_close(tone(&codes, beat_hz).norm(), amplitude * sinc.abs(), 0.01);
        }
    }
}

#[test]
fn the_adc_stops_at_full_scale_either_way_and_drops_bits_from_below() {
    let mut scenario = quiet(31, 31);
    assert_eq!(levels(&scenario), [4095.0; 2]);
    scenario.hardware.an2313.carrier.demodulator_phase_deg = 180.0;
    assert_eq!(levels(&scenario), [-4096.0; 2]);

    let mut scenario = quiet(7, 7);
    let [fine, _] = levels(&scenario);
    scenario.hardware.an2313.adc.bits = 8;
    assert_eq!(levels(&scenario)[0], (fine / 32.0).round() * 32.0);
}

#[test]
fn the_default_step_has_converged() {
    let mut scenario = quiet(8, 8);
    let [_, default] = levels(&scenario);
    let [coarsest, fine] = [2, 128].map(|steps_per_period| {
        scenario.hardware.an2313.carrier.steps_per_period = steps_per_period;
        levels(&scenario)[1]
    });
    assert_close(default, fine, 0.005);
    assert_close(coarsest, fine, 0.005);
}

#[test]
fn flicker_above_half_the_step_rate_does_not_alias_in() {
    let beat_codes = |frequency_hz, steps_per_period| {
        let mut scenario = lamp_at(frequency_hz);
        scenario.hardware.an2313.carrier.steps_per_period = steps_per_period;
        let [codes] = record(&scenario, ["adc"], 0.2, 1.2);
        tone(&codes, 2.0).norm()
    };
    let at_the_carrier = beat_codes(5002.0, 8);
    // Sampled at 40 kHz, these would land on the carrier at full size. The real demodulator
    // answers to them with its seventh and ninth harmonics, and the twin must do no more.
    for frequency_hz in [35_002.0, 45_002.0] {
        let (coarse, fine) = (beat_codes(frequency_hz, 8), beat_codes(frequency_hz, 128));
        assert!((coarse - fine).abs() < 0.04 * at_the_carrier, "{coarse} against {fine}");
    }
    for frequency_hz in [30_002.0, 40_002.0, 80_002.0] {
        assert!(beat_codes(frequency_hz, 8) < 0.001 * at_the_carrier, "at {frequency_hz} Hz");
    }
}

#[test]
fn lamps_flicker_at_their_own_frequency_around_their_mean() {
    for (source, mains_hz, flicker_hz, depth) in [
        (LightSource::Sun, 50.0, 100.0, 0.0),
        (LightSource::Incandescent, 50.0, 100.0, 0.1),
        (LightSource::Incandescent, 60.0, 120.0, 0.1),
        (LightSource::Fluorescent, 60.0, 120.0, 0.6 * 2.0 / 3.0),
        (LightSource::Led, 50.0, 300.0, 4.0 / PI),
    ] {
        let mut scenario = lamp_at(300.0);
        (scenario.ambient.source, scenario.ambient.mains_hz) = (source, mains_hz);
        let [current] = record(&scenario, ["photodiode"], 0.0, 0.1);
        let measured = tone(&current, flicker_hz).norm() / mean(&current.values);
        assert!((measured - depth).abs() < 0.002, "{source:?} flickers by {measured}");
    }
}
