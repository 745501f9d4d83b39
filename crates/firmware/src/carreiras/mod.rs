//! The oximeter of J. Carreiras, "A Pulse Oximeter" (IST Lisbon, 2013).
//!
//! ```text
//!   microcontroller     bytes, 40 kB/s     computer       light, 500 Hz
//!   codes -> encode  ------------------->   driver   ------------------->  Pipeline
//! ```
//!
//! The microcontroller's timers pulse the LEDs, and it sends every conversion on. All that follows
//! works from those bytes alone: it is not told when an LED is lit, and it controls nothing.

mod driver;
mod pipeline;
mod split;
mod wave;

pub use pipeline::Pipeline;

use crate::{Algorithm, Calibration, Curve, Reading};
use driver::Driver;

/// Turns of the LEDs a second.
pub const SAMPLE_RATE_HZ: u16 = 500;
/// The converter runs at 20 kHz.
pub const CONVERSIONS_PER_TURN: u16 = 40;
/// The infrared level through an average finger. Nothing regulates it.
pub const TARGET_LEVEL: i32 = 3000;

/// What `oxitwin calibrate` finds. A resistor sets the currents, so they have no codes.
pub const FACTORY_CALIBRATION: Calibration = Calibration {
    red_current_code: 0,
    ir_current_code: 0,
    curve: Curve::Linear { a_e2: 11612, b_e2: 2530 },
};

/// The paper's Equation 3, 97 + 10 R / (2 + R). It rises with R, and never reads under 97 %.
pub const PRINTED_CALIBRATION: Calibration = Calibration {
    curve: Curve::Rational { a_e2: 9_700, b_e2: 1_000, c_e2: 200 },
    ..FACTORY_CALIBRATION
};

/// The microcontroller's part: a conversion as two bytes, the high one first.
pub const fn encode(code: i16) -> [u8; 2] {
    code.to_be_bytes()
}

/// The computer's part: the driver, and the paper's pipeline or another algorithm.
#[derive(Clone, Debug)]
pub struct Oximeter<A = Pipeline> {
    driver: Driver,
    algorithm: A,
}

impl Oximeter {
    /// Starts up with the paper's pipeline.
    pub fn new(calibration: Calibration) -> Self {
        Self::with_algorithm(Pipeline::new(calibration.curve))
    }
}

impl<A: Algorithm> Oximeter<A> {
    /// Starts up with any algorithm, which gets [`SAMPLE_RATE_HZ`] samples a second.
    pub fn with_algorithm(algorithm: A) -> Self {
        Self { driver: Driver::default(), algorithm }
    }

    /// Takes the next bytes of the stream, in pieces of any size. True if they complete a beat.
    ///
    /// The stream has no framing, so the very first byte must be a high one.
    pub fn on_bytes(&mut self, bytes: &[u8]) -> bool {
        let mut beat = false;
        for &byte in bytes {
            match self.driver.on_byte(byte) {
                Some(Ok(light)) => beat |= self.algorithm.push(light),
                Some(Err(cause)) => self.algorithm.skip(cause),
                None => {}
            }
        }
        beat
    }

    /// What the display shows now.
    pub fn reading(&self) -> Reading {
        self.algorithm.reading()
    }
}
