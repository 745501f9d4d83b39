//! The pulse meter of Cypress application note AN2158. A tick is one conversion.
//!
//! ```text
//!  carrier --+-----------------------------------------------------.
//!            v                                                     v
//!      infrared LED -> tissue -> photodiode -> bias -> PGA -> BPF -> rectifier -> ADC
//!                      room light --^        generator         ^                   |
//!                                                              '- gain - firmware <'
//! ```

mod board;
mod test_points;

use super::carrier_front_end::FrontEnd;
use super::{Datasheet, Wired};
use crate::Error;
use crate::analog::integrating_adc::{Conversion, IntegratingAdc};
use crate::analog::{Wire, band_pass, demodulator, integrating_adc};
use crate::optics::Sensor;
use crate::wiring::Wiring;
use oxitwin_firmware::an2158::FULL_SCALE;
use oxitwin_scenario::Scenario;

pub(super) fn wire(scenario: &Scenario, wiring: &mut Wiring) -> Result<Wired, Error> {
    if scenario.calibration.is_some() {
        return Err(Error::Calibration("it measures no SpO2, and so takes none".into()));
    }
    let parts = &scenario.hardware.an2158;
    let front_end = FrontEnd {
        carrier: &parts.carrier,
        led_driver: &parts.led_driver,
        photodiode: &parts.photodiode,
        bias_generator: &parts.bias_generator,
        pga: &parts.pga,
        conversion_ms: parts.adc.conversion_ms,
        leds_test_point: test_points::LEDS,
    };
    let (clock, carrier) = front_end.wire(scenario, wiring);
    let adc =
        IntegratingAdc::new(parts.adc.reference_v, parts.adc.effective_bits, FULL_SCALE.into());
    let (microcontroller, output) = board::power_up(scenario);
    wiring
        .stage("bpf", band_pass::parts(&parts.bpf, &clock), band_pass::select)
        .test_point::<Wire>(test_points::BPF)
        .stage("demodulator", demodulator::parts(&carrier, &clock), demodulator::rectify)
        .test_point::<Wire>(test_points::DEMODULATOR)
        .stage("adc", adc, integrating_adc::convert)
        .test_point::<Conversion>(test_points::ADC)
        .stage("firmware", microcontroller, board::interrupt)
        .share(output)
        .share(clock);

    Ok(Wired {
        sensor: Sensor {
            // The body expects a pair. Only the second is ever lit.
            leds: [parts.ir_led.clone(), parts.ir_led.clone()],
            photodiode_area_mm2: parts.photodiode.area_mm2,
            module_spacing_mm: None,
        },
        datasheet: Datasheet {
            sample_rate_hz: 1e3 / parts.adc.conversion_ms,
            full_scale_code: FULL_SCALE.into(),
            usual_code: None,
            max_current_code: 1,
            further_channels: &["gain_code"],
            power: parts.power.clone(),
        },
    })
}
