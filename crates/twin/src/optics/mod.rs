//! From LED current and room light to photocurrent.

mod absorption;
pub(crate) mod ambient;
mod anatomy;
mod diffusion;
pub(crate) mod light_path;
pub(crate) mod mishaps;
pub(crate) mod probe;
mod spectra;
mod spectrum;
pub(crate) mod tissue;

pub(crate) use light_path::LightPath;
use oxitwin_scenario::hardware::Led;
use oxitwin_scenario::{Geometry, Scenario};
pub use spectra::Spectra;

/// Index of the red LED in every pair.
pub(crate) const RED: usize = 0;
/// Index of the infrared LED in every pair.
pub(crate) const INFRARED: usize = 1;

/// The optical parts of a device: all that the body needs to know of it.
#[derive(Clone)]
pub(crate) struct Sensor {
    pub(crate) leds: [Led; 2],
    pub(crate) photodiode_area_mm2: f64,
    /// From the LEDs to the photodiode, if they sit side by side in one package.
    pub(crate) module_spacing_mm: Option<f64>,
}

impl Sensor {
    /// The scenario as this sensor can be worn: a module reflects, at its own spacing.
    pub(crate) fn fit(&self, scenario: &Scenario) -> Scenario {
        let mut fitted = scenario.clone();
        if let Some(spacing_mm) = self.module_spacing_mm {
            (fitted.probe.geometry, fitted.probe.spacing_mm) = (Geometry::Reflection, spacing_mm);
        }
        fitted
    }
}
