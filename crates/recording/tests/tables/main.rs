//! Tables as people and instruments save them, read through the public API.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod binary;
mod clock;
mod layout;
mod properties;
mod recordings;
mod text;
mod time;
mod values;
mod waves;

use oxitwin_recording::{TrendColumn, TrendQuery, read_trend};

fn query(column: &str) -> TrendQuery {
    TrendQuery { column: column.into(), ..TrendQuery::default() }
}

#[track_caller]
fn read(file: impl AsRef<[u8]>, query: &TrendQuery) -> TrendColumn {
    let file = file.as_ref();
    read_trend(file, query)
        .map_err(|error| format!("{error} in {}", String::from_utf8_lossy(file)))
        .unwrap()
}

#[track_caller]
fn refusal(file: impl AsRef<[u8]>, query: &TrendQuery) -> String {
    read_trend(file.as_ref(), query).unwrap_err().to_string()
}
