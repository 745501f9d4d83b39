//! Nothing is shown without a pulse, and nothing old afterwards.

use oxitwin_firmware::Status;
use oxitwin_firmware::an2313::Variant::{Literal, Mended};

use crate::bench::*;

const STRONG: Finger = Finger { rate_bpm: 75.0, perfusion_percent: 10.0, ratio: 1.0, ..FINGER };
const INERT: Finger = Finger { perfusion_percent: 0.0, ..FINGER };

#[test]
fn each_fault_blanks_the_reading_and_leaves_no_trace_in_the_next() {
    let faults = [
        (Finger { transmission: [100.0; 2], ..INERT }, 1.5, Status::Saturated),
        (Finger { transmission: [0.0; 2], ..INERT }, 1.5, Status::LowSignal),
        (Finger { transmission: [0.0, 1.0], ..STRONG }, 1.5, Status::LowSignal),
        (INERT, 6.0, Status::NoPulse),
    ];
    let next_patient = Finger { rate_bpm: 100.0, ratio: 1.2, ..STRONG };
    for variant in VARIANTS {
        for (fault, within_s, status) in faults {
            let mut bench = Bench::settled(variant, STRONG);
            bench.run(fault, within_s);
            assert!(bench.run(fault, 30.0).iter().all(is_blank), "{variant:?} {fault:?}");
            assert_eq!(bench.oximeter.reading().status, status, "{variant:?}");

            let return_of_the_pulse = bench.run(next_patient, 15.0);
            if variant == Mended {
                assert_never_wrong(&return_of_the_pulse, next_patient);
            }
            assert!(return_of_the_pulse.iter().all(|r| r.heart_rate_tenths != Some(750)));
            assert!(!is_blank(&bench.oximeter.reading()), "{variant:?} after {fault:?}");
        }
    }
}

#[test]
fn a_pulse_that_clips_on_every_beat_is_reported_as_saturated() {
    let thin = Finger { transmission: [1.4; 2], ..STRONG };
    assert_eq!(Bench::settled(Literal, thin).oximeter.reading().status, Status::Saturated);
}

#[test]
fn noise_of_any_size_is_never_a_pulse() {
    for noise_codes in [0.5, 1.0, 2.0, 5.0, 30.0, 200.0] {
        let noise = Finger { noise_codes, ..INERT };
        let mut bench = Bench::settled(Mended, FINGER);
        bench.run(noise, 10.0);
        assert!(bench.run(noise, 1800.0).iter().all(is_blank), "{noise_codes} codes");
    }
}

#[test]
fn breathing_alone_is_never_a_pulse() {
    for wander_percent in [0.2, 0.5, 1.0, 3.0, 10.0] {
        let breathing = Finger { wander_percent, ..INERT };
        let mut bench = Bench::settled(Mended, FINGER);
        bench.run(breathing, 10.0);
        assert!(bench.run(breathing, 600.0).iter().all(is_blank), "{wander_percent} %");
    }
}

#[test]
fn a_burst_of_motion_gives_no_wrong_reading_and_is_got_over() {
    for (perfusion_percent, duration_s) in [(8.0, 0.4), (8.0, 2.0), (30.0, 1.0), (30.0, 2.0)] {
        let motion = Finger { rate_bpm: 170.0, perfusion_percent, ratio: 1.0, ..FINGER };
        let mut bench = Bench::settled(Mended, FINGER);
        assert_never_wrong(&bench.run(motion, duration_s), FINGER);
        assert_never_wrong(&bench.run(FINGER, 15.0), FINGER);
        assert_all_right(&bench.run(FINGER, 10.0), FINGER);
    }
}
