//! The pulse meter of Cypress AN2158, on the infrared of a device with two wavelengths.

#![no_std]
#![no_main]

use oxitwin_cortex_m::run;
use oxitwin_firmware::an2158::{Method, Pipeline, SAMPLE_RATE_HZ};

#[cortex_m_rt::entry]
fn main() -> ! {
    run(|greeting| {
        greeting.rate_hz = SAMPLE_RATE_HZ;
        Pipeline::new(Method::Fast)
    })
}
