//! Real files, from the folder that `OXITWIN_RECORDINGS` names.

use std::path::Path;

use oxitwin_recording::{TrendQuery, decode_text};

use crate::{query, read};

fn recording(name: &str) -> Option<Vec<u8>> {
    let Some(folder) = std::env::var_os("OXITWIN_RECORDINGS") else {
        eprintln!("skipped {name}: OXITWIN_RECORDINGS is not set");
        return None;
    };
    Some(std::fs::read(Path::new(&folder).join(name)).unwrap())
}

#[test]
fn a_clinical_desaturation_has_its_published_range() {
    let Some(file) = recording("uw-desaturation/gt_100001.csv") else { return };
    for (column, range) in [("SpO2 5", (67.0, 100.0)), ("Pulse 5", (52.0, 73.0))] {
        let points = read(&file, &query(column)).points;
        // 09:25:02 to 09:43:11, one row a second.
        assert!(points.iter().map(|point| point.0).eq((0..1090).map(f64::from)));
        assert_eq!(
            points.iter().fold((f64::MAX, 0.0), |(low, high), p| (p.1.min(low), p.1.max(high))),
            range
        );
    }
}

#[test]
fn monitor_trends_and_waveforms_are_read_to_the_last_row() {
    for (name, column, time_column, rows, first, last) in [
        ("bidmc/bidmc_32_Numerics.csv", "SpO2", None, 481, 84.0, (480.0, 85.0)),
        ("bidmc/bidmc_32_Signals_first240s.csv", "PLETH", None, 30_000, 0.50049, (239.99, 0.49267)),
        ("smartcare/finger.csv", "IR_ADC", None, 30_000, 139_569.0, (301.72, 369_449.0)),
        ("heartpy/data2.csv", "hr", Some("timer [ms]"), 15_000, 515.0, (128.21, 496.0)),
        ("glia/sample_file.txt", "2", Some("1 [ms]"), 6623, 2687.0, (66.451, 2688.0)),
    ] {
        let Some(file) = recording(name) else { return };
        let points = read(
            file,
            &TrendQuery { time_column: time_column.map(str::to_owned), ..query(column) },
        )
        .points;
        assert_eq!(
            (points.len(), points[0], points[points.len() - 1]),
            (rows, (0.0, first), last),
            "{name}"
        );
    }
}

#[test]
fn binary_recordings_are_not_taken_for_text() {
    for (name, word) in [
        ("smartcare/first-80s.edf", "EDF"),
        ("wfdb/a103l.mat", "binary"),
        ("wfdb/v102s.dat", "binary"),
    ] {
        let Some(file) = recording(name) else { return };
        assert!(decode_text(&file).unwrap_err().to_string().contains(word), "{name}");
    }
}
