//! The oximeter of Cypress application note AN2313. A tick is one conversion, with one LED lit.
//!
//! ```text
//!  carrier --+----------------------------------------------------------.
//!            v                                                          v
//!  current source -> LED -> tissue -> photodiode -> bias -> PGA -> demodulator -> LPF -> ADC
//!            ^                room light --^      generator                               |
//!            '------------------- LED select, current ------------------- firmware <------'
//! ```

mod board;
mod test_points;

use super::carrier_front_end::FrontEnd;
use super::{Datasheet, Wired};
use crate::Error;
use crate::analog::integrating_adc::Conversion;
use crate::analog::{Wire, demodulator, integrating_adc, low_pass};
use crate::optics::Sensor;
use crate::own::Socket;
use crate::wiring::Wiring;
use oxitwin_firmware::an2313::MAX_CURRENT_CODE;
use oxitwin_scenario::Scenario;

pub(super) fn wire(
    scenario: &Scenario,
    socket: Option<&Socket>,
    wiring: &mut Wiring,
) -> Result<Wired, Error> {
    let parts = &scenario.hardware.an2313;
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
    let tick_s = clock.tick_s();
    wiring
        .stage("demodulator", demodulator::parts(&carrier, &clock), demodulator::rectify)
        .test_point::<Wire>(test_points::DEMODULATOR)
        .stage("lpf", low_pass::parts(&parts.lpf, scenario, &clock), low_pass::smooth)
        .test_point::<Wire>(test_points::LPF)
        .stage("adc", integrating_adc::parts(&parts.adc), integrating_adc::convert)
        .test_point::<Conversion>(test_points::ADC);
    let (microcontroller, output) = board::power_up(scenario, socket)?;
    wiring.stage("firmware", microcontroller, board::interrupt).share(output).share(clock);

    Ok(Wired {
        sensor: Sensor {
            leds: [parts.red_led.clone(), parts.ir_led.clone()],
            photodiode_area_mm2: parts.photodiode.area_mm2,
            module_spacing_mm: None,
        },
        datasheet: Datasheet {
            sample_rate_hz: 0.5 / tick_s,
            full_scale_code: integrating_adc::FULL_SCALE,
            usual_code: None,
            max_current_code: MAX_CURRENT_CODE.into(),
            further_channels: &[],
            power: parts.power.clone(),
        },
    })
}
