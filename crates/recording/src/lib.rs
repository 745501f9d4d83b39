//! Reads text and tables as people and instruments save them.
//!
//! [`decode_text`] turns a file's bytes into text, [`Table`] streams the rows of a table whose layout
//! it works out itself, and [`read_trend`] takes one column of such a table against time.
//! [`Recording`] streams a waveform from a table, EDF or WFDB, and [`SignalWriter`] writes all three.
//!
//! ```
//! use oxitwin_recording::{TrendQuery, read_trend};
//!
//! let export = "Night report\n\nTime;SpO2 (%)\n23:59:58;97,5\n00:00:00;--\n00:00:02;96\n";
//! let query = TrendQuery { column: "spo2".into(), ..TrendQuery::default() };
//! assert_eq!(read_trend(export.as_bytes(), &query)?.points, [(0.0, 97.5), (4.0, 96.0)]);
//! # Ok::<(), oxitwin_recording::Error>(())
//! ```

mod cell;
mod encoding;
mod error;
mod export;
mod name;
mod table;
mod text;
mod time;
mod trend;
mod wave;

pub use error::{Error, Wording};
pub use export::{Annotations, SignalWriter, Trend};
pub use table::{Row, Table};
pub use text::decode_text;
pub use time::DateOrder;
pub use trend::{TrendColumn, TrendQuery, read_trend};
pub use wave::{Recording, WaveQuery, WaveSample};
