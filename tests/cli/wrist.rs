//! `run --ble` and `run --log`.

use crate::sandbox::Sandbox;

const WORN: &str = r#"Scenario(device: "afe4400", duration_s: 30, events: [
    (from_s: 12, to_s: 18, what: Walking(size: 0.2)),
    (from_s: 25.5, to_s: 28, what: PowerCut),
])"#;

#[test]
fn packets_and_log_repeat_what_was_shown_while_there_was_power() {
    let sandbox = Sandbox::with(&[("a.ron", WORN)]);
    let outcome = sandbox.exits(0, "run a.ron --json --ble b.csv --log l.csv").json();
    let [packets, log] = ["b.csv", "l.csv"].map(|name| sandbox.read(name));
    let [packets, log]: [Vec<Vec<&str>>; 2] = [&packets, &log]
        .map(|table| table.lines().skip(1).map(|line| line.split(',').collect()).collect());
    let powered_s: Vec<usize> = (1..=25).chain(29..=30).collect();
    assert_eq!([packets.len(), log.len()], [powered_s.len(); 2]);

    for ((t_s, packet), record) in powered_s.into_iter().zip(&packets).zip(&log) {
        let shown = &outcome["readings"][t_s - 1];
        assert_eq!(packet[0], format!("{t_s}.000"));
        assert_eq!(packet[2].parse().ok(), shown["spo2"].as_f64());
        assert_eq!(packet[3].parse().ok(), shown["heart_rate_bpm"].as_f64());
        assert_eq!(packet[2..4], record[3..5]);
    }
    assert_eq!(
        packets[0][1..],
        ["0CFF07FF072020000200", "", "", "ongoing unavailable", "analysing"]
    );
    assert_eq!([packets[16][4], log[16][5]], ["ongoing questionable", "walking"]);
    assert_eq!([packets[24][4], log[24][5]], ["ongoing fully_qualified", "still"]);
    assert_eq!(log[26][..3], ["26", "2", "2"]);
}

#[test]
fn another_device_refuses_the_exports_and_warns_of_the_event() {
    let sandbox = Sandbox::with(&[("a.ron", WORN)]);
    for (option, cause) in [("--ble", "an2313 has no radio"), ("--log", "an2313 has no log")] {
        sandbox.exits(2, &format!("run a.ron --device an2313 {option} x")).complains(&[cause]);
    }
    assert!(!sandbox.has("x"));
    let printed = sandbox.exits(0, "run a.ron --device an2313");
    printed.complains(&["events[1]", "PowerCut", "no effect"]);
    assert!(!sandbox.exits(0, "check a.ron").stderr.contains("no effect"));
}
