//! Each event acts at its place in the chain, at the size asked for.

use crate::bench_top::*;
use oxitwin_scenario::{OpticalLaw, Scenario};
use oxitwin_twin::Twin;
use std::f64::consts::SQRT_2;

/// The quiet bench with these events.
fn with(events: &str) -> Scenario {
    let mut scenario = quiet(8, 8);
    scenario.events = parse(&format!("events: [{events}]")).events;
    scenario
}

/// The light's swing as a share of its mean, red and infrared, with nothing moving but `motion`.
fn artefact(motion: &str) -> [Vec<f64>; 2] {
    let mut scenario = with(&format!("(what: Asystole), (what: {motion})"));
    scenario.patient.perfusion_percent = 1.0.into();
    scenario.patient.respiration.baseline = 0.0.into();
    scenario.tissue.law = OpticalLaw::Plain;
    scenario.hardware.an2313.carrier.steps_per_period = 2;
    let [light] = record(&scenario, ["tissue"], 0.0, 60.0);
    [0, 1].map(|led| {
        let light: Vec<f64> = conversions(&light).into_iter().skip(led).step_by(2).collect();
        let level = mean(&light);
        light.iter().map(|value| value / level - 1.0).collect()
    })
}

#[test]
fn every_motion_has_the_size_asked_relative_to_the_pulse() {
    for kind in ["Tapping", "Rubbing", "Shivering", "Walking", "Running", "RandomMotion"] {
        let [_, infrared] = artefact(&format!("{kind}(size: 2)"));
        assert_close(variance(&infrared).sqrt(), 2.0 * 0.01 / (2.0 * SQRT_2), 0.15);
    }
}

#[test]
fn venous_motion_has_the_veins_ratio_and_coupling_has_a_ratio_of_one() {
    // The plain law gives 0.580 at 88 %, ten points under the default patient.
    for (coupling_percent, expected) in [(0, 0.58), (100, 1.0)] {
        let [red, infrared] = artefact(&format!("Rubbing(coupling_percent: {coupling_percent})"));
        assert_close((variance(&red) / variance(&infrared)).sqrt(), expected, 0.02);
    }
}

#[test]
fn acceleration_keeps_the_cadence_and_explains_most_but_not_all_of_the_artefact() {
    let mut scenario = with("(what: Running(steps_per_min: 180, size: 5))");
    scenario.patient.perfusion_percent = 1.0.into();
    let [along, venous] = record(&scenario, ["acceleration_x", "venous"], 0.0, 20.0);
    let slow: Vec<f64> = along.values.windows(30).map(mean).collect();
    let steps = slow.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
    assert_close(steps as f64, 60.0, 0.06);
    let best =
        (0..20).map(|lag| correlation(&along.values, &venous.values[lag..])).fold(0.0, f64::max);
    assert!((0.7..0.99).contains(&best), "{best}");
}

#[test]
fn motion_moves_no_heartbeat_and_leaves_no_trace_before_it_starts() {
    let moving = parse("events: [(from_s: 3, what: RandomMotion)]");
    assert_eq!(beats_s(&moving, 10.0), beats_s(&Scenario::default(), 10.0));
    assert_eq!(samples(&moving, 3.0), samples(&Scenario::default(), 3.0));
    assert_ne!(samples(&moving, 4.0), samples(&Scenario::default(), 4.0));
}

#[test]
fn an_inert_object_passes_a_finger_s_light_and_no_pulse() {
    let mut scenario = with("(what: InertObject)");
    scenario.patient.perfusion_percent = 5.0.into();
    let infrared: Vec<f64> =
        samples(&scenario, 5.0).iter().map(|sample| sample.ir.into()).collect();
    assert_eq!(swing(&infrared), 0.0);
    assert_close(mean(&infrared), levels(&quiet(8, 8))[1], 0.2);
}

#[test]
fn faults_of_the_probe_take_away_the_right_light_and_current() {
    let light_and_current = |what: &str| {
        let [leds, light] = record(&with(what), ["leds", "tissue"], 0.0, 0.04);
        [conversions(&light), conversions(&leds)].concat()
    };
    let [red, ir, red_ma, ir_ma] = light_and_current("").try_into().unwrap();
    for (what, expected) in [
        ("SwappedLeds", [ir, red, red_ma, ir_ma]),
        ("LedOpen(led: Red)", [0.0, ir, 0.0, ir_ma]),
        ("LedShort(led: Infrared)", [red, 0.0, red_ma, ir_ma]),
        ("PhotodiodeOpen", [0.0, 0.0, red_ma, ir_ma]),
        ("PhotodiodeShort", [0.0, 0.0, red_ma, ir_ma]),
    ] {
        let measured = light_and_current(&format!("(what: {what})"));
        let alike = measured.iter().zip(expected).all(|(left, right)| (left - right).abs() < 1e-9);
        assert!(alike, "{what}: {measured:?}");
    }
}

#[test]
fn mains_enter_at_the_photodiode_and_ripple_at_the_leds() {
    let [light, current] =
        record(&with("(what: MainsPickup(current_na: 300))"), ["tissue", "photodiode"], 0.0, 0.2);
    assert_close((tone(&current, 50.0) - tone(&light, 50.0)).norm(), 0.3, 0.001);

    let [leds] = record(
        &with("(what: SupplyRipple(ripple_mv: 500, frequency_hz: 120))"),
        ["leds"],
        0.0,
        0.2,
    );
    assert_close(tone(&leds, 120.0).norm() / mean(&leds.values), 0.005, 0.01);
}

#[test]
fn timing_faults_change_how_many_samples_the_firmware_gets() {
    for (what, expected, tolerance) in [
        ("ClockError(percent: 4)", 1040.0, 0.002),
        ("ClockError(percent: -10)", 900.0, 0.002),
        ("DroppedSamples(percent: 20)", 800.0, 0.04),
        ("RepeatedSamples(percent: 20)", 1200.0, 0.04),
        ("FirmwareStall(length_ms: 200, every_s: 1)", 800.0, 0.002),
    ] {
        let mut twin = Twin::new(&with(&format!("(what: {what})")), &[]).unwrap();
        twin.advance_to(40.0);
        assert_close(twin.output().samples.len() as f64, expected, tolerance);
    }
}

#[test]
fn a_clock_error_moves_the_carrier_against_the_room_s_light() {
    let mut scenario = lamp_at(5102.0);
    scenario.events = with("(what: ClockError(percent: 2))").events;
    let [off_clock] = record(&scenario, ["adc"], 0.2, 1.2);
    let [on_clock] = record(&lamp_at(5002.0), ["adc"], 0.2, 1.2);
    assert_close(tone(&off_clock, 2.0).norm(), tone(&on_clock, 2.0).norm(), 0.02);
}

#[test]
fn warm_leds_dim_and_a_shunt_adds_light_without_a_pulse() {
    let ir_light =
        |scenario: &Scenario| conversions(&record(scenario, ["tissue"], 0.0, 0.04)[0])[1];
    let mut scenario = with("(what: InertObject)");
    let nominal = ir_light(&scenario);
    scenario.probe.shunt_percent = 50.0.into();
    assert_close(ir_light(&scenario), 1.5 * nominal, 1e-6);

    let mut scenario = quiet(8, 8);
    scenario.tissue.law = OpticalLaw::Plain;
    let nominal = ir_light(&scenario);
    scenario.probe.led_temperature_c = 35.0.into();
    assert_close(ir_light(&scenario) / nominal, 0.991f64.powi(10), 0.005);
}
