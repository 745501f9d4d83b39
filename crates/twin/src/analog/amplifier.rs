//! A voltage amplifier with white noise and rails. It is taken to be much faster than the carrier.

use super::noise::{self, White};
use super::{Wire, clip};
use crate::clock::Clock;
use crate::random::Stream;
use bevy_ecs::prelude::*;
use oxitwin_scenario::{Scenario, hardware};

#[derive(Component)]
pub(crate) struct Amplifier {
    gain: f64,
    rail_v: f64,
    /// Of one step, at the input.
    noise_rms_v: f64,
}

#[derive(Component)]
pub(crate) struct AmplifierState {
    white: White,
}

pub(crate) fn parts(
    amplifier: &hardware::Amplifier,
    scenario: &Scenario,
    clock: &Clock,
) -> (Amplifier, AmplifierState) {
    let density = if scenario.noise.amplifier { amplifier.noise_nv_rt_hz * 1e-9 } else { 0.0 };
    let noise_rms_v = density * noise::bandwidth_hz(clock.step_s()).sqrt();
    (
        Amplifier { gain: amplifier.gain, rail_v: amplifier.rail_v, noise_rms_v },
        AmplifierState { white: White::new(Stream::new(scenario.seed, "amplifier")) },
    )
}

#[inline(never)]
pub(crate) fn amplify(parts: Single<(&Amplifier, &mut AmplifierState)>, mut wire: ResMut<Wire>) {
    let (&Amplifier { gain, rail_v, noise_rms_v }, mut state) = parts.into_inner();
    let draws = state.white.draw(wire.0.len());
    for (volts, &draw) in wire.0.iter_mut().zip(draws) {
        *volts = clip(gain * (*volts + noise_rms_v * f64::from(draw)), rail_v);
    }
}
