//! How the probe sits: what it lets in from the room, and what happens when it comes off.

use super::{Sensor, ambient, spectrum};
use crate::body::{Block, Script};
use bevy_ecs::prelude::*;
use oxitwin_scenario::{Event, EventKind, Scenario};
use std::f64::consts::PI;

/// How long the probe takes to slip off or on.
const SLIP_S: f64 = 0.2;
/// From LED to photodiode in an empty clip.
const EMPTY_GAP_MM: f64 = 5.0;

#[derive(Component)]
pub(crate) struct Probe {
    /// Photocurrent per unit of LED current with nothing in the way.
    open_transfer: [f64; 2],
    /// Photocurrent per lux with nothing in the way.
    ambient_a_per_lux: f64,
}

pub(crate) fn parts(scenario: &Scenario, sensor: &Sensor) -> Probe {
    // An LED is close to a Lambertian source.
    let caught = (sensor.photodiode_area_mm2 / (PI * EMPTY_GAP_MM * EMPTY_GAP_MM)).min(1.0);
    Probe {
        open_transfer: sensor.leds.each_ref().map(|led| caught * spectrum::peak_line(led).transfer),
        ambient_a_per_lux: sensor.photodiode_area_mm2
            * ambient::amps_per_lux_mm2(scenario.ambient.source),
    }
}

pub(crate) fn couple(probe: Single<&Probe>, script: Res<Script>, mut block: ResMut<Block>) {
    let scenario = &script.0;
    for frame in &mut block.frames {
        let off = scenario
            .events
            .iter()
            .filter(|event| event.what == EventKind::ProbeOff)
            .map(|event| strength(event, frame.t_s))
            .fold(0.0, f64::max);
        for (transfer, open) in frame.transfer.iter_mut().zip(probe.open_transfer) {
            *transfer += (open - *transfer) * off;
        }
        let leak = scenario.probe.light_leak_percent.at(frame.t_s) / 100.0;
        let lux = scenario.ambient.lux.at(frame.t_s);
        frame.ambient_a = lux * probe.ambient_a_per_lux * (leak + (1.0 - leak) * off);
    }
}

/// From 0 outside the event to 1 inside it. An event at time zero is under way already.
fn strength(event: &Event, t_s: f64) -> f64 {
    let begun = if event.from_s <= 0.0 { 1.0 } else { (t_s - event.from_s) / SLIP_S };
    let ended = event.to_s.map_or(0.0, |to_s| (t_s - to_s) / SLIP_S);
    begun.clamp(0.0, 1.0) - ended.clamp(0.0, 1.0)
}
