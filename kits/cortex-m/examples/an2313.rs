//! The pipeline of Cypress AN2313, with its errors mended.

#![no_std]
#![no_main]

use oxitwin_cortex_m::run;
use oxitwin_firmware::an2313::{Pipeline, Variant};

#[cortex_m_rt::entry]
fn main() -> ! {
    run(|greeting| {
        let curve = greeting.curve.unwrap_or(Variant::Mended.factory_calibration().curve);
        greeting.rate_hz = 25;
        Pipeline::new(Variant::Mended, curve)
    })
}
