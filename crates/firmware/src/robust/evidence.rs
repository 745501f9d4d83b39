//! What one window shows, and which estimator to believe.

use super::beats::{self, Beats, Rhythm};
use super::cancel::cancel_motion;
use super::fixed::{ONE, scale, share};
use super::intake::WAVE_UNIT;
use super::lock::Lock;
use super::spectrum::Spectrum;
use super::tracker::{self, Tone, Tracker};
use super::upstrokes::{ECHO_TICKS, TICKS_PER_FRAME, ticks_in};
use super::window::{History, RECENT_FRAMES, WINDOW_FRAMES, Window};

/// The smallest pulse that is believed: 0.0125 % of the light.
const LEAST_RISE: i32 = WAVE_UNIT / 8000;
/// With more of a second ratio than this, something besides arterial blood is moving.
const MIXED: i32 = share(45);
/// Ratios this far apart, about four points of saturation, are not the same blood.
const OTHER_RATIO: i32 = share(140);
/// No motion leaves beats this alike.
const FLAWLESS: i32 = share(980);

/// A rate and a ratio, and where they came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) interval_ticks: i32,
    /// The ratio and its standard error, if the window has one to give.
    pub(super) ratio: Option<(i32, i32)>,
    /// From beats that were counted, not from the spectrum.
    pub(super) counted: bool,
    /// Nothing but a pulse is in the window.
    pub(super) clean: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Evidence {
    pub(super) beats: Option<Beats>,
    pub(super) tone: Tone,
    /// The sharpest bend of the wave lately.
    pub(super) bend: i32,
    /// How well red and infrared agree, over the window and lately.
    coherence: i32,
    recent_coherence: i32,
    mixture: i32,
    has_bursts: bool,
    burst_lately: bool,
    is_full: bool,
    /// The pulse that is shown, or was until a disturbance.
    known: Option<Lock>,
}

pub(super) fn are_near(left: i32, right: i32, tolerance: i32) -> bool {
    (left - right).abs() <= scale(left.max(right), tolerance)
}

impl Evidence {
    pub(super) fn gather(
        history: &History,
        tracker: &mut Tracker,
        known: Option<Lock>,
        steady_ticks: Option<i32>,
    ) -> Self {
        let mut window = Window::EMPTY;
        history.copy_to(&mut window);
        cancel_motion(&mut window, history);
        let bend = window.recent_bend();
        window.tame_bursts();
        let (coherence, recent_coherence) =
            (window.coherence(WINDOW_FRAMES), window.coherence(RECENT_FRAMES));
        let (has_bursts, is_full) =
            (window.has_burst(0, window.len as i32), window.len == WINDOW_FRAMES);
        let burst_lately =
            window.has_burst(window.len as i32 - RECENT_FRAMES as i32, window.len as i32);
        // Beats that were picked to suit a steady rhythm must turn out steady.
        let guided = steady_ticks
            .and_then(|interval_ticks| beats::count(&window, Rhythm::Steady { interval_ticks }));
        let rhythm = known
            .map_or(Rhythm::Unknown, |lock| Rhythm::Around { interval_ticks: lock.interval_ticks });
        let beats = guided.filter(Beats::are_regular).or_else(|| beats::count(&window, rhythm));
        let spectrum = Spectrum::of(&mut window);
        let (mixture, tone) =
            (tracker::mixture(&spectrum), tracker.follow(&spectrum, known.map(|lock| lock.ratio)));
        Self {
            beats,
            tone,
            bend,
            coherence,
            recent_coherence,
            mixture,
            has_bursts,
            burst_lately,
            is_full,
            known,
        }
    }

    /// Sensor noise is unrelated in the two channels, and anything in the tissue moves both.
    pub(super) fn is_only_noise_lately(&self) -> bool {
        self.recent_coherence < share(400) && !self.burst_lately
    }

    /// The interval of a rhythm that the spectrum shows to be steady.
    pub(super) fn steady_ticks(&self) -> Option<i32> {
        (self.tone.purity >= share(500)).then_some(self.tone.interval_ticks)
    }

    pub(super) fn estimate(&self) -> Option<Estimate> {
        let tone = self.credible_tone();
        let mixed = self.mixture > MIXED;
        // Motion biases a ratio besides scattering it, and no averaging takes that out.
        let tone_ratio = tone
            .filter(|tone| tone.clarity >= share(300) && !self.drags(tone.ratio))
            .map(|tone| (tone.ratio, self.mixture / 3 + share(20)));
        let Some(beats) = self.credible_beats() else {
            // Flawless beats that are only too few yet say more than the spectrum's guess.
            let flawless =
                self.beats.is_some_and(|beats| beats.are_regular() && beats.likeness >= FLAWLESS);
            let interval_ticks = tone.filter(|_| mixed || !flawless)?.interval_ticks;
            return Some(Estimate {
                interval_ticks,
                ratio: tone_ratio,
                counted: false,
                clean: false,
            });
        };
        let beat_ratio = beats.ratio.map(|ratio| (ratio.value, ratio.standard_error));
        let residual = beats.ratio.map_or(ONE, |ratio| ratio.residual);
        let clean =
            !mixed || residual <= if beats.likeness >= FLAWLESS { OTHER_RATIO } else { MIXED };
        let ratio = if clean {
            beat_ratio
        } else {
            tone_ratio.or(beat_ratio.filter(|_| residual <= OTHER_RATIO))
        };
        Some(Estimate { interval_ticks: beats.mean_interval_ticks, ratio, counted: true, clean })
    }

    /// Strong motion pulls the ratio towards the veins' a little at a time, like a desaturation.
    fn drags(&self, ratio: i32) -> bool {
        self.mixture > share(200)
            && self.known.is_some_and(|lock| ratio > lock.clean_ratio + OTHER_RATIO)
    }

    /// A patient's rate and saturation do not both jump at once.
    fn is_stranger(&self, interval_ticks: i32, ratio: Option<i32>) -> bool {
        self.known.zip(ratio).is_some_and(|(lock, ratio)| {
            (ratio - lock.ratio).abs() > OTHER_RATIO
                && !are_near(interval_ticks, lock.interval_ticks, share(150))
        })
    }

    fn credible_tone(&self) -> Option<Tone> {
        let tone = self.tone;
        let stands_out =
            tone.purity >= share(450) && tone.rivalry <= share(850) && tone.clearance >= 6 * ONE;
        // Motion can bury the overtones of a pulse that is already known.
        let known = self
            .known
            .is_some_and(|lock| are_near(lock.interval_ticks, tone.interval_ticks, share(100)));
        let unlike_breathing = tone.interval_ticks < ticks_in(700)
            || (self.mixture > MIXED && (known || tone.overtones >= share(150)))
            || (tone.overtones >= share(250) && tone.interval_ticks < ticks_in(1300));
        let has_fundamental = tone.overtones <= 4 * ONE;
        (stands_out
            && has_fundamental
            && !self.is_stranger(tone.interval_ticks, Some(tone.ratio))
            && unlike_breathing
            && tone.amplitude >= LEAST_RISE / 2
            && self.coherence >= share(600))
        .then_some(tone)
    }

    fn credible_beats(&self) -> Option<Beats> {
        let beats = self.beats?;
        let mixed = self.mixture > MIXED;
        let enough = beats.typical_rise >= LEAST_RISE
            && beats.coverage >= share(400)
            && (beats.intervals >= 4 || self.is_full)
            && beats.longest_gap_ticks
                <= (RECENT_FRAMES as i32 * TICKS_PER_FRAME).min(3 * beats.mean_interval_ticks);
        // Noise has upstrokes too. Its beats can be regular or alike by chance, but hardly both,
        // so an irregular rhythm must be all the cleaner.
        let regular = beats.are_regular() && self.coherence >= share(500);
        let crisp = beats.likeness >= share(940)
            && self.coherence >= share(960)
            && !self.has_bursts
            && !mixed
            && beats.intervals >= 4;
        // Rhythmic motion makes fine beats, but the spectrum knows whose ratio they have.
        let contested = self.credible_tone().is_some_and(|tone| {
            let overtone = beats.likeness >= FLAWLESS
                && (2..=3).any(|order| {
                    are_near(beats.mean_interval_ticks, order * tone.interval_ticks, share(50))
                });
            // In bigeminy each pair of beats is one period of the spectrum.
            let paired = beats.shortest_ticks >= ECHO_TICKS
                && are_near(2 * beats.mean_interval_ticks, tone.interval_ticks, share(150));
            let doubted = if regular {
                mixed && !overtone
            } else {
                mixed || (tone.purity >= share(650) && !paired)
            };
            doubted && !are_near(beats.mean_interval_ticks, tone.interval_ticks, share(80))
        });
        let ratio = beats.ratio.map(|ratio| ratio.value);
        let venous = mixed
            && self.known.is_none()
            && ratio.is_some_and(|ratio| ratio > self.tone.ratio + OTHER_RATIO)
            && !are_near(beats.mean_interval_ticks, self.tone.interval_ticks, share(150));
        (enough
            && (regular || crisp)
            && !contested
            && !venous
            && !self.is_stranger(beats.mean_interval_ticks, ratio))
        .then_some(beats)
    }
}
