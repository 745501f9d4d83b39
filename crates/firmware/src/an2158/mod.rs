//! The pulse meter of Cypress application note AN2158. It has one wavelength, and so no SpO2.
//!
//! ```text
//!            conversions at 100 Hz, buttons               infrared samples
//!   Board  -------------------------------->  driver  ---------------------->  Pipeline
//!          <--------------------------------          <----------------------
//!           gain, LCD, beat LED, serial port             rates and beats
//! ```
//!
//! [`Pulsometer`] joins the two. [`Pipeline`] alone can be fed from a recording.

mod agc;
mod board;
mod buttons;
mod detector;
mod filters;
mod font;
mod frame_buffer;
mod panel;
mod pipeline;
mod rate;

pub use agc::TARGET_LEVEL;
pub use board::{Board, Button, FULL_SCALE, GAIN_STEP_DB, MAX_GAIN_CODE};
pub use frame_buffer::FrameBuffer;
pub use panel::Panel;
pub use pipeline::Pipeline;
pub use rate::Method;

use crate::an2313::serial;
use crate::{Algorithm, Led, Light, Reading};
use agc::Agc;
use buttons::Buttons;

/// Conversions a second.
pub const SAMPLE_RATE_HZ: u16 = 100;
/// Short enough to go dark between beats at 300 bpm.
const FLASH_SAMPLES: u16 = samples_in(80);

/// The number of samples in a stretch of time.
const fn samples_in(duration_ms: u16) -> u16 {
    duration_ms / (1000 / SAMPLE_RATE_HZ)
}

/// The whole firmware.
#[derive(Clone, Debug)]
pub struct Pulsometer {
    agc: Agc,
    buttons: Buttons,
    pipeline: Pipeline,
    panel: Panel,
    slow_count_s: u8,
    flash_samples_left: u16,
}

impl Pulsometer {
    /// Starts up with the fast method. The slow one will count for `slow_count_s`.
    pub fn new(slow_count_s: u8, board: &mut impl Board) -> Self {
        let agc = Agc::new();
        let panel = Panel::new(Method::Fast, agc.gain_code());
        board.set_gain(agc.gain_code());
        board.set_beat_led(false);
        board.write_lcd(&panel.draw());
        Self {
            agc,
            buttons: Buttons::default(),
            pipeline: Pipeline::new(Method::Fast),
            panel,
            slow_count_s,
            flash_samples_left: 0,
        }
    }

    /// Handles one finished conversion, every 10 ms.
    pub fn on_conversion(&mut self, code: i16, board: &mut impl Board) {
        let (code, shown) = (code.clamp(-FULL_SCALE - 1, FULL_SCALE), self.panel);
        let frame = serial::frame(Led::Infrared, self.agc.gain_code(), code);
        let fault = self.agc.push(code);
        // The next conversion is already running, so the gain comes before anything slow.
        board.set_gain(self.agc.gain_code());
        board.write_serial(&frame);

        self.flash_samples_left = self.flash_samples_left.saturating_sub(1);
        match fault {
            Some(cause) => self.pipeline.skip(cause),
            None if self.pipeline.push(Light::new(0, code.into())) => {
                self.flash_samples_left = FLASH_SAMPLES;
            }
            None => {}
        }
        board.set_beat_led(self.flash_samples_left > 0);

        self.buttons.poll(board).for_each(|button| self.obey(button));
        self.panel.show(self.pipeline.reading());
        self.panel.signal_bar = self.pipeline.signal_bar();
        self.panel.gain_code = self.agc.gain_code();
        if self.panel != shown {
            board.write_lcd(&self.panel.draw());
        }
    }

    /// The current measurement. A held value is none.
    pub fn reading(&self) -> Reading {
        self.pipeline.reading()
    }

    /// Everything that is on the display.
    pub fn panel(&self) -> Panel {
        self.panel
    }

    fn obey(&mut self, button: Button) {
        match (button, self.panel.method) {
            (Button::Mode, Method::Fast) => {
                self.panel.method = Method::Slow { count_s: self.slow_count_s };
            }
            (Button::Mode, Method::Slow { .. }) => self.panel.method = Method::Fast,
            (Button::Reset, method) => self.panel = Panel::new(method, self.agc.gain_code()),
        }
        self.pipeline.restart(self.panel.method);
    }
}
