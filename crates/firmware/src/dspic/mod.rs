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
    (4847, 10000),
    (6723, 9500),
    (8479, 9000),
    (10153, 8500),
    (11756, 8000),
    (13344, 7500),
    (14886, 7000),
    (17937, 6000),
    (20986, 5000),
    (24117, 4000),
    (27375, 3000),
    (30622, 2000),
];

/// The number of samples in a stretch of time.
const fn samples_in(duration_ms: u16) -> u16 {
    duration_ms / (1000 / SAMPLE_RATE_HZ)
}
