//! Everything in which the two variants differ.

use super::{channel::UNITS_PER_CODE, driver::Currents, pairs_in};
use crate::beats::{Smoothing, TrendRules};
use crate::dsp::{BeatRules, Search};
use crate::{Calibration, Curve};

/// Which reading of the note to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// The printed arithmetic and timing, bit for bit.
    Literal,
    /// The same pipeline with the note's errors mended.
    Mended,
}

impl Variant {
    /// What `oxitwin calibrate` finds for this variant.
    pub const fn factory_calibration(self) -> Calibration {
        let (red_current_code, ir_current_code, a_e2, b_e2) = match self {
            Self::Literal => (8, 7, 11493, 2977),
            Self::Mended => (8, 7, 11490, 2974),
        };
        Calibration { red_current_code, ir_current_code, curve: Curve::Linear { a_e2, b_e2 } }
    }

    pub(super) const fn settings(self) -> &'static Settings {
        match self {
            Self::Literal => &LITERAL,
            Self::Mended => &MENDED,
        }
    }
}

/// Which part of the differentiated infrared wave is held against the threshold.
#[derive(Clone, Copy, Debug)]
pub(super) enum Edge {
    /// Its size, whichever way the light moves.
    Either,
    /// Falling light only: blood arriving.
    Falling,
}

/// Where the minimum and maximum that give a beat's AC are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Span {
    /// Since the last beat. Baseline drift of either sign adds to the swing.
    WholeBeat,
    /// In the systolic fall alone, which gives drift less time and lets it cancel over a breath.
    Systole,
}

#[derive(Debug)]
pub(super) struct Settings {
    pub(super) currents: Currents,
    /// Bits below one ADC code that the filters keep, at most 8.
    pub(super) fraction_bits: u32,
    /// Whether the filters start from the first sample, and again after a gap, or from zero.
    pub(super) primes_filters: bool,
    pub(super) edge: Edge,
    pub(super) beats: BeatRules,
    pub(super) span: Span,
    pub(super) smoothing: Smoothing,
    /// Whether beats must look like a pulse, and agree with each other, to be shown.
    pub(super) checks_quality: bool,
}

impl Settings {
    pub(super) const fn trend(&self) -> TrendRules {
        TrendRules {
            sample_rate_hz: pairs_in(1000),
            smoothing: self.smoothing,
            least_agreeing_intervals: if self.checks_quality { 7 } else { 0 },
        }
    }
}

const LITERAL: Settings = Settings {
    currents: Currents::Fixed,
    fraction_bits: 0,
    primes_filters: false,
    edge: Edge::Either,
    beats: BeatRules {
        search: Search::Fixed { samples: pairs_in(200) },
        noise_until_samples: pairs_in(240),
        threshold_q8: 192,
        decay_every_samples: pairs_in(200),
        // The note gives no figures for the rest.
        decay_q8: 240,
        overdue_samples: pairs_in(1600),
        // Rounding down leaves the differentiator resting at -1.
        floor: UNITS_PER_CODE,
    },
    span: Span::WholeBeat,
    smoothing: Smoothing::MeanThenMedian,
    checks_quality: false,
};

const MENDED: Settings = Settings {
    currents: Currents::Balanced,
    fraction_bits: 8,
    primes_filters: true,
    edge: Edge::Falling,
    beats: BeatRules {
        search: Search::WholeEdge { echo_samples: pairs_in(600), echo_q8: 176 },
        // At 260 bpm, crossings can be as little as 160 ms apart.
        noise_until_samples: pairs_in(120),
        // Three quarters drops beats at high rates, where the samples miss the steepest point.
        threshold_q8: 160,
        // About six times what half a code of converter noise leaves after the filters.
        floor: UNITS_PER_CODE / 8,
        ..LITERAL.beats
    },
    span: Span::Systole,
    smoothing: Smoothing::MedianThenMean,
    checks_quality: true,
};
