//! Finds beats in the samples, with the threshold of the note's Equation 3.

use super::filters::Slope;
use super::samples_in;
use crate::dsp::{BeatDetector, BeatRules, Detection, Search};

/// Equation 3's constants, which the note does not give. The least is just above what a single
/// step of the converter leaves; the greatest suits 20 % perfusion.
const LEAST_THRESHOLD: i32 = Slope::UNITS_PER_CODE / 8;
const GREATEST_THRESHOLD: i32 = 12 * Slope::UNITS_PER_CODE;
const GREATEST_RISE: i32 = Slope::UNITS_PER_CODE;
/// The threshold is renewed this often, from the peak of two such blocks.
const BLOCK_SAMPLES: u16 = samples_in(1000);
/// No systole stays above the threshold for longer. A breath does.
const LONGEST_EDGE_SAMPLES: u16 = samples_in(350);
/// The roughness is a mean over about this many samples.
const ROUGHNESS_SAMPLES: i32 = 64;
/// White noise leaves a slope whose RMS is 1/47 of its mean third difference. This is five times that.
const SLOPE_PER_ROUGHNESS: i32 = Slope::UNITS_PER_CODE / 9 / ROUGHNESS_SAMPLES;
/// The top of the signal bar.
pub(super) const FULL_BAR: u8 = 8;

/// The shared detector's own threshold is off: Equation 3 comes in as its floor.
const RULES: BeatRules = BeatRules {
    search: Search::WholeEdge { echo_samples: samples_in(600), echo_q8: 176 },
    noise_until_samples: samples_in(120),
    threshold_q8: 0,
    decay_every_samples: 1,
    decay_q8: 0,
    overdue_samples: 0,
    floor: 0,
};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Detector {
    /// `None` at the start and after a gap.
    slope: Option<Slope>,
    /// Newest first.
    codes: [i16; 3],
    /// The mean size of the third difference, times [`ROUGHNESS_SAMPLES`]. A pulse adds little.
    roughness: i32,
    /// Of the block under way and the two before it.
    peaks: [i32; 3],
    samples_in_block: u16,
    threshold: i32,
    edge_samples: u16,
    edges: BeatDetector,
}

impl Detector {
    pub(super) fn push(&mut self, code: i16) -> Option<Detection> {
        if self.slope.is_none() {
            self.edges.rescale(self.codes[0].into(), code.into());
            self.codes = [code; 3];
        }
        // Arriving blood makes the light fall.
        let fall = -self.slope.get_or_insert_with(|| Slope::settled_on(code)).push(code);
        self.follow_noise(code);
        self.follow_peaks(fall);

        let floor = self.threshold.max(self.noise_floor());
        self.edge_samples = self.edge_samples.saturating_add((fall > floor).into());
        let too_slow = self.edge_samples > LONGEST_EDGE_SAMPLES;
        if fall <= 0 {
            self.edge_samples = 0;
        }
        let detection = self.edges.push(&BeatRules { floor, ..RULES }, fall);
        if too_slow {
            self.edges.interrupt();
        }
        detection.filter(|_| !too_slow)
    }

    /// A sample is missing, and the level may differ after it.
    pub(super) fn skip(&mut self) {
        self.slope = None;
        self.edges.interrupt();
    }

    /// One segment for each doubling of the peak over the least threshold. None for mere noise.
    pub(super) fn signal_bar(&self) -> u8 {
        let peak = Some(self.recent_peak()).filter(|&peak| peak > self.noise_floor());
        let doublings = peak.and_then(|peak| (peak / LEAST_THRESHOLD).checked_ilog2());
        doublings.map_or(0, |doublings| FULL_BAR.min(doublings as u8 + 1))
    }

    /// Whether the noise would hide a pulse of 1 %.
    pub(super) fn is_noisy(&self) -> bool {
        self.noise_floor() > 4 * LEAST_THRESHOLD
    }

    fn recent_peak(&self) -> i32 {
        self.peaks[1].max(self.peaks[2])
    }

    fn noise_floor(&self) -> i32 {
        LEAST_THRESHOLD.max(self.roughness.saturating_mul(SLOPE_PER_ROUGHNESS))
    }

    fn follow_noise(&mut self, code: i16) {
        let [x1, x2, x3] = self.codes;
        self.codes = [code, x1, x2];
        let [x0, x1, x2, x3] = [code, x1, x2, x3].map(i32::from);
        let forgotten = (self.roughness + ROUGHNESS_SAMPLES / 2) / ROUGHNESS_SAMPLES;
        self.roughness += (x0 - 3 * x1 + 3 * x2 - x3).abs() - forgotten;
    }

    fn follow_peaks(&mut self, fall: i32) {
        self.peaks[0] = self.peaks[0].max(fall);
        self.samples_in_block += 1;
        if self.samples_in_block == BLOCK_SAMPLES {
            self.samples_in_block = 0;
            self.peaks = [0, self.peaks[0], self.peaks[1]];
            self.threshold = next_threshold(self.threshold, self.recent_peak());
        }
    }
}

/// Equation 3. It settles on half of the peak.
fn next_threshold(threshold: i32, peak: i32) -> i32 {
    let followed = (threshold / 2 + peak / 4).min(threshold + GREATEST_RISE);
    followed.clamp(LEAST_THRESHOLD, GREATEST_THRESHOLD)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_threshold_settles_on_half_the_peak_within_its_limits() {
        let settled = |peak| (0..40).fold(0, |threshold, _| next_threshold(threshold, peak));
        assert!(settled(400_000).abs_diff(200_000) <= 1);
        assert_eq!((settled(0), settled(i32::MAX)), (LEAST_THRESHOLD, GREATEST_THRESHOLD));
        assert_eq!(next_threshold(50_000, i32::MAX), 50_000 + GREATEST_RISE);
    }
}
