//! What leaves the device.

use bevy_ecs::prelude::*;
use oxitwin_firmware::Reading;

/// The converter's codes for one turn of the LEDs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// When the turn began.
    pub t_s: f64,
    /// With the red LED lit. `None` on a device without one.
    pub red: Option<i32>,
    /// With the infrared LED lit.
    pub ir: i32,
}

/// What the device shows, and what it sent lately.
#[derive(Resource, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// The displayed values.
    pub reading: Reading,
    /// The text display, a line each. Empty on a device without one.
    pub lcd: Vec<String>,
    /// The codes last written to the red and the infrared LED's current source.
    pub current_codes: [u16; 2],
    /// The latest conversions.
    pub samples: Vec<Sample>,
    /// When the firmware lately signalled a beat.
    pub beats_s: Vec<f64>,
    /// The latest bytes on the serial port.
    pub serial: Vec<u8>,
}

impl Output {
    /// Streams are dropped at every advance, so that memory does not grow with the run.
    pub(crate) fn clear_streams(&mut self) {
        self.samples.clear();
        self.beats_s.clear();
        self.serial.clear();
    }
}
