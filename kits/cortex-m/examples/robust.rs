//! `robust`, set up for whichever device greets it.

#![no_std]
#![no_main]

use oxitwin_cortex_m::{fail, run};
use oxitwin_firmware::robust::Robust;

#[cortex_m_rt::entry]
fn main() -> ! {
    run(|greeting| {
        let factory = greeting.factory.unwrap_or_else(|| fail("robust does not know this device"));
        let curve = greeting.curve.unwrap_or(factory.calibration.curve);
        greeting.rate_hz = factory.sampling.rate_hz;
        Robust::new(factory.sampling, curve, greeting.alarm_limits)
    })
}
