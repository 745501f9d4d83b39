//! What lies between LED and photodiode and does not change: geometry, skin, polish, scattering.

use super::diffusion::{self, Medium, Passage};
use super::spectrum::Line;
use oxitwin_scenario::{Geometry, NailPolish, OpticalLaw, Scenario, Site};
use std::f64::consts::LN_10;

/// 60 um of epidermis, crossed going in and coming out, on slanting paths twice that long.
const EPIDERMIS_PATH_CM: f64 = 0.006 * 2.0 * 2.0;
/// Reduced scattering at 500 nm and its power law (Jacques 2013).
const SOFT_TISSUE_SCATTERING: (f64, f64) = (18.9, 1.286);
const SKIN_SCATTERING: (f64, f64) = (46.0, 1.421);
/// About what a light-skinned finger passes of either LED, for what has no geometry of its own.
pub(super) const FINGER_SHARE_PER_CM2: f64 = 0.025;

/// About what such a finger sends back to a photodiode `spacing_mm` from the LEDs.
pub(super) fn reflected_finger_share_per_cm2(spacing_mm: f64) -> f64 {
    let finger = Medium { absorption_per_cm: 0.4, reduced_scattering_per_cm: 11.0 };
    diffusion::reflected(finger, spacing_mm / 10.0).share_per_cm2
}

/// The tissue at one wavelength, without its blood.
pub(super) struct Anatomy {
    law: OpticalLaw,
    geometry: Geometry,
    distance_cm: f64,
    /// Of the epidermis and the nail polish.
    pub(super) surface_transmission: f64,
    /// Absorption of the tissue between the vessels.
    pub(super) bloodless_per_cm: f64,
    background_per_cm: f64,
    reduced_scattering_per_cm: f64,
}

impl Anatomy {
    pub(super) fn at(line: &Line, scenario: &Scenario) -> Self {
        let Scenario { patient, tissue, probe, .. } = scenario;
        let (scattering_per_cm, scattering_power) = match probe.site {
            Site::Finger | Site::NeonatalFoot => SOFT_TISSUE_SCATTERING,
            _ => SKIN_SCATTERING,
        };
        let through_nail = probe.site == Site::Finger && probe.geometry == Geometry::Transmission;
        let polish = if through_nail { patient.nail_polish } else { NailPolish::Bare };
        let melanin =
            patient.melanin_percent / 100.0 * line.absorbers.melanosomes * EPIDERMIS_PATH_CM;
        let bloodless_per_cm =
            tissue.water_percent / 100.0 * line.absorbers.water + line.absorbers.bloodless_tissue;
        Self {
            law: tissue.law,
            geometry: probe.geometry,
            distance_cm: match probe.geometry {
                Geometry::Transmission => probe.thickness_mm / 10.0,
                Geometry::Reflection => probe.spacing_mm / 10.0,
            },
            surface_transmission: libm::exp(
                -melanin - LN_10 * polish_density(polish, line.wavelength_nm),
            ),
            bloodless_per_cm,
            background_per_cm: (1.0 - tissue.blood_percent / 100.0) * bloodless_per_cm,
            reduced_scattering_per_cm: tissue.scattering_per_cm.unwrap_or(scattering_per_cm)
                * libm::pow(
                    line.wavelength_nm / 500.0,
                    -tissue.scattering_power.unwrap_or(scattering_power),
                ),
        }
    }

    /// The light that gets through when blood adds `blood_per_cm` to the absorption.
    pub(super) fn passage(&self, blood_per_cm: f64) -> Passage {
        let medium = Medium {
            absorption_per_cm: blood_per_cm + self.background_per_cm,
            reduced_scattering_per_cm: self.reduced_scattering_per_cm,
        };
        match (self.law, self.geometry) {
            (OpticalLaw::Plain, _) => Passage {
                share_per_cm2: FINGER_SHARE_PER_CM2 * libm::exp(-blood_per_cm * self.distance_cm),
                path_cm: self.distance_cm,
            },
            (_, Geometry::Transmission) => diffusion::transmitted(medium, self.distance_cm),
            (_, Geometry::Reflection) => diffusion::reflected(medium, self.distance_cm),
        }
    }
}

/// Optical density of two coats: a grey floor, and a dye's band that ends in the deep red. Assumed.
fn polish_density(polish: NailPolish, wavelength_nm: f64) -> f64 {
    let (floor, band, edge_nm) = match polish {
        NailPolish::Red => (0.05, 1.5, 580.0),
        NailPolish::Blue => (0.1, 1.2, 720.0),
        NailPolish::Green => (0.1, 0.9, 700.0),
        NailPolish::Black => (0.8, 0.5, 740.0),
        _ => return 0.0,
    };
    floor + band / (1.0 + libm::exp((wavelength_nm - edge_nm) / 20.0))
}
