//! A voltage amplifier with white noise and rails. It is taken to be much faster than the carrier.

use super::{Wire, clip, noise};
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
    stream: Stream,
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
        AmplifierState { stream: Stream::new(scenario.seed, "amplifier") },
    )
}

pub(crate) fn amplify(parts: Single<(&Amplifier, &mut AmplifierState)>, mut wire: ResMut<Wire>) {
    let (&Amplifier { gain, rail_v, noise_rms_v }, mut state) = parts.into_inner();
    let mut stream = state.stream.clone();
    for volts in &mut wire.0 {
        *volts = clip(gain * (*volts + noise_rms_v * stream.normal()), rail_v);
    }
    state.stream = stream;
}
