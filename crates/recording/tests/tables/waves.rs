//! Waveforms in text, and the real recordings.

use std::path::{Path, PathBuf};

use oxitwin_recording::{Recording, WaveQuery, WaveSample, Wording};

pub(crate) struct Wave {
    pub(crate) rate_hz: f64,
    pub(crate) samples: Vec<WaveSample>,
    pub(crate) notes: String,
}

pub(crate) fn read_path(path: &Path, query: &WaveQuery) -> Result<Wave, String> {
    let read = || {
        let mut recording = Recording::open(path, query)?;
        let samples =
            std::iter::from_fn(|| recording.next_sample().transpose()).collect::<Result<_, _>>()?;
        Ok(Wave { rate_hz: recording.rate_hz(), samples, notes: recording.notes().join("\n") })
    };
    read().map_err(|error: oxitwin_recording::Error| error.message(Wording::Flags))
}

/// Saves the files side by side and opens the first.
pub(crate) fn read_files(files: &[(&str, &[u8])], query: &WaveQuery) -> Result<Wave, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    read_path(&folder.path().join(files[0].0), query)
}

pub(crate) fn read_text(text: &str, query: &WaveQuery) -> Result<Wave, String> {
    read_files(&[("wave.txt", text.as_bytes())], query)
}

#[track_caller]
pub(crate) fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "no `{words}` in: {text}");
}

fn at_100_hz() -> WaveQuery {
    WaveQuery { rate_hz: Some(100.0), ..WaveQuery::default() }
}

/// 300 lines at 100 Hz, with `MS`, `CLOCK`, `RED` and `INFRA` filled in.
fn lines(pattern: &str) -> String {
    let line = |n: u32| {
        let clock = format!("12:03:{:02}.{:03}", 44 + n / 100, n % 100 * 10);
        let timed = pattern.replace("MS", &(n * 10).to_string()).replace("CLOCK", &clock);
        timed
            .replace("RED", &(81_000 + n % 70).to_string())
            .replace("INFRA", &(116_000 + n % 90).to_string())
    };
    (0..300).map(line).collect()
}

#[track_caller]
fn assert_reads_lines(text: &str, query: &WaveQuery) -> String {
    let wave =
        read_text(text, query).map_err(|error| format!("{error} in {}", &text[..120])).unwrap();
    assert_eq!((wave.samples.len(), wave.rate_hz), (300, 100.0), "{}", wave.notes);
    for (n, sample) in (0..).zip(&wave.samples) {
        assert_eq!(
            (sample.red, sample.ir),
            (Some(f64::from(81_000 + n % 70)), f64::from(116_000 + n % 90))
        );
        assert!((sample.t_s - f64::from(n) / 100.0).abs() < 1e-6);
    }
    wave.notes
}

#[test]
fn a_serial_monitor_is_read_whatever_its_labels() {
    let chatter = "12:03:43.000 -> Initializing...\nMAX30102 found at 0x57, rev: 3\n";
    for pattern in [
        "CLOCK -> red=RED, ir=INFRA\r\n",
        "CLOCK -> red=RED, ir=INFRA, HR=-999, HRvalid=0\n",
        "CLOCK ->  R[RED] IR[INFRA] G[0]\n",
        "[CLOCK] IR: INFRA\tRed LED: RED\n",
        "t=MS,red=RED,ir=INFRA\n",
        "MS Red:RED IR:INFRA\n",
    ] {
        let text = format!("{chatter}{}12:03:47.000 -> red=81043, ir=11", lines(pattern));
        assert_says(
            &assert_reads_lines(&text, &WaveQuery::default()),
            "3 lines of other or cut-off output",
        );
    }
    assert_reads_lines(&lines("Red:RED IR:INFRA\nwaiting\n"), &at_100_hz());
    assert_reads_lines(
        &lines("\x1b[0;32mI (MS) max30102: red=RED ir=INFRA\x1b[0m\n"),
        &at_100_hz(),
    );
    let bare = format!("{chatter}12:03:43.5 -> red,ir\n{}", lines("CLOCK -> RED,INFRA\n"));
    assert_reads_lines(&bare, &WaveQuery::default());
}

#[test]
fn an_evaluation_kit_s_log_is_read_as_saved() {
    let registers = "Register,Value\r\r\n0x09,0x03\r\r\n0x0A,0x27\r\r\nLED1_PA=36\r\r\n\r\r\n";
    let rows = lines("CLOCK,RED.0,INFRA.0,7,\r\r\n");
    let text =
        format!("{registers}Time,Red Count,IR Count,IR filtered,\r\r\n{rows}stop time,12:04\r\r\n");
    assert_says(&assert_reads_lines(&text, &WaveQuery::default()), "infrared from `IR Count`");
    assert_reads_lines(
        &format!("Zeit;irValue;redValue\n{}", lines("MS,0;INFRA,0;RED,0\n")),
        &WaveQuery::default(),
    );
}

#[test]
fn junk_first_samples_are_dropped_and_reported() {
    let text = format!("red,ir\n0,0\n43,116000\n262143,262143\n{}", lines("RED,INFRA\n"));
    assert_says(&assert_reads_lines(&text, &at_100_hz()), "3 samples at the start");
}

#[test]
fn a_given_rate_wins_and_a_disagreement_is_reported() {
    let text = format!("time,red,ir\n{}", lines("MS0,RED,INFRA\n")).replace("time", "time_ms");
    assert_says(&assert_reads_lines(&text, &at_100_hz()), "own time gives 10.00 Hz");
}

#[test]
fn what_cannot_be_told_names_its_flag() {
    let refusal = |text: String| read_text(&text, &WaveQuery::default()).err().unwrap();
    assert_says(&refusal(lines("MS,RED,INFRA\n")), "--ir NAME");
    assert_says(&refusal(lines("red=RED ir=INFRA\n")), "--rate-hz");
    assert_says(&refusal(format!("t,ir1,ir2\n{}", lines("MS,RED,INFRA\n"))), "`ir1` and `ir2`");
    assert_says(&refusal(format!("t,ir\n{}", lines("MS0,INFRA\n"))), "--time \"t [ms]\"");
    assert_says(&refusal("t,ir\n1,5\n2,6\n3,7\n".into()), "may only count the rows");
    let dated = lines("01/02/26 CLOCK,INFRA\n") + &lines("01/04/26 CLOCK,INFRA\n");
    assert_says(&refusal(format!("time,ir\n{dated}")), "--date-order");
}

fn real(name: &str, query: &WaveQuery) -> Option<Wave> {
    let Some(folder) = std::env::var_os("OXITWIN_RECORDINGS").map(PathBuf::from) else {
        eprintln!("skipped {name}: OXITWIN_RECORDINGS is not set");
        return None;
    };
    Some(read_path(&folder.join(name), query).unwrap())
}

#[test]
fn real_waveforms_have_their_documented_rate_and_length() {
    let glia = WaveQuery { red: Some("6".into()), ir: Some("2".into()), ..WaveQuery::default() };
    let found = WaveQuery::default();
    for (name, query, rate_hz, last_s, has_red, says) in [
        ("smartcare/finger.csv", &found, 100.0, 301.72, true, "a gap of 1.73"),
        ("smartcare/first-80s.edf", &found, 100.0, 79.99, true, "red from `Red`"),
        ("glia/sample_file.txt", &glia, 100.0, 66.45, true, "milliseconds"),
        ("heartpy/data2.csv", &found, 116.99, 128.21, false, "from `hr`"),
        ("bidmc/bidmc_32_Signals_first240s.csv", &found, 125.0, 239.99, false, "repeated stamps"),
        ("wfdb/a103l.mat", &found, 250.0, 329.996, false, "from `PLETH`"),
        ("wfdb/v102s", &found, 250.0, 299.996, false, "unwrapped `PLETH`"),
    ] {
        let Some(Wave { rate_hz: read_hz, samples, notes }) = real(name, query) else { return };
        println!("{name}: {read_hz} Hz, {} samples\n{notes}", samples.len());
        assert!((read_hz / rate_hz - 1.0).abs() < 0.005, "{name}: {read_hz}");
        let last = samples.last().unwrap();
        assert!((last.t_s - last_s).abs() < 0.02, "{name}: {last:?}");
        assert_eq!(last.red.is_some(), has_red);
        assert_says(&notes, says);
    }
}

#[test]
fn a_real_edf_file_matches_the_table_that_it_was_made_from() {
    let query = |references: [&str; 2]| WaveQuery {
        references: references.map(Into::into).into(),
        ..WaveQuery::default()
    };
    let Some(edf) = real("smartcare/first-80s.edf", &query(["SpO2", "Pulse"])) else { return };
    let table = real("smartcare/finger.csv", &query(["SpO2", "Pulse"])).unwrap();
    for (n, (a, b)) in edf.samples.iter().zip(&table.samples).enumerate() {
        assert_eq!((a.red, a.ir), (b.red, b.ir));
        let differences =
            [0, 1].map(|at| (a.references[at].unwrap() - b.references[at].unwrap()).abs());
        assert!(
            n % 100 > 0 || differences.iter().all(|&difference| difference < 0.01),
            "{a:?} {b:?}"
        );
    }
}

#[test]
fn real_wfdb_records_start_with_their_header_s_value_and_do_not_jump() {
    for (name, first) in [("wfdb/a103l.hea", 6042.0 / 12_530.0), ("wfdb/v102s.dat", -46.0 / 1250.0)]
    {
        let Some(Wave { samples, .. }) = real(name, &WaveQuery::default()) else { return };
        assert_eq!(samples[0].ir, first);
        // The range of v102s is 3.28.
        assert!(samples.windows(2).all(|pair| (pair[1].ir - pair[0].ir).abs() < 1.3));
    }
}
