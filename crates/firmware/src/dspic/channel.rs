//! One colour's way from counts to its band-passed AC/DC.
//!
//! The band-pass is too short to stop DC, so DC is taken out first. Dividing by it here, not after
//! the RMS, leaves nothing in the filter that depends on the LED current.

use super::taps::{LENGTH, TAPS};
use crate::dsp::Fir;

/// The DC level follows with a time constant of 2⁹ samples, about a second.
const DC_SHIFT: u32 = 9;
/// AC/DC of 100 %.
const ONE_Q15: i64 = 1 << 15;

#[derive(Clone, Debug, Default)]
pub(super) struct Channel {
    /// In counts scaled by 2¹⁵, or `None` while the scale is unknown.
    dc_q15: Option<i64>,
    modulation_q15: i16,
    band_pass: Fir<LENGTH>,
}

impl Channel {
    /// Takes any level. AC/DC saturates at ±100 %.
    pub(super) fn push(&mut self, counts: i32) {
        let level_q15 = i64::from(counts.max(1)) * ONE_Q15;
        // On a new scale, DC is whatever lets the wave go on from where it was.
        let resumed = || level_q15 * ONE_Q15 / (ONE_Q15 + i64::from(self.modulation_q15)).max(1);
        let dc_q15 = self.dc_q15.unwrap_or_else(resumed).clamp(1, i64::from(i32::MAX) * ONE_Q15);
        let ac_q15 = level_q15 - dc_q15;
        self.modulation_q15 = (ac_q15 * ONE_Q15 / dc_q15).clamp(-ONE_Q15, ONE_Q15 - 1) as i16;
        self.dc_q15 = Some(dc_q15 + (ac_q15 >> DC_SHIFT));
        self.band_pass.push(self.modulation_q15);
    }

    /// Repeats the last AC/DC in place of a missing sample.
    pub(super) fn hold(&mut self) {
        self.band_pass.push(self.modulation_q15);
    }

    /// The next level may be on any scale.
    pub(super) fn forget_level(&mut self) {
        self.dc_q15 = None;
    }

    /// The filtered AC/DC scaled by 2²⁴, 256 samples late.
    pub(super) fn wave_q24(&self) -> i32 {
        self.band_pass.output_q15(&TAPS) >> 6
    }
}
