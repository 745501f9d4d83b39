//! The circuit, one stage a file. Each stage works in place on the [`Wire`].

pub(crate) mod amplifier;
pub(crate) mod band_pass;
pub(crate) mod bias_generator;
pub(crate) mod demodulator;
pub(crate) mod high_pass;
pub(crate) mod integrating_adc;
pub(crate) mod led_driver;
pub(crate) mod led_supply;
mod linear;
pub(crate) mod low_pass;
pub(crate) mod mains_pickup;
pub(crate) mod noise;
pub(crate) mod offset;
pub(crate) mod oscillator;
pub(crate) mod photodiode;
pub(crate) mod sampling_adc;
pub(crate) mod transimpedance;

use crate::clock::Clock;
use crate::scope::Signal;
use bevy_ecs::prelude::*;

/// The signal between two stages: its mean over each step of the tick, in amperes or volts.
#[derive(Resource)]
pub(crate) struct Wire(pub(crate) Vec<f64>);

impl Wire {
    pub(crate) fn new(clock: &Clock) -> Self {
        Self(vec![0.0; clock.steps()])
    }

    #[inline]
    pub(crate) fn add(&mut self, signal: impl Iterator<Item = f64>) {
        self.0.iter_mut().zip(signal).for_each(|(value, added)| *value += added);
    }
}

impl Signal for Wire {
    fn values(&self, _: &Clock) -> Vec<f64> {
        self.0.clone()
    }
}

/// Limits `value` to either side of analog ground. Unlike `f64::clamp`, it cannot panic.
#[inline]
fn clip(value: f64, rail: f64) -> f64 {
    let below_top = if value > rail { rail } else { value };
    if below_top < -rail { -rail } else { below_top }
}
