//! Periodic signals as exact means over each step.

use crate::clock::Clock;
use std::f64::consts::{PI, TAU};

/// A sine wave. One table serves every tick, turned by the phase at which the tick starts.
pub(crate) struct Oscillator {
    frequency_hz: f64,
    phase_turns: f64,
    /// The step that the table was made for.
    step_s: f64,
    sines: Vec<f64>,
    cosines: Vec<f64>,
}

impl Oscillator {
    pub(crate) fn new(frequency_hz: f64, phase_turns: f64, clock: &Clock) -> Self {
        let half_step = PI * frequency_hz * clock.step_s();
        let averaging = libm::sin(half_step) / half_step;
        let (sines, cosines) = clock
            .step_centres_s()
            .iter()
            .map(|centre_s| libm::sincos(TAU * frequency_hz * centre_s))
            .map(|(sine, cosine)| (averaging * sine, averaging * cosine))
            .unzip();
        Self { frequency_hz, phase_turns, step_s: clock.step_s(), sines, cosines }
    }

    /// The current tick of a sine of amplitude 1.
    #[inline]
    pub(crate) fn sine(&mut self, clock: &Clock) -> impl Iterator<Item = f64> {
        if clock.step_s() != self.step_s {
            *self = Self::new(self.frequency_hz, self.phase_turns, clock);
        }
        let start_turns = (self.phase_turns + self.frequency_hz * clock.start_s()).fract();
        let (start_sine, start_cosine) = libm::sincos(TAU * start_turns);
        let table = self.sines.iter().zip(&self.cosines);
        table.map(move |(sine, cosine)| start_sine * cosine + start_cosine * sine)
    }
}

/// The share of each step for which a square wave is high. It is high for the first `duty` of
/// every turn, and starts `start_turns` (0 to 1) into one.
#[inline]
pub(crate) fn square_wave(
    start_turns: f64,
    turns_per_step: f64,
    duty: f64,
) -> impl Iterator<Item = f64> {
    let high_in_whole_turns = turns_per_step.trunc() * duty;
    let (rest_turns, steps_per_turn) = (turns_per_step.fract(), 1.0 / turns_per_step);
    let mut turns = start_turns;
    std::iter::repeat_with(move || {
        let mut high = high_in_whole_turns - turns.min(duty);
        turns += rest_turns;
        if turns >= 1.0 {
            turns -= 1.0;
            high += duty;
        }
        (high + turns.min(duty)) * steps_per_turn
    })
}
