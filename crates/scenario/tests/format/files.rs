use crate::{EXAMPLE, assert_error, assert_refused, load};
use oxitwin_scenario::{
    Calibration, CalibrationPoint, Curve, Device, Firmware, Scenario, is_calibration,
};

pub(crate) fn calibration() -> Calibration {
    let curve = Curve::Linear { a: 110.1 + 0.2, b: 25.0 };
    let mut saved = Calibration::new(Device::An2313, Firmware::An2313Literal, 31, 40, curve);
    saved.points.push(CalibrationPoint { sao2_percent: 85.0, ratio: 1.0 / 3.0 });
    saved
}

fn following(settings: &str) -> String {
    format!("patient: (sao2_percent: (file: \"night.csv\", {settings})),")
}

#[test]
fn the_longest_table_sets_the_duration() {
    let text = r#"(patient: (
        sao2_percent: (file: "night.csv", column: 2),
        heart_rate_bpm: (file: "night.csv", column: "Pulse", missing: [0,255]),
    ))"#;
    let scenario = load(text, &[]).unwrap();
    assert_eq!(scenario.duration_s, 300.0);
    assert_eq!(scenario.patient.heart_rate_bpm.keyframes(), [(0.0, 60.0), (200.0, 80.0)]);
    let [warning] = scenario.warnings() else { panic!("{:?}", scenario.warnings()) };
    assert!(warning.contains("200 s of a 300 s run; `patient.heart_rate_bpm`"), "{warning}");

    let shorter = load(text, &["duration_s=60"]).unwrap();
    assert_eq!((shorter.duration_s, shorter.warnings()), (60.0, &[][..]));
}

#[test]
fn skipping_starts_between_rows() {
    let scenario = load(&format!("({})", following("column: 2, skip_s: 50")), &[]).unwrap();
    let expected = [(0.0, 93.0), (50.0, 88.0), (250.0, 96.0)];
    assert_eq!(scenario.patient.sao2_percent.keyframes(), expected);
    assert_eq!(scenario.duration_s, 250.0);
}

#[test]
fn unusable_files() {
    assert_refused(&[
        (&following("column: \"Blank\""), ["\"Blank\"", "no values", "`missing`"]),
        (&following("column: 2, skip_s: 300"), ["300", "skips all", "less than 300"]),
        (&following("colum: 2"), ["colum", "unknown field", "`column`?"]),
        (
            "patient: (heart_rate_bpm: (file: \"night.csv\", column: \"Pulse\")),",
            ["\"Pulse\"", "\"night.csv\" has 0 at 7 s", "add `missing: [0]`"],
        ),
        ("ambient: (lux: (file: \"shuffled.csv\", column: 2)),", ["2", "9 s to 4 s", "sort"]),
        (
            "ambient: (lux: (file: \"week.csv\", column: 2)),",
            ["\"week.csv\"", "604800", "set `dur"],
        ),
        ("calibration: \"lost.ron\",", ["\"lost.ron\"", "no such file", ""]),
        ("calibration: \"my\\new.ron\",", ["\"my\\new.ron\"", "no such file", "use `/`"]),
    ]);
    let text = format!("({})", following("column: 2"));
    let error = load(&text, &["patient.sao2_percent.column=Oxygen"]).unwrap_err();
    assert_error(&error, "override", 1, ["Oxygen", "no such column", ""]);
    assert!(text.parse::<Scenario>().unwrap_err().message().contains("cannot read files"));
}

#[test]
fn a_calibration_survives_saving_exactly() {
    let text = calibration().to_ron();
    assert_eq!(Calibration::load("saved.ron", &text).unwrap(), calibration());
    assert!(is_calibration(&text) && is_calibration("\u{feff}/* cut */ Calibration(dev"));
    assert!(!is_calibration(EXAMPLE) && !is_calibration("// Calibration(\n()"));
}

#[test]
fn a_calibration_from_other_firmware_is_a_warning() {
    let text = "(calibration: \"literal.ron\")";
    let scenario = load(text, &[]).unwrap();
    assert_eq!(scenario.calibration, Some(calibration()));
    assert!(scenario.warnings()[0].contains("made with \"an2313-literal\""));
    assert!(load(text, &["firmware=an2313-literal"]).unwrap().warnings().is_empty());
}

#[test]
fn a_bad_calibration_is_shown_in_its_own_file() {
    let error = load("(calibration: \"broken.ron\")", &[]).unwrap_err();
    assert_error(&error, "broken.ron", 10, ["curv", "unknown field", "`curve`?"]);
    for (from, to, line, complaint) in [
        ("code: 31", "code: 70000", 7, ["70000", "cannot be", "0 to 65535"]),
        ("b: 25", "b: NaN", 10, ["NaN", "not a finite number", "1000"]),
        ("format: 1", "format: 2", 3, ["2", "newer", "upgrade"]),
        ("ir_current_code: 40,", "", 2, ["Calibration", "needs `ir_current_code`", "add"]),
        ("Calibration(", "Scenario(", 1, ["", "not a calibration", "oxitwin calibrate"]),
    ] {
        let error = Calibration::load("c.ron", &calibration().to_ron().replace(from, to));
        assert_error(&error.unwrap_err(), "c.ron", line, complaint);
    }
}

#[test]
fn a_look_up_table_needs_2_to_16_rising_rows() {
    let reload = |ratios: &[f64]| {
        let mut saved = calibration();
        let rows = ratios.iter().map(|&ratio| oxitwin_scenario::TableRow::new(ratio, 90.0));
        saved.curve = Curve::Table { rows: rows.collect() };
        Calibration::load("table.ron", &saved.to_ron()).map(|loaded| assert_eq!(loaded, saved))
    };
    let rising: Vec<_> = (0..17).map(|row| f64::from(row) / 8.0).collect();
    reload(&rising[..2]).unwrap();
    reload(&rising[..16]).unwrap();
    for (ratios, message) in [
        (&rising[..0], "2 to 16 rows, not 0"),
        (&rising[..1], "2 to 16 rows, not 1"),
        (&rising[..], "2 to 16 rows, not 17"),
        (&[0.5, 1.0, 0.9], "goes from 1 to 0.9"),
        (&[0.5, 0.50001], "goes from 0.5 to 0.50001"),
        (&[0.5, 7.0], "6.5535"),
    ] {
        let error = format!("{:?}", reload(ratios).unwrap_err());
        assert!(error.contains(message), "{error}");
    }
}
