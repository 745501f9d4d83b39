//! The oximeter of TI's wrist reference design, on an AFE4400.
//!
//! ```text
//!            SPI: six results, DIAG               red and infrared, 500 Hz
//!   Board  ------------------------>  driver  ------------------------------>  Pipeline
//!          <------------------------
//!            SPI: timing, gains, LED currents
//! ```
//!
//! [`Oximeter`] joins the two. [`Pipeline`] alone can be fed from a recording.

mod config;
mod driver;
mod faults;
mod gains;
mod pipeline;
mod registers;
mod servo;
pub mod wrist;

pub use config::{Config, GainControl, LedMode, Timing};
pub use faults::Faults;
pub use gains::{Feedback, Gains, Stage2};
pub use pipeline::Pipeline;
pub use registers::Results;

use crate::pacer::Pacer;
use crate::{Algorithm, Calibration, Curve, Light, Reading, Status};
use driver::Driver;
use embedded_hal::spi::SpiDevice;

/// Samples that the algorithm gets in a second, whatever the chip's pulse rate.
pub const SAMPLE_RATE_HZ: u16 = 500;
/// The level that the servo aims for: 0.9 V above an ambient phase near -0.8 V, which leaves
/// room for the light to double. A level can therefore reach twice [`FULL_SCALE`].
pub const TARGET_LEVEL: i32 = 1_572_864;
/// The converter's largest code, at 1.2 V.
pub const FULL_SCALE: i32 = (1 << 21) - 1;
/// The largest code of an LED's current, which is code / 256 of 50 mA.
pub const MAX_CURRENT_CODE: u8 = 255;
/// What `oxitwin calibrate` finds.
pub const FACTORY_CALIBRATION: Calibration = Calibration {
    red_current_code: 234,
    ir_current_code: 198,
    curve: Curve::Linear { a_e2: 11417, b_e2: 2893 },
};

/// The chip as the microcontroller reaches it: SPI mode 0, and one pin.
pub trait Board: SpiDevice {
    /// The DIAG_END pin: low from the start of diagnostics until their result is ready.
    fn diagnostics_ended(&mut self) -> bool;
}

/// The whole firmware: the driver, and the design's pipeline or another algorithm.
#[derive(Clone, Debug)]
pub struct Oximeter<A = Pipeline> {
    driver: Driver,
    pacer: Pacer,
    algorithm: A,
    acceleration_mg: Option<[i16; 3]>,
}

impl Oximeter {
    /// The firmware with the design's pipeline. Call [`start`](Self::start) next.
    pub fn new(config: Config, curve: Curve) -> Self {
        Self::with_algorithm(Pipeline::new(curve), config)
    }
}

impl<A: Algorithm> Oximeter<A> {
    /// The firmware with any algorithm. Call [`start`](Self::start) next.
    pub fn with_algorithm(algorithm: A, config: Config) -> Self {
        let sample_counts = config::COUNTS_PER_S / u32::from(SAMPLE_RATE_HZ);
        let pacer = Pacer::new(config.timing.period_counts(), sample_counts);
        Self { driver: Driver::new(config), pacer, algorithm, acceleration_mg: None }
    }

    /// Resets and configures the chip, and starts with its diagnostics. This is also the way
    /// back from [`power_down`](Self::power_down) and from a bus error.
    pub fn start<B: Board>(&mut self, board: &mut B) -> Result<(), B::Error> {
        self.driver.start(board)
    }

    /// Switches the whole chip off.
    pub fn power_down<B: Board>(&mut self, board: &mut B) -> Result<(), B::Error> {
        registers::power_down(board)
    }

    /// Handles the ADC_RDY interrupt, once in each of the chip's periods. True on a beat.
    pub fn on_adc_ready<B: Board>(&mut self, board: &mut B) -> Result<bool, B::Error> {
        let turn = self.driver.on_adc_ready(board)?;
        let (algorithm, acceleration_mg) = (&mut self.algorithm, self.acceleration_mg);
        let mut beat = false;
        self.pacer.push(turn, |sample| match sample {
            Ok([red, infrared]) => beat |= algorithm.push(Light { red, infrared, acceleration_mg }),
            Err(cause) => algorithm.skip(cause),
        });
        if let Some(drive) = self.algorithm.drive() {
            self.driver.fix_gains(Gains::requested(drive), board)?;
        }
        Ok(beat)
    }

    /// The accelerometer's latest values, which go with every sample from now on.
    pub fn set_acceleration(&mut self, acceleration_mg: [i16; 3]) {
        self.acceleration_mg = Some(acceleration_mg);
    }

    /// What to show now. A diagnosed fault blanks it at once.
    pub fn reading(&self) -> Reading {
        match self.faults().name() {
            Some(_) => Reading::blank(Status::SensorFault),
            None => self.algorithm.reading(),
        }
    }

    /// What the latest diagnostics found.
    pub fn faults(&self) -> Faults {
        self.driver.faults
    }

    /// The gains and currents last written to the chip.
    pub fn gains(&self) -> Gains {
        self.driver.gains
    }

    /// The results last read from the chip.
    pub fn results(&self) -> Results {
        self.driver.results
    }
}
