//! The oximeter of Cypress application note AN2313.

use crate::{Calibration, Curve, Led, Reading};

/// The largest code of the LED current source.
pub const MAX_CURRENT_CODE: u8 = 31;

/// The two lines of the text display, in ASCII.
pub type LcdText = [[u8; 16]; 2];

/// The pins and registers that the firmware drives.
pub trait Board {
    /// Lights `led` for the next conversion at `current_code` (0 to [`MAX_CURRENT_CODE`]).
    fn select_led(&mut self, led: Led, current_code: u8);
    /// Switches the LED that flashes on each beat.
    fn set_beat_led(&mut self, on: bool);
    /// Replaces the text on the display.
    fn write_lcd(&mut self, text: &LcdText);
    /// Sends bytes on the serial port.
    fn write_serial(&mut self, bytes: &[u8]);
}

/// Which reading of the note to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// The printed arithmetic and timing, bit for bit.
    Literal,
    /// The same pipeline with the note's errors mended.
    Mended,
}

impl Variant {
    /// What `oxitwin calibrate` finds for this variant.
    pub const fn factory_calibration(self) -> Calibration {
        Calibration {
            red_current_code: 10,
            ir_current_code: 10,
            curve: Curve::Linear { a_e2: 11_000, b_e2: 2_500 },
        }
    }
}

/// The whole firmware.
#[derive(Clone, Debug)]
pub struct Oximeter {
    lit: Led,
    calibration: Calibration,
}

impl Oximeter {
    /// Starts up and lights the first LED.
    pub fn new(_variant: Variant, calibration: Calibration, board: &mut impl Board) -> Self {
        board.select_led(Led::Red, calibration.red_current_code as u8);
        Self { lit: Led::Red, calibration }
    }

    /// Handles one finished conversion: a signed 13-bit code, every 20 ms.
    pub fn on_conversion(&mut self, _code: i16, board: &mut impl Board) {
        let (led, code) = match self.lit {
            Led::Red => (Led::Infrared, self.calibration.ir_current_code),
            Led::Infrared => (Led::Red, self.calibration.red_current_code),
        };
        self.lit = led;
        board.select_led(led, code as u8);
    }

    /// What the display shows now.
    pub fn reading(&self) -> Reading {
        Reading::default()
    }
}
