//! A coupling capacitor and its resistor: H(s) = s / (s + w).

use super::Wire;
use super::linear::{Linear, StateSpace};
use crate::clock::Clock;
use bevy_ecs::prelude::*;
use std::f64::consts::TAU;

#[derive(Component)]
pub(crate) struct HighPass(Linear<1>);

#[derive(Component, Default)]
pub(crate) struct HighPassState {
    capacitor_v: [f64; 1],
}

pub(crate) fn parts(corner_hz: f64, clock: &Clock) -> (HighPass, HighPassState) {
    let circuit = StateSpace { c: [-1.0], d: 1.0, ..StateSpace::lag(1.0 / (TAU * corner_hz)) };
    (HighPass(circuit.discretise(clock.step_s())), HighPassState::default())
}

pub(crate) fn couple(parts: Single<(&HighPass, &mut HighPassState)>, mut wire: ResMut<Wire>) {
    let (&HighPass(circuit), mut state) = parts.into_inner();
    circuit.run(&mut state.capacitor_v, &mut wire.0, |volts| volts, |volts| volts);
}
