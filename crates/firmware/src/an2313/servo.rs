//! Step 4 of the note's calibration, redone whenever a channel's level leaves its window.
//!
//! Both currents are set in inverse proportion to the levels. Codes are rounded down, so a level
//! lands between half the target and the target: inside the window, which is why it cannot hunt.

use super::board::{FULL_SCALE, MAX_CURRENT_CODE};
use super::pairs_in;

/// The level that calibration aims for.
const TARGET_LEVEL: i32 = 3000;
/// If one LED cannot reach the target, the other comes down to match it, since light carried over
/// from a brighter channel would bend R. It comes no lower than this.
const LEAST_TARGET_LEVEL: i32 = 750;
/// The window, in percent of the target. The top is just under full scale.
const WINDOW_PERCENT: core::ops::RangeInclusive<i32> = 50..=133;
/// A level is the brightest sample of this many pairs.
const BLOCK_PAIRS: u16 = pairs_in(160);
/// Pairs left out while the analog path settles on new currents.
const SETTLING_PAIRS: u16 = pairs_in(80);

/// Arrays hold red, then infrared.
#[derive(Clone, Copy, Debug)]
pub(super) struct Servo {
    brightest: [i16; 2],
    pairs_in_block: u16,
    settling_pairs_left: u16,
}

impl Servo {
    /// A servo whose currents have just been set.
    pub(super) fn new() -> Self {
        Self { brightest: [0; 2], pairs_in_block: 0, settling_pairs_left: SETTLING_PAIRS }
    }

    /// Takes a pair and may change `current_codes`, which stay within 1 to 31.
    /// Returns whether the pair was taken on settled currents.
    pub(super) fn push(&mut self, pair: [i16; 2], current_codes: &mut [u8; 2]) -> bool {
        if self.settling_pairs_left > 0 {
            self.settling_pairs_left -= 1;
            return false;
        }
        for (brightest, code) in self.brightest.iter_mut().zip(pair) {
            *brightest = code.max(*brightest);
        }
        self.pairs_in_block += 1;
        if self.pairs_in_block == BLOCK_PAIRS {
            self.pairs_in_block = 0;
            let balanced = balance(core::mem::take(&mut self.brightest), *current_codes);
            if core::mem::replace(current_codes, balanced) != balanced {
                self.settling_pairs_left = SETTLING_PAIRS;
            }
        }
        true
    }
}

/// What one LED gives at its present current.
#[derive(Clone, Copy)]
struct Response {
    level: i32,
    current_code: i32,
}

impl Response {
    fn new(level: i16, current_code: u8) -> Self {
        // A clipped level is unknown. This guess halves the current.
        let level = if level >= FULL_SCALE { 2 * TARGET_LEVEL } else { i32::from(level).max(1) };
        Self { level, current_code: i32::from(current_code).max(1) }
    }

    fn greatest_level(self) -> i32 {
        self.level * i32::from(MAX_CURRENT_CODE) / self.current_code
    }

    fn code_for(self, target: i32) -> u8 {
        if target >= self.greatest_level() {
            return MAX_CURRENT_CODE;
        }
        (self.current_code * target / self.level).clamp(1, MAX_CURRENT_CODE.into()) as u8
    }

    /// Whether the level is outside the window, and another current would bring it closer.
    fn needs_change(self, target: i32) -> bool {
        !WINDOW_PERCENT.contains(&(100 * self.level / target))
            && i32::from(self.code_for(target)) != self.current_code
    }
}

fn balance([red_level, ir_level]: [i16; 2], current_codes: [u8; 2]) -> [u8; 2] {
    let [red_code, ir_code] = current_codes;
    let (red, infrared) = (Response::new(red_level, red_code), Response::new(ir_level, ir_code));
    let reachable = red.greatest_level().min(infrared.greatest_level());
    let target = reachable.clamp(LEAST_TARGET_LEVEL, TARGET_LEVEL);
    if red.needs_change(target) || infrared.needs_change(target) {
        [red.code_for(target), infrared.code_for(target)]
    } else {
        current_codes
    }
}
