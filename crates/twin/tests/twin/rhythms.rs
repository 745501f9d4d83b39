//! Arrhythmias, presets and age.

use crate::bench_top::*;
use oxitwin_scenario::Scenario;

fn intervals_s(scenario: &Scenario, to_s: f64) -> Vec<f64> {
    beats_s(scenario, to_s).windows(2).map(|pair| pair[1] - pair[0]).collect()
}

#[test]
fn fibrillation_keeps_the_mean_rate_and_forgets_each_interval() {
    let scenario = parse("patient: (heart_rate_bpm: 120, rhythm: AtrialFibrillation)");
    let intervals_s = intervals_s(&scenario, 600.0);
    assert_close(mean(&intervals_s), 0.5, 0.02);
    assert_close(variance(&intervals_s).sqrt() / 0.5, 0.2, 0.1);
    assert!(correlation(&intervals_s[1..], &intervals_s).abs() < 0.1);
}

#[test]
fn premature_beats_come_at_their_share_and_are_fully_compensated() {
    let scenario =
        parse("patient: (heart_rate_bpm: 120, rhythm: PrematureBeats(share_percent: 20))");
    let intervals_s = intervals_s(&scenario, 600.0);
    let early: Vec<&[f64]> = intervals_s.windows(2).filter(|pair| pair[0] < 0.4).collect();
    assert_close(early.len() as f64 / intervals_s.len() as f64, 0.2, 0.12);
    early.iter().for_each(|pair| assert_close(pair[0] + pair[1], 1.0, 0.1));
}

#[test]
fn in_bigeminy_small_early_beats_alternate_with_large_late_ones() {
    let scenario = parse("patient: (heart_rate_bpm: 60, rhythm: Bigeminy, vasomotion_percent: 0)");
    for three_s in beats_s(&scenario, 15.0).windows(3) {
        let [pulse] = record(&scenario, ["pulse"], three_s[1], three_s[1] + 0.25);
        let size = swing(&pulse.values) / 2.0;
        let early = three_s[1] - three_s[0] < 0.75;
        assert_eq!(early, three_s[2] - three_s[1] > 1.2);
        assert!(if early { size < 0.75 } else { size > 1.0 }, "size {size} at {} s", three_s[1]);
    }
}

#[test]
fn pauses_have_their_length_and_spacing() {
    let intervals_s =
        intervals_s(&parse("patient: (rhythm: Pauses(every_s: 10, length_s: 4))"), 60.0);
    let pauses_s: Vec<f64> =
        intervals_s.into_iter().filter(|&interval_s| interval_s > 1.0).collect();
    assert_eq!(pauses_s.len(), 4);
    pauses_s.into_iter().for_each(|pause_s| assert_close(pause_s, 4.0, 1e-9));
}

#[test]
fn asystole_stops_the_heart_and_a_cuff_only_the_pulse() {
    for (what, heart_beats_on) in [("Asystole", false), ("Cuff", true)] {
        let scenario = parse(&format!("events: [(from_s: 5, to_s: 20, what: {what})]"));
        let [during] = record(&scenario, ["pulse"], 9.0, 20.0);
        let [after] = record(&scenario, ["pulse"], 24.0, 26.0);
        assert!(swing(&during.values) == 0.0 && swing(&after.values) > 1.5, "{what}");
        assert_eq!(beats_s(&scenario, 19.9).iter().any(|&t_s| t_s > 5.0), heart_beats_on);
    }
}

#[test]
fn age_slows_the_rise_and_fills_the_notch() {
    let rise_s_and_peaks = |age_years: u32| {
        let scenario = parse(&format!("patient: (age_years: {age_years})"));
        let beats_s = beats_s(&scenario, 3.0);
        let [pulse] = record(&scenario, ["pulse"], beats_s[0], beats_s[1]);
        let is_peak = |three: &[f64]| three[0] < three[1] && three[1] > three[2];
        let first = pulse.values.windows(3).position(is_peak).unwrap();
        (
            first as f64 * pulse.step_s,
            pulse.values.windows(3).filter(|three| is_peak(three)).count(),
        )
    };
    let (young, old) = (rise_s_and_peaks(25), rise_s_and_peaks(80));
    assert!(old.0 > young.0 + 0.03);
    assert_eq!((young.1, old.1), (2, 1));
}

#[test]
fn a_written_field_wins_over_its_preset() {
    let scenario = parse("patient: (heart_rate_bpm: 100, preset: Neonate)");
    assert_close(mean(&intervals_s(&scenario, 20.0)), 0.6, 0.02);
    assert_eq!(scenario.patient.hemoglobin_g_dl.at(0.0), 17.0);
}
