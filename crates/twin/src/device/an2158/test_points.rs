//! What the scope can show of the AN2158, besides its front end.

use crate::device::carrier_front_end::CARRIER_SPAN_S;
use crate::scope::Stage;

pub(super) const LEDS: Stage = Stage {
    name: "leds",
    title: "LED current",
    explanation: "The carrier chops one infrared LED. Its current is fixed, and the firmware adapts the gain instead.",
    unit: "mA",
    span_s: CARRIER_SPAN_S,
};

pub(super) const BPF: Stage = Stage {
    name: "bpf",
    title: "Band-pass filter",
    explanation: "Only the carrier's fundamental passes. The firmware sets the gain, so that the sine nearly reaches the rails whatever the tissue.",
    unit: "V",
    span_s: CARRIER_SPAN_S,
};

pub(super) const DEMODULATOR: Stage = Stage {
    name: "demodulator",
    title: "Synchronous rectifier",
    explanation: "Every dark half period is inverted. No filter follows: a conversion holds whole periods, so the ripple averages out.",
    unit: "V",
    span_s: CARRIER_SPAN_S,
};

pub(super) const ADC: Stage = Stage {
    name: "adc",
    title: "Integrating ADC",
    explanation: "One code per conversion. This is all that the firmware sees of the patient. Light dips with each beat.",
    unit: "code",
    span_s: 3.0,
};
