//! `study`. `.ci/check-study` checks its statistics.

use crate::sandbox::{Sandbox, assert_has};

const CAVEATS: [&str; 2] = ["no clinical evidence", "unexplained"];

#[test]
fn every_output_has_the_caveats_and_the_worst_subject_can_be_repeated() {
    let sandbox = Sandbox::with(&[]);
    let printed = sandbox.exits(0, "study --subjects 3 --json --report r.html --pairs p.csv");
    let json = printed.says(&CAVEATS).json();
    assert_has(&sandbox.read("r.html"), &[CAVEATS[1], "Bland-Altman", "Monk 8-10"]);
    assert!(json["overall"]["pairs"] == 72 && json["full_layout"] == false, "{json}");

    let repeat = json["worst_subject"]["repeat"].as_str().unwrap().replace('\'', "");
    let run = sandbox.exits(0, &format!("{} --json", repeat.trim_start_matches("oxitwin"))).json();
    let (pairs, subject) =
        (sandbox.read("p.csv"), format!("{},", json["worst_subject"]["subject"]));
    let rows: Vec<_> = pairs.lines().filter(|row| row.starts_with(&subject)).collect();
    assert_eq!(rows.len(), 24);
    for row in rows {
        let cells: Vec<f64> = row.split(',').skip(2).map(|it| it.parse().unwrap()).collect();
        let reading = &run["readings"][cells[0] as usize - 1];
        assert!(reading["true_sao2"] == cells[1] && reading["spo2"] == cells[2], "{row}");
    }

    sandbox.exits(0, "study --subjects 3 --jobs 1 --shard 1/1 --journal j.jsonl");
    sandbox.exits(0, "merge j.jsonl --pairs again.csv").says(&CAVEATS);
    assert_eq!(sandbox.read("again.csv"), pairs);
}

#[test]
fn missing_readings_are_counted_and_meet_no_limit() {
    let study = "study --subjects 3 --design 2013 --json --set events=[(from_s:0,what:ProbeOff)]";
    let json = Sandbox::with(&[]).exits(0, study).json();
    assert!(json["overall"]["missing"] == 72 && json["within_limits"] == false, "{json}");
}

#[test]
fn what_would_falsify_a_study_is_refused() {
    let sandbox = Sandbox::with(&[]);
    sandbox.exits(2, "study --device an2158").complains(&["measures no SpO2"]);
    sandbox.exits(2, "study --set patient.melanin_percent=3").complains(&["its design settles"]);
    sandbox.exits(2, "study --design 2020").complains(&["2025 or 2013"]);
}
