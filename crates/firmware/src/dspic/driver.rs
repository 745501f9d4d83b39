//! Runs the board for any algorithm: dark subtraction, the LED servo and range checks.

use super::board::{Board, Conversions, FULL_SCALE, MAX_CURRENT_CODE};
use super::{Pipeline, samples_in};
use crate::servo::{Servo, ServoRules};
use crate::{Algorithm, Calibration, Led, Light, Reading, Status};

/// The counts above dark that the servo aims for. With the offset, three quarters of full scale.
pub const TARGET_LEVEL: i32 = 2800;
/// Below this level a 1 % pulse is lost in the converter's noise.
const LEAST_LEVEL: i32 = 100;

/// Noise moves a clipped code up to this far from the end of the range.
const CLIPPING_MARGIN: u16 = 3;

const SERVO: ServoRules = ServoRules {
    max_current_code: MAX_CURRENT_CODE,
    target_level: TARGET_LEVEL,
    least_target_level: TARGET_LEVEL / 4,
    // The top is just under full scale.
    window_percent: 50..=130,
    // The usual current is ten halvings above the least: 0.6 s.
    block_samples: samples_in(60),
    settling_samples: samples_in(4),
};

/// The whole firmware: the driver, and the article's pipeline or another algorithm.
#[derive(Clone, Debug)]
pub struct Oximeter<A = Pipeline> {
    /// Red, infrared.
    current_codes: [u16; 2],
    /// `None` once the algorithm sets the currents.
    servo: Option<Servo>,
    /// After the algorithm has changed them.
    settling_samples_left: u16,
    algorithm: A,
}

impl Oximeter {
    /// Starts up with the article's pipeline and sets both currents.
    pub fn new(calibration: Calibration, board: &mut impl Board) -> Self {
        Self::with_algorithm(Pipeline::new(calibration.curve), calibration, board)
    }
}

impl<A: Algorithm> Oximeter<A> {
    /// Starts up with any algorithm, which gets 500 samples a second.
    pub fn with_algorithm(algorithm: A, calibration: Calibration, board: &mut impl Board) -> Self {
        // The servo works in proportions, so it cannot start from no current.
        let current_codes = [calibration.red_current_code, calibration.ir_current_code]
            .map(|code| code.clamp(1, MAX_CURRENT_CODE));
        set_currents(current_codes, board);
        Self { current_codes, servo: Some(Servo::new(&SERVO)), settling_samples_left: 0, algorithm }
    }

    /// Handles one finished turn of the LEDs, every 2 ms.
    pub fn on_turn(&mut self, red: Conversions, infrared: Conversions, board: &mut impl Board) {
        let levels = [level(red), level(infrared)];
        let before = self.current_codes;
        let codes = &mut self.current_codes;
        let settled = self.servo.as_mut().is_none_or(|servo| servo.push(levels, codes))
            && self.settling_samples_left == 0;
        self.settling_samples_left = self.settling_samples_left.saturating_sub(1);
        if let Some(drive) = self.algorithm.drive() {
            self.servo = None;
            self.current_codes = drive.current_codes.map(|code| code.min(MAX_CURRENT_CODE));
            if self.current_codes != before {
                self.settling_samples_left = SERVO.settling_samples;
            }
        }
        if self.current_codes != before {
            set_currents(self.current_codes, board);
        }
        // A dark code near zero may stand for any lower voltage, so the difference is unknown.
        let dark_is_clipped = red.dark.min(infrared.dark) <= CLIPPING_MARGIN;
        match levels {
            _ if !settled => self.algorithm.skip(Status::Searching),
            [Some(red), Some(infrared)] if !dark_is_clipped => {
                if red.min(infrared) < LEAST_LEVEL {
                    self.algorithm.skip(Status::LowSignal);
                } else if self.algorithm.push(Light::new(red, infrared)) {
                    board.signal_beat();
                }
            }
            _ => self.algorithm.skip(Status::Saturated),
        }
    }

    /// The values to show now.
    pub fn reading(&self) -> Reading {
        self.algorithm.reading()
    }
}

/// The LED's own light, or `None` at full scale.
fn level(Conversions { dark, lit }: Conversions) -> Option<i32> {
    (lit < FULL_SCALE - CLIPPING_MARGIN).then(|| i32::from(lit) - i32::from(dark))
}

fn set_currents([red_code, ir_code]: [u16; 2], board: &mut impl Board) {
    board.set_current(Led::Red, red_code);
    board.set_current(Led::Infrared, ir_code);
}
