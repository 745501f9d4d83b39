//! Tells a pulse from noise and artefacts, one beat at a time. The note has no such check.

use super::pairs_in;
use crate::dsp::{Correlation, TICKS_PER_SAMPLE};

/// Blood moves both channels together; noise moves each on its own.
const LEAST_CORRELATION_PERCENT: i32 = 75;
/// A beat may be this many times larger or smaller than usual.
const SIZE_FACTOR: u64 = 2;
/// The usual size moves by at most a quarter in a second: perfusion can follow, a jolt cannot.
const SIZE_DRIFT_TICKS: u64 = pairs_in(4000) as u64 * TICKS_PER_SAMPLE as u64;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Quality {
    slopes: Correlation,
    previous_ir_slope: i32,
    usual_size: Option<u64>,
}

impl Quality {
    pub(super) fn push(&mut self, red_slope: i32, ir_slope: i32) {
        // Red is sampled halfway between two infrared samples.
        self.slopes.push(red_slope, ir_slope.midpoint(self.previous_ir_slope));
        self.previous_ir_slope = ir_slope;
    }

    /// Starts on the next beat, and returns how the channels moved during this one.
    pub(super) fn finish_beat(&mut self) -> Correlation {
        core::mem::take(&mut self.slopes)
    }

    /// Whether a beat of this shape and `size` (infrared AC/DC) is credible.
    /// Until the pulse is `established`, the usual size is simply that of the beat before.
    pub(super) fn admits(
        &mut self,
        shape: Correlation,
        size: u32,
        interval_ticks: i32,
        established: bool,
    ) -> bool {
        let size = u64::from(size);
        let usual = self.usual_size.unwrap_or(size);
        let drift = usual * u64::from(interval_ticks.unsigned_abs()) / SIZE_DRIFT_TICKS;
        let followed = size.clamp(usual.saturating_sub(drift), usual + drift);
        self.usual_size = Some(if established { followed } else { size });
        shape.percent() >= LEAST_CORRELATION_PERCENT
            && size <= usual * SIZE_FACTOR
            && usual <= size * SIZE_FACTOR
    }
}
