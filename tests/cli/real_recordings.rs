//! `robust` on other people's recordings, which `OXITWIN_RECORDINGS` points to.

use crate::sandbox::{Printed, Sandbox};
use serde_json::Value;

/// `None`, and a word on stderr, without the recordings.
fn readings(arguments: &str) -> Option<Vec<Value>> {
    let Some(folder) = std::env::var_os("OXITWIN_RECORDINGS") else {
        eprintln!("skipped: OXITWIN_RECORDINGS is not set");
        return None;
    };
    let mut command = Sandbox::with(&[]).command(&format!("replay {arguments} --json"));
    let json = Printed::expecting(0, command.current_dir(folder)).json();
    Some(json["readings"].as_array().unwrap().clone())
}

#[test]
fn the_rate_follows_the_smartcare_device_through_motion() {
    let Some(readings) = readings("smartcare/finger.csv") else { return };
    let error = |it: &Value| {
        Some((it["heart_rate_bpm"].as_f64()? - it["true_heart_rate_bpm"].as_f64()?).abs())
    };
    let from_10_s = &readings[9..];
    let errors: Vec<f64> = from_10_s.iter().filter_map(error).collect();
    let near = errors.iter().filter(|&&error| error <= 5.0).count();
    let (share, mean) =
        (near as f64 / from_10_s.len() as f64, errors.iter().sum::<f64>() / errors.len() as f64);
    assert!(share >= 0.92 && mean <= 1.5, "share {share}, mean error {mean}");
}

#[test]
fn the_median_rate_is_the_references() {
    for (arguments, reference_bpm) in [
        ("smartcare/first-80s.edf", 78.0),
        ("glia/sample_file.txt --red 6 --ir 2", 58.0),
        ("heartpy/data2.csv", 62.4),
        ("bidmc/bidmc_32_Signals_first240s.csv --ir PLETH", 81.0),
        ("wfdb/a103l.hea --ir PLETH", 127.0),
    ] {
        let Some(readings) = readings(arguments) else { return };
        let mut shown: Vec<_> =
            readings.iter().filter_map(|it| it["heart_rate_bpm"].as_f64()).collect();
        assert!(shown.len() > readings.len() / 2, "{arguments}: {} shown", shown.len());
        shown.sort_by(f64::total_cmp);
        let median_bpm = shown[shown.len() / 2];
        assert!((median_bpm - reference_bpm).abs() <= 3.0, "{arguments}: {median_bpm}");
    }
}

#[test]
fn nothing_is_shown_before_heartpys_pulse_begins() {
    let Some(readings) = readings("heartpy/data2.csv") else { return };
    assert!(readings[..25].iter().all(|it| it["heart_rate_bpm"].is_null()));
}

#[test]
fn a_record_that_wraps_round_its_range_is_read_to_its_end() {
    let Some(readings) = readings("wfdb/v102s.hea --ir PLETH") else { return };
    assert_eq!(readings.len(), 300);
}

#[test]
fn beats_that_alternate_in_size_are_rarely_read_as_half_the_rate() {
    let Some(readings) = readings("wfdb/a103l.hea --ir PLETH") else { return };
    let shown = readings.iter().filter_map(|it| it["heart_rate_bpm"].as_f64());
    let halved = shown.clone().filter(|&bpm| bpm < 100.0).count();
    assert!(halved * 25 <= shown.count(), "{halved} readings");
}
