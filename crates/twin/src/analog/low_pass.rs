//! A second-order low-pass filter: H(s) = gain / (1 + s / (Q w) + (s / w)^2).
//!
//! Its state outlives the switch from one LED to the other, which is the carry-over between them.

use super::linear::{Linear, StateSpace};
use super::noise::{self, Flicker};
use super::{Wire, clip};
use crate::clock::Clock;
use crate::random::Stream;
use bevy_ecs::prelude::*;
use oxitwin_scenario::{Scenario, hardware};
use std::f64::consts::TAU;

#[derive(Component)]
pub(crate) struct LowPass {
    circuit: Linear<2>,
    rail_v: f64,
    /// Of the white noise's mean over a tick, at the input.
    white_rms_v: f64,
}

#[derive(Component)]
pub(crate) struct LowPassState {
    volts: [f64; 2],
    white_stream: Stream,
    flicker: Flicker,
    flicker_stream: Stream,
}

pub(crate) fn parts(
    filter: &hardware::LowPass,
    scenario: &Scenario,
    clock: &Clock,
) -> (LowPass, LowPassState) {
    let omega = TAU * filter.cutoff_hz;
    let circuit = StateSpace {
        a: [[0.0, omega], [-omega, -omega / filter.q]],
        b: [0.0, omega],
        c: [filter.gain, 0.0],
        d: 0.0,
    };
    let white_density = (filter.noise_nv_rt_hz * 1e-9) * (filter.noise_nv_rt_hz * 1e-9);
    let switched = |enabled: bool, density: f64| if enabled { density } else { 0.0 };
    let white_variance_v2 =
        switched(scenario.noise.amplifier, white_density) * noise::bandwidth_hz(clock.tick_s());
    let flicker_density =
        switched(scenario.noise.flicker, white_density * filter.flicker_corner_hz);
    let mut flicker_stream = Stream::new(scenario.seed, "low-pass flicker");
    (
        LowPass {
            circuit: circuit.discretise(clock.step_s()),
            rail_v: filter.rail_v,
            white_rms_v: white_variance_v2.sqrt(),
        },
        LowPassState {
            volts: [0.0; 2],
            white_stream: Stream::new(scenario.seed, "low-pass"),
            flicker: Flicker::new(flicker_density, clock.tick_s(), &mut flicker_stream),
            flicker_stream,
        },
    )
}

#[inline(never)]
pub(crate) fn smooth(parts: Single<(&LowPass, &mut LowPassState)>, mut wire: ResMut<Wire>) {
    let (&LowPass { circuit, rail_v, white_rms_v }, state) = parts.into_inner();
    let state = state.into_inner();
    // The converter sees only the mean over a tick, so one draw a tick is enough.
    let noise_v =
        white_rms_v * state.white_stream.normal() + state.flicker.draw(&mut state.flicker_stream);
    circuit.run(
        &mut state.volts,
        &mut wire.0,
        |volts| volts + noise_v,
        |volts| clip(volts, rail_v),
    );
}
