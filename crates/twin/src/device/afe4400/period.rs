//! One period of the chip, cut at every edge of the timer and every step of the room's light.

use super::chip::Gain;
use crate::clock::Clock;
use crate::scope::Signal;
use bevy_ecs::prelude::*;

/// Points that the scope draws of a period.
const SCOPE_POINTS: usize = 400;

/// A stretch in which no switch moves and the light is constant.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    /// From the start of the tick.
    pub(super) start_s: f64,
    pub(super) length_s: f64,
    /// The step of the shared stages that it lies in.
    pub(super) step: usize,
    pub(super) lit: Option<usize>,
    /// Which filters follow the signal, a bit for each phase.
    pub(super) sampled: u8,
    /// Which filter the converter reads.
    pub(super) converted: Option<usize>,
    pub(super) ends_conversion: bool,
    /// What the span leaves of the amplifier's distance from its goal, and of a filter's.
    pub(super) amplifier_retains: f64,
    pub(super) filter_retains: f64,
    /// What a filter picks up of `excess`.
    pub(super) filter_takes: f64,

    pub(super) led_a: f64,
    /// The part of the photocurrent that the LED causes.
    pub(super) led_light_a: f64,
    pub(super) photocurrent_a: f64,
    /// The signal between two stages is `goal + excess exp(-t / RF CF)`, in amperes or volts.
    pub(super) goal: f64,
    pub(super) excess: f64,
    pub(super) converter_input_v: f64,
}

#[derive(Resource, Default)]
pub(super) struct Period {
    pub(super) spans: Vec<Span>,
    pub(super) gain: Gain,
}

impl Period {
    /// Some quantity in the middle of equal steps, given its span and the time since that began.
    pub(super) fn trace(&self, clock: &Clock, quantity: impl Fn(&Span, f64) -> f64) -> Vec<f64> {
        let at = |point: usize| {
            let t_s = clock.tick_s() * (point as f64 + 0.5) / SCOPE_POINTS as f64;
            let begun = self.spans.partition_point(|span| span.start_s <= t_s);
            self.spans[..begun].last().map_or(0.0, |span| quantity(span, t_s - span.start_s))
        };
        (0..SCOPE_POINTS).map(at).collect()
    }
}

impl Signal for Period {
    fn values(&self, clock: &Clock) -> Vec<f64> {
        let settling_s = self.gain.feedback_ohm * self.gain.feedback_f;
        self.trace(clock, |span, t_s| span.goal + span.excess * libm::exp(-t_s / settling_s))
    }
}
