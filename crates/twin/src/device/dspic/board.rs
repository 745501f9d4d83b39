//! The controller's pins: the only way between the dsPIC firmware and the twin.

use crate::Error;
use crate::analog::led_driver::LedCommand;
use crate::analog::sampling_adc::Codes;
use crate::clock::Clock;
use crate::device::link::Link;
use crate::device::program::Program;
use crate::optics::{INFRARED, RED};
use crate::output::{Output, Sample};
use crate::own::Socket;
use bevy_ecs::prelude::*;
use oxitwin_firmware::Led;
use oxitwin_firmware::dspic::{Board, Conversions, MAX_CURRENT_CODE, Oximeter};
use oxitwin_scenario::Scenario;

#[derive(Component)]
pub(super) struct Controller {
    firmware: Oximeter<Program>,
    link: Link,
}

struct Pins<'a> {
    now_s: f64,
    dac: &'a mut LedCommand,
    output: &'a mut Output,
}

pub(super) fn power_up(
    scenario: &Scenario,
    socket: Option<&Socket>,
) -> Result<(impl Bundle, Output), Error> {
    let (program, calibration) = Program::load(scenario, socket, MAX_CURRENT_CODE)?;
    let (mut dac, mut output) = (LedCommand::default(), Output::default());
    let mut pins = Pins { now_s: 0.0, dac: &mut dac, output: &mut output };
    let firmware = Oximeter::with_algorithm(program, calibration, &mut pins);
    Ok(((Controller { firmware, link: Link::new(scenario) }, dac), output))
}

/// The interrupt after a turn's four conversions. The timers run on if it is missed.
pub(super) fn interrupt(
    parts: Single<(&mut Controller, &mut LedCommand)>,
    codes: Res<Codes>,
    clock: Res<Clock>,
    mut output: ResMut<Output>,
) {
    let (mut controller, mut dac) = parts.into_inner();
    let [red_dark, red, ir_dark, ir] = codes.0[..] else { return };
    let conversions = |dark: i32, lit: i32| Conversions { dark: dark as u16, lit: lit as u16 };
    let mut pins = Pins { now_s: clock.end_s(), dac: &mut dac, output: &mut output };
    for _ in 0..controller.link.deliveries(pins.now_s) {
        controller.firmware.on_turn(
            conversions(red_dark, red),
            conversions(ir_dark, ir),
            &mut pins,
        );
        pins.output.samples.push(Sample::new(clock.start_s(), Some(red), ir, &[red_dark, ir_dark]));
    }
    output.reading = controller.firmware.reading();
}

impl Board for Pins<'_> {
    fn set_current(&mut self, led: Led, code: u16) {
        let index = if led == Led::Red { RED } else { INFRARED };
        // The register has twelve bits.
        let code = code & MAX_CURRENT_CODE;
        self.output.current_codes[index] = code;
        self.dac.share_of_full_scale[index] = f64::from(code) / f64::from(MAX_CURRENT_CODE);
    }

    fn signal_beat(&mut self) {
        self.output.beats_s.push(self.now_s);
    }
}
