//! The pipeline of the `afe4400` device.

#![no_std]
#![no_main]

use oxitwin_cortex_m::run;
use oxitwin_firmware::afe4400::{FACTORY_CALIBRATION, Pipeline, SAMPLE_RATE_HZ};

#[cortex_m_rt::entry]
fn main() -> ! {
    run(|greeting| {
        let curve = greeting.curve.unwrap_or(FACTORY_CALIBRATION.curve);
        greeting.rate_hz = SAMPLE_RATE_HZ;
        Pipeline::new(curve)
    })
}
