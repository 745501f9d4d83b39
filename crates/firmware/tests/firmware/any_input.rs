//! No stream, calibration or running time overflows or panics. Tests build with overflow checks.

use oxitwin_firmware::an2313::{MAX_CURRENT_CODE, Oximeter, Pipeline};
use oxitwin_firmware::{Algorithm, Calibration, Curve, Light, Reading, Status, Table};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::bench::*;

pub(crate) fn extreme_i32() -> impl Strategy<Value = i32> {
    prop_oneof![any::<i32>(), Just(i32::MIN), Just(i32::MAX), 0..20_000]
}

fn curve() -> impl Strategy<Value = Curve> {
    let line = (extreme_i32(), extreme_i32()).prop_map(|(a_e2, b_e2)| Curve::Linear { a_e2, b_e2 });
    let rows = prop::collection::btree_map(any::<u16>(), any::<u16>(), 2..=Table::CAPACITY);
    let table = rows.prop_map(|rows| Curve::Table(Table::new(&Vec::from_iter(rows)).unwrap()));
    prop_oneof![line, table]
}

pub(crate) fn calibration() -> impl Strategy<Value = Calibration> {
    let code = || prop_oneof![any::<u16>(), 0..40_u16];
    (code(), code(), curve()).prop_map(|(red_current_code, ir_current_code, curve)| Calibration {
        red_current_code,
        ir_current_code,
        curve,
    })
}

/// Stretches of noise and of square waves. Noise alone would never get as far as a reading.
pub(crate) fn pairs() -> impl Strategy<Value = Vec<[i16; 2]>> {
    let code = || prop_oneof![1 => any::<i16>(), 1 => Just(i16::MIN), 1 => Just(i16::MAX), 1 => -2..3_i16, 6 => 1500..4200_i16];
    let pair = move || [code(), code()];
    let square = (pair(), pair(), 1..25_usize, 1..700_usize).prop_map(|(high, low, half, len)| {
        (0..len).map(|n| if (n / half) % 2 == 0 { high } else { low }).collect()
    });
    let stretch = prop_oneof![3 => square, 1 => prop::collection::vec(pair(), 1..200)];
    prop::collection::vec(stretch, 1..8).prop_map(|stretches| stretches.concat())
}

pub(crate) fn assert_sound(reading: Reading) {
    match (reading.spo2_tenths, reading.heart_rate_tenths, reading.ratio_e4) {
        (Some(0..=1000), Some(350..=2850), Some(_)) => assert_eq!(reading.status, Status::Ok),
        (None, None, None) => assert_ne!(reading.status, Status::Ok),
        _ => panic!("{reading:?}"),
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(2313),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_oximeter_takes_any_codes(calibration in calibration(), pairs in pairs()) {
        for variant in VARIANTS {
            let mut board = FakeBoard::default();
            let mut oximeter = Oximeter::new(variant, calibration, &mut board);
            for &code in pairs.as_flattened() {
                oximeter.on_conversion(code, &mut board);
                assert_sound(oximeter.reading());
            }
            prop_assert!(board.selections.iter().all(|&(_, code)| code <= MAX_CURRENT_CODE));
        }
    }

    #[test]
    fn the_pipeline_takes_any_pairs_and_gaps(
        curve in curve(),
        pairs in pairs(),
        gap_every in 2..2000_usize,
    ) {
        for variant in VARIANTS {
            let mut pipeline = Pipeline::new(variant, curve);
            for (index, &[red, infrared]) in pairs.iter().enumerate() {
                if index % gap_every == 1 {
                    pipeline.skip(Status::Searching);
                }
                pipeline.push(Light::new(i32::from(red), i32::from(infrared)));
                assert_sound(pipeline.reading());
            }
        }
    }
}

#[test]
fn it_still_works_after_its_counters_have_run_out() {
    // The widest counter holds 2³¹ ticks at 256 a sample: 93 hours without a beat.
    let samples = (1 << 23) + 1000;
    for variant in VARIANTS {
        let mut pipeline = Pipeline::new(variant, TEXTBOOK.curve);
        let rate_on_a_pulse = |pipeline: &mut Pipeline| {
            for recovery in (0..20).cycle().take(750) {
                pipeline.push(Light::new(2800 + 10 * recovery, 2800 + 10 * recovery));
            }
            pipeline.reading().heart_rate_tenths
        };
        assert_eq!(rate_on_a_pulse(&mut pipeline), Some(750));
        assert!((0..samples).filter(|_| pipeline.push(Light::new(2990, 2990))).count() == 0);
        assert_eq!(rate_on_a_pulse(&mut pipeline), Some(750));
        (0..70_000).for_each(|_| pipeline.skip(Status::LowSignal));
        assert_eq!(pipeline.reading().status, Status::LowSignal);
        assert_eq!(rate_on_a_pulse(&mut pipeline), Some(750));
    }
}
