//! How much scattered light reaches the photodiode, and how far it has travelled.
//!
//! Diffusion theory with extrapolated boundaries, solved by image sources (Patterson, Chance and
//! Wilson 1989; Contini, Martelli and Zaccanti 1997).

use std::f64::consts::PI;

/// Internal reflection at the skin, for a refractive index of 1.4.
const BOUNDARY_REFLECTION: f64 = 2.95;
/// Pairs of images beyond which even a thin, clear slab gains nothing.
const MOST_IMAGE_PAIRS: i32 = 20;

/// A uniform tissue at one wavelength.
#[derive(Clone, Copy)]
pub(super) struct Medium {
    pub(super) absorption_per_cm: f64,
    pub(super) reduced_scattering_per_cm: f64,
}

/// The light that leaves the tissue at the photodiode.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    /// Share of the LED's light, per unit of area.
    pub(super) share_per_cm2: f64,
    /// Its mean path, which is also -d ln(share) / d(absorption).
    pub(super) path_cm: f64,
}

/// Sums the outward flux of point sources, and its change with absorption.
struct Images {
    diffusion_cm: f64,
    attenuation_per_cm: f64,
    flux: f64,
    flux_times_path: f64,
}

impl Images {
    fn new(medium: Medium) -> Self {
        let diffusion_cm = 1.0 / (3.0 * medium.reduced_scattering_per_cm);
        let attenuation_per_cm = (medium.absorption_per_cm / diffusion_cm).sqrt();
        Self { diffusion_cm, attenuation_per_cm, flux: 0.0, flux_times_path: 0.0 }
    }

    /// How far outside the skin the light's density would reach zero.
    fn extrapolation_cm(&self) -> f64 {
        2.0 * BOUNDARY_REFLECTION * self.diffusion_cm
    }

    /// Adds a source `depth_cm` under the exit surface and `distance_cm` from the photodiode.
    fn add(&mut self, sign: f64, depth_cm: f64, distance_cm: f64) {
        let decayed = sign * depth_cm * libm::exp(-self.attenuation_per_cm * distance_cm)
            / (4.0 * PI * distance_cm);
        self.flux += decayed * (self.attenuation_per_cm + 1.0 / distance_cm) / distance_cm;
        self.flux_times_path += decayed / (2.0 * self.diffusion_cm);
    }

    fn passage(&self) -> Passage {
        if self.flux > 0.0 {
            Passage { share_per_cm2: self.flux, path_cm: self.flux_times_path / self.flux }
        } else {
            Passage { share_per_cm2: 0.0, path_cm: 0.0 }
        }
    }
}

/// Through a slab, to a photodiode straight opposite the LED.
pub(super) fn transmitted(medium: Medium, thickness_cm: f64) -> Passage {
    let mut images = Images::new(medium);
    // The beam becomes diffuse one transport length in, which must lie inside the slab.
    let source_cm = (1.0 / medium.reduced_scattering_per_cm).min(thickness_cm / 2.0);
    let extrapolation_cm = images.extrapolation_cm();
    let period_cm = 2.0 * (thickness_cm + 2.0 * extrapolation_cm);
    for pair in 0..MOST_IMAGE_PAIRS {
        let before = images.flux;
        let shift_cm = f64::from(pair) * period_cm;
        let source = thickness_cm - source_cm + shift_cm;
        let mirrored = thickness_cm + source_cm + 2.0 * extrapolation_cm + shift_cm;
        // Each has a twin of the other sign beyond the exit surface.
        for (sign, depth_cm) in [(1.0, source), (-1.0, mirrored)] {
            let beyond_cm = depth_cm + 2.0 * extrapolation_cm;
            images.add(sign, depth_cm, depth_cm);
            images.add(-sign, -beyond_cm, beyond_cm);
        }
        if (images.flux - before).abs() <= 1e-3 * images.flux {
            break;
        }
    }
    images.passage()
}

/// Back out of a deep tissue, to a photodiode `spacing_cm` from the LED (Farrell, Patterson and
/// Wilson 1992).
pub(super) fn reflected(medium: Medium, spacing_cm: f64) -> Passage {
    let mut images = Images::new(medium);
    let source_cm = 1.0 / medium.reduced_scattering_per_cm;
    let mirrored_cm = source_cm + 2.0 * images.extrapolation_cm();
    images.add(1.0, source_cm, libm::hypot(source_cm, spacing_cm));
    images.add(-1.0, -mirrored_cm, libm::hypot(mirrored_cm, spacing_cm));
    images.passage()
}
