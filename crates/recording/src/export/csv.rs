//! One row a sample, at its true time.

use std::io::{self, Read, Seek, Write};

use super::{Annotations, SignalWriter};

impl<S: Read + Write + Seek> SignalWriter<S> {
    /// Writes `t_s`, the channels, the trends and `true_beat_s`, which holds each beat's time on the
    /// first row that is not before it. A beat that finds no such row free gets one without codes.
    pub fn write_csv(
        &mut self,
        annotations: &Annotations,
        out: &mut dyn Write,
    ) -> io::Result<Vec<String>> {
        let Annotations { trends, beats_s, .. } = annotations;
        let names =
            self.names.iter().map(String::as_str).chain(trends.iter().map(|trend| trend.name));
        writeln!(out, "t_s,{},true_beat_s", names.collect::<Vec<_>>().join(","))?;
        let channels = self.names.len();
        let mut row = |t_s: f64, codes: &[i32], beat_s: Option<f64>| {
            write!(out, "{t_s:.6}")?;
            codes.iter().try_for_each(|code| write!(out, ",{code}"))?;
            (codes.len()..channels).try_for_each(|_| write!(out, ","))?;
            for value in trends.iter().map(|trend| trend.at(t_s)).chain([beat_s]) {
                write!(out, ",")?;
                value.map_or(Ok(()), |value| write!(out, "{value}"))?;
            }
            writeln!(out)
        };
        let mut beats_s = &beats_s[..];
        self.each_sample(|t_s, codes| {
            let due;
            (due, beats_s) = beats_s.split_at(beats_s.partition_point(|&beat_s| beat_s <= t_s));
            let earlier = &due[..due.len().saturating_sub(1)];
            earlier.iter().try_for_each(|&beat_s| row(beat_s, &[], Some(beat_s)))?;
            row(t_s, codes, due.last().copied())
        })?;
        beats_s.iter().try_for_each(|&beat_s| row(beat_s, &[], Some(beat_s)))?;
        Ok(self.repeats_note().into_iter().collect())
    }
}
