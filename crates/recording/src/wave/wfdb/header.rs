//! The text of a WFDB header, after PhysioNet's header(5).

use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, quoted};

const MAX_SIGNALS: usize = 1024;
const MAX_SAMPLES_PER_FRAME: usize = 1024;
const DEFAULT_RATE_HZ: f64 = 250.0;
const DEFAULT_GAIN: f64 = 200.0;

pub(super) struct Header {
    pub(super) frame_rate_hz: f64,
    /// 0 if it is not known.
    pub(super) frames: u64,
    pub(super) signals: Vec<Signal>,
}

pub(super) struct Signal {
    pub(super) name: String,
    pub(super) file: String,
    pub(super) format: u16,
    pub(super) bits: u32,
    pub(super) per_frame: usize,
    pub(super) skew: u64,
    pub(super) byte_offset: u64,
    pub(super) gain: f64,
    pub(super) baseline: f64,
}

impl Header {
    pub(super) fn parse(text: &str) -> Result<Self, Error> {
        let mut lines = (1..)
            .zip(text.lines().map(str::trim))
            .filter(|(_, text)| !text.is_empty() && !text.starts_with('#'));
        let (line, record) = lines.next().ok_or_else(|| Error::new("the WFDB header is empty"))?;
        let mut fields = record.split_whitespace();
        if fields.next().is_some_and(|name| name.contains('/')) {
            return Err(Error::at(
                line,
                "this record has several segments; give the header of one of them",
            ));
        }
        let count: usize = number(line, fields.next().unwrap_or(""), "number of signals")?;
        if !(1..=MAX_SIGNALS).contains(&count) {
            return Err(Error::at(
                line,
                format!("a record has 1 to {MAX_SIGNALS} signals, not {count}"),
            ));
        }
        let rate = fields.next().map(|field| cut(field, '/').0);
        let frame_rate_hz = optional(line, rate, "sample rate")?.unwrap_or(DEFAULT_RATE_HZ);
        if !(frame_rate_hz > 0.0 && frame_rate_hz.is_finite()) {
            return Err(Error::at(line, format!("the sample rate is {frame_rate_hz} Hz")));
        }
        let frames = optional(line, fields.next(), "number of samples")?.unwrap_or(0);
        let signals = lines.take(count).map(Signal::parse).collect::<Result<Vec<_>, _>>()?;
        if signals.len() < count {
            return Err(Error::at(
                line,
                format!("the header counts {count} signals but describes {}", signals.len()),
            ));
        }
        Ok(Self { frame_rate_hz, frames, signals })
    }
}

impl Signal {
    /// `file format[xcount][:skew][+offset] gain[(baseline)][/unit] bits zero first checksum block name`
    fn parse((line, text): (u64, &str)) -> Result<Self, Error> {
        let fields: Vec<&str> = text.split_whitespace().collect();
        let field = |at: usize| fields.get(at).copied();
        let file = field(0).unwrap_or("");
        if Path::new(file).file_name().is_none_or(|name| name != file) {
            return Err(Error::at(
                line,
                format!("{} is not the name of a file beside the header", quoted(file)),
            ));
        }
        let (format, byte_offset) = cut(field(1).unwrap_or(""), '+');
        let (format, skew) = cut(format, ':');
        let (format, per_frame) = cut(format, 'x');
        let format = number(line, format, "format")?;
        let bits = match format {
            80 => 8,
            212 => 12,
            16 | 61 | 160 => 16,
            24 | 32 => format.into(),
            _ => {
                let cause = format!(
                    "format {format} cannot be read; convert it to 16, 24, 32, 61, 80, 160 or 212"
                );
                return Err(Error::at(line, cause));
            }
        };
        let per_frame = optional(line, per_frame, "samples in a frame")?.unwrap_or(1);
        if !(1..=MAX_SAMPLES_PER_FRAME).contains(&per_frame) {
            return Err(Error::at(
                line,
                format!(
                    "a frame has 1 to {MAX_SAMPLES_PER_FRAME} samples of a signal, not {per_frame}"
                ),
            ));
        }
        let (gain, baseline) = cut(cut(field(2).unwrap_or("0"), '/').0, '(');
        let gain: f64 = number(line, gain, "gain")?;
        let baseline = baseline.map(|baseline| baseline.trim_end_matches(')')).or(field(4));
        Ok(Self {
            name: fields.get(8..).unwrap_or_default().join(" "),
            file: file.to_owned(),
            format,
            bits,
            per_frame,
            skew: optional(line, skew, "skew")?.unwrap_or(0),
            byte_offset: optional(line, byte_offset, "byte offset")?.unwrap_or(0),
            gain: if gain == 0.0 { DEFAULT_GAIN } else { gain },
            baseline: optional(line, baseline, "baseline")?.unwrap_or(0.0),
        })
    }
}

fn cut(text: &str, mark: char) -> (&str, Option<&str>) {
    text.split_once(mark).map_or((text, None), |(before, after)| (before, Some(after)))
}

fn number<T: FromStr>(line: u64, text: &str, what: &str) -> Result<T, Error> {
    text.parse()
        .map_err(|_| Error::at(line, format!("the WFDB header has {} as its {what}", quoted(text))))
}

fn optional<T: FromStr>(line: u64, text: Option<&str>, what: &str) -> Result<Option<T>, Error> {
    text.map(|text| number(line, text, what)).transpose()
}
