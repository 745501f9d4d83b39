//! `oxitwin sweep`: grids, pooled scores and outputs.

use crate::sandbox::{PASSING, Printed, Sandbox, assert_has};
use serde_json::{Value, json};

#[test]
fn a_point_has_the_scores_of_all_the_readings_of_its_runs() {
    let sandbox = Sandbox::with(&[("a.ron", PASSING)]);
    let grid = "--vary seed=1..3 --vary patient.sao2_percent=95,[(0,98),(25,80)]";
    let sweep = sandbox.exits(0, &format!("sweep a.ron {grid} --json --csv a.csv")).json();
    let point = &sweep["points"][1];
    assert_eq!(point["values"], json!({"patient.sao2_percent": "[(0,98),(25,80)]"}));

    let mut errors = Vec::new();
    for seed in 1..=3 {
        let flags = format!("--set patient.sao2_percent=[(0,98),(25,80)] --seed {seed}");
        let run = sandbox.exits(0, &format!("run a.ron {flags} --json")).json();
        assert_eq!(sweep["runs"][2 + seed]["metrics"], run["metrics"]);
        let error = |it: &Value| Some(it["spo2"].as_f64()? - it["true_sao2"].as_f64()?);
        errors.extend(run["readings"].as_array().unwrap().iter().filter_map(error));
    }
    let count = errors.len() as f64;
    for (score, expected) in [
        ("spo2_arms", (errors.iter().map(|error| error * error).sum::<f64>() / count).sqrt()),
        ("spo2_bias", errors.iter().sum::<f64>() / count),
        ("availability_percent", 100.0 * count / 75.0),
    ] {
        assert!((point[score].as_f64().unwrap() - expected).abs() < 2e-4, "{score}: {point}");
    }
    let table = sandbox.read("a.csv");
    assert!(table.starts_with("patient.sao2_percent,seed,device,firmware,spo2_arms,"), "{table}");
    assert_has(&table, &["\n95,1,an2313,", "\n\"[(0,98),(25,80)]\",3,an2313,"]);
    assert_eq!(table.lines().count(), 7);
}

#[test]
fn it_shows_where_the_firmware_stops_holding_and_how_to_repeat_that() {
    let sandbox = Sandbox::with(&[("a.ron", PASSING)]);
    let grid = "--vary expect[0].within_s=0.2..20:log=3 --vary firmware=an2313,robust";
    let printed = sandbox.exits(1, &format!("sweep a.ron {grid} --report a.html"));
    printed.says(&["held in 2 of 6 runs", "missed FirstReading(within_s: 0.2)"]);
    let repeat = printed.stdout.split("repeat with: oxitwin ").nth(1).unwrap();
    sandbox.exits(1, &repeat.replace('\'', "")).says(&["FirstReading(within_s: 0.2)"]);

    let page = sandbox.read("a.html");
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(&page, options).unwrap();
    assert_has(&page, &["Holds in part", "<title>2 robust: 0<", "<title>20 robust: 100<"]);
    // The middle of a logarithmic axis from 0.2 to 20.
    assert_has(&page, &[" 5000 10000 "]);
}

#[test]
fn a_bad_grid_is_refused_before_anything_runs() {
    let sandbox = Sandbox::with(&[("a.ron", PASSING)]);
    for (flags, words) in [
        ("--vary patient.perfusion_percent=1,2,900", "grid: patient.perfusion_percent=900"),
        ("--vary patient.perfusion=1", "perfusion_percent"),
        (
            "--vary duration_s=90,25 --vary expect[0].from_s=0,40",
            "duration_s=25, expect[0].from_s=40",
        ),
        (
            "--vary seed=1..1000 --vary ambient.lux=0..1000",
            "1001000 runs, and the limit is 1000000",
        ),
        ("--vary seed=0..18446744073709551615 --vary ambient.lux=0..1:lin=1e30", "the limit is"),
        ("--vary seed=4..9,1..2:step=0.5", "grid: seed=1.5"),
        ("--vary seed=1..3,2", "has 2 twice"),
        ("--vary seed=1 --vary seed=2", "varied twice"),
        ("--vary seed=1,2 --seed 3", "another flag"),
        ("--vary ambient.lux=1,2 --vary ambient=()", "would replace"),
        ("--vary seed", "FIELD=VALUES"),
        ("--vary seed=1 --csv a.ron", "would overwrite"),
        ("--vary seed=1 --csv j", "would overwrite"),
        ("--vary seed=1 --shard 0/2", "from 1 to N"),
        ("--vary seed=1 --shard 1/2 --json", "cannot be used with"),
    ] {
        sandbox.exits(2, &format!("sweep a.ron --journal j {flags}")).complains(&[words]);
        assert!(!sandbox.has("j"), "{flags}");
    }
    let mut unclosed = sandbox.command("sweep a.ron --vary");
    Printed::expecting(2, unclosed.arg("patient.sao2_percent=[(0, 98)")).complains(&["bracket"]);
}
