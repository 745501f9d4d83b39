//! `check`, `new`, `list` and `calibrate`.

use crate::sandbox::{FAILING, PASSING, Sandbox};

const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios");

#[test]
fn check_reports_every_bad_file_and_runs_none() {
    let bad = "Scenario(duration_s: -1)";
    let sandbox = Sandbox::with(&[("a.ron", bad), ("b.ron", FAILING), ("more/c.ron", "Scenario(")]);
    sandbox.exits(0, "check b.ron").says(&["1 of 1 scenario valid"]);
    let printed = sandbox.exits(2, "check . gone.ron");
    printed.says(&["1 of 4 scenarios valid"]).complains(&["a.ron:1:", "c.ron:1:", "read gone.ron"]);
}

#[test]
fn new_writes_a_passing_scenario_and_never_overwrites() {
    let sandbox = Sandbox::with(&[("mine.ron", "precious")]);
    sandbox.exits(0, "new scenarios/first.ron").says(&["oxitwin run scenarios/first.ron"]);
    sandbox.exits(0, "run scenarios/first.ron").says(&["5 of 5 expectations met"]);
    sandbox.exits(2, "new mine.ron").complains(&["already exists"]);
    assert_eq!(sandbox.read("mine.ron"), "precious");

    sandbox.exits(0, "new copy.ron --from desaturation");
    let original = std::fs::read_to_string(format!("{LIBRARY}/basics/desaturation.ron"));
    assert_eq!(sandbox.read("copy.ron"), original.unwrap());
}

#[test]
fn list_names_the_devices_the_firmware_and_every_file_of_the_library() {
    let sandbox = Sandbox::with(&[]);
    sandbox.exits(0, "list").says(&["Devices", "an2313-literal", "basics/desaturation"]);
    let json = sandbox.exits(0, "list --json").json();
    assert_eq!(json["devices"][0]["default_firmware"], "an2313");
    assert_eq!(json["firmware"][0]["devices"][0], "an2313");
    let on_disk = oxitwin::suite::Suite::discover(&[LIBRARY], None).unwrap().cases().len();
    assert_eq!(json["scenarios"].as_array().unwrap().len(), on_disk);
}

#[test]
fn calibrate_saves_a_file_that_a_scenario_can_name() {
    let sandbox = Sandbox::with(&[("a.ron", PASSING)]);
    let named = r#"calibration: "an2313.calibration.ron","#;
    sandbox.exits(0, "calibrate").says(&["LED current", "residual", "a = ", named]);
    sandbox.write("b.ron", format!("Scenario({named} patient: (sao2_percent: 85))"));
    let json = sandbox.exits(0, "run b.ron --json").json();
    assert!(json["metrics"]["spo2_arms"].as_f64().unwrap() < 2.0, "{}", json["metrics"]);
    sandbox.exits(0, "test --update").says(&["2 scenarios: 2 passed"]);

    let fit = sandbox.exits(0, "calibrate a.ron --seed 2 --out other.ron --json").json();
    let points = fit["points"].as_array().unwrap();
    let residuals = points.iter().map(|point| point["residual"].as_f64().unwrap());
    assert!(points.len() >= 3 && residuals.sum::<f64>().abs() < 0.1, "least squares: {fit}");
    assert!(fit["seed"] == 2 && sandbox.has("other.ron"));
}
