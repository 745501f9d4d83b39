//! A WFDB record in format 32, which holds every code as it is.

use std::io::{self, Read, Seek, Write};

use super::{Annotations, SignalWriter, split_unit};

const INVALID: i32 = i32::MIN;
const TREND_GAIN: f64 = 10_000.0;
/// Annotation codes of annot(5), which share 16 bits with a 10-bit interval.
const NORMAL_BEAT: u16 = 1 << 10;
const SKIP: u16 = 59 << 10;

impl<S: Read + Write + Seek> SignalWriter<S> {
    /// Writes `record.hea`, `record.dat` and the beats as `record.atr`, in that order in `files`.
    /// Trends are repeated at the sample rate, and lost samples are marked as invalid.
    pub fn write_wfdb(
        &mut self,
        record: &str,
        annotations: &Annotations,
        files: [&mut dyn Write; 3],
    ) -> io::Result<Vec<String>> {
        let [header, data, beats] = files;
        let Annotations { duration_s, trends, beats_s } = annotations;
        let (rate_hz, channels) = (self.true_rate_hz(), self.names.len());
        let places = self.places(*duration_s, rate_hz);
        let mut firsts_and_checksums = vec![(0, 0_i16); channels + trends.len()];
        let placement = self.each_place(rate_hz, places, |place, codes| {
            let codes = (0..channels).map(|at| codes.map(|codes| codes[at]));
            let slow = trends
                .iter()
                .map(|trend| Some((trend.at(place as f64 / rate_hz)? * TREND_GAIN).round() as i32));
            for (code, (first, checksum)) in codes.chain(slow).zip(&mut firsts_and_checksums) {
                let code = code.unwrap_or(INVALID);
                *first = if place == 0 { code } else { *first };
                *checksum = checksum.wrapping_add(code as i16);
                data.write_all(&code.to_le_bytes())?;
            }
            Ok(())
        })?;

        writeln!(header, "{record} {} {rate_hz} {places}", firsts_and_checksums.len())?;
        let fast = self.names.iter().map(|name| (name.as_str(), 1.0, split_unit(name).1));
        let signals = fast.chain(trends.iter().map(|trend| (trend.name, TREND_GAIN, trend.unit)));
        for ((name, gain, unit), (first, checksum)) in signals.zip(firsts_and_checksums) {
            writeln!(header, "{record}.dat 32 {gain}(0)/{unit} 32 0 {first} {checksum} 0 {name}")?;
        }
        writeln!(header, "# Simulated by oxitwin. The true beats are in {record}.atr.")?;

        let mut previous = 0;
        for beat_s in beats_s {
            let place = ((beat_s * rate_hz).round() as u64).min(places - 1).max(previous);
            let words = match place - std::mem::replace(&mut previous, place) {
                short @ ..1024 => vec![NORMAL_BEAT | short as u16],
                long => vec![SKIP, (long >> 16) as u16, long as u16, NORMAL_BEAT],
            };
            words.iter().try_for_each(|word| beats.write_all(&word.to_le_bytes()))?;
        }
        beats.write_all(&[0, 0])?;
        Ok(placement
            .notes("marked as invalid")
            .chain(self.rate_note(rate_hz))
            .chain(self.repeats_note())
            .collect())
    }
}
