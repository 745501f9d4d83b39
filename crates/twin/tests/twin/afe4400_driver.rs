//! The AFE4400's servo and diagnostics, with the firmware in the loop.

use crate::bench_top::*;
use oxitwin_firmware::afe4400::TARGET_LEVEL;
use oxitwin_scenario::Device;
use oxitwin_twin::{Indicator, Status, Twin};

fn power_up(fields: &str) -> Twin {
    Twin::new(&parse(&format!("device: \"afe4400\", {fields}")), &[]).unwrap()
}

fn indicator(twin: &Twin, name: &str) -> Option<Indicator> {
    let indicators = &twin.output().indicators;
    indicators.iter().find(|(known, _)| **known == *name).map(|&(_, value)| value)
}

/// How often the servo changes anything from 0.2 s to `to_s`.
fn steps(twin: &mut Twin, to_s: u32) -> usize {
    let mut settings: Vec<_> = (4..=20 * to_s)
        .map(|look| {
            twin.advance_to(f64::from(look) / 20.0);
            let gains =
                ["feedback_kohm", "stage2_gain", "cancel_ua"].map(|name| indicator(twin, name));
            (twin.output().current_codes, gains)
        })
        .collect();
    settings.dedup();
    settings.len() - 1
}

#[test]
fn the_servo_is_done_in_a_fifth_of_a_second_and_near_its_target() {
    for fields in [
        "",
        "probe: (site: Earlobe)",
        "probe: (thickness_mm: 4)",
        "probe: (thickness_mm: 16)",
        "probe: (site: Wrist)",
        "patient: (melanin_percent: 30)",
        "patient: (nail_polish: Blue)",
        "patient: (hemoglobin_g_dl: 5, sao2_percent: 70)",
        "hardware: (afe4400: (most_current_code: 30))",
    ] {
        let mut twin = power_up(fields);
        assert_eq!(steps(&mut twin, 4), 0, "{fields}");
        let sample = twin.output().samples[0];
        let shares = [sample.red.unwrap(), sample.ir]
            .map(|level| f64::from(level) / f64::from(TARGET_LEVEL));
        assert!(shares.iter().all(|share| (0.55..=1.3).contains(share)), "{fields}: {shares:?}");
    }
}

#[test]
fn the_servo_rides_out_a_strong_pulse_a_fall_to_70_percent_and_motion() {
    for seed in 1..=3 {
        for fields in [
            "patient: (perfusion_percent: 20, sao2_percent: [(2, 100), (10, 70)])",
            "patient: (perfusion_percent: 20, sao2_percent: [(2, 100), (10, 70)]), probe: (site: Earlobe)",
            "patient: (perfusion_percent: 10), events: [(from_s: 2, what: Running(size: 3))]",
        ] {
            assert_eq!(steps(&mut power_up(&format!("seed: {seed}, {fields}")), 20), 0, "{fields}");
        }
    }
}

#[test]
fn the_ambient_dac_cancels_sunlight_so_that_the_second_stage_can_amplify() {
    let mut twin = power_up("ambient: (source: Sun, lux: 100000)");
    assert_eq!(steps(&mut twin, 4), 0);
    // 18.75 uA through 2 x 10k is 0.375 V. Room for half to twice that, with the LEDs, is
    // 0.18 to 0.88 V, whose middle is nearest to three steps of 0.2 V.
    let gains = ["feedback_kohm", "cancel_ua", "stage2_gain"].map(|name| indicator(&twin, name));
    assert_eq!(gains, [10.0, 3.0, 2.0].map(|value| Some(Indicator::Number(value))));
}

const FAULTS: [(&str, u32, &str); 11] = [
    ("LedOpen(led: Infrared)", 0x0C00, "ir_led_open"),
    ("LedOpen(led: Red)", 0x0A00, "red_led_open"),
    ("LedShort(led: Red)", 0x0900, "led_short"),
    ("CableShort(pins: OutpToGround)", 0x0880, "outp_to_ground"),
    ("CableShort(pins: OutnToGround)", 0x0840, "outn_to_ground"),
    ("PhotodiodeOpen", 0x1020, "photodiode_open"),
    ("PhotodiodeShort", 0x1010, "photodiode_short"),
    ("CableShort(pins: InnToGround)", 0x1008, "inn_to_ground"),
    ("CableShort(pins: InpToGround)", 0x1004, "inp_to_ground"),
    ("CableShort(pins: InnToLed)", 0x1002, "inn_to_led"),
    ("CableShort(pins: InpToLed)", 0x1001, "inp_to_led"),
];

#[test]
fn every_fault_is_named_within_half_a_second_and_cleared_as_soon() {
    for (event, bits, name) in FAULTS {
        for more in ["", "ambient: (lux: 20000)", "hardware: (afe4400: (servo: false))"] {
            let mut twin =
                power_up(&format!("events: [(from_s: 1, to_s: 2, what: {event})], {more}"));
            twin.advance_to(1.5);
            assert_eq!(twin.output().reading.status, Status::SensorFault, "{event}, {more}");
            assert_eq!(indicator(&twin, "diag_register"), Some(Indicator::Number(bits.into())));
            assert_eq!(indicator(&twin, "fault"), Some(Indicator::Word(name)));
            twin.advance_to(2.5);
            assert_eq!(twin.output().reading.status, Status::Searching, "{event}, {more}");
            assert_eq!(indicator(&twin, "fault"), None);
        }
    }
}

#[test]
fn only_the_driver_mode_that_suits_the_wiring_lights_the_leds() {
    for (wiring, mode, suits) in [
        ("Antiparallel", "HBridge", true),
        ("CommonAnode", "PushPull", true),
        ("Antiparallel", "PushPull", false),
        ("CommonAnode", "HBridge", false),
    ] {
        let mut twin =
            power_up(&format!("hardware: (afe4400: (led_wiring: {wiring}, led_mode: {mode}))"));
        twin.advance_to(1.0);
        assert_eq!(twin.led_current_ma() > 0.0, suits);
        assert_eq!(
            indicator(&twin, "fault"),
            (!suits).then_some(Indicator::Word("both_leds_open"))
        );
    }
}

#[test]
fn a_cable_short_leaves_a_device_without_diagnostics_in_the_dark() {
    for (event, ..) in FAULTS.iter().filter(|(event, ..)| event.starts_with("Cable")) {
        let mut scenario = quiet(8, 8);
        assert_eq!(scenario.device, Device::An2313);
        scenario.events = parse(&format!("events: [(what: {event})]")).events;
        assert_eq!(levels(&scenario), [0.0; 2], "{event}");
    }
}
