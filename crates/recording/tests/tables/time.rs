use oxitwin_recording::{DateOrder, TrendQuery, Wording, read_trend};

use crate::{query, read, refusal};

/// A table from its time columns' header and their cells, with ` | ` between rows.
fn table(header: &str, rows: &str) -> String {
    rows.split(" | ").fold(format!("{header},SpO2\n"), |file, row| format!("{file}{row},97\n"))
}

#[track_caller]
fn times_with(header: &str, rows: &str, query: &TrendQuery) -> Vec<f64> {
    read(table(header, rows), query).points.iter().map(|point| point.0).collect()
}

#[track_caller]
fn times(header: &str, rows: &str) -> Vec<f64> {
    times_with(header, rows, &query("SpO2"))
}

#[test]
fn four_seconds_across_midnight_in_every_spelling() {
    for (header, rows) in [
        ("Time", "23:59:58 | 00:00:02"),
        ("Time", "23:59:58.25 | 0:00:02.250"),
        ("Time", "11:59:58 PM | 12:00:02 a.m."),
        ("Time", "23.59.58 | 00.00.02"),
        ("Time (hhmmss)", "235958 | 2"),
        ("Time", "59:58.5 | 00:02.5"),
        ("Time", "2026-12-31T23:59:58Z | 2027-01-01T01:00:02+01:00"),
        ("Time", "2026/12/20 23:59:58 -0500 | 2026/12/21 00:00:02 -0500"),
        ("Time", "20261220T235958 | 20261221T000002"),
        ("Time", "20261220235958 | 20261221000002"),
        ("Time", "20.12.2026 23:59:58 | 21.12.2026 00:00:02"),
        ("Time", "20.12.2026 23.59.58 | 21.12.2026 00.00.02"),
        ("Time", "12/20/26 11:59:58 PM | 12/21/26 12:00:02 AM"),
        ("Time", "26/12/20 23:59:58 | 26/12/21 00:00:02"),
        ("Time", "01/02/2026 23:59:58 | 02/02/2026 00:00:02"),
        ("Time", "01/02/2026 23:59:58 | 01/03/2026 00:00:02"),
        ("Time", "23:59:58 Dec 20 2026 | 00:00:02 Dec 21 2026"),
        ("Time", "\"11:59:58PM Dec 20, 2026\" | \"12:00:02AM Dec 21, 2026\""),
        ("Time", "11:59:58PM Dec 20, 2026 | 12:00:02AM Dec 21, 2026"),
        ("Time", "28-Feb-26 23:59:58 | 1-Mar-26 00:00:02"),
        ("Time", "Sun Dec 20 23:59:58 CET 2026 | Mon Dec 21 00:00:02 CET 2026"),
        ("Time", "Dec 31 23:59:58 | Jan 1 00:00:02"),
        ("Zeit", "31. März 2026 23:59:58 | 1. April 2026 00:00:02"),
        ("Time", "2026年12月20日 23:59:58 | 2026年12月21日 00:00:02"),
        ("Time", "2026-12-20 23:59:56 | 2026-12-21"),
        ("Time", "46376.99997685 | 46377.00002315"),
        ("Time", "1797811198 | 1797811202"),
        ("Timestamp", "1797811198000 | 1797811202000"),
        ("Date,Time", "5/8/2026,11:59:58 PM | 5/9/2026,12:00:02 AM"),
        ("Time,Date", "23:59:58,20-Dec-26 | 00:00:02,21-Dec-26"),
        ("Date,Time", "2026-12-20,23:59:58 | 2026-12-20,00:00:02"),
        ("Date,Time", "2026-12-20,23:59:58 | ,00:00:02"),
        ("Date,Time", "46376,23:59:58 | 46377,00:00:02"),
        ("Year,Month,Day,Hour,Minute,Second", "2026,12,31,23,59,58 | 2027,1,1,0,0,2"),
        ("Start,Time", "22:00:00,23:59:58 | 22:00:00,00:00:02"),
    ] {
        assert_eq!(times(header, rows), [0.0, 4.0], "{rows}");
    }
}

#[test]
fn numbers_take_their_unit_from_the_header_the_cells_or_the_query() {
    for (header, rows) in [
        ("t", "5 | 35"),
        ("time_ms", "0 | 30000"),
        ("Time (min)", "1 | 1.5"),
        ("millis", "0 | 30000"),
        ("t", "0 min | 0.5 min"),
    ] {
        assert_eq!(times(header, rows), [0.0, 30.0], "{header}");
    }
    assert!(
        refusal(table("timer", "0 | 1000"), &query("SpO2"))
            .contains("`time_column: \"timer [ms]\"`")
    );
    let in_ms = TrendQuery { time_column: Some("timer [ms]".into()), ..query("SpO2") };
    assert_eq!(times_with("timer", "0 | 1000", &in_ms), [0.0, 1.0]);
}

#[test]
fn two_part_clocks() {
    assert_eq!(times("Time", "22:10 | 22:11"), [0.0, 60.0]);
    assert_eq!(times("Time (mm:ss)", "00:00 | 00:01"), [0.0, 1.0]);
    assert_eq!(times("Time", "24:59 | 25:00"), [0.0, 1.0]);
    assert!(
        refusal(table("Time", "00:00 | 00:01"), &query("SpO2"))
            .contains("`time_column: \"Time [mm:ss]\"`")
    );
}

#[test]
fn date_order_is_asked_for_only_where_it_matters() {
    assert_eq!(times("Time", "01/02/2026 22:00:00 | 01/02/2026 22:00:04"), [0.0, 4.0]);
    assert_eq!(times("Date", "12/02/2026 | 13/02/2026"), [0.0, 86_400.0]);
    let rows = "01/02/2026 08:00 | 02/02/2026 08:00";
    let error = read_trend(table("Time", rows).as_bytes(), &query("SpO2")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 3: 02/02/2026 could have the day or the month first; set `date_order: DayFirst` or `date_order: MonthFirst`"
    );
    assert!(error.message(Wording::Flags).ends_with("`--date-order month-first`"));
    for (order, days) in [(DateOrder::DayFirst, 1.0), (DateOrder::MonthFirst, 31.0)] {
        let ordered = TrendQuery { date_order: Some(order), ..query("SpO2") };
        assert_eq!(times_with("Time", rows, &ordered), [0.0, days * 86_400.0]);
    }
    assert_eq!(
        refusal(table("Date", "2026-02-28 | 2026-02-30"), &query("SpO2")),
        "line 3: 2026-02-30 is not a date"
    );
}

#[test]
fn rows_keep_their_spacing_when_the_seconds_were_dropped() {
    let rows = "22:10 | 22:11 | 22:11 | 22:11 | 22:12 | 22:12";
    assert_eq!(times("Time", rows), [0.0, 20.0, 40.0, 60.0, 80.0, 100.0]);
    assert_eq!(times("t", "0 | 1 | 1 | 2 | 3 | 4"), [0.0, 1.0, 1.5, 2.0, 3.0, 4.0]);
    assert!(refusal(table("Time", "22:10 | 22:10"), &query("SpO2")).contains("`period_s: 1`"));
}

#[test]
fn clocks_that_jump() {
    assert_eq!(times("Time", "221058 | 221059 | 221100"), [0.0, 1.0, 2.0]);
    assert_eq!(times("Date,Time", "Dec 20,22:10:04 | Dec 21,22:10:08"), [0.0, 86_404.0]);
    assert_eq!(times("Time", "12:59:59 | 01:00:00 | 01:00:01"), [0.0, 1.0, 2.0]);
    assert_eq!(times("Time", "02:59:58 | 02:59:59 | 02:00:00 | 02:00:01"), [0.0, 1.0, 2.0, 3.0]);
    assert_eq!(times("Time", "22:00:00 | 22:00:01 | 06:00:00"), [0.0, 1.0, 28_800.0]);
    assert!(
        refusal(table("t", "0 | 1 | 9 | 2 | 3"), &query("SpO2"))
            .starts_with("line 5: the time is 7 s before that of line 4")
    );
}

#[test]
fn newest_first_is_turned_round() {
    let file = "Time,SpO2\n00:00:02,95\n00:00:00,96\n23:59:59,97";
    assert_eq!(read(file, &query("SpO2")).points, [(0.0, 97.0), (1.0, 96.0), (3.0, 95.0)]);
}

#[test]
fn a_table_without_times_names_both_options() {
    assert_eq!(
        refusal(table("Sample", "1 | 2"), &query("SpO2")),
        "found no column of times; set either `time_column: \"NAME\"` or `period_s: 1` (the seconds from row to row)"
    );
}
