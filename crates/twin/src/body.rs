//! The slow half of the twin: patient, tissue and probe, the same on every device.
//!
//! ```text
//! lungs -> heart -> vessels -> cuff -> motion -> tissue -> probe -> LightPath
//! ```

use crate::optics::{self, LightPath, Sensor};
use crate::patient;
use crate::scope::Stage;
use crate::wiring::Wiring;
use bevy_ecs::prelude::*;
use oxitwin_scenario::Scenario;

/// Frames a second. The fastest upstroke, at 300 bpm, still spans ten.
pub(crate) const FRAME_RATE_HZ: f64 = 200.0;

/// Frames in a block. Blood and spectra are evaluated once a block and interpolated.
pub(crate) const BLOCK_FRAMES: usize = 20;

/// The scenario. Only the body reads it while the twin runs.
#[derive(Resource)]
pub(crate) struct Script(pub(crate) Scenario);

/// The body at one instant. Each system fills in its own fields.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub(crate) t_s: f64,
    /// Radians; inspiration peaks a quarter turn in.
    pub(crate) breath_phase: f64,
    /// Extra arterial blood, as the infrared attenuation (base e) that it causes.
    pub(crate) arterial: f64,
    /// Extra venous blood, on the same scale of volume.
    pub(crate) venous: f64,
    /// Light lost to poor contact, as attenuation (base e) at every wavelength.
    pub(crate) decoupling: f64,
    /// Of the probe, without gravity: along the limb, across it, and into the skin.
    pub(crate) acceleration_g: [f64; 3],
    /// Photocurrent per unit of LED current, red and infrared.
    pub(crate) transfer: [f64; 2],
    /// Photocurrent from the room's light, averaged over its flicker.
    pub(crate) ambient_a: f64,
}

/// The frames being computed. The first block ends at time zero.
#[derive(Resource)]
pub(crate) struct Block {
    last_frame: i64,
    pub(crate) frames: [Frame; BLOCK_FRAMES],
}

impl Block {
    pub(crate) fn end_s(&self) -> f64 {
        self.last_frame as f64 / FRAME_RATE_HZ
    }
}

pub(crate) fn wire(scenario: &Scenario, sensor: &Sensor, wiring: &mut Wiring) {
    let block =
        Block { last_frame: -(BLOCK_FRAMES as i64), frames: [Frame::default(); BLOCK_FRAMES] };
    wiring
        .share(Script(scenario.clone()))
        .share(block)
        .share(patient::TrueBeats::default())
        .share(LightPath::default())
        .stage("block", (), open_block)
        .stage("lungs", patient::lungs::parts(scenario.seed), patient::lungs::breathe)
        .stage("heart", patient::heart::parts(scenario), patient::heart::beat)
        .stage("vessels", patient::vessels::parts(), patient::vessels::fill)
        .optional_stage("cuff", patient::cuff::parts(scenario), patient::cuff::occlude)
        .optional_stage("motion", patient::motion::parts(scenario), patient::motion::shake)
        .stage("tissue", optics::tissue::parts(scenario, sensor), optics::tissue::absorb)
        .stage("probe", optics::probe::parts(scenario, sensor), optics::probe::couple)
        .optional_stage("mishaps", optics::mishaps::parts(scenario), optics::mishaps::strike)
        .stage("light path", (), optics::light_path::extend);
}

/// Offers the body's signals to the scope, ahead of the device's own.
pub(crate) fn add_test_points(scenario: &Scenario, wiring: &mut Wiring) {
    let mut offer = |name, title, explanation, unit, quantity: fn(&Frame) -> f64| {
        let stage = Stage { name, title, explanation, unit, span_s: 5.0 };
        wiring
            .derived_test_point(stage, move |path: &LightPath, clock| path.during(clock, quantity));
    };
    let pulse = "Each beat swells the arteries. The scale is the share of infrared light that the extra blood absorbs.";
    offer("pulse", "Arterial pulse", pulse, "%", |frame| frame.arterial);
    if patient::motion::is_in(scenario) {
        let moved = "What an accelerometer on the probe feels, without gravity.";
        offer("acceleration_x", "Acceleration along the limb", moved, "g", |frame| {
            frame.acceleration_g[0]
        });
        offer("acceleration_y", "Acceleration across the limb", moved, "g", |frame| {
            frame.acceleration_g[1]
        });
        offer("acceleration_z", "Acceleration into the skin", moved, "g", |frame| {
            frame.acceleration_g[2]
        });
        let venous =
            "Motion and breathing move venous blood, which an oximeter can mistake for the pulse.";
        offer("venous", "Venous blood", venous, "%", |frame| frame.venous);
    }
}

fn open_block(mut block: ResMut<Block>) {
    let first_frame = block.last_frame + 1;
    block.last_frame += BLOCK_FRAMES as i64;
    for (index, frame) in (first_frame..).zip(&mut block.frames) {
        *frame = Frame { t_s: index as f64 / FRAME_RATE_HZ, ..Frame::default() };
    }
}
