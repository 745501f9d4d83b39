//! The AFE4400 beyond the envelope that every oximeter meets.

use crate::accuracy::{SPECIFICATION, assert_meets, on, patients};
use oxitwin_scenario::Device;

#[test]
fn very_weak_and_very_strong_pulses_meet_the_specification() {
    let cases = [(70, 0.05, 60), (100, 0.05, 140), (70, 20.0, 140), (100, 20.0, 60)].map(
        |(sao2, perfusion, rate)| {
            format!("patient: (sao2_percent: {sao2}, perfusion_percent: {perfusion}, heart_rate_bpm: {rate})")
        },
    );
    assert_meets("afe4400, 0.05 and 20 %", &on(Device::Afe4400, &cases), SPECIFICATION);
}

#[test]
fn other_timings_meet_the_specification() {
    let timings = ["rate_hz: 62.5", "rate_hz: 600, duty_percent: 5", "rate_hz: 2000"];
    let patient = &patients(&[85], &[2], &[96], "")[0];
    let cases =
        timings.map(|timing| format!("{patient}, hardware: (afe4400: (timing: ({timing})))"));
    assert_meets("afe4400, timings", &on(Device::Afe4400, &cases), SPECIFICATION);
}
