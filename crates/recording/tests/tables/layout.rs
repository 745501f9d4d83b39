use oxitwin_recording::{Table, TrendQuery};

use crate::{query, read, refusal};

const POINTS: [(f64, f64); 3] = [(0.0, 97.5), (1.0, 96.0), (2.0, 95.0)];

#[track_caller]
fn assert_all_read_alike(column: &str, files: &[&str]) {
    for file in files {
        assert_eq!(read(file, &query(column)).points, POINTS, "{file}");
    }
}

#[test]
fn separators_quotes_and_padding() {
    assert_all_read_alike(
        "SpO2",
        &[
            "t,SpO2\n0,97.5\n1,96\n2,95",
            "t;SpO2\n0,0;97,5\n1,0;96,0\n2,0;95,0",
            "t\tnote\tSpO2\n0\t\t97,5\n1\tstage 2\t96\n2\t\t95",
            "| t | SpO2 |\n|---|---|\n| 0 | 97.5 |\n| 1 | 96 |\n| 2 | 95 |",
            "t SpO2\n0 97.5\n1 96\n2 95",
            "Time (s) SpO2 (%)\n0 97.5 %\n1 96 %\n2 95 %",
            "  Time   Pulse rate   SpO2\n  ----   ----------   ----\n  0   60   97.5\n  1   60   96\n  2   60   95",
            "Time SpO2\n2026-12-20 22:10:04 97.5\n2026-12-20 22:10:05 96\n2026-12-20 22:10:06 95",
            "Date Time SpO2\n12/20/2026 10:10:04 PM 97.5\n12/20/2026 10:10:05 PM 96\n12/20/2026 10:10:06 PM 95",
            "sep=^\nt^SpO2\n0^97.5\n1^96\n2^95",
            "\"t\", \"a, b\", \"SpO2\"\n\"0\", \"x, y\", \"97,5\"\n\"1\", \"\", \"96\"\n\"2\", \"\", \"95\"",
            "t,note,SpO2\n0,\"two\n5,lines,5\",97.5\n1,,96\n2,,95",
            "t,SpO2,note\n0,97.5,\"stray\n1,96,\n2,95,",
            "t,SpO2,,\n0,97.5,,\n,,,\n\n1,96\n2,95,,,,remark",
            ",t,SpO2\n0,0,97.5\n1,1,96\n2,2,95",
            "#,t,SpO2\n1,0,97.5\n2,1,96\n3,2,95",
            "id,t,SpO2\nP1,0,97.5\nP1,1,96\nP1,2,95",
        ],
    );
}

#[test]
fn text_above_among_and_below_the_rows() {
    assert_all_read_alike(
        "SpO2",
        &[
            "Report; night 1\nName,A. Patient\nAge,45\nStart time,22:10:04\n20.12.2026\n\nt,SpO2\n0,97.5\n1,96\n2,95",
            "Reg,Value\n1,255\n2,3\n0x0A,0x1F\nt,SpO2\n0,97.5\n1,96\n2,95",
            "Time,SpO2\nms,%\n0,97.5\n1000,96\n2000,95",
            "# made by a script\n# t,SpO2\n0,97.5\n# 7,7\n1,96\n// more\n2,95",
            "t,SpO2\n0,97.5\nt,SpO2\n1,96\n2,95",
            "t,SpO2\n0,97.5\nProbe moved,check it\n1,96\n2,95",
            "t,SpO2\n0,97.5\n\nProbe moved,check it\n1,96\n2,95",
            "t,SpO2,PR\n0,97.5,60\n1,96,60\n2,95,60\n3,9",
            "t,SpO2\n0,97.5\n1,96\n2,95\nAverage,96.2\nEnd of report",
            "t,SpO2\n0,97.5\n1,96\n2,95\n\nStart,Length\n7,30",
            "Name,A\nt,SpO2\n0,97.5\n\nName,B\nt,SpO2\n1,96\n2,95",
        ],
    );
}

#[test]
fn no_header() {
    assert_all_read_alike(
        "2",
        &[
            "0,97.5\n1,96\n2,95",
            "A title\n0;97,5\n1;96\n2;95",
            "0 97.5\n1 96\n2 95",
            "9:00:00,97.5\n9:00:01,96\n9:00:02,95",
        ],
    );
    assert_eq!(read("0,97\n1,96", &query("2")).points, [(0.0, 97.0), (1.0, 96.0)]);
    assert!(
        refusal("0,97\n1,96", &query("SpO2"))
            .ends_with("no header was found, so give a number from 1 to 2")
    );
}

#[test]
fn a_period_counts_rows_that_have_no_value() {
    let every_4_s = TrendQuery { period_s: Some(4.0), ..query("SpO2") };
    assert_eq!(
        read("SpO2\n--\n97,5\nFinger out\n96,5\n", &every_4_s).points,
        [(4.0, 97.5), (12.0, 96.5)]
    );
    assert!(
        refusal("SpO2\n97", &TrendQuery { period_s: Some(f64::NAN), ..query("1") })
            .contains("period is NaN")
    );
}

#[test]
fn cells_that_may_have_slipped_are_refused() {
    assert!(
        refusal("t,SpO2,PR\n0,97,5,60\n1,96,5,61", &query("PR"))
            .starts_with("line 2: `0,97,5,60` has more numbers")
    );
    assert!(
        refusal("t SpO2 PR\n0 97 60\n1 60\n2 60\n3 97 60", &query("SpO2"))
            .starts_with("line 3: `1 60` has too few")
    );
}

#[test]
fn notes_say_what_was_inferred_and_skipped() {
    let notes =
        read("Title\nTime;SpO2\n23:59:59;97,5\n00:00:00;--\n00:00:01;96\nThe end", &query("SpO2"))
            .notes;
    let expected = [
        "format: separated by semicolons, decimal commas",
        "skipped 1 line above the table, 1 line of text among or below the rows (line 6: `The end`)",
        "time from `Time`, past midnight",
        "left out 1 row with no value",
    ];
    assert_eq!(notes, expected);
}

#[test]
fn rows_stream_from_a_source_that_never_ends() {
    struct Endless(usize);
    impl std::io::Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            for byte in buffer.iter_mut() {
                *byte = b"12,34\n"[self.0 % 6];
                self.0 += 1;
            }
            Ok(buffer.len())
        }
    }
    let mut table = Table::open(Endless(0), &[]).unwrap();
    for line in 1..=10_000 {
        let row = table.next_row().unwrap().unwrap();
        assert_eq!((row.line, table.number(&row, 1).unwrap()), (line, Some(34.0)));
    }
}
