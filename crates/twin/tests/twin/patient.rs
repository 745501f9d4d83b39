//! The heartbeat and the pulse.

use crate::bench_top::*;
use oxitwin_scenario::Scenario;

#[test]
fn the_mean_rate_over_ten_seconds_is_within_two_percent_at_any_seed() {
    for rate_bpm in [40.0, 80.0, 260.0] {
        for seed in 0..30 {
            let mut scenario = Scenario::default();
            (scenario.seed, scenario.patient.heart_rate_bpm) = (seed, rate_bpm.into());
            let beats_s = beats_s(&scenario, 10.0);
            let span_s = beats_s[beats_s.len() - 1] - beats_s[0];
            assert_close(60.0 * (beats_s.len() - 1) as f64 / span_s, rate_bpm, 0.02);
        }
    }
}

#[test]
fn intervals_vary_by_a_few_percent_unless_told_not_to() {
    let variation = |scenario: &Scenario| {
        let beats_s = beats_s(scenario, 120.0);
        let intervals_s: Vec<f64> = beats_s.windows(2).map(|pair| pair[1] - pair[0]).collect();
        variance(&intervals_s).sqrt() / mean(&intervals_s)
    };
    let mut scenario = Scenario::default();
    assert!((0.025..0.05).contains(&variation(&scenario)));
    scenario.patient.heart_rate_variability_percent = 0.0;
    scenario.patient.respiration.rate_modulation_percent = 0.0.into();
    assert!(variation(&scenario) < 1e-9);
}

#[test]
fn a_pulse_rises_fast_then_has_a_notch_and_a_diastolic_wave_of_the_height_asked() {
    for height in [0.3, 0.7] {
        let mut scenario = Scenario::default();
        scenario.patient.diastolic_wave = height.into();
        let beats_s = beats_s(&scenario, 5.0);
        let [pulse] = record(&scenario, ["pulse"], beats_s[1] + 0.02, beats_s[2]);
        let turns: Vec<(usize, f64)> = (pulse.values.windows(3).enumerate())
            .filter(|(_, three)| (three[1] - three[0]) * (three[2] - three[1]) < 0.0)
            .map(|(step, three)| (step, three[1]))
            .collect();
        let [(peak_step, peak), (_, notch), (_, diastolic), ..] = turns[..] else {
            panic!("no notch in {turns:?}");
        };
        assert!(peak_step < pulse.values.len() / 4 && notch < 0.9 * diastolic);
        assert_close(diastolic / peak, height, 0.1);
    }
}

#[test]
fn raw_light_dips_after_each_true_beat() {
    let scenario = Scenario::default();
    let samples = samples(&scenario, 12.0);
    let at = |t_s: f64| *samples.iter().find(|sample| sample.t_s >= t_s).unwrap();
    for onset_s in beats_s(&scenario, 11.0).into_iter().filter(|&t_s| t_s > 3.0) {
        let (foot, peak) = (at(onset_s - 0.04), at(onset_s + 0.13));
        assert!(peak.ir < foot.ir && peak.red < foot.red, "at {onset_s} s");
    }
}
