//! The MAX30102 driver, on a bus that answers from a script.

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use oxitwin_firmware::max30102::{Config, Oximeter, StartError};
use oxitwin_firmware::{Algorithm, Drive, Light, Reading, Status};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::VecDeque;

/// The bytes still to be read, after which the bus fails, and what has been written.
struct Script(VecDeque<u8>, Vec<Vec<u8>>);

fn script(bytes: Vec<u8>) -> Script {
    Script(bytes.into(), Vec::new())
}

impl ErrorType for Script {
    type Error = ErrorKind;
}

impl I2c for Script {
    fn transaction(&mut self, _: u8, parts: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        for part in parts {
            let bytes = match part {
                Operation::Read(bytes) => bytes,
                Operation::Write(bytes) => {
                    self.1.push(bytes.to_vec());
                    continue;
                }
            };
            for byte in bytes.iter_mut() {
                *byte = self.0.pop_front().ok_or(ErrorKind::Bus)?;
            }
        }
        Ok(())
    }
}

/// The part ID, a finished reset, and 100 Hz.
const START: [u8; 3] = [0x15, 0, 1 << 2];

/// Notes each sample's infrared, or its lack.
struct Recorder<'a>(&'a mut Vec<Option<i32>>);

impl Algorithm for Recorder<'_> {
    fn push(&mut self, light: Light) -> bool {
        self.0.push(Some(light.infrared));
        false
    }

    fn skip(&mut self, _: Status) {
        self.0.push(None);
    }

    fn reading(&self) -> Reading {
        Reading::default()
    }
}

#[test]
fn lost_samples_are_skipped_in_their_place_also_beyond_what_the_chip_counts() {
    for (rollover, lost) in [(false, 0), (false, 8), (true, 8), (false, 168), (true, 168)] {
        let full_fifo = [1 << 7, 0, 0, 0, 5, lost.min(31), 5];
        let bytes = [&START[..], &full_fifo, &[0, 0, 1, 0, 0, 200].repeat(32)].concat();
        let (mut bus, mut seen) = (script(bytes), Vec::new());
        let config = Config { rollover, servo: false, ..Config::default() };
        let mut oximeter = Oximeter::with_algorithm(Recorder(&mut seen), config);
        // The timer wraps meanwhile.
        oximeter.start(&mut bus, u32::MAX).unwrap();
        oximeter.poll(&mut bus, (32 + u32::from(lost)) * 10_000).unwrap();

        let mut expected = [vec![Some(200); 32], vec![None; lost.into()]];
        expected.rotate_left(rollover.into());
        assert_eq!(seen, expected.concat());
    }
}

#[test]
fn an_algorithm_s_request_is_written_once_and_held_to_what_the_chip_has() {
    struct Demanding;
    impl Algorithm for Demanding {
        fn push(&mut self, _: Light) -> bool {
            false
        }
        fn skip(&mut self, _: Status) {}
        fn reading(&self) -> Reading {
            Reading::default()
        }
        fn drive(&self) -> Option<Drive> {
            Some(Drive::new([10, 999], 3))
        }
    }
    let one_dark_sample = [0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0];
    let mut bus = script([&START[..], &one_dark_sample.repeat(20)].concat());
    let mut oximeter = Oximeter::with_algorithm(Demanding, Config::default());
    oximeter.start(&mut bus, 0).unwrap();
    bus.1.clear();
    (1..=20).for_each(|turn| _ = oximeter.poll(&mut bus, turn * 10_000).unwrap());
    bus.1.retain(|written| written.len() > 1);
    // 8192 nA, 100 Hz and 411 µs; then the currents.
    assert_eq!(bus.1, [vec![0x0A, 2 << 5 | 1 << 2 | 3], vec![0x0C, 10, 255]]);
}

#[test]
fn a_chip_that_does_not_start_is_reported() {
    let start = |bytes: Vec<u8>| {
        Oximeter::with_algorithm(Recorder(&mut Vec::new()), Config::default())
            .start(&mut script(bytes), 0)
    };
    assert_eq!(start(vec![]), Err(StartError::Bus(ErrorKind::Bus)));
    assert_eq!(start(vec![0x11]), Err(StartError::WrongPart(0x11)));
    assert_eq!(start([vec![0x15], vec![0x40; 500]].concat()), Err(StartError::StuckInReset));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(30102),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_driver_takes_any_settings_bytes_and_times(
        [rate_hz, averaging, pulse_us, range_na] in [0..4000_u16, 0..40, 0..500, 0..u16::MAX],
        (rollover, servo, current_codes) in any::<(bool, bool, [u8; 2])>(),
        bytes in prop::collection::vec(prop_oneof![any::<u8>(), Just(0), Just(255)], 1..2000),
        times_us in prop::collection::vec(any::<u32>(), 1..12),
    ) {
        let config = Config { rate_hz, averaging, pulse_us, range_na, rollover, servo, current_codes };
        let (mut bus, mut seen) = (script([&START[..2], &bytes].concat()), Vec::new());
        let mut oximeter = Oximeter::with_algorithm(Recorder(&mut seen), config);
        oximeter.start(&mut bus, 0).unwrap();
        times_us.into_iter().for_each(|now_us| _ = oximeter.poll(&mut bus, now_us));
        prop_assert!(oximeter.current_codes().iter().all(|&code| code <= 255));
        prop_assert!(seen.iter().flatten().all(|level| (0..1 << 18).contains(level)));
    }
}
