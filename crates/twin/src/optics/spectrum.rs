//! An LED's spectrum, as the photodiode sees it.

use super::absorption::Absorbers;
use oxitwin_scenario::hardware::Led;

/// Lines either side of the peak.
const HALF_LINES: i32 = 10;
/// Tissue passes the long tail of a red LED far better than its peak, so the sum reaches wide.
const REACH_DEVIATIONS: f64 = 4.0;
const FWHM_PER_DEVIATION: f64 = 2.354_820_045;

/// Silicon, as (nm, A/W). The points at 660 and 900 nm are from OSI's oximetry photodiodes.
const RESPONSIVITY: [(f64, f64); 6] =
    [(400.0, 0.1), (660.0, 0.33), (900.0, 0.55), (950.0, 0.55), (1000.0, 0.45), (1100.0, 0.0)];

/// A narrow slice of an LED's light.
pub(super) struct Line {
    pub(super) wavelength_nm: f64,
    /// Photocurrent per unit of LED current if all of this slice reached the photodiode.
    pub(super) transfer: f64,
    pub(super) absorbers: Absorbers,
}

impl Line {
    fn new(led: &Led, wavelength_nm: f64, share: f64) -> Self {
        Self {
            wavelength_nm,
            transfer: share * led.mw_per_ma * responsivity_a_per_w(wavelength_nm),
            absorbers: Absorbers::at(wavelength_nm),
        }
    }
}

/// All of the LED's light at its peak wavelength.
pub(super) fn peak_line(led: &Led) -> Line {
    Line::new(led, led.wavelength_nm, 1.0)
}

/// The LED's Gaussian spectrum.
pub(super) fn lines(led: &Led) -> Vec<Line> {
    let offsets = (-HALF_LINES..=HALF_LINES)
        .map(|line| REACH_DEVIATIONS * f64::from(line) / f64::from(HALF_LINES));
    let weight = |deviations: f64| libm::exp(-0.5 * deviations * deviations);
    let total: f64 = offsets.clone().map(weight).sum();
    let deviation_nm = led.fwhm_nm / FWHM_PER_DEVIATION;
    offsets
        .map(|offset| {
            Line::new(led, led.wavelength_nm + offset * deviation_nm, weight(offset) / total)
        })
        .collect()
}

fn responsivity_a_per_w(wavelength_nm: f64) -> f64 {
    let between = |&[(from_nm, from), (to_nm, to)]: &[(f64, f64); 2]| {
        let share = (wavelength_nm - from_nm) / (to_nm - from_nm);
        (0.0..=1.0).contains(&share).then_some(from + (to - from) * share)
    };
    RESPONSIVITY.array_windows().find_map(between).unwrap_or(0.0)
}
