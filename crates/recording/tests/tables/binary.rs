//! EDF and WFDB: written, read back and damaged.

use std::io::Cursor;

use oxitwin_recording::{Annotations, SignalWriter, Trend, WaveQuery};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::waves::{assert_says, read_files};

/// Three seconds at 50 Hz over 22 bits, with two samples lost.
fn samples() -> impl Iterator<Item = (f64, [i32; 2])> {
    let kept = (0..150).filter(|n| ![60, 61].contains(n));
    kept.map(|n| (f64::from(n) / 50.0, [n * 104_729 % 4_194_303 - 2_097_152, 900 + n]))
}

/// CSV, EDF, and WFDB's header and data.
fn exports() -> [Vec<u8>; 4] {
    let mut writer =
        SignalWriter::new(Cursor::new(Vec::new()), vec!["red".into(), "ir".into()], 50.0);
    for (t_s, codes) in samples().flat_map(|sample| [sample; 2]) {
        writer.push(t_s, &codes).unwrap();
    }
    let trends = vec![Trend { name: "true_sao2", unit: "%", values: vec![97.5, 90.25, 80.0] }];
    let annotations = Annotations { duration_s: 3.0, trends, beats_s: vec![0.5, 1.3, 2.1] };
    let mut files = [const { Vec::new() }; 4];
    let [csv, edf, header, data] = &mut files;
    assert_eq!(
        writer.write_csv(&annotations, csv).unwrap(),
        ["left out 148 samples that came twice"]
    );
    assert_says(&writer.write_edf(&annotations, edf).unwrap()[0], "steps (red 64)");
    let notes = writer.write_wfdb("x", &annotations, [header, data, &mut Vec::new()]).unwrap();
    assert_says(&notes[0], "2 periods with no sample");
    files
}

fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let at = bytes.windows(old.len()).position(|window| window == old).unwrap();
    [&bytes[..at], new, &bytes[at + old.len()..]].concat()
}

#[test]
fn every_format_reads_back_exactly_with_its_gap() {
    let [csv, edf, header, data] = exports();
    let query = WaveQuery { references: vec!["true_sao2".into()], ..WaveQuery::default() };
    for files in
        [&[("x.csv", &csv[..])][..], &[("x.edf", &edf)], &[("x.hea", &header), ("x.dat", &data)]]
    {
        let wave = read_files(files, &query).unwrap();
        assert_eq!((wave.rate_hz, wave.samples.len()), (50.0, 148));
        for (read, (t_s, [red, ir])) in wave.samples.iter().zip(samples()) {
            assert_eq!((read.red, read.ir), (Some(red.into()), ir.into()));
            assert!((read.t_s - t_s).abs() < 1e-9);
            assert!(
                (read.references[0].unwrap() - if t_s < 2.0 { 97.5 } else { 90.25 }).abs() < 1e-9
            );
        }
        assert_says(&wave.notes, "a gap of 0.040 s at 1.18 s");
    }
}

#[test]
fn a_discontinuous_edf_file_is_timed_by_its_annotations() {
    let edf = replaced(&exports()[1], b"EDF+C", b"EDF+D");
    let read = |onset: &[u8]| {
        read_files(&[("x", &replaced(&edf, b"+2\x14\x14", onset))], &WaveQuery::default())
    };
    assert_eq!(read(b"+9\x14\x14").unwrap().samples[98].t_s, 9.0);
    assert_says(&read(b"+0\x14\x14").err().unwrap(), "runs backwards");
}

#[test]
fn each_wfdb_format_is_decoded() {
    for (format, data) in [
        ("16+1", &[9, 5, 0, 0xFD, 0xFF][..]),
        ("61", &[0, 5, 0xFF, 0xFD]),
        ("160", &[5, 0x80, 0xFD, 0x7F]),
        ("80", &[133, 125]),
        ("212", &[5, 0xF0, 0xFD]),
        ("24", &[5, 0, 0, 0xFD, 0xFF, 0xFF]),
        ("32x2", &[5, 0, 0, 0, 0xFD, 0xFF, 0xFF, 0xFF]),
    ] {
        let header = format!("x 1 100\nx.dat {format} 2(1)/NU\n");
        let wave =
            read_files(&[("x.dat", data), ("x.hea", header.as_bytes())], &WaveQuery::default())
                .unwrap();
        assert!(wave.samples.iter().map(|sample| sample.ir).eq([2.0, -2.0]), "{format}");
    }
}

#[test]
fn impossible_headers_are_refused_by_name() {
    for (header, says) in [
        ("x 4000000000 100", "1 to 1024 signals"),
        ("x 1 0\nx.dat 16", "rate is 0 Hz"),
        ("x 1 100\nx.dat 16x4000000000", "samples of a signal"),
        ("x 1 100\nx.dat 516", "format 516"),
        ("x 1 100\ny.dat 16", "data file `y.dat`"),
        ("x 1 100\n../x.dat 16", "beside the header"),
        ("x/2 1 100", "segments"),
    ] {
        let read =
            read_files(&[("x.hea", header.as_bytes()), ("x.dat", &[0; 8])], &WaveQuery::default());
        assert_says(&read.err().unwrap(), says);
    }
    let edf = &exports()[1];
    for (old, new, says) in [
        ("50      50", "9999999950", "records of 200000"),
        ("3       1       6", "3       0       6", "records of 0 s"),
        ("1       6   ", "1       9999", "cut off"),
    ] {
        let read = read_files(
            &[("x", &replaced(edf, old.as_bytes(), new.as_bytes()))],
            &WaveQuery::default(),
        );
        assert_says(&read.err().unwrap(), says);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_files_give_an_error_or_rising_finite_samples(
        which in 0..4_usize,
        length in prop::option::weighted(0.3, 0..3000_usize),
        damage in prop::collection::vec(
            (0..2000_usize, prop_oneof![any::<u8>(), prop::sample::select(&b"0019-e.,:= \n"[..])]),
            0..12,
        ),
    ) {
        let [csv, edf, header, data] = exports();
        let monitor = (0..30).map(|n| format!("12:03:44.{n:02}0 -> red=8{n}, é: 1 ir[1{n}]\n")).collect::<String>();
        let (name, mut file) = [("x.csv", csv), ("x.edf", edf), ("x.hea", header), ("x.txt", monitor.into())][which].clone();
        for (at, byte) in damage {
            let at = at % file.len();
            file[at] = byte;
        }
        file.truncate(length.unwrap_or(usize::MAX));
        if let Ok(wave) = read_files(&[(name, &file), ("x.dat", &data)], &WaveQuery::default()) {
            prop_assert!(wave.samples[0].t_s == 0.0 && wave.samples.is_sorted_by(|a, b| a.t_s < b.t_s));
            prop_assert!(wave.samples.iter().all(|s| s.ir.is_finite() && s.red.is_none_or(f64::is_finite)));
        }
    }
}
