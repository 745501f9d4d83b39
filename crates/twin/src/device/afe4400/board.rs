//! The microcontroller: its firmware reaches the twin through the chip's SPI port and pins alone.

use super::chip::{COUNT_S, Chip};
use crate::Error;
use crate::clock::Clock;
use crate::device::link::Link;
use crate::device::program::Program;
use crate::output::{Indicator, Output, Sample};
use crate::own::Socket;
use bevy_ecs::prelude::*;
use oxitwin_firmware::Calibration;
use oxitwin_firmware::afe4400::{
    Config, Faults, Feedback, GainControl, Gains, LedMode, MAX_CURRENT_CODE, Oximeter, Stage2,
    Timing,
};
use oxitwin_scenario::Scenario;
use oxitwin_scenario::hardware::{self, Afe4400, AfeGains};

#[derive(Component)]
pub(super) struct Microcontroller {
    firmware: Oximeter<Program>,
    socket: Option<Socket>,
    pub(super) link: Link,
    acceleration_mg: [i16; 3],
    indicated: Option<(Gains, Faults)>,
}

impl Microcontroller {
    pub(super) fn power_up(
        scenario: &Scenario,
        socket: Option<&Socket>,
        chip: &mut Chip,
    ) -> Result<Self, Error> {
        Ok(Self {
            firmware: boot(scenario, socket, chip)?,
            socket: socket.cloned(),
            link: Link::new(scenario),
            acceleration_mg: [0; 3],
            indicated: None,
        })
    }

    /// Starts again with nothing left in RAM.
    pub(super) fn reset(&mut self, scenario: &Scenario, chip: &mut Chip) -> Result<(), Error> {
        (self.firmware, self.acceleration_mg, self.indicated) =
            (boot(scenario, self.socket.as_ref(), chip)?, [0; 3], None);
        Ok(())
    }

    pub(super) fn set_acceleration(&mut self, acceleration_mg: [i16; 3]) {
        self.acceleration_mg = acceleration_mg;
        self.firmware.set_acceleration(acceleration_mg);
    }
}

/// A firmware fresh from reset, which has set `chip` up.
fn boot(
    scenario: &Scenario,
    socket: Option<&Socket>,
    chip: &mut Chip,
) -> Result<Oximeter<Program>, Error> {
    let (program, calibration) = Program::load(scenario, socket, MAX_CURRENT_CODE.into())?;
    let mut firmware =
        Oximeter::with_algorithm(program, config(&scenario.hardware.afe4400, &calibration));
    let Ok(()) = firmware.start(chip);
    Ok(firmware)
}

fn config(parts: &Afe4400, calibration: &Calibration) -> Config {
    let counts = |duration_s: f64| (duration_s / COUNT_S).round() as u16;
    let period_s = 1.0 / parts.timing.rate_hz;
    Config {
        timing: Timing::new(
            counts(period_s),
            counts(period_s * parts.timing.duty_percent / 100.0),
            counts(parts.timing.sample_delay_us * 1e-6),
        ),
        feedback_pf: parts.feedback_pf as u8,
        led_mode: match parts.led_mode {
            hardware::LedMode::HBridge => LedMode::HBridge,
            hardware::LedMode::PushPull => LedMode::PushPull,
        },
        gain_control: if parts.servo {
            GainControl::Servo { most_current_code: parts.most_current_code as u8 }
        } else {
            GainControl::Fixed(fixed_gains(&parts.fixed, calibration))
        },
    }
}

fn fixed_gains(fixed: &AfeGains, calibration: &Calibration) -> Gains {
    let resistor = |choice: &Feedback| u32::from(choice.kohm()) <= fixed.feedback_kohm;
    let gain = |choice: &Stage2| f64::from(choice.halves()) <= 2.0 * fixed.stage2_gain;
    Gains {
        feedback: Feedback::ALL.into_iter().rfind(resistor).unwrap_or(Feedback::K10),
        stage2: Stage2::ALL.into_iter().rfind(gain).unwrap_or(Stage2::X1),
        cancel_ua: fixed.cancel_ua as u8,
        current_codes: [
            fixed.red_current_code.unwrap_or(calibration.red_current_code.into()) as u8,
            fixed.ir_current_code.unwrap_or(calibration.ir_current_code.into()) as u8,
        ],
    }
}

/// The ADC_RDY interrupt, at the end of each period.
pub(super) fn interrupt(
    microcontroller: Single<&mut Microcontroller>,
    mut chip: ResMut<Chip>,
    mut clock: ResMut<Clock>,
    mut output: ResMut<Output>,
) {
    if !chip.receives() {
        return;
    }
    let Microcontroller { firmware, link, acceleration_mg, indicated, .. } =
        microcontroller.into_inner().into_inner();
    for _ in 0..link.deliveries(clock.end_s()) {
        let Ok(beat) = firmware.on_adc_ready(&mut *chip);
        let results @ [.., red, infrared] = firmware.results();
        let mut sample = Sample::new(clock.start_s(), Some(red), infrared, &results);
        sample.further[results.len()..][..3].copy_from_slice(&acceleration_mg.map(i32::from));
        output.samples.push(sample);
        if beat {
            output.beats_s.push(clock.end_s());
        }
    }
    clock.set_nominal_tick(chip.period_s());
    output.reading = firmware.reading();
    let (gains, faults) = (firmware.gains(), firmware.faults());
    if indicated.replace((gains, faults)) != Some((gains, faults)) {
        indicate(gains, faults, &mut output);
    }
}

fn indicate(gains: Gains, faults: Faults, output: &mut Output) {
    let number = |value: f64| Some(Indicator::Number(value));
    output.current_codes = gains.current_codes.map(u16::from);
    output.indicate("feedback_kohm", number(gains.feedback.kohm().into()));
    output.indicate("stage2_gain", number(f64::from(gains.stage2.halves()) / 2.0));
    output.indicate("cancel_ua", number(gains.cancel_ua.into()));
    output.indicate("fault", faults.name().map(Indicator::Word));
    output.indicate("diag_register", faults.name().and(number(faults.0.into())));
}
