//! Finds beats in the slope of a pulse wave, with a threshold that follows their height.
//!
//! ```text
//!  slope      /\                                    /\
//!            /  \  ------.______ threshold         /  \
//!  ---------/    \    _         `------.______    /    \
//!  ________/      \__/ \______________________`__/      \__
//!           |search|noise|        armed
//! ```

use super::{parabola::vertex_offset_q8, saturate};

/// Intervals are counted in ticks, this many to a sample.
pub(crate) const TICKS_PER_SAMPLE: i32 = 256;

/// How the height and the time of a beat are found once the threshold is crossed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Search {
    /// The beat is the crossing. Its height is the greatest up to this many samples later.
    Fixed { samples: u16 },
    /// The beat is the steepest point, placed between samples. It is reported once the slope is
    /// back at zero, so one edge gives one beat however slow it is.
    ///
    /// An edge within `echo_samples` of a beat that climbs less than `echo_q8` 256ths as far is that
    /// beat's diastolic wave. Such a wave can be nearly as steep, but it starts from the notch.
    WholeEdge { echo_samples: u16, echo_q8: u8 },
}

/// The detector's constants. Heights are in the unit of the slope; any `i32` is valid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BeatRules {
    pub(crate) search: Search,
    /// After the search, and up to this many samples after a crossing, another crossing is noise.
    pub(crate) noise_until_samples: u16,
    /// The threshold after a beat, in 256ths of its height.
    pub(crate) threshold_q8: u8,
    /// The threshold decays once in this many samples.
    pub(crate) decay_every_samples: u16,
    /// What each decay leaves, in 256ths.
    pub(crate) decay_q8: u8,
    /// From this many samples after a crossing each decay halves, to get over an artefact.
    pub(crate) overdue_samples: u16,
    /// The lowest threshold.
    pub(crate) floor: i32,
}

/// What one sample showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detection {
    /// A beat, and the time since the last one unless the measurement was restarted in between.
    Beat { interval_ticks: Option<i32> },
    /// A crossing too soon to be a beat. The interval measurement restarts.
    Noise,
}

/// The greatest sample of a search, between its neighbours.
#[derive(Clone, Copy, Debug)]
struct Peak {
    samples: [i32; 3],
    age_samples: u16,
}

/// The detector's state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BeatDetector {
    threshold: i32,
    previous_slope: i32,
    /// The sum of the positive slopes that led up to this sample.
    climb: i32,
    last_beat_climb: i32,
    /// Present during a search.
    peak: Option<Peak>,
    since_crossing_samples: u16,
    /// From the last beat's crossing to that of the search under way.
    crossing_gap_samples: u16,
    since_decay_samples: u16,
    since_beat_ticks: Option<i32>,
}

impl Default for BeatDetector {
    fn default() -> Self {
        Self {
            threshold: 0,
            previous_slope: 0,
            climb: 0,
            last_beat_climb: 0,
            peak: None,
            since_crossing_samples: u16::MAX,
            crossing_gap_samples: 0,
            since_decay_samples: 0,
            since_beat_ticks: None,
        }
    }
}

impl BeatDetector {
    /// Takes one sample of a slope that is positive on a beat.
    pub(crate) fn push(&mut self, rules: &BeatRules, slope: i32) -> Option<Detection> {
        let previous = core::mem::replace(&mut self.previous_slope, slope);
        self.since_crossing_samples = self.since_crossing_samples.saturating_add(1);
        self.since_beat_ticks = self.since_beat_ticks.map(|t| t.saturating_add(TICKS_PER_SAMPLE));
        self.climb = if previous > 0 { self.climb.saturating_add(previous) } else { 0 };
        let here = Peak { samples: [previous, slope, slope], age_samples: 0 };

        if let Some(peak) = self.peak {
            return self.search(rules, peak, here);
        }
        if slope <= self.threshold.max(rules.floor) {
            self.decay(rules);
            return None;
        }
        if self.since_crossing_samples <= rules.noise_until_samples {
            self.since_beat_ticks = None;
            return Some(Detection::Noise);
        }
        self.peak = Some(here);
        self.crossing_gap_samples = core::mem::take(&mut self.since_crossing_samples);
        matches!(rules.search, Search::Fixed { .. }).then(|| self.beat(0))
    }

    /// Samples were lost: no interval is measured across the gap.
    pub(crate) fn interrupt(&mut self) {
        self.since_beat_ticks = None;
    }

    /// Follows a change of the signal's gain by `to / from`.
    pub(crate) fn rescale(&mut self, from: i32, to: i32) {
        for height in [&mut self.threshold, &mut self.last_beat_climb] {
            let scaled = (i64::from(*height) * i64::from(to)).checked_div(from.into());
            *height = scaled.map_or(0, saturate);
        }
    }

    fn search(&mut self, rules: &BeatRules, mut peak: Peak, here: Peak) -> Option<Detection> {
        let [_, slope, _] = here.samples;
        if slope > peak.samples[1] {
            peak = here;
        } else {
            if peak.age_samples == 0 {
                peak.samples[2] = slope;
            }
            peak.age_samples = peak.age_samples.saturating_add(1);
        }
        let finished = match rules.search {
            Search::Fixed { samples } => self.since_crossing_samples >= samples,
            Search::WholeEdge { .. } => slope <= 0,
        };
        self.peak = (!finished).then_some(peak);
        if !finished {
            return None;
        }
        if self.is_echo(rules.search) {
            self.since_crossing_samples =
                self.since_crossing_samples.saturating_add(self.crossing_gap_samples);
            return None;
        }
        self.last_beat_climb = self.climb;
        self.threshold = share(peak.samples[1], rules.threshold_q8);
        self.since_decay_samples = 0;
        let ago_ticks =
            i32::from(peak.age_samples) * TICKS_PER_SAMPLE - vertex_offset_q8(peak.samples);
        matches!(rules.search, Search::WholeEdge { .. }).then(|| self.beat(ago_ticks))
    }

    fn is_echo(&self, search: Search) -> bool {
        let Search::WholeEdge { echo_samples, echo_q8 } = search else { return false };
        self.crossing_gap_samples <= echo_samples
            && self.climb < share(self.last_beat_climb, echo_q8)
    }

    fn beat(&mut self, ago_ticks: i32) -> Detection {
        let since_last = self.since_beat_ticks.replace(ago_ticks);
        Detection::Beat { interval_ticks: since_last.map(|t| t.saturating_sub(ago_ticks)) }
    }

    fn decay(&mut self, rules: &BeatRules) {
        self.since_decay_samples += 1;
        if self.since_decay_samples >= rules.decay_every_samples {
            self.since_decay_samples = 0;
            let overdue = self.since_crossing_samples >= rules.overdue_samples;
            self.threshold = share(self.threshold, if overdue { 128 } else { rules.decay_q8 });
        }
    }
}

fn share(value: i32, share_q8: u8) -> i32 {
    ((i64::from(value) * i64::from(share_q8)) >> 8) as i32
}

#[cfg(test)]
mod tests;
