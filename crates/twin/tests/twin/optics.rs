//! The ratio of ratios and the light level against published figures.

use crate::bench_top::*;
use oxitwin_scenario::{OpticalLaw, Scenario};

/// Light through the tissue, red and infrared, with a small steady pulse and no breathing.
fn light(mut scenario: Scenario) -> [Vec<f64>; 2] {
    scenario.patient.respiration.baseline = 0.0.into();
    scenario.hardware.an2313.carrier.steps_per_period = 2;
    let [light] = record(&scenario, ["tissue"], 0.0, 100.0);
    [0, 1].map(|led| conversions(&light).into_iter().skip(led).step_by(2).collect())
}

fn ratio(law: OpticalLaw, sao2_percent: f64) -> f64 {
    let mut scenario = quiet(8, 8);
    scenario.tissue.law = law;
    scenario.patient.sao2_percent = sao2_percent.into();
    scenario.patient.perfusion_percent = 0.1.into();
    let [red, ir] = light(scenario).map(|light| variance(&light).sqrt() / mean(&light));
    red / ir
}

#[test]
fn the_plain_law_gives_the_textbook_ratios() {
    for (sao2_percent, expected) in [(100.0, 0.263), (90.0, 0.525), (80.0, 0.812), (70.0, 1.127)] {
        let measured = ratio(OpticalLaw::Plain, sao2_percent);
        assert!((measured - expected).abs() < 0.001, "R = {measured} at {sao2_percent} %");
    }
}

#[test]
fn scattering_moves_a_ratio_of_one_to_about_85_percent() {
    assert!(ratio(OpticalLaw::Scattered, 88.0) < 1.0 && ratio(OpticalLaw::Scattered, 82.0) > 1.0);
}

#[test]
fn perfusion_is_the_infrared_swing_over_its_mean() {
    for (perfusion_percent, rate_bpm) in [(0.1, 72.0), (2.0, 40.0), (10.0, 72.0), (2.0, 180.0)] {
        let mut scenario = quiet(8, 8);
        scenario.patient.perfusion_percent = perfusion_percent.into();
        scenario.patient.heart_rate_bpm = rate_bpm.into();
        let [_, ir] = light(scenario);
        let beats = ir.chunks_exact((25.0 * 60.0 / rate_bpm).ceil() as usize);
        let swings: Vec<f64> = beats.map(|beat| 100.0 * swing(beat) / mean(beat)).collect();
        assert_close(mean(&swings), perfusion_percent, 0.1);
    }
}

#[test]
fn a_finger_passes_about_70_na_per_ma() {
    let [leds_ma, light_ua] = record(&quiet(8, 8), ["leds", "tissue"], 0.0, 0.04);
    // Hewlett-Packard Journal, February 1997. Nothing in the twin is scaled to meet it.
    assert_close(1e3 * mean(&light_ua.values) / mean(&leds_ma.values), 70.0, 0.3);
}

#[test]
fn melanin_takes_more_red_than_infrared() {
    let mut dark = quiet(8, 8);
    dark.patient.melanin_percent = 30.0;
    let ([red, ir], [dark_red, dark_ir]) = (light(quiet(8, 8)), light(dark));
    assert!(dark_red[0] / red[0] < 0.5 * dark_ir[0] / ir[0] && dark_ir[0] < ir[0]);
}
