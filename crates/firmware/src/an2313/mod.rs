//! The oximeter of Cypress application note AN2313.
//!
//! ```text
//!              conversions, 50 Hz             red and infrared pairs, 25 Hz
//!   Board  ----------------------->  driver  ------------------------------->  Pipeline
//!          <-----------------------          <-------------------------------
//!           LEDs, LCD, serial port                 readings and beats
//! ```
//!
//! [`Oximeter`] joins the two. [`Pipeline`] alone can be fed from a recording.

mod board;
mod channel;
mod driver;
mod lcd;
mod pipeline;
pub(crate) mod serial;
mod settings;

pub use board::{Board, FULL_SCALE, LcdText, MAX_CURRENT_CODE};
pub use pipeline::Pipeline;
pub use settings::Variant;

use crate::{Algorithm, Calibration, Light, Reading};
use driver::{Driver, Turn};

/// Pairs of conversions a second.
pub const SAMPLE_RATE_HZ: u16 = pairs_in(1000);
/// The level at which the servo holds each channel.
pub const TARGET_LEVEL: i32 = 3000;

/// Length of one conversion.
const CONVERSION_MS: u16 = 20;
/// The LEDs take turns, so each is sampled every second conversion.
const PAIR_MS: u16 = 2 * CONVERSION_MS;

/// The number of pairs in a stretch of time.
const fn pairs_in(duration_ms: u16) -> u16 {
    duration_ms / PAIR_MS
}

/// The whole firmware: the driver, and the note's pipeline or another algorithm.
#[derive(Clone, Debug)]
pub struct Oximeter<A = Pipeline> {
    driver: Driver,
    algorithm: A,
}

impl Oximeter {
    /// Starts up with the note's pipeline and lights the first LED.
    pub fn new(variant: Variant, calibration: Calibration, board: &mut impl Board) -> Self {
        Self::with_algorithm(Pipeline::new(variant, calibration.curve), variant, calibration, board)
    }
}

impl<A: Algorithm> Oximeter<A> {
    /// Starts up with any algorithm, which gets 25 samples a second. `variant` chooses the driver.
    pub fn with_algorithm(
        algorithm: A,
        variant: Variant,
        calibration: Calibration,
        board: &mut impl Board,
    ) -> Self {
        Self { driver: Driver::new(variant.settings().currents, &calibration, board), algorithm }
    }

    /// Handles one finished conversion: a signed 13-bit code, every 20 ms.
    pub fn on_conversion(&mut self, code: i16, board: &mut impl Board) {
        let Some(turn) = self.driver.on_conversion(code, board) else { return };
        match turn {
            Turn::Pair { red, infrared } => {
                if self.algorithm.push(Light::new(red.into(), infrared.into())) {
                    self.driver.flash_beat_led(board);
                }
            }
            Turn::Unusable(cause) => self.algorithm.skip(cause),
        }
        if let Some(drive) = self.algorithm.drive() {
            self.driver.obey(drive, board);
        }
        self.driver.show(self.algorithm.reading(), board);
    }

    /// What the display shows now.
    pub fn reading(&self) -> Reading {
        self.algorithm.reading()
    }
}
