//! The oximeter that Microchip published for its dsPIC controllers (Feng and Smith 2014).
//!
//! ```text
//!              lit and dark codes, 500 Hz           light less dark, 500 Hz
//!   Board  ----------------------------->  driver  ------------------------->  Pipeline
//!          <-----------------------------          <-------------------------
//!              LED currents, beats                     readings and beats
//! ```
//!
//! [`Oximeter`] joins the two. [`Pipeline`] alone can be fed from a recording.

mod board;
mod channel;
#[cfg(test)]
mod design;
mod driver;
mod pipeline;
mod taps;

pub use board::{Board, Conversions, FULL_SCALE, MAX_CURRENT_CODE};
pub use driver::{Oximeter, TARGET_LEVEL};
pub use pipeline::Pipeline;

use crate::{Calibration, Curve, Table};

/// Turns of the LEDs a second.
pub const SAMPLE_RATE_HZ: u16 = 500;

/// What `oxitwin calibrate` finds for the pipeline.
pub const FACTORY_CALIBRATION: Calibration = Calibration {
    red_current_code: 860,
    ir_current_code: 727,
    curve: Curve::Table(Table::new(&FACTORY_ROWS).unwrap()),
};

const FACTORY_ROWS: [(u16, u16); 12] = [
    (4848, 10000),
    (6722, 9500),
    (8481, 9000),
    (10154, 8500),
    (11762, 8000),
    (13345, 7500),
    (14889, 7000),
    (17941, 6000),
    (20988, 5000),
    (24119, 4000),
    (27373, 3000),
    (30614, 2000),
];

/// The number of samples in a stretch of time.
const fn samples_in(duration_ms: u16) -> u16 {
    duration_ms / (1000 / SAMPLE_RATE_HZ)
}
