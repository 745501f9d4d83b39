//! What the two Cypress designs share: everything from the chopped LEDs to the amplifier.
//!
//! ```text
//!  carrier -> current source -> LED -> tissue -> photodiode -> bias generator -> PGA
//!                                      room light --^
//! ```

use crate::analog::integrating_adc::Conversion;
use crate::analog::led_driver::{Gate, LedCurrents};
use crate::analog::{
    Wire, amplifier, bias_generator, demodulator, led_driver, led_supply, mains_pickup, photodiode,
};
use crate::clock::Clock;
use crate::optics::{ambient, light_path};
use crate::scope::Stage;
use crate::wiring::Wiring;
use oxitwin_scenario::hardware::{Amplifier, BiasGenerator, Carrier, LedDriver, Photodiode};
use oxitwin_scenario::{Event, EventKind, LightSource, Scenario};

/// A few periods of the carrier.
pub(super) const CARRIER_SPAN_S: f64 = 0.0012;

const TISSUE: Stage = Stage {
    name: "tissue",
    title: "Light through the tissue",
    explanation: "What is left of the LEDs' light, as photocurrent. The pulse is a slow change of a few percent in this height.",
    unit: "µA",
    span_s: CARRIER_SPAN_S,
};

const PHOTODIODE: Stage = Stage {
    name: "photodiode",
    title: "Photodiode current",
    explanation: "The room's light, the dark current, and shot and thermal noise join in. The lower edge traces the lamp's flicker.",
    unit: "µA",
    span_s: 0.016,
};

const BIAS_GENERATOR: Stage = Stage {
    name: "bias_generator",
    title: "Bias generator",
    explanation: "A transistor sinks steady light and flicker, so the voltage is nearly all carrier, centred on zero.",
    unit: "mV",
    span_s: 0.004,
};

const PGA: Stage = Stage {
    name: "pga",
    title: "Amplifier",
    explanation: "Gain, with the amplifier's own noise. Too much light pins it to a rail.",
    unit: "V",
    span_s: CARRIER_SPAN_S,
};

pub(super) struct FrontEnd<'a> {
    pub(super) carrier: &'a Carrier,
    pub(super) led_driver: &'a LedDriver,
    pub(super) photodiode: &'a Photodiode,
    pub(super) bias_generator: &'a BiasGenerator,
    pub(super) pga: &'a Amplifier,
    pub(super) conversion_ms: f64,
    pub(super) leds_test_point: Stage,
}

impl FrontEnd<'_> {
    /// Returns the clock, whose tick is one conversion, and the carrier as it is simulated.
    pub(super) fn wire(&self, scenario: &Scenario, wiring: &mut Wiring) -> (Clock, Carrier) {
        let mut carrier = self.carrier.clone();
        carrier.steps_per_period = self.steps_per_period(scenario);
        let tick_s = self.conversion_ms * 1e-3;
        let periods = (tick_s * carrier.frequency_hz).round() as usize;
        let clock = Clock::new(tick_s, periods * carrier.steps_per_period as usize);
        let gate = Gate::new(demodulator::carrier_wave(&carrier, 0.0), self.led_driver, &clock);
        let supply = led_supply::parts(self.led_driver, scenario, &clock);
        let load_ohm = bias_generator::noise_resistance_ohm(self.bias_generator);
        let detector = photodiode::parts(self.photodiode, load_ohm, scenario, &clock);
        let bias = bias_generator::parts(self.bias_generator, self.photodiode, self.pga, &clock);

        wiring
            .share(Wire::new(&clock))
            .share(LedCurrents::new([gate.clone(), gate]))
            .share(Conversion::default())
            .stage("leds", led_driver::parts(self.led_driver, scenario), led_driver::drive)
            .optional_stage("supply", supply, led_supply::disturb)
            .test_point::<LedCurrents>(self.leds_test_point)
            .stage("tissue", (), light_path::shine)
            .test_point::<Wire>(TISSUE)
            .stage("ambient", ambient::parts(scenario, &clock), ambient::leak_in)
            .optional_stage("mains", mains_pickup::parts(scenario, &clock), mains_pickup::couple)
            .stage("photodiode", detector, photodiode::detect)
            .test_point::<Wire>(PHOTODIODE)
            .stage("bias_generator", bias, bias_generator::load)
            .test_point::<Wire>(BIAS_GENERATOR)
            .stage("pga", amplifier::parts(self.pga, scenario, &clock), amplifier::amplify)
            .test_point::<Wire>(PGA);
        (clock, carrier)
    }

    /// Step means are all but exact while each edge is over within the step that it opens and the
    /// demodulator switches with it. Otherwise the shape inside a step matters, and it must be short.
    fn steps_per_period(&self, scenario: &Scenario) -> u32 {
        let node_s = self.bias_generator.load_kohm * self.photodiode.capacitance_pf * 1e-9;
        let edge_periods =
            (node_s + self.led_driver.settling_us * 1e-6) * self.carrier.frequency_hz;
        let sharp = self.carrier.demodulator_phase_deg == 0.0 && edge_periods < 1.0 / 32.0;
        // Interference near the carrier or its harmonics is not steady over a quarter period.
        let rippled = |event: &Event| matches!(event.what, EventKind::SupplyRipple { .. });
        let disturbed =
            scenario.ambient.source == LightSource::Led || scenario.events.iter().any(rippled);
        let least = match (sharp, disturbed) {
            (false, _) => 64,
            (true, true) => 8,
            (true, false) => 2,
        };
        self.carrier.steps_per_period.max(least)
    }
}
