//! Each noise source's variance against its physical formula.

use crate::bench_top::*;
use oxitwin_scenario::LightSource;

/// A step of 50 us leaves this much of white noise.
const STEP_BANDWIDTH_HZ: f64 = 10_000.0;

#[test]
fn shot_noise_is_2_q_i() {
    let mut scenario = lamp_at(100.0);
    scenario.ambient.source = LightSource::Sun;
    scenario.noise.shot = true;
    let [current_ua] = record(&scenario, ["photodiode"], 0.0, 2.0);
    let density_a2 = 2.0 * 1.602e-19 * mean(&current_ua.values) * 1e-6;
    assert_close(variance(&current_ua.values) * 1e-12, density_a2 * STEP_BANDWIDTH_HZ, 0.02);
}

#[test]
fn thermal_noise_is_4_k_t_over_r() {
    let mut scenario = quiet(0, 0);
    scenario.noise.thermal = true;
    let [current_ua] = record(&scenario, ["photodiode"], 0.0, 2.0);
    let bias = &scenario.hardware.an2313.bias_generator;
    let density_a2 = 4.0 * 1.381e-23 * 300.0 * (1e-3 / bias.load_kohm + 1e-3 / bias.emitter_kohm);
    assert_close(variance(&current_ua.values) * 1e-12, density_a2 * STEP_BANDWIDTH_HZ, 0.02);
}

#[test]
fn amplifier_noise_reaches_the_converter_through_a_25_hz_bandwidth() {
    let mut scenario = quiet(0, 0);
    scenario.noise.amplifier = true;
    let [pga_v, lpf_v] = record(&scenario, ["pga", "lpf"], 0.0, 100.0);
    let parts = &scenario.hardware.an2313;
    let pga_density = (parts.pga.gain * parts.pga.noise_nv_rt_hz * 1e-9).powi(2);
    assert_close(variance(&pga_v.values), pga_density * STEP_BANDWIDTH_HZ, 0.01);

    let density =
        parts.lpf.gain.powi(2) * (pga_density + (parts.lpf.noise_nv_rt_hz * 1e-9).powi(2));
    assert_close(variance(&conversions(&lpf_v)), density * 25.0, 0.08);
}

#[test]
fn flicker_noise_has_the_same_allan_variance_at_every_time_scale() {
    let mut scenario = quiet(0, 0);
    scenario.noise.flicker = true;
    let parts = &mut scenario.hardware.an2313;
    (parts.carrier.steps_per_period, parts.lpf.noise_nv_rt_hz) = (2, 100_000.0);
    let codes_per_v = parts.lpf.gain * 4096.0 / parts.adc.reference_v;
    let density_at_1_hz = (100e-6 * codes_per_v).powi(2) * parts.lpf.flicker_corner_hz;

    let [codes] = record(&scenario, ["adc"], 0.0, 1500.0);
    for conversions in [5, 25, 100] {
        let means: Vec<f64> = codes.values.chunks_exact(conversions).map(mean).collect();
        let halves: Vec<f64> =
            means.windows(2).map(|pair| (pair[1] - pair[0]).powi(2) / 2.0).collect();
        assert_close(mean(&halves), 2.0 * 2f64.ln() * density_at_1_hz, 0.15);
    }
}

#[test]
fn led_driver_noise_is_in_proportion_to_the_current() {
    let mut scenario = quiet(20, 20);
    scenario.noise.led_driver = true;
    scenario.hardware.an2313.carrier.steps_per_period = 2;
    let [leds] = record(&scenario, ["leds"], 0.0, 100.0);
    let currents = conversions(&leds);
    // The LED is lit for 10 ms of each conversion.
    let expected = scenario.hardware.an2313.led_driver.noise_ppm_rt_hz * 1e-6 * 50f64.sqrt();
    assert_close(variance(&currents).sqrt() / mean(&currents), expected, 0.04);
}

#[test]
fn quantisation_noise_is_a_twelfth_of_a_code_squared() {
    let mut scenario = quiet(8, 8);
    scenario.patient.perfusion_percent = 5.0.into();
    let [input_v, codes] = record(&scenario, ["lpf", "adc"], 0.0, 60.0);
    let codes_per_v = 4096.0 / scenario.hardware.an2313.adc.reference_v;
    let exact = conversions(&input_v);
    let errors: Vec<f64> =
        codes.values.iter().zip(exact).map(|(code, volts)| code - volts * codes_per_v).collect();
    assert_close(variance(&errors), 1.0 / 12.0, 0.06);
    assert!(mean(&errors).abs() < 0.02);
}
