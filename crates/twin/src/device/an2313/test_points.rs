//! What the scope can show of the AN2313.

use crate::scope::Stage;

/// A few periods of the carrier.
const CARRIER_SPAN_S: f64 = 0.0012;

pub(super) const LEDS: Stage = Stage {
    name: "leds",
    title: "LED current",
    explanation: "The carrier chops whichever LED is lit. Red and infrared take turns, one conversion each, at their own currents.",
    unit: "mA",
    span_s: CARRIER_SPAN_S,
};

pub(super) const TISSUE: Stage = Stage {
    name: "tissue",
    title: "Light through the tissue",
    explanation: "What is left of the LEDs' light, as photocurrent. The pulse is a slow change of a few percent in this height.",
    unit: "µA",
    span_s: CARRIER_SPAN_S,
};

pub(super) const PHOTODIODE: Stage = Stage {
    name: "photodiode",
    title: "Photodiode current",
    explanation: "The room's light, the dark current, and shot and thermal noise join in. The lower edge traces the lamp's flicker.",
    unit: "µA",
    span_s: 0.016,
};

pub(super) const BIAS_GENERATOR: Stage = Stage {
    name: "bias_generator",
    title: "Bias generator",
    explanation: "A transistor sinks steady light and flicker, so the voltage is nearly all carrier, centred on zero.",
    unit: "mV",
    span_s: 0.004,
};

pub(super) const PGA: Stage = Stage {
    name: "pga",
    title: "Amplifier",
    explanation: "Gain, with the amplifier's own noise. Too much light pins it to a rail.",
    unit: "V",
    span_s: CARRIER_SPAN_S,
};

pub(super) const DEMODULATOR: Stage = Stage {
    name: "demodulator",
    title: "Synchronous demodulator",
    explanation: "Every dark half period is inverted. The LEDs' light becomes a steady level; slow interference becomes ripple at the carrier.",
    unit: "V",
    span_s: CARRIER_SPAN_S,
};

pub(super) const LPF: Stage = Stage {
    name: "lpf",
    title: "Low-pass filter",
    explanation: "The ripple is smoothed away. The filter takes a moment to follow each change of LED, so a little of one colour carries over into the other.",
    unit: "V",
    span_s: 0.08,
};

pub(super) const ADC: Stage = Stage {
    name: "adc",
    title: "Integrating ADC",
    explanation: "One code per conversion, red and infrared by turns. This is all that the firmware sees. Light dips with each beat.",
    unit: "code",
    span_s: 3.0,
};
