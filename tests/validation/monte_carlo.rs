//! Photons in a uniform slab, one at a time. It shares nothing with the twin's diffusion theory.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Lit by a thin beam along its normal. Outside is air.
pub(crate) struct Slab {
    pub(crate) thickness_cm: f64,
    pub(crate) absorption_per_cm: f64,
    pub(crate) scattering_per_cm: f64,
    /// Mean cosine of the Henyey-Greenstein phase function.
    pub(crate) anisotropy: f64,
    pub(crate) refractive_index: f64,
}

/// A photon that came out.
pub(crate) struct Exit {
    pub(crate) transmitted: bool,
    /// From the beam's axis.
    pub(crate) radius_cm: f64,
    pub(crate) path_cm: f64,
}

impl Slab {
    /// The fate of one photon after another, `None` where it is absorbed.
    pub(crate) fn photons(&self, seed: u64) -> impl Iterator<Item = Option<Exit>> {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        std::iter::repeat_with(move || self.follow(&mut || generator.random()))
    }

    fn follow(&self, uniform: &mut impl FnMut() -> f64) -> Option<Exit> {
        let (mut x, mut y, mut z, mut path_cm) = (0.0, 0.0, 0.0, 0.0);
        if uniform() < self.fresnel(1.0) {
            return Some(Exit { transmitted: false, radius_cm: 0.0, path_cm });
        }
        let absorbed_at_cm = -libm::log(1.0 - uniform()) / self.absorption_per_cm;
        let mut heading = [0.0, 0.0, 1.0];
        loop {
            let free_cm = -libm::log(1.0 - uniform()) / self.scattering_per_cm;
            let [across, along, down]: [f64; 3] = heading;
            let to_face_cm = if down > 0.0 { self.thickness_cm - z } else { z } / down.abs();
            let step_cm = free_cm.min(to_face_cm);
            (x, y, z) = (x + step_cm * across, y + step_cm * along, z + step_cm * down);
            path_cm += step_cm;
            if path_cm > absorbed_at_cm {
                return None;
            } else if free_cm < to_face_cm {
                heading = self.scatter(heading, uniform);
            } else if uniform() < self.fresnel(down.abs()) {
                // Free paths have no memory, so the next one can be drawn afresh.
                heading[2] = -down;
            } else {
                return Some(Exit {
                    transmitted: down > 0.0,
                    radius_cm: libm::hypot(x, y),
                    path_cm,
                });
            }
        }
    }

    /// The share of unpolarised light that a face reflects back inside.
    fn fresnel(&self, cos_inside: f64) -> f64 {
        let n = self.refractive_index;
        let cos_outside = (1.0 - n * n * (1.0 - cos_inside * cos_inside)).max(0.0).sqrt();
        let s = (n * cos_inside - cos_outside) / (n * cos_inside + cos_outside);
        let p = (cos_inside - n * cos_outside) / (cos_inside + n * cos_outside);
        (s * s + p * p) / 2.0
    }

    fn scatter(&self, [x, y, z]: [f64; 3], uniform: &mut impl FnMut() -> f64) -> [f64; 3] {
        let (g, even) = (self.anisotropy, 2.0 * uniform() - 1.0);
        let bent = (1.0 - g * g) / (1.0 + g * even);
        let cos = if g == 0.0 { even } else { (1.0 + g * g - bent * bent) / (2.0 * g) };
        // A point in the unit disc gives the azimuth without trigonometry.
        let (u, v) = loop {
            let (u, v) = (2.0 * uniform() - 1.0, 2.0 * uniform() - 1.0);
            let square = u * u + v * v;
            if square <= 1.0 && square > 0.0 {
                let scale = ((1.0 - cos * cos).max(0.0) / square).sqrt();
                break (u * scale, v * scale);
            }
        };
        let level = (x * x + y * y).sqrt();
        if level < 1e-9 {
            return [u, v, cos * z];
        }
        [
            cos * x + (u * x * z - v * y) / level,
            cos * y + (u * y * z + v * x) / level,
            cos * z - u * level,
        ]
    }
}

#[test]
fn the_photons_agree_with_exact_solutions_of_transport() {
    const PHOTONS: usize = 100_000;
    let check = |slab: &Slab, transmitted: bool, exact: f64| {
        let exits = slab.photons(1).take(PHOTONS).flatten();
        let share = exits.filter(|exit| exit.transmitted == transmitted).count() as f64;
        assert!((share / PHOTONS as f64 - exact).abs() < 0.005, "{share} photons for {exact}");
    };
    // Van de Hulst 1980.
    let thin = Slab {
        thickness_cm: 0.02,
        absorption_per_cm: 10.0,
        scattering_per_cm: 90.0,
        anisotropy: 0.75,
        refractive_index: 1.0,
    };
    check(&thin, false, 0.097_39);
    check(&thin, true, 0.660_96);
    // Giovanelli 1955.
    let deep = Slab { thickness_cm: f64::INFINITY, anisotropy: 0.0, refractive_index: 1.5, ..thin };
    check(&deep, false, 0.26);
}
