//! Same file and seed, same bytes; and a run is exactly as long as asked.

use crate::bench_top::{quiet, samples};
use oxitwin_scenario::Scenario;
use oxitwin_twin::{Tap, Twin};

#[test]
fn a_seed_fixes_every_sample() {
    let mut scenario = Scenario::default();
    let first = samples(&scenario, 5.0);
    assert_eq!(first, samples(&scenario, 5.0));
    scenario.seed += 1;
    assert_ne!(first, samples(&scenario, 5.0));
}

#[test]
fn neither_taps_nor_the_size_of_the_advances_change_a_sample() {
    let scenario = Scenario::default();
    let stages = Twin::new(&scenario, &[]).unwrap().stages().to_vec();
    let taps: Vec<Tap> = stages.iter().map(|stage| Tap::new(stage.name, 1.0, 2.0)).collect();
    let mut twin = Twin::new(&scenario, &taps).unwrap();
    twin.advance_to(1.0);
    let mut tapped = Vec::new();
    for step in 1..=400 {
        twin.advance_to(1.0 + f64::from(step) * 0.01);
        tapped.extend(&twin.output().samples);
    }
    assert_eq!(samples(&scenario, 5.0), tapped);
    assert!(twin.waveforms().iter().all(|waveform| !waveform.values.is_empty()));
}

#[test]
fn noise_moves_no_heartbeat() {
    let [noisy, quiet] = [Scenario::default(), quiet(8, 8)].map(|scenario| {
        let mut twin = Twin::new(&scenario, &[]).unwrap();
        twin.advance_to(10.0);
        twin.true_beats_s().to_vec()
    });
    assert_eq!(noisy, quiet);
}

#[test]
fn samples_are_duration_times_rate() {
    for (duration_s, expected) in [(0.1, 2), (0.12, 3), (1.0, 25), (33.32, 833)] {
        let mut twin = Twin::new(&Scenario::default(), &[]).unwrap();
        twin.advance_to(duration_s);
        assert_eq!(twin.output().samples.len(), expected);
    }
}

#[test]
fn an_unknown_tap_lists_the_stages() {
    let error = Twin::new(&Scenario::default(), &[Tap::new("mixer", 0.0, 1.0)]).err().unwrap();
    assert!(error.to_string().contains("demodulator"), "{error}");
}
