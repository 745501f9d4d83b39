//! The synchronous demodulator: it inverts the signal for every second half of the carrier.

use super::Wire;
use super::oscillator::square_wave;
use crate::clock::Clock;
use bevy_ecs::prelude::*;
use oxitwin_scenario::hardware::Carrier;

#[derive(Component)]
pub(crate) struct Demodulator {
    /// 1 or -1 in each step of a tick; between them where it switches inside a step.
    reference: Vec<f64>,
}

/// The share of each step for which the carrier, delayed by `delay_deg`, is high.
pub(crate) fn carrier_wave(carrier: &Carrier, delay_deg: f64) -> impl Iterator<Item = f64> + use<> {
    let start_turns = (1.0 - delay_deg / 360.0).fract();
    square_wave(start_turns, 1.0 / f64::from(carrier.steps_per_period), 0.5)
}

pub(crate) fn parts(carrier: &Carrier, clock: &Clock) -> Demodulator {
    let wave = carrier_wave(carrier, carrier.demodulator_phase_deg);
    Demodulator { reference: wave.take(clock.steps()).map(|high| 2.0 * high - 1.0).collect() }
}

#[inline(never)]
pub(crate) fn rectify(demodulator: Single<&Demodulator>, mut wire: ResMut<Wire>) {
    for (volts, sign) in wire.0.iter_mut().zip(&demodulator.reference) {
        *volts *= sign;
    }
}
