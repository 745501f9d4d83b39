//! Continuous EDF+. It has 16 bits a sample and no mark for a lost one, so further signals hold both.

use std::io::{self, Read, Seek, Write};

use super::{Annotations, SignalWriter, split_unit};

pub(crate) const ANNOTATIONS: &str = "EDF Annotations";
/// Label, transducer, unit, physical range, digital range, filter, samples in a record, reserved.
pub(crate) const FIELD_BYTES: [usize; 10] = [16, 80, 8, 8, 8, 8, 8, 80, 8, 32];
/// The transducer of every signal that is written here.
pub(crate) const MAKER: &str = "oxitwin";
/// With a signal's number from 1: what must be added to it for the exact code.
pub(crate) const REST_OF: &str = "rest of ";
/// 1 for a sample, and 0 where the one before is repeated in its place.
pub(crate) const PRESENT: &str = "present";

const STEPS: i64 = u16::MAX as i64;
const TREND_STEP: f64 = 0.01;
const MAX_RECORD_S: usize = 10;

/// How one channel's codes fit 16 bits.
#[derive(Clone, Copy)]
struct Scale {
    low: i64,
    step: i64,
}

impl<S: Read + Write + Seek> SignalWriter<S> {
    /// Writes the channels, the trends at 1 Hz and a `beat` annotation for each beat. A channel that
    /// spans more than 16 bits is rounded down to a whole step, and its remainder is a further signal.
    pub fn write_edf(
        &mut self,
        annotations: &Annotations,
        out: &mut dyn Write,
    ) -> io::Result<Vec<String>> {
        let (record_s, per_record) = record_size(self.true_rate_hz());
        let rate_hz = per_record as f64 / record_s as f64;
        let records = self.places(annotations.duration_s, rate_hz).div_ceil(per_record as u64);
        let scale = |&(low, high): &(i32, i32)| Scale {
            low: low.into(),
            step: (i64::from(high) - i64::from(low)) / (STEPS + 1) + 1,
        };
        let scales: Vec<Scale> = self.ranges.iter().map(scale).collect();
        let coarse: Vec<usize> = (0..scales.len()).filter(|&at| scales[at].step > 1).collect();
        let listed = |record: u64| annotation_list(&annotations.beats_s, record, records, record_s);
        let list_bytes =
            (0..records).map(|record| listed(record).len()).max().unwrap_or(0).next_multiple_of(2);

        let whole = |label: &str, unit: &str, Scale { low, step }| {
            fields(
                label,
                unit,
                [low, low + STEPS * step].map(|limit| limit.to_string()),
                per_record,
            )
        };
        let plain = Scale { low: 0, step: 1 };
        let mut signals: Vec<_> = self
            .names
            .iter()
            .zip(&scales)
            .map(|(name, &scale)| whole(split_unit(name).0, split_unit(name).1, scale))
            .collect();
        signals
            .extend(coarse.iter().map(|at| whole(&format!("{REST_OF}{}", at + 1), "count", plain)));
        signals.push(whole(PRESENT, "", plain));
        let mut block = vec![vec![0_u16; per_record]; signals.len()];
        let trend_range = || ["0".into(), format!("{:.2}", STEPS as f64 * TREND_STEP)];
        signals.extend(
            annotations
                .trends
                .iter()
                .map(|trend| fields(trend.name, trend.unit, trend_range(), record_s)),
        );
        let mut list = fields(ANNOTATIONS, "", ["-1".into(), "1".into()], list_bytes / 2);
        list[1].clear();
        signals.push(list);
        write_header(out, &signals, records, record_s)?;

        let mut above_low = vec![0; scales.len()];
        let placement = self.each_place(rate_hz, records * per_record as u64, |place, codes| {
            for ((above, &code), scale) in
                above_low.iter_mut().zip(codes.unwrap_or_default()).zip(&scales)
            {
                *above = i64::from(code) - scale.low;
            }
            let steps = above_low.iter().zip(&scales).map(|(above, scale)| above / scale.step);
            let rests = coarse.iter().map(|&at| above_low[at] % scales[at].step);
            let (record, at) = (place / per_record as u64, (place % per_record as u64) as usize);
            for (signal, value) in
                block.iter_mut().zip(steps.chain(rests).chain([codes.is_some().into()]))
            {
                signal[at] = value as u16;
            }
            if at + 1 < per_record {
                return Ok(());
            }
            let slow = annotations.trends.iter().flat_map(|trend| {
                let seconds =
                    (0..record_s).map(move |second| (record as usize * record_s + second) as f64);
                seconds.map(|t_s| (trend.at(t_s).unwrap_or(0.0) / TREND_STEP).round() as u16)
            });
            let values = block.iter().flatten().copied().chain(slow);
            out.write_all(
                &values.flat_map(|value| (value ^ 0x8000).to_le_bytes()).collect::<Vec<_>>(),
            )?;
            write!(out, "{:\0<list_bytes$}", listed(record))
        })?;

        let steps: Vec<String> =
            coarse.iter().map(|&at| format!("{} {}", self.names[at], scales[at].step)).collect();
        let resolution = (!steps.is_empty()).then(|| {
            format!("EDF has 16 bits, so codes go in steps ({}); add the signal `{REST_OF}N` to signal N for the exact ones", steps.join(", "))
        });
        let marking = format!("where the signal `{PRESENT}` is 0");
        Ok(resolution
            .into_iter()
            .chain(placement.notes(&marking))
            .chain(self.rate_note(rate_hz))
            .chain(self.repeats_note())
            .collect())
    }
}

/// Whole seconds, for the trends, that hold whole samples. Failing that, the grid is slightly fast.
fn record_size(rate_hz: f64) -> (usize, usize) {
    let samples = |seconds: usize| (seconds as f64 * rate_hz - 1e-5).ceil().max(1.0);
    let excess = |&seconds: &usize| ((samples(seconds) / seconds as f64 - rate_hz) * 1e6) as i64;
    let seconds = (1..=MAX_RECORD_S).min_by_key(excess).unwrap_or(1);
    (seconds, samples(seconds) as usize)
}

fn annotation_list(beats_s: &[f64], record: u64, records: u64, record_s: usize) -> String {
    let onset_s = |record: u64| record * record_s as u64;
    let first = |record: u64| {
        beats_s.partition_point(|&t_s| record == records || t_s < onset_s(record) as f64)
    };
    let beats = beats_s[first(record)..first(record + 1)]
        .iter()
        .map(|t_s| format!("{t_s:+.4}\x14beat\x14\0"));
    format!("+{}\x14\x14\0{}", onset_s(record), beats.collect::<String>())
}

fn fields(label: &str, unit: &str, [low, high]: [String; 2], count: usize) -> [String; 10] {
    let label: String = label.chars().take(FIELD_BYTES[0]).collect();
    [&label, MAKER, unit, &low, &high, "-32768", "32767", "", &count.to_string(), ""]
        .map(str::to_owned)
}

fn write_header(
    out: &mut dyn Write,
    signals: &[[String; 10]],
    records: u64,
    record_s: usize,
) -> io::Result<()> {
    let mut put = |text: &str, bytes: usize| {
        if text.len() > bytes {
            return Err(io::Error::other(format!("{text} is too long for an EDF header")));
        }
        write!(out, "{text:bytes$}")
    };
    // The standard's forms for an unknown patient and date.
    put("0", 8)?;
    put("X X X X", 80)?;
    put(&format!("Startdate X X X {MAKER}"), 80)?;
    put("01.01.8500.00.00", 16)?;
    put(&(256 * (signals.len() + 1)).to_string(), 8)?;
    put("EDF+C", 44)?;
    put(&records.to_string(), 8)?;
    put(&record_s.to_string(), 8)?;
    put(&signals.len().to_string(), 4)?;
    for (at, bytes) in FIELD_BYTES.into_iter().enumerate() {
        signals.iter().try_for_each(|signal| put(&signal[at], bytes))?;
    }
    Ok(())
}
