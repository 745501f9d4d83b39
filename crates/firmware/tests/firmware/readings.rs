//! What each variant shows for a pulse.

use oxitwin_firmware::Status;
use oxitwin_firmware::an2313::Variant::{Literal, Mended};

use crate::bench::*;

#[test]
fn mended_reads_every_rate_perfusion_and_ratio() {
    for rate_bpm in [38.0, 50.0, 72.0, 120.0, 180.0, 220.0, 260.0, 275.0] {
        for (perfusion_percent, ratio) in [(1.0, 0.5), (1.0, 1.4), (10.0, 0.5), (10.0, 1.4)] {
            let finger = Finger { rate_bpm, perfusion_percent, ratio, ..FINGER };
            assert_all_right(&Bench::settled(Mended, finger).run(finger, 20.0), finger);
        }
    }
}

#[test]
fn literal_reads_a_strong_pulse_at_ordinary_rates() {
    for rate_bpm in [50.0, 60.0, 75.0, 100.0] {
        let finger = Finger { rate_bpm, perfusion_percent: 10.0, ratio: 1.0, ..FINGER };
        assert_all_right(&Bench::settled(Literal, finger).run(finger, 20.0), finger);
    }
}

#[test]
fn rounding_spoils_the_literal_ratio_at_low_perfusion() {
    let right_at_every_ratio = |variant| {
        [0.4, 0.5, 0.6, 0.7, 0.8].into_iter().all(|ratio| {
            let finger = Finger { perfusion_percent: 1.0, ratio, ..FINGER };
            let readings = Bench::settled(variant, finger).run(finger, 20.0);
            readings
                .iter()
                .all(|reading| (f64::from(reading.ratio_e4.unwrap()) / 1e4 - ratio).abs() < 0.04)
        })
    };
    assert!(right_at_every_ratio(Mended) && !right_at_every_ratio(Literal));
}

#[test]
fn literal_counts_whole_samples_so_it_cannot_show_122_bpm() {
    let finger = Finger { rate_bpm: 122.0, perfusion_percent: 10.0, ..FINGER };
    let rate_tenths =
        |variant| Bench::settled(variant, finger).oximeter.reading().heart_rate_tenths;
    assert_eq!(rate_tenths(Literal), Some(1250));
    assert!(rate_tenths(Mended).unwrap().abs_diff(1220) <= 5);
}

#[test]
fn literal_cannot_read_the_260_bpm_of_its_specification() {
    let finger = Finger { rate_bpm: 260.0, perfusion_percent: 10.0, ..FINGER };
    let readings = Bench::settled(Literal, finger).run(finger, 20.0);
    assert!(!readings.iter().any(|reading| is_right(reading, finger)));
}

#[test]
fn the_first_reading_takes_11_intervals() {
    let mut bench = Bench::new(Mended);
    assert!(bench.run(FINGER, 9.0).iter().all(|r| is_blank(r) && r.status == Status::Searching));
    assert_never_wrong(&bench.run(FINGER, 3.0), FINGER);
    assert_all_right(&bench.run(FINGER, 1.0), FINGER);
}

#[test]
fn a_tall_diastolic_wave_does_not_double_the_rate() {
    for rate_bpm in [40.0, 60.0, 90.0] {
        let finger = Finger { rate_bpm, diastolic_wave: 0.7, ..FINGER };
        assert_all_right(&Bench::settled(Mended, finger).run(finger, 20.0), finger);
    }
}

#[test]
fn a_step_in_rate_is_followed_both_ways() {
    let [slow, fast] = [60.0, 130.0].map(|rate_bpm| Finger { rate_bpm, ..FINGER });
    let mut bench = Bench::settled(Mended, slow);
    for finger in [fast, slow] {
        bench.run(finger, 10.0 * 60.0 / finger.rate_bpm);
        assert_all_right(&bench.run(finger, 10.0), finger);
    }
}

#[test]
fn breathing_as_large_as_the_pulse_moves_neither_value() {
    let finger = Finger { wander_percent: FINGER.perfusion_percent, ..FINGER };
    assert_all_right(&Bench::settled(Mended, finger).run(finger, 30.0), finger);
}

#[test]
fn rates_beyond_the_range_are_named_and_not_shown() {
    for rate_bpm in [30.0, 300.0] {
        let finger = Finger { rate_bpm, perfusion_percent: 5.0, ..FINGER };
        let readings = Bench::new(Mended).run(finger, 40.0);
        assert!(readings.iter().all(is_blank));
        assert_eq!(readings.last().unwrap().status, Status::OutOfRange);
    }
}
