//! When the heart beats, and how hard.

use super::pulse::{Pulse, Shape};
use super::vessels::Vessels;
use crate::body::{Block, Script};
use crate::random::Stream;
use bevy_ecs::prelude::*;
use oxitwin_scenario::Patient;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

/// The heart starts this early, so that time zero has a pulse under way and a true rate.
const HEAD_START_S: f64 = 14.0;
/// The slow rhythm of the baroreflex (Mayer waves).
const MAYER_WAVE_HZ: f64 = 0.1;
/// Above this rate, variation shrinks in proportion: the vagus nerve lets go.
const RESTING_BPM: f64 = 72.0;
/// Share of its lead over a metronome that the heart gives back each beat. It keeps the mean
/// rate on target even in a short run.
const CATCH_UP: f64 = 0.3;
/// Beats differ in size by this much, RMS, apart from breathing.
const SIZE_VARIATION: f64 = 0.03;

/// When each pulse began. Only scoring and plots read it.
#[derive(Resource, Default)]
pub(crate) struct TrueBeats {
    pub(crate) onsets_s: Vec<f64>,
}

#[derive(Component)]
pub(crate) struct Heart {
    next_onset_s: f64,
    behind_metronome_s: f64,
    mayer_phase: f64,
    stream: Stream,
}

pub(crate) fn parts(seed: u64) -> Heart {
    let mut stream = Stream::new(seed, "heart");
    Heart {
        next_onset_s: -HEAD_START_S - 3.0 * stream.uniform(),
        behind_metronome_s: 0.0,
        mayer_phase: TAU * stream.uniform(),
        stream,
    }
}

pub(crate) fn beat(
    body: Single<(&mut Heart, &mut Vessels)>,
    script: Res<Script>,
    block: Res<Block>,
    mut truth: ResMut<TrueBeats>,
) {
    let (mut heart, mut vessels) = body.into_inner();
    let patient = &script.0.patient;
    while heart.next_onset_s <= block.end_s() {
        let onset_s = heart.next_onset_s;
        let breath = breath_at(onset_s, patient, &block);
        let mean_interval_s = mean_interval_s(onset_s, patient);

        let breathing = patient.respiration.amplitude_percent.at(onset_s) / 100.0 * breath;
        let size = (1.0 - breathing) * (1.0 + SIZE_VARIATION * heart.stream.normal());
        let shape = Shape::new(mean_interval_s, patient.diastolic_wave.at(onset_s));
        vessels.eject(Pulse { onset_s, size, shape });
        truth.onsets_s.push(onset_s);

        heart.next_onset_s += heart.sinus_interval_s(mean_interval_s, breath, patient);
    }
}

/// From -1 at the end of expiration to 1 at the end of inspiration.
fn breath_at(t_s: f64, patient: &Patient, block: &Block) -> f64 {
    let [first, ..] = &block.frames;
    let rate_hz = patient.respiration.rate_per_min.at(t_s) / 60.0;
    libm::sin(first.breath_phase + TAU * rate_hz * (t_s - first.t_s))
}

/// Reads the rate in the middle of the interval, so that ramps gain no beats.
fn mean_interval_s(onset_s: f64, patient: &Patient) -> f64 {
    let rate_bpm = &patient.heart_rate_bpm;
    60.0 / rate_bpm.at(onset_s + 30.0 / rate_bpm.at(onset_s))
}

impl Heart {
    fn sinus_interval_s(&mut self, mean_s: f64, breath: f64, patient: &Patient) -> f64 {
        let onset_s = self.next_onset_s;
        // The slow wave and the random part each carry half of the variance.
        let slow = libm::sin(self.mayer_phase + TAU * MAYER_WAVE_HZ * onset_s);
        let random = FRAC_1_SQRT_2 * self.stream.normal();
        let deviation_percent = patient.heart_rate_variability_percent * (slow + random)
            - patient.respiration.rate_modulation_percent.at(onset_s) * breath;
        let vagal_tone = (mean_s * RESTING_BPM / 60.0).min(1.0);

        let extra_s =
            mean_s * vagal_tone * deviation_percent / 100.0 - CATCH_UP * self.behind_metronome_s;
        let extra_s = extra_s.clamp(-0.5 * mean_s, 0.5 * mean_s);
        self.behind_metronome_s += extra_s;
        mean_s + extra_s
    }
}
