//! Noise from spectral densities. All densities are one-sided.

use crate::random::Stream;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, TAU};
use std::sync::LazyLock;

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

/// Bits of chance in one draw of [`White`].
const DRAW_BITS: usize = 12;

/// Equally likely values of a Gaussian, scaled to a variance of exactly 1.
static QUANTILES: LazyLock<[f32; 1 << DRAW_BITS]> = LazyLock::new(|| {
    const HALF: usize = 1 << (DRAW_BITS - 1);
    let mut value = 0.0;
    let upper: [f64; HALF] = std::array::from_fn(|index| {
        let share_within = (index as f64 + 0.5) / HALF as f64;
        // Newton's method, from the quantile before.
        for _ in 0..6 {
            let density = FRAC_2_PI.sqrt() * libm::exp(-0.5 * value * value);
            value += (share_within - libm::erf(value * FRAC_1_SQRT_2)) / density;
        }
        value
    });
    let rms = (upper.iter().map(|value| value * value).sum::<f64>() / HALF as f64).sqrt();
    std::array::from_fn(|index| (upper[index / 2] / if index % 2 == 0 { rms } else { -rms }) as f32)
});

/// White noise for every step of a tick, five draws from each random word.
///
/// A draw is one of 4,096 Gaussian quantiles, so none passes 3.7 sigma. Converters see means of
/// several steps, whose tails are whole again.
pub(super) struct White {
    stream: Stream,
    draws: Vec<[f32; 64 / DRAW_BITS]>,
}

impl White {
    pub(super) fn new(stream: Stream) -> Self {
        Self { stream, draws: Vec::new() }
    }

    /// At least `count` values with mean 0 and variance 1.
    pub(super) fn draw(&mut self, count: usize) -> &[f32] {
        let (quantiles, mut stream) = (&*QUANTILES, self.stream.clone());
        self.draws.resize(count.div_ceil(64 / DRAW_BITS), Default::default());
        for draws in &mut self.draws {
            let word = stream.word();
            *draws = std::array::from_fn(|draw| {
                quantiles[(word >> (draw * DRAW_BITS)) as usize % quantiles.len()]
            });
        }
        self.stream = stream;
        self.draws.as_flattened()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_noise_is_gaussian_and_has_no_memory() {
        let mut white = White::new(Stream::new(1, "test"));
        let draws = white.draw(400_000);
        let mean = |term: &dyn Fn(&[f32]) -> f32| {
            draws.windows(6).map(|six| f64::from(term(six))).sum::<f64>() / draws.len() as f64
        };
        assert!((mean(&|x| x[0] * x[0]) - 1.0).abs() < 0.01);
        assert!((mean(&|x| x[0].powi(4)) - 3.0).abs() < 0.06);
        assert!((mean(&|x| f32::from(x[0] > 2.0)) - 0.02275).abs() < 0.001);
        assert!((1..6).all(|lag| mean(&|x| x[0] * x[lag]).abs() < 0.006));
    }
}
