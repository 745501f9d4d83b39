//! What the scope can show of the AN2313, besides its front end.

use crate::device::carrier_front_end::CARRIER_SPAN_S;
use crate::scope::Stage;

pub(super) const LEDS: Stage = Stage {
    name: "leds",
    title: "LED current",
    explanation: "The carrier chops whichever LED is lit. Red and infrared take turns, one conversion each, at their own currents.",
    unit: "mA",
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
