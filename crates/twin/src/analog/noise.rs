//! Noise from spectral densities. All densities are one-sided.

use crate::random::Stream;
use std::f64::consts::TAU;

pub(crate) const ELECTRON_CHARGE_C: f64 = 1.602_176_634e-19;
/// Boltzmann's constant times 300 K.
const THERMAL_ENERGY_J: f64 = 1.380_649e-23 * 300.0;

/// Johnson noise of a resistor, in A^2/Hz.
pub(crate) fn thermal_current_density(resistance_ohm: f64) -> f64 {
    4.0 * THERMAL_ENERGY_J / resistance_ohm
}

/// The bandwidth that a mean over `duration_s` leaves of white noise.
pub(crate) fn bandwidth_hz(duration_s: f64) -> f64 {
    0.5 / duration_s
}

/// 1/f noise: equal first-order processes with corners spaced evenly in log frequency.
pub(super) struct Flicker {
    sections: Vec<Section>,
}

struct Section {
    retained: f64,
    kick: f64,
    value: f64,
}

impl Flicker {
    /// Slower drift than this is no different from an offset to an oximeter.
    const LOWEST_HZ: f64 = 0.01;
    /// Between corners. The spectrum ripples by under 1 %.
    const SPACING: f64 = 4.0;

    /// Noise of density `density_at_1_hz / f`, drawn every `period_s`.
    pub(super) fn new(density_at_1_hz: f64, period_s: f64, stream: &mut Stream) -> Self {
        let rms = (density_at_1_hz * libm::log(Self::SPACING)).sqrt();
        let sections = std::iter::successors(Some(Self::LOWEST_HZ), |hz| Some(hz * Self::SPACING))
            .take_while(|&corner_hz| rms > 0.0 && corner_hz < bandwidth_hz(period_s))
            .map(|corner_hz| {
                let retained = libm::exp(-TAU * corner_hz * period_s);
                let kick = rms * (1.0 - retained * retained).sqrt();
                Section { retained, kick, value: rms * stream.normal() }
            })
            .collect();
        Self { sections }
    }

    pub(super) fn draw(&mut self, stream: &mut Stream) -> f64 {
        let advance = |section: &mut Section| {
            section.value = section.retained * section.value + section.kick * stream.normal();
            section.value
        };
        self.sections.iter_mut().map(advance).sum()
    }
}
