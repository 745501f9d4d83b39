//! Beer-Lambert absorption in pulsing tissue. The ratio of ratios emerges here, from spectra alone.

use super::absorption::Absorbers;
use super::diffusion::{self, Medium, Passage};
use super::spectrum::{self, Line};
use super::{INFRARED, Sensor};
use crate::body::{BLOCK_FRAMES, Block, Script};
use bevy_ecs::prelude::*;
use oxitwin_scenario::{OpticalLaw, Scenario};

const WATER_IN_BLOOD: f64 = 0.8;
/// 60 um of epidermis, crossed going in and coming out, on slanting paths twice that long.
const EPIDERMIS_PATH_CM: f64 = 0.006 * 2.0 * 2.0;
/// The plain law has no geometry. This gives it a finger's light level.
const PLAIN_SHARE_PER_CM2: f64 = 0.018;

/// What does not change during a run.
#[derive(Component)]
pub(crate) struct Tissue {
    law: OpticalLaw,
    /// Each LED's spectrum, with the tissue's fixed properties at each line.
    spectra: [Vec<TissueLine>; 2],
    thickness_cm: f64,
    photodiode_area_cm2: f64,
    blood_share: f64,
    arterial_share: f64,
}

struct TissueLine {
    line: Line,
    epidermis_transmission: f64,
    background_per_cm: f64,
    reduced_scattering_per_cm: f64,
}

/// The blood at the end of the last block, and what it did to the light.
#[derive(Component)]
pub(crate) struct TissueState {
    blood: Blood,
    responses: [Response; 2],
}

#[derive(Clone, Copy, PartialEq)]
struct Blood {
    hemoglobin_g_dl: f64,
    cohb_share: f64,
    methb_share: f64,
    arterial_saturation: f64,
    venous_saturation: f64,
}

/// One LED's light, summed over its spectrum.
#[derive(Clone, Copy, Default)]
struct Response {
    /// Photocurrent per unit of LED current, between pulses.
    transfer: f64,
    /// Attenuation (base e) per unit share of extra arterial blood.
    arterial: f64,
    /// The same for venous blood.
    venous: f64,
}

pub(crate) fn parts(scenario: &Scenario, sensor: &Sensor) -> (Tissue, TissueState) {
    let given = &scenario.tissue;
    let melanosome_share = scenario.patient.melanin_percent / 100.0;
    let tissue_line = |line: Line| TissueLine {
        epidermis_transmission: libm::exp(
            -melanosome_share * line.absorbers.melanosomes * EPIDERMIS_PATH_CM,
        ),
        background_per_cm: given.water_percent / 100.0 * line.absorbers.water
            + line.absorbers.bloodless_tissue,
        reduced_scattering_per_cm: given.scattering_per_cm
            * libm::pow(line.wavelength_nm / 500.0, -given.scattering_power),
        line,
    };
    let tissue = Tissue {
        law: given.law,
        spectra: sensor.leds.each_ref().map(|led| match given.law {
            OpticalLaw::Plain => vec![tissue_line(spectrum::peak_line(led))],
            _ => spectrum::lines(led).into_iter().map(tissue_line).collect(),
        }),
        thickness_cm: scenario.probe.thickness_mm / 10.0,
        photodiode_area_cm2: sensor.photodiode_area_mm2 / 100.0,
        blood_share: given.blood_percent / 100.0,
        arterial_share: given.arterial_percent / 100.0,
    };
    let blood = Blood::at(0.0, scenario);
    let state = TissueState { blood, responses: tissue.responses(blood) };
    (tissue, state)
}

pub(crate) fn absorb(
    parts: Single<(&Tissue, &mut TissueState)>,
    script: Res<Script>,
    mut block: ResMut<Block>,
) {
    let (tissue, mut state) = parts.into_inner();
    let before = state.responses;
    let blood = Blood::at(block.end_s(), &script.0);
    if blood != state.blood {
        *state = TissueState { blood, responses: tissue.responses(blood) };
    }
    for (index, frame) in block.frames.iter_mut().enumerate() {
        let share = (index + 1) as f64 / BLOCK_FRAMES as f64;
        let responses = [0, 1].map(|led| before[led].towards(state.responses[led], share));
        // Perfusion is defined in the infrared, so that LED sets the scale of volume.
        let volume_scale = 1.0 / responses[INFRARED].arterial.max(f64::MIN_POSITIVE);
        frame.transfer = responses.map(|response| {
            let attenuation = frame.arterial * response.arterial + frame.venous * response.venous;
            response.transfer * libm::exp((-attenuation * volume_scale).min(20.0))
        });
    }
}

impl Tissue {
    fn responses(&self, blood: Blood) -> [Response; 2] {
        self.spectra.each_ref().map(|spectrum| {
            let mut sum = Response::default();
            for line in spectrum {
                let response = self.line_response(line, blood);
                sum.transfer += response.transfer;
                sum.arterial += response.transfer * response.arterial;
                sum.venous += response.transfer * response.venous;
            }
            let weight = sum.transfer.max(f64::MIN_POSITIVE);
            Response { arterial: sum.arterial / weight, venous: sum.venous / weight, ..sum }
        })
    }

    fn line_response(&self, at: &TissueLine, blood: Blood) -> Response {
        let absorbers = &at.line.absorbers;
        let plain = self.law == OpticalLaw::Plain;
        let water_per_cm = if plain { 0.0 } else { WATER_IN_BLOOD * absorbers.water };
        let [arterial_per_cm, venous_per_cm] = [blood.arterial_saturation, blood.venous_saturation]
            .map(|saturation| blood.hemoglobin_per_cm(absorbers, saturation) + water_per_cm);
        let blood_per_cm = self.blood_share
            * (self.arterial_share * arterial_per_cm + (1.0 - self.arterial_share) * venous_per_cm);

        let passage = if plain {
            let transmission = libm::exp(-blood_per_cm * self.thickness_cm);
            Passage {
                share_per_cm2: PLAIN_SHARE_PER_CM2 * transmission,
                path_cm: self.thickness_cm,
            }
        } else {
            let medium = Medium {
                absorption_per_cm: blood_per_cm + (1.0 - self.blood_share) * at.background_per_cm,
                reduced_scattering_per_cm: at.reduced_scattering_per_cm,
            };
            diffusion::transmitted(medium, self.thickness_cm)
        };
        let collected = (passage.share_per_cm2 * self.photodiode_area_cm2).min(1.0);
        Response {
            transfer: at.line.transfer * at.epidermis_transmission * collected,
            arterial: passage.path_cm * arterial_per_cm,
            venous: passage.path_cm * venous_per_cm,
        }
    }
}

impl Blood {
    fn at(t_s: f64, scenario: &Scenario) -> Self {
        let patient = &scenario.patient;
        let arterial_saturation = patient.sao2_percent.at(t_s) / 100.0;
        let venous_drop = scenario.tissue.venous_drop_percent.at(t_s) / 100.0;
        Self {
            hemoglobin_g_dl: patient.hemoglobin_g_dl.at(t_s),
            cohb_share: patient.cohb_percent.at(t_s) / 100.0,
            methb_share: patient.methb_percent.at(t_s) / 100.0,
            arterial_saturation,
            venous_saturation: (arterial_saturation - venous_drop).max(0.0),
        }
    }

    /// Saturation is functional: it divides only the haemoglobin that can carry oxygen.
    fn hemoglobin_per_cm(&self, absorbers: &Absorbers, saturation: f64) -> f64 {
        let functional_share = (1.0 - self.cohb_share - self.methb_share).max(0.0);
        self.hemoglobin_g_dl
            * (functional_share * (saturation * absorbers.hbo2 + (1.0 - saturation) * absorbers.hb)
                + self.cohb_share * absorbers.cohb
                + self.methb_share * absorbers.methb)
    }
}

impl Response {
    fn towards(self, other: Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + (to - from) * share;
        Self {
            transfer: mix(self.transfer, other.transfer),
            arterial: mix(self.arterial, other.arterial),
            venous: mix(self.venous, other.venous),
        }
    }
}
