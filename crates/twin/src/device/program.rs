//! What is flashed: the algorithm that a scenario names, and its calibration.

use super::{eeprom, wrong_firmware};
use crate::Error;
use oxitwin_firmware::robust::{AlarmLimits, Factory, Robust};
use oxitwin_firmware::{
    Algorithm, Calibration, Curve, Light, Reading, Status, afe4400, an2313, carreiras, dspic,
};
use oxitwin_scenario::{Alarms, Device, Firmware, Scenario};

/// Any algorithm, for a device's driver to feed.
pub(super) struct Program(Box<dyn Algorithm + Send + Sync>);

impl Program {
    pub(super) fn load(
        scenario: &Scenario,
        max_current_code: u16,
    ) -> Result<(Self, Calibration), Error> {
        let saved =
            scenario.calibration.as_ref().map(|saved| eeprom::program(saved, max_current_code));
        let saved = saved.transpose()?;
        let an2313 = |variant: an2313::Variant| {
            Self::new(saved, variant.factory_calibration(), |curve| {
                an2313::Pipeline::new(variant, curve)
            })
        };
        Ok(match scenario.firmware() {
            Firmware::An2313 => an2313(an2313::Variant::Mended),
            Firmware::An2313Literal => an2313(an2313::Variant::Literal),
            Firmware::Carreiras => {
                Self::new(saved, carreiras::FACTORY_CALIBRATION, carreiras::Pipeline::new)
            }
            Firmware::CarreirasPrinted => {
                Self::new(saved, carreiras::PRINTED_CALIBRATION, carreiras::Pipeline::new)
            }
            Firmware::Dspic => Self::new(saved, dspic::FACTORY_CALIBRATION, dspic::Pipeline::new),
            Firmware::Afe4400 => {
                Self::new(saved, afe4400::FACTORY_CALIBRATION, afe4400::Pipeline::new)
            }
            Firmware::Robust => {
                let factory = match scenario.device {
                    Device::An2313 => Factory::AN2313,
                    Device::Dspic => Factory::DSPIC,
                    Device::Afe4400 => Factory::AFE4400,
                    Device::Carreiras => Factory::CARREIRAS,
                    _ => return Err(wrong_firmware(scenario)),
                };
                let Alarms { low_spo2_percent, low_rate_bpm, high_rate_bpm, .. } = scenario.alarms;
                let limits = AlarmLimits { low_spo2_percent, low_rate_bpm, high_rate_bpm };
                Self::new(saved, factory.calibration, |curve| {
                    Robust::new(factory.sampling, curve, limits)
                })
            }
            _ => return Err(wrong_firmware(scenario)),
        })
    }

    fn new<A: Algorithm + Send + Sync + 'static>(
        saved: Option<Calibration>,
        factory: Calibration,
        start: impl FnOnce(Curve) -> A,
    ) -> (Self, Calibration) {
        let calibration = saved.unwrap_or(factory);
        (Self(Box::new(start(calibration.curve))), calibration)
    }
}

impl Algorithm for Program {
    fn push(&mut self, light: Light) -> bool {
        self.0.push(light)
    }

    fn skip(&mut self, cause: Status) {
        self.0.skip(cause);
    }

    fn reading(&self) -> Reading {
        self.0.reading()
    }
}
