//! The assembled chain against ngspice.

use crate::bench_top::*;
use crate::spice::{self, Trace};
use oxitwin_scenario::{LightSource, Scenario};
use std::io::Write;

const DURATION_S: f64 = 0.3;

/// The mean of one column over each `step_s`, by trapezoids.
fn step_means(trace: &Trace, column: usize, step_s: f64) -> Vec<f64> {
    let mut means = vec![0.0; (DURATION_S / step_s).round() as usize];
    for [from, to] in trace.array_windows() {
        let at = |t_s: f64| {
            from[column] + (to[column] - from[column]) * (t_s - from[0]) / (to[0] - from[0])
        };
        for step in (from[0] / step_s) as usize..=(to[0] / step_s) as usize {
            let start_s = from[0].max(step as f64 * step_s);
            let end_s = to[0].min((step + 1) as f64 * step_s);
            if let Some(mean) = means.get_mut(step).filter(|_| end_s > start_s) {
                *mean += at((start_s + end_s) / 2.0) * (end_s - start_s) / step_s;
            }
        }
    }
    means
}

fn relative_rms_difference(twin: &[f64], spice: &[f64]) -> f64 {
    let difference: f64 = twin.iter().zip(spice).map(|(twin, spice)| (twin - spice).powi(2)).sum();
    (difference / spice.iter().map(|spice| spice * spice).sum::<f64>()).sqrt()
}

fn assert_agreement(mut scenario: Scenario) {
    scenario.patient.perfusion_percent = 8.0.into();
    scenario.patient.heart_rate_bpm = 200.0.into();
    let Some(trace) = spice::simulate(&spice::netlist(&scenario, DURATION_S, 1)) else {
        // Straight to stderr, since the test harness hides what a passing test prints.
        std::io::stderr().write_all(b"skipped: ngspice is not installed\n").unwrap();
        return;
    };
    let [pga, lpf, codes] = record(&scenario, ["pga", "lpf", "adc"], 0.0, DURATION_S);
    let codes_per_v = 4096.0 / scenario.hardware.an2313.adc.reference_v;
    let spice_v = step_means(&trace, 2, 0.02);
    let infrared = |values: &[f64]| values.iter().copied().skip(3).step_by(2).collect::<Vec<_>>();

    let code_errors =
        codes.values.iter().zip(&spice_v).map(|(code, v)| code / (v * codes_per_v) - 1.0);
    let errors = [
        ("worst code", code_errors.map(f64::abs).fold(0.0, f64::max)),
        ("pulse", (swing(&infrared(&conversions(&lpf))) / swing(&infrared(&spice_v)) - 1.0).abs()),
        ("PGA", relative_rms_difference(&pga.values, &step_means(&trace, 1, pga.step_s))),
        ("LPF", relative_rms_difference(&lpf.values, &step_means(&trace, 2, lpf.step_s))),
    ];
    let in_percent = errors.map(|(what, error)| format!("{what} {:.2} %", 100.0 * error));
    println!("twin against ngspice: {}", in_percent.join(", "));
    assert!(errors.iter().all(|&(_, error)| error < 0.01));
}

#[test]
fn the_default_circuit_in_office_light_is_within_one_percent() {
    let mut scenario = quiet(8, 6);
    scenario.ambient.lux = 300.0.into();
    assert_agreement(scenario);
}

#[test]
fn another_circuit_under_a_strong_lamp_is_within_one_percent() {
    let mut scenario = quiet(12, 5);
    (scenario.ambient.source, scenario.ambient.mains_hz) = (LightSource::Incandescent, 60.0);
    scenario.ambient.lux = 2000.0.into();
    let parts = &mut scenario.hardware.an2313;
    (parts.lpf.cutoff_hz, parts.lpf.q, parts.pga.gain) = (150.0, 1.2, 10.0);
    (parts.carrier.demodulator_phase_deg, parts.photodiode.capacitance_pf) = (45.0, 150.0);
    assert_agreement(scenario);
}
