//! `compare`.

use crate::sandbox::{PASSING, Sandbox, assert_has};
use oxitwin_scenario::{Calibration, Curve};

const LOW: &str = "Scenario(duration_s: 25, patient: (sao2_percent: 85))";

fn two_scenarios() -> Sandbox {
    Sandbox::with(&[("s/high.ron", PASSING), ("s/low.ron", LOW)])
}

#[test]
fn a_firmware_against_itself_differs_in_nothing() {
    let json = two_scenarios().exits(0, "compare dspic dspic s --seeds 3 --json").json();
    let differences = json["differences"].as_array().unwrap();
    assert_eq!((differences.len(), &differences[0]["device"]), (11, &"dspic".into()));
    for it in differences.iter().chain(json["overall"].as_array().unwrap()) {
        assert!(it["difference"] == 0.0 && it["change"] == "none", "{it}");
    }
}

#[test]
fn a_planted_half_point_of_bias_is_found_in_either_direction() {
    let sandbox = Sandbox::with(&[("s/low.ron", LOW)]);
    sandbox.exits(0, "calibrate --out fitted.ron");
    let fitted = Calibration::load("", &sandbox.read("fitted.ron")).unwrap();
    let plant = |name, points: f64| {
        let (mut planted, Curve::Linear { a, b }) = (fitted.clone(), fitted.curve.clone()) else {
            panic!()
        };
        planted.curve = Curve::Linear { a: a + points, b };
        sandbox.write(name, planted.to_ron());
    };
    // The baseline reads true here, so that either direction is for the worse.
    let run = sandbox.exits(0, "run s/low.ron --set calibration=../fitted.ron --json").json();
    let offset = -run["metrics"]["spo2_bias"].as_f64().unwrap();
    plant("a.ron", offset);
    let compare = "compare an2313 an2313 s --seeds 5 --calibration-a a.ron --calibration-b b.ron";
    for points in [0.5, -0.5] {
        plant("b.ron", offset + points);
        let json = sandbox.exits(1, &format!("{compare} --json --report r.html")).json();
        let worst = &json["differences"][0];
        assert!(worst["measure"] == "bias" && worst["change"] == "regression", "{worst}");
        assert!((worst["difference"].as_f64().unwrap() - points).abs() < 0.05, "{worst}");
        let repeat = worst["repeat"][1].as_str().unwrap();
        sandbox.exits(0, repeat.trim_start_matches("oxitwin"));
        assert_has(&sandbox.read("r.html"), &["Regressed", repeat, r#"class="pen red""#]);
    }
    sandbox.exits(1, &format!("{compare} --markdown")).says(&["| Bias |", "**regression**"]);
    sandbox.exits(0, &format!("{compare} --threshold bias=1 --threshold arms=1"));
}

#[test]
fn a_saved_side_stands_for_its_firmware_on_the_same_runs_alone() {
    let sandbox = two_scenarios();
    let live = sandbox.exits(0, "compare robust an2313 s --seeds 2 --save x.json --json").json();
    sandbox.write("s/low.ron", LOW.replace("Scenario(", "Scenario(title: \"New words\", "));
    let saved = sandbox.exits(0, "compare robust x.json s --json --jobs 1").json();
    assert!(live["overall"] == saved["overall"] && live["overall"][0]["difference"] != 0.0);

    let refused = |flags: &str, reason| {
        sandbox.exits(2, &format!("compare x.json robust {flags}")).complains(&[reason]);
    };
    refused("s --seeds 3", "holds seeds 1 to 2, not seeds 1 to 3");
    refused("s/low.ron", "also has s/high.ron");
    refused("s desaturation", "lacks basics/desaturation");
    refused("s --set patient.perfusion_percent=1", "holds another s/high.ron");
    refused("s --save x.json", "would overwrite an input");
    sandbox.write("x.json", r#"{"format": 2}"#);
    refused("s", "has format 2");
}

#[test]
fn bad_sides_are_refused() {
    let sandbox = two_scenarios();
    sandbox
        .exits(2, "compare an2313 dspic")
        .complains(&["no device that both", "dspic runs on dspic"]);
    sandbox.exits(2, "compare an2313 robost").complains(&["`robost`", "robust"]);
    sandbox.exits(2, "compare an2313 s/low.ron").complains(&["not a saved result"]);
    sandbox.exits(2, "compare an2313 robust --threshold arm=1").complains(&["`arms`"]);
}

#[cfg(unix)]
#[test]
fn a_program_that_shows_nothing_is_not_more_accurate_and_one_that_dies_is_reported() {
    let sandbox = two_scenarios();
    let silent =
        "#!/bin/sh\nwhile read -r word rest; do case $word in start|poll) echo end;; esac; done";
    sandbox.write("silent.sh", silent);
    let mut command = sandbox.command("compare an2313 --seeds 4 --json");
    let json =
        crate::sandbox::Printed::expecting(1, command.args(["cmd:sh silent.sh", "s"])).json();
    let overall = json["overall"].as_array().unwrap();
    assert!(overall[0]["measure"] == "availability" && overall[0]["change"] == "regression");
    assert!(overall.iter().all(|it| it["measure"] != "arms") && json["improvements"] == 0);

    let printed = sandbox.exits(2, "compare an2313 cmd:false s --seeds 2 --save x.json");
    assert!(!sandbox.has("x.json"));
    printed
        .says(&["Incomplete"])
        .complains(&["4 runs broke down", "--firmware-cmd false --seed 1"]);
}

#[test]
fn merged_shards_give_the_bytes_of_the_whole() {
    let sandbox = two_scenarios();
    let compare = "compare an2313 robust s --seeds 2";
    for shard in 1..=2 {
        sandbox.exits(0, &format!("{compare} --shard {shard}/2 --journal {shard}.jsonl"));
    }
    let whole = sandbox.exits(0, &format!("{compare} --markdown --save whole.json"));
    let merged = sandbox.exits(0, "merge 2.jsonl 1.jsonl --markdown --save merged.json");
    assert_eq!(whole.stdout, merged.stdout);
    assert_eq!(sandbox.read("whole.json"), sandbox.read("merged.json"));
}
