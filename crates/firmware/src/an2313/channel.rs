//! The note's three filters, applied to one LED's samples.

use crate::dsp::{Biquad, BiquadState};

const UNIT_BITS: u32 = 8;
/// The filters' outputs are in these units, however many fraction bits they keep.
pub(super) const UNITS_PER_CODE: i32 = 1 << UNIT_BITS;

/// Equation 5. Gain 0.5 at DC, cut-off 3.5 Hz.
const LOW_PASS: Biquad = Biquad { b_q16: [4096, 8192, 4096], a_q16: [-49_152, 16_384] };
/// Equation 6. Gain 0.52 in the pass band, cut-off 0.26 Hz.
const HIGH_PASS: Biquad = Biquad { b_q16: [32_768, -32_768, 0], a_q16: [-61_440, 0] };
/// Equation 7. Cut-off 5.3 Hz, so it differentiates the pulse.
const DIFFERENTIATOR: Biquad = Biquad { b_q16: [32_768, -32_768, 0], a_q16: [-8192, 0] };

/// One sample after each filter. Every value lies within ±2²⁴.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Filtered {
    /// After the low-pass: the DC.
    pub(super) level: i32,
    /// After the high-pass too: the AC.
    pub(super) wave: i32,
    /// After the differentiator too: the note's E.
    pub(super) slope: i32,
}

/// The state of the three filters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Channel {
    fraction_bits: u32,
    low_pass: BiquadState,
    high_pass: BiquadState,
    differentiator: BiquadState,
}

impl Channel {
    /// Filters that have seen nothing but `code`. With no fraction bits they are the printed C.
    pub(super) fn settled_on(code: i16, fraction_bits: u32) -> Self {
        let input = i32::from(code) << fraction_bits;
        let mut low_pass = LOW_PASS.settled_on(input);
        let high_pass = HIGH_PASS.settled_on(LOW_PASS.step(&mut low_pass, input));
        Self { fraction_bits, low_pass, high_pass, differentiator: BiquadState::default() }
    }

    pub(super) fn push(&mut self, code: i16) -> Filtered {
        let level = LOW_PASS.step(&mut self.low_pass, i32::from(code) << self.fraction_bits);
        let wave = HIGH_PASS.step(&mut self.high_pass, level);
        let slope = DIFFERENTIATOR.step(&mut self.differentiator, wave);
        let [level, wave, slope] =
            [level, wave, slope].map(|y| y << (UNIT_BITS - self.fraction_bits));
        Filtered { level, wave, slope }
    }
}

#[cfg(test)]
mod tests;
