//! A recorded waveform, read one sample at a time whatever its format.

mod blocks;
mod columns;
mod edf;
mod text;
mod wfdb;

use std::fs::File;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use self::columns::Columns;
use crate::encoding::is_edf;
use crate::error::{Error, Fix};
use crate::time::DateOrder;

/// Sample rates that a recording can have.
const RATES_HZ: std::ops::RangeInclusive<f64> = 0.1..=100_000.0;

/// Which columns to read, and what the file cannot say for itself. A column is given by its name or
/// its number from 1.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WaveQuery {
    /// The red channel. Found by its name if `None`.
    pub red: Option<String>,
    /// The infrared channel, or the only one. Found by its name, or as the only signal, if `None`.
    pub ir: Option<String>,
    /// The accelerometer's three axes. Not read if `None`.
    pub acceleration: Option<[String; 3]>,
    /// Up to two further columns to carry along, such as a monitor's SpO2 and pulse rate.
    pub references: Vec<String>,
    /// The column of times, with its unit if the file gives none: `timer [ms]`. Found if `None`.
    pub time_column: Option<String>,
    /// The sample rate. It wins over the file's own time.
    pub rate_hz: Option<f64>,
    /// How to read 01/02/2026. Inferred if `None`.
    pub date_order: Option<DateOrder>,
}

/// One sample, in the file's own units. Every number is finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WaveSample {
    /// From the first sample, strictly increasing. Jitter is smoothed away and gaps are kept.
    pub t_s: f64,
    /// Present in every sample or in none.
    pub red: Option<f64>,
    /// Infrared, or the only channel.
    pub ir: f64,
    /// The latest values of the three axes, if they were asked for.
    pub acceleration: Option<[f64; 3]>,
    /// In the order of [`WaveQuery::references`]; `None` where there is no reading.
    pub references: [Option<f64>; 2],
}

/// What each format provides.
trait Source: Send {
    /// Times rise from any origin.
    fn next_sample(&mut self) -> Result<Option<WaveSample>, Error>;
    fn notes(&self) -> Vec<String>;
}

/// A waveform in a file. Its memory does not grow with the file; open it again for a second pass.
pub struct Recording {
    source: Box<dyn Source>,
    rate_hz: f64,
    has_red: bool,
    names: Vec<String>,
    paths: Vec<PathBuf>,
    /// The source's time for the first sample, and ours for the latest.
    origin_and_latest_s: Option<(f64, f64)>,
}

impl Recording {
    /// Opens a table, a serial monitor's text, an EDF file or a WFDB record.
    ///
    /// # Errors
    /// The file cannot be read, or does not tell which columns or which sample rate are meant.
    pub fn open(path: &Path, query: &WaveQuery) -> Result<Self, Error> {
        if let Some(rate_hz) = query.rate_hz.filter(|rate_hz| !RATES_HZ.contains(rate_hz)) {
            return Err(impossible_rate(rate_hz));
        }
        if let Some(header) = wfdb::header_of(path) {
            return wfdb::open(&header, query);
        }
        if !path.metadata()?.is_file() {
            return Err(Error::new("this is a folder or a pipe; a recording must be a file"));
        }
        let (mut file, mut head) = (File::open(path)?, Vec::new());
        file.by_ref().take(256).read_to_end(&mut head)?;
        file.rewind()?;
        if is_edf(&head) { edf::open(file, path, query) } else { text::open(file, path, query) }
    }

    /// The nominal sample rate. Samples may stray from it as the recorder's clock drifts.
    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    /// Whether there are two wavelengths.
    pub fn has_red(&self) -> bool {
        self.has_red
    }

    /// The name of every column or signal in the file; empty where it has none.
    pub fn column_names(&self) -> &[String] {
        &self.names
    }

    /// What was inferred and skipped, complete once the last sample has been read.
    pub fn notes(&self) -> Vec<String> {
        self.source.notes()
    }

    /// The files that are read.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// The next sample, or `None` at the end.
    ///
    /// # Errors
    /// The file cannot be read, its time runs backwards, or much of it is damaged.
    pub fn next_sample(&mut self) -> Result<Option<WaveSample>, Error> {
        let Some(sample) = self.source.next_sample()? else {
            return self.origin_and_latest_s.map(|_| None).ok_or_else(no_samples);
        };
        let (origin_s, latest_s) = self.origin_and_latest_s.unwrap_or((sample.t_s, -1.0));
        let t_s = sample.t_s - origin_s;
        if !(t_s > latest_s && t_s.is_finite()) {
            let cause = format!("the time stops or runs backwards after {latest_s:.3} s");
            return Err(Error::new(cause).fix(Fix::Rate));
        }
        self.origin_and_latest_s = Some((origin_s, t_s));
        Ok(Some(WaveSample { t_s, ..sample }))
    }
}

fn no_samples() -> Error {
    Error::new("the chosen columns hold no samples").fix(Fix::Channels)
}

fn impossible_rate(rate_hz: f64) -> Error {
    let (least, most) = RATES_HZ.into_inner();
    Error::new(format!("a sample rate of {rate_hz} Hz is outside {least} to {most} Hz"))
}

/// Words for a given rate that is not the file's.
fn disagreement(given_hz: f64, own_hz: f64) -> Option<String> {
    ((given_hz / own_hz - 1.0).abs() > 0.005)
        .then(|| format!("although the file's own time gives {own_hz:.2} Hz"))
}

/// Stretches with no samples.
#[derive(Default)]
struct Gaps {
    count: u64,
    total_s: f64,
    /// Its length and where it starts.
    longest_s: (f64, f64),
    first_and_latest_s: Option<(f64, f64)>,
}

impl Gaps {
    fn observe(&mut self, t_s: f64, period_s: f64) {
        let (first_s, latest_s) = self.first_and_latest_s.unwrap_or((t_s, t_s));
        let lost_s = t_s - latest_s - period_s;
        if lost_s > period_s / 2.0 {
            self.count += 1;
            self.total_s += lost_s;
            if lost_s > self.longest_s.0 {
                self.longest_s = (lost_s, latest_s - first_s);
            }
        }
        self.first_and_latest_s = Some((first_s, t_s));
    }

    fn describe(&self) -> Option<String> {
        let Self { count, total_s, longest_s: (length_s, at_s), .. } = self;
        match count {
            0 => None,
            1 => Some(format!("a gap of {length_s:.3} s at {at_s:.2} s")),
            _ => Some(format!(
                "{count} gaps, {total_s:.3} s in all (the longest {length_s:.3} s at {at_s:.2} s)"
            )),
        }
    }
}
