//! Writes a converter's codes, trends at 1 Hz and beats as CSV, EDF+ or WFDB.
//!
//! Headers need the range of every channel, so samples first go to a spool, usually a temporary file.

mod csv;
pub(crate) mod edf;
mod wfdb;

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use crate::error::counted;

/// What goes into a file beside the samples.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Annotations {
    /// The length of the recording.
    pub duration_s: f64,
    /// Slow quantities.
    pub trends: Vec<Trend>,
    /// The time of each beat, in rising order.
    pub beats_s: Vec<f64>,
}

/// A quantity from 0 to 650 that is known once a second.
#[derive(Clone, Debug, PartialEq)]
pub struct Trend {
    /// Without spaces or commas. EDF keeps 16 characters.
    pub name: &'static str,
    /// Without spaces.
    pub unit: &'static str,
    /// At 1 s, 2 s and so on. Each holds until the next, and the first also from 0 s.
    pub values: Vec<f64>,
}

impl Trend {
    fn at(&self, t_s: f64) -> Option<f64> {
        let second = (t_s + 1e-9) as usize;
        self.values.get(second.saturating_sub(1)).or(self.values.last()).copied()
    }
}

/// Collects samples, then writes them in any of the formats. Its memory does not grow with them.
///
/// Each `write_` method returns what a user should know about the file, and fails if the spool or
/// the output does.
pub struct SignalWriter<S: Write> {
    spool: BufWriter<S>,
    rate_hz: f64,
    names: Vec<String>,
    /// The least and greatest code of each channel.
    ranges: Vec<(i32, i32)>,
    count: u64,
    repeats: u64,
    latest_s: f64,
    shortest_step_s: f64,
}

impl<S: Read + Write + Seek> SignalWriter<S> {
    /// `spool` must be empty. The channels' `names` have no spaces or commas.
    pub fn new(spool: S, names: Vec<String>, rate_hz: f64) -> Self {
        let (spool, ranges) = (BufWriter::new(spool), vec![(0, 0); names.len()]);
        Self {
            spool,
            rate_hz,
            names,
            ranges,
            count: 0,
            repeats: 0,
            latest_s: f64::MIN,
            shortest_step_s: f64::MAX,
        }
    }

    /// Adds a sample with a code for each channel. One no later than the last is a repeat, and left out.
    ///
    /// # Errors
    /// The spool cannot be written, or there are too few codes.
    pub fn push(&mut self, t_s: f64, codes: &[i32]) -> io::Result<()> {
        let codes = codes
            .get(..self.names.len())
            .ok_or_else(|| io::Error::other("a sample has too few codes"))?;
        if t_s <= self.latest_s {
            self.repeats += 1;
            return Ok(());
        }
        self.spool.write_all(&t_s.to_le_bytes())?;
        for (range, &code) in self.ranges.iter_mut().zip(codes) {
            *range =
                if self.count == 0 { (code, code) } else { (range.0.min(code), range.1.max(code)) };
            self.spool.write_all(&code.to_le_bytes())?;
        }
        self.shortest_step_s = self.shortest_step_s.min(t_s - self.latest_s);
        (self.count, self.latest_s) = (self.count + 1, t_s);
        Ok(())
    }

    fn each_sample(
        &mut self,
        mut visit: impl FnMut(f64, &[i32]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.spool.rewind()?;
        let mut spool = BufReader::new(self.spool.get_mut());
        let (mut time, mut code, mut codes) = ([0; 8], [0; 4], vec![0; self.names.len()]);
        for _ in 0..self.count {
            spool.read_exact(&mut time)?;
            for slot in &mut codes {
                spool.read_exact(&mut code)?;
                *slot = i32::from_le_bytes(code);
            }
            visit(f64::from_le_bytes(time), &codes)?;
        }
        Ok(())
    }

    /// Visits `places` even steps of time, each with the sample taken then. Going by the true time
    /// keeps a lost sample or a wrong clock from shifting all that follows.
    fn each_place(
        &mut self,
        rate_hz: f64,
        places: u64,
        mut visit: impl FnMut(u64, Option<&[i32]>) -> io::Result<()>,
    ) -> io::Result<Placement> {
        let (mut next, mut filled) = (0, 0);
        self.each_sample(|t_s, codes| {
            // Devices sample at the start or in the middle of a period, so neither is a boundary.
            let place = (t_s * rate_hz + 0.25) as u64;
            if (next..places).contains(&place) {
                (next..place).try_for_each(|empty| visit(empty, None))?;
                visit(place, Some(codes))?;
                (next, filled) = (place + 1, filled + 1);
            }
            Ok(())
        })?;
        (next..places).try_for_each(|empty| visit(empty, None))?;
        Ok(Placement { empty: places - filled, crowded_out: self.count - filled })
    }

    /// The fastest that the clock really ran, so that each sample has a place of its own.
    fn true_rate_hz(&self) -> f64 {
        let measured_hz = (1e6 / self.shortest_step_s).round() / 1e6;
        // A step far from the nominal one shows losses, not the clock.
        if (0.6..1.6).contains(&(measured_hz / self.rate_hz)) { measured_hz } else { self.rate_hz }
    }

    fn rate_note(&self, rate_hz: f64) -> Option<String> {
        ((rate_hz / self.rate_hz - 1.0).abs() > 1e-6).then(|| {
            format!(
                "the rate is {rate_hz:.4} Hz, not the nominal {:.4} Hz, to keep true time",
                self.rate_hz
            )
        })
    }

    /// Enough for the whole recording, less a last period that it does not complete.
    fn places(&self, duration_s: f64, rate_hz: f64) -> u64 {
        ((duration_s * rate_hz + 1e-6) as u64).max((self.latest_s * rate_hz + 1.25) as u64).max(1)
    }

    fn repeats_note(&self) -> Option<String> {
        (self.repeats > 0)
            .then(|| format!("left out {} that came twice", counted(self.repeats, "sample")))
    }
}

/// A channel's name without its unit, and the unit.
fn split_unit(name: &str) -> (&str, &str) {
    name.strip_suffix("_mg").map_or((name, "count"), |name| (name, "mg"))
}

struct Placement {
    empty: u64,
    crowded_out: u64,
}

impl Placement {
    fn notes(&self, marking: &str) -> impl Iterator<Item = String> {
        let Self { empty, crowded_out } = *self;
        let notes = [
            (empty > 0).then(|| format!("{} with no sample, {marking}", counted(empty, "period"))),
            (crowded_out > 0).then(|| {
                format!(
                    "left out {} that shared a period with another; CSV keeps all",
                    counted(crowded_out, "sample")
                )
            }),
        ];
        notes.into_iter().flatten()
    }
}
