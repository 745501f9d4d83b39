//! The wrist unit's accelerometer, supply and log, against closed forms.

use crate::bench_top::*;
use oxitwin_twin::{Indicator, Status, Twin};

fn wrist(parts: &str, events: &str) -> Twin {
    let fields =
        format!(r#"device: "afe4400", hardware: (afe4400: ({parts})), events: [{events}]"#);
    Twin::new(&parse(&fields), &[]).unwrap()
}

fn shown(twin: &mut Twin, t_s: f64, name: &str) -> Option<Indicator> {
    twin.advance_to(t_s);
    twin.output().indicators.iter().find(|(known, _)| &**known == name).map(|&(_, value)| value)
}

fn number(twin: &mut Twin, t_s: f64, name: &str) -> f64 {
    match shown(twin, t_s, name) {
        Some(Indicator::Number(value)) => value,
        _ => f64::NAN,
    }
}

fn acceleration_mg(part: &str, events: &str) -> [Vec<f64>; 3] {
    let mut twin = wrist(&format!("wrist: (accelerometer: ({part}))"), events);
    twin.advance_to(0.1);
    twin.advance_to(10.0);
    ["acceleration_x_mg", "acceleration_y_mg", "acceleration_z_mg"].map(|name| {
        let channel = twin.datasheet().further_channels.iter().position(|it| *it == name).unwrap();
        twin.output().samples.iter().map(|sample| sample.further[channel].into()).collect()
    })
}

#[test]
fn at_rest_the_accelerometer_reads_gravity_and_its_noise() {
    let [x, y, z] = acceleration_mg("noise_ug_rt_hz: 2000", "");
    assert_close(mean(&x), 500.0, 0.005);
    assert_close(mean(&z), 866.0, 0.005);
    assert_close(variance(&y).sqrt(), 2.0 * 50f64.sqrt(), 0.07);
}

#[test]
fn the_accelerometer_clips_and_quantises() {
    let [mut x, ..] = acceleration_mg("range_g: 2, bits: 4", "(what: Running(size: 4))");
    x.sort_by(f64::total_cmp);
    x.dedup();
    assert_eq!(x, (-8..8).map(|code| 250.0 * f64::from(code)).collect::<Vec<_>>());
}

#[test]
fn each_kind_of_motion_gives_its_activity() {
    for (motion, activity) in [
        ("Asystole", "still"),
        ("Tapping", "moving"),
        ("Rubbing(size: 3)", "moving"),
        ("Shivering", "moving"),
        ("RandomMotion(size: 4)", "moving"),
        ("Walking(steps_per_min: 70, size: 0.3)", "walking"),
        ("Walking(size: 4)", "walking"),
        ("Walking(steps_per_min: 150)", "walking"),
        ("Running", "running"),
        ("Running(steps_per_min: 220, size: 3)", "running"),
    ] {
        let mut twin = wrist("", &format!("(what: {motion})"));
        let seen: Vec<_> = (5..25).map(|t_s| shown(&mut twin, t_s.into(), "activity")).collect();
        let right = seen.iter().filter(|&&it| it == Some(Indicator::Word(activity))).count();
        assert!(right >= 19, "{motion}: {seen:?}");
    }
}

#[test]
fn the_battery_lasts_its_charge_over_its_current() {
    let parts =
        "power: (battery_mah: 0.05, quiescent_ma: 5), wrist: (battery: (start_percent: 50))";
    let mut twin = wrist(parts, "");
    let mut tenths = (1..300).map(|tenth| f64::from(tenth) / 10.0);
    let is_empty = |&t_s: &f64| shown(&mut twin, t_s, "supply") == Some(Indicator::Word("empty"));
    let life_s = tenths.find(is_empty).unwrap();
    let led_mas = twin.led_current_ma() * life_s;
    assert_close(5.0 * life_s + led_mas, 0.025 * 3600.0, 0.015);

    twin.advance_to(life_s + 10.0);
    assert!(twin.output().samples.is_empty() && twin.output().packets.is_empty());
    assert_close(twin.led_current_ma() * (life_s + 10.0), led_mas, 1e-3);
}

#[test]
fn the_charger_holds_the_current_and_then_the_voltage() {
    let cell = "start_percent: 60, resistance_ohm: 1.5, charge_ma: 100, gauge_error_percent: 0";
    let parts = format!("power: (battery_mah: 1), wrist: (battery: ({cell}))");
    let mut twin = wrist(&parts, "(what: Charger)");
    // 4.05 V at rest is 85 %, reached after 9 s. Above it the cell is a capacitor of 3.6 F.
    let time_constant_s = 1.5 * 3.6;
    assert_eq!(number(&mut twin, 8.0, "battery_ma"), 100.0);
    assert_eq!(number(&mut twin, 8.0, "battery_percent"), 82.0);
    for t_s in [10.0, 15.0, 21.0] {
        let expected_ma = 100.0 * f64::exp((9.0 - t_s) / time_constant_s);
        assert!((number(&mut twin, t_s, "battery_ma") - expected_ma).abs() < 0.7, "{t_s}");
        assert_eq!(number(&mut twin, t_s, "battery_mv"), 4200.0);
    }
    // A tenth of the current is reached at 21.4 s.
    assert_eq!(shown(&mut twin, 22.0, "battery"), Some(Indicator::Word("full")));
}

#[test]
fn a_cut_in_the_middle_of_a_write_loses_that_record_only() {
    // The append at 3 s takes 20 bytes of 8 us.
    for bytes in 0..=21 {
        let from_s = 3.0 + 8e-6 * (f64::from(bytes) + 0.5);
        let mut twin = wrist("", &format!("(from_s: {from_s}, to_s: 3.001, what: PowerCut)"));
        twin.advance_to(4.1);
        let log: Vec<_> =
            twin.output().log().map(|it| (it.entry.boot, it.entry.uptime_s)).collect();
        let mut expected = vec![(1, 1), (1, 2), (1, 3), (2, 1)];
        expected.retain(|&record| record != (1, 3) || bytes >= 20);
        assert_eq!(log, expected, "{bytes}");
    }
}

#[test]
fn the_shortest_cut_resets_the_oximeter() {
    let mut twin = wrist("", "(from_s: 20.5031, to_s: 20.5032, what: PowerCut)");
    twin.advance_to(20.0);
    assert!(twin.output().reading.spo2_tenths.is_some());
    twin.advance_to(21.0);
    let reading = twin.output().reading;
    assert_eq!((reading.spo2_tenths, reading.status), (None, Status::Searching));
}
