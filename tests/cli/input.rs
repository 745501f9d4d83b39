//! Files as people save them, and files that are wrong.

use crate::sandbox::Sandbox;

#[test]
fn every_common_encoding_reads_alike() {
    let text = "Scenario(\n    title: \"Café at 37 °C\",\n    duration_s: 2,\n)\n";
    let sandbox = Sandbox::with(&[("a.ron", text)]);
    let clean = sandbox.exits(0, "run a.ron --json");
    assert_eq!(clean.json()["title"], "Café at 37 °C");

    let marked = format!("\u{feff}{text}");
    let variants: [Vec<u8>; 5] = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
    ];
    for bytes in variants {
        sandbox.write("a.ron", bytes);
        assert_eq!(sandbox.exits(0, "run a.ron --json").stdout, clean.stdout);
    }
}

#[test]
fn a_typo_gets_its_file_line_text_and_a_suggestion() {
    let sandbox = Sandbox::with(&[("a.ron", "Scenario(\n  patient: (heart_rate_bmp: 60),\n)")]);
    let printed = sandbox.exits(2, "run a.ron");
    printed.complains(&["a.ron:2:13", "(heart_rate_bmp: 60)", "did you mean", "heart_rate_bpm"]);
    assert_eq!(printed.stdout, "");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let sandbox = Sandbox::with(&[]);
    // Sparse, so it takes no room.
    std::fs::File::create(sandbox.path("a.ron")).unwrap().set_len(1 << 30).unwrap();
    sandbox.exits(2, "run a.ron").complains(&["a.ron is larger than the limit of"]);
}

#[test]
fn a_trend_file_is_relative_to_its_scenario() {
    let scenario = r#"Scenario(patient: (sao2_percent: (file: "t.csv", column: "SpO2")))"#;
    let sandbox = Sandbox::with(&[("night/a.ron", scenario)]);
    sandbox.exits(2, "run night/a.ron").complains(&["cannot read night", "t.csv"]);
    sandbox.write("night/t.csv", "t_s,SpO2\n0,90\n4,94\n");
    assert_eq!(sandbox.exits(0, "run night/a.ron --json").json()["readings"][1]["true_sao2"], 92.0);
    sandbox.exits(2, "run night").complains(&["is a folder", "oxitwin test night"]);
}
