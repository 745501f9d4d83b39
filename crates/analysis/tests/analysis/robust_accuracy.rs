//! What `robust` must achieve. `OXITWIN_SEEDS` widens each case, as in `accuracy`.

use crate::accuracy::{SPECIFICATION, assert_meets, on, patients};
use oxitwin_scenario::Device;

fn robust(device: Device, cases: impl IntoIterator<Item = String>) -> Vec<String> {
    let cases: Vec<_> =
        cases.into_iter().map(|case| format!("firmware: \"robust\", {case}")).collect();
    on(device, &cases)
}

#[test]
fn the_whole_range_of_the_afe4400_is_read_to_one_point() {
    let corners = [
        (70, 0.05, 25, 0.8),
        (100, 0.05, 25, 0.0),
        (85, 20.0, 25, 0.4),
        (70, 0.05, 72, 0.3),
        (100, 2.0, 110, 0.8),
        (80, 0.3, 170, 0.8),
        (70, 20.0, 250, 0.0),
        (90, 0.05, 250, 0.8),
    ];
    let cases = corners.map(|(sao2, perfusion, rate, diastolic)| {
        format!(
            "duration_s: 45, patient: (sao2_percent: {sao2}, perfusion_percent: {perfusion}, \
             heart_rate_bpm: {rate}, diastolic_wave: {diastolic})"
        )
    });
    let expect = "Spo2Arms(max: 1, from_s: 15), HeartRateRms(max: 2, or_percent: 2, from_s: 15),
        Availability(min_percent: 98, from_s: 15)";
    assert_meets("range", &robust(Device::Afe4400, cases), expect);
}

#[test]
fn every_oximeter_reads_within_8_s_and_meets_the_common_specification() {
    for &device in Device::ALL.iter().filter(|device| device.measures_spo2()) {
        let cases = robust(device, patients(&[75], &[1], &[72], ""));
        assert_meets(device.name(), &cases, &format!("FirstReading(within_s: 8), {SPECIFICATION}"));
    }
}

#[test]
fn motion_as_large_as_the_pulse_is_read_through_with_or_without_an_accelerometer() {
    let cases = ["Tapping", "Rubbing", "RandomMotion"].into_iter().flat_map(|motion| {
        [(98, 72, 20), (80, 95, 0)].map(|(sao2, rate, from_s)| {
            format!("patient: (sao2_percent: {sao2}, heart_rate_bpm: {rate}), events: [(from_s: {from_s}, what: {motion})]")
        })
    });
    let expect = "Spo2Arms(max: 3, from_s: 20), HeartRateRms(max: 5, from_s: 20),
        Availability(min_percent: 90, from_s: 20)";
    for device in [Device::Afe4400, Device::An2313] {
        assert_meets(&format!("motion, {}", device.name()), &robust(device, cases.clone()), expect);
    }
}

#[test]
fn a_step_of_ten_points_is_followed_within_10_s() {
    let cases = [(97, 87, 72), (80, 90, 50), (90, 80, 140)].map(|(from, to, rate)| {
        format!("duration_s: 35, patient: (sao2_percent: [(20, {from}), (20.1, {to})], heart_rate_bpm: {rate})")
    });
    assert_meets(
        "step",
        &robust(Device::Afe4400, cases),
        "Spo2FollowsStep(within_s: 10, from_s: 20)",
    );
}

#[test]
fn fibrillation_is_read_as_its_ten_second_mean() {
    let cases = patients(&[96], &[2], &[60, 90, 130], "rhythm: AtrialFibrillation");
    let expect = "HeartRateWithin(bpm: 5, min_percent: 90, from_s: 15)";
    assert_meets("fibrillation", &robust(Device::Afe4400, cases), expect);
}

#[test]
fn nothing_is_shown_from_10_s_after_the_pulse_is_lost() {
    let cases = ["ProbeOff", "InertObject", "Cuff", "Asystole"]
        .map(|what| format!("duration_s: 45, events: [(from_s: 12, what: {what})]"));
    let expect = "Availability(min_percent: 100, from_s: 10, to_s: 12), NoReading(from_s: 22)";
    for device in [Device::Afe4400, Device::An2313] {
        assert_meets(
            &format!("no pulse, {}", device.name()),
            &robust(device, cases.clone()),
            expect,
        );
    }
}

#[test]
fn the_perfusion_index_is_the_patient_s() {
    for perfusion in [0.3, 10.0] {
        let case = format!(
            "duration_s: 30, patient: (perfusion_percent: {perfusion}, vasomotion_percent: 0)"
        );
        let (min, max) = (0.85 * perfusion, 1.15 * perfusion);
        let expect = format!(
            "Indicator(name: \"perfusion_index_percent\", min: {min}, max: {max}, from_s: 12)"
        );
        assert_meets("perfusion", &robust(Device::Afe4400, [case]), &expect);
    }
}
