use oxitwin_recording::TrendQuery;

use crate::{query, read, refusal};

/// A semicolon-separated table with one row a second.
fn table(cells: &[&str]) -> String {
    cells
        .iter()
        .enumerate()
        .fold("t;SpO2\n".into(), |file, (t, cell)| format!("{file}{t};{cell}\n"))
}

fn values(cells: &[&str]) -> Vec<f64> {
    read(table(cells), &query("SpO2")).points.iter().map(|point| point.1).collect()
}

#[test]
fn spellings_of_a_number() {
    assert_eq!(
        values(&[
            "97", "97.0", "97,0", "+97", "9.7E+01", "9,7e1", "97 %", "97%", "97.", "=\"97\"", "'97"
        ]),
        [97.0; 11]
    );
    assert_eq!(values(&["1,234.5", "1.234,5", "1 234,5", "1'234.5"]), [1234.5; 4]);
    assert_eq!(values(&["−2,5", "-2.5 bpm", "－２．５"]), [-2.5; 3]);
}

#[test]
fn missing_values_leave_their_time_empty() {
    let file = table(&["--", "", "NaN", "N/A", "#N/A", "inf", "Finger out", "255", "0", "97"]);
    assert_eq!(read(&file, &query("SpO2")).points, [(8.0, 0.0), (9.0, 97.0)]);
    assert_eq!(
        read(&file, &TrendQuery { missing: vec![0.0], ..query("SpO2") }).points,
        [(9.0, 97.0)]
    );
    assert!(
        refusal(table(&["--", "--"]), &query("SpO2"))
            .starts_with("every value in `SpO2` is missing")
    );
}

#[test]
fn three_decimals_are_told_from_thousands_by_the_other_numbers() {
    assert_eq!(values(&["1,234", "0,5"]), [1.234, 0.5]);
    assert_eq!(values(&["1,234", "0.5"]), [1234.0, 0.5]);
    assert_eq!(values(&["990", "1.010"]), [990.0, 1010.0]);
    assert!(
        refusal(table(&["1,234", "1,235"]), &query("SpO2"))
            .starts_with("line 2: `1,234` could be 1234 or 1.234")
    );
    assert_eq!(read("t,x\n0,1.234", &query("x")).points, [(0.0, 1.234)]);
}

#[test]
fn one_damaged_value_is_noted_and_many_are_refused() {
    let trend = read(table(&["97", "9O", "96"]), &query("SpO2"));
    assert_eq!(trend.points, [(0.0, 97.0), (2.0, 96.0)]);
    assert!(
        trend.notes.contains(&"left out 1 row with an unreadable value (line 3: `9O`)".to_owned())
    );
    assert_eq!(
        refusal(table(&["97", "9x", "9y"]), &query("2")),
        "line 3: `9x` in `SpO2` is not a number (2 rows like it)"
    );
}

#[test]
fn names_ignore_case_space_and_units() {
    let file = "t, SpO2(%) ,PULSE_BPM,Pulse 2,PI (%),PI (raw)\n0,97,60,61,2,200";
    for (name, value) in [
        ("spo2", 97.0),
        ("SpO₂ (%)", 97.0),
        (" pulse", 60.0),
        ("pulse2", 61.0),
        ("PI(raw)", 200.0),
        ("5", 2.0),
    ] {
        assert_eq!(read(file, &query(name)).points, [(0.0, value)], "{name}");
    }
    assert_eq!(
        refusal(file, &query("PI")),
        "`PI` could be `PI (%)` (column 5) or `PI (raw)` (column 6); give its number"
    );
}

#[test]
fn an_unknown_column_gets_a_suggestion_and_the_list() {
    assert_eq!(
        refusal("t,SpO2(%),PR\n0,97,60", &query("Sp02")),
        "there is no column `Sp02`; did you mean `SpO2(%)`? The columns, numbered 1 to 3, are `t`, `SpO2(%)`, `PR`"
    );
}
