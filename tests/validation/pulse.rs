//! The default pulse beside real ones.

use crate::beats::{Measures, Trace, between, measure, median};
use crate::oximeter::{record, scenario};
use crate::page;
use crate::recordings::{self, Recording};
use oxitwin::plot::{Axis, Pen, Plot, Series};
use std::io::Write;

/// Long enough that the seed hardly matters.
const SIMULATED_S: f64 = 1200.0;

/// Heading, decimals and value. Less of any of them makes a signal easier.
type Difficulty = (&'static str, usize, fn(&Measures) -> f64);
const DIFFICULTIES: [Difficulty; 5] = [
    ("Rise, ms", 0, |pulse| pulse.rise_ms),
    ("Overtones", 2, |pulse| pulse.overtones),
    ("Interval, %", 1, |pulse| pulse.interval_percent),
    ("Size, %", 1, |pulse| pulse.size_percent),
    ("Size step, %", 1, |pulse| pulse.size_step_percent),
];

/// The recording, and the default patient at its heart rate and sampling rate.
fn pair(Recording { trace, .. }: &Recording) -> [Measures; 2] {
    let real = measure(trace);
    let scenario = scenario(&format!("patient.heart_rate_bpm={}", real.rate_bpm.round()));
    let pulse = record(&scenario, "pulse", SIMULATED_S);
    let sample = |index| between(&pulse.values, f64::from(index) / trace.rate_hz / pulse.step_s);
    let volume = (0..(SIMULATED_S * trace.rate_hz) as u32).map(sample).collect();
    [real, measure(&Trace { volume, ..*trace })]
}

fn draw(name: &str, [real, twin]: &[Measures; 2]) {
    let series = |label, pen, pulse: &Measures| {
        let step_s = 60.0 / pulse.rate_bpm / pulse.mean_beat.len() as f64;
        let times_s = (0..).map(|index| f64::from(index) * step_s);
        Series::new(label, pen, times_s.zip(pulse.mean_beat.iter().copied()))
    };
    let plot = Plot::new(name, Axis::new("s").range(0.0, 1.1), Axis::new("").range(0.0, 1.0))
        .height_px(130)
        .series(series("real", Pen::Truth, real))
        .series(series("twin", Pen::Main, twin));
    page::plot(&format!("beat-{name}"), 400, &plot);
}

#[test]
fn the_default_pulse_is_no_easier_than_the_median_recording() {
    let Some(recordings) = recordings::all() else {
        // The harness swallows `eprintln!` from a test that passes.
        return writeln!(std::io::stderr(), "skipped: OXITWIN_RECORDINGS is not set").unwrap();
    };
    let pairs: Vec<[Measures; 2]> = recordings.iter().map(pair).collect();
    let medians = |pairs: &[[Measures; 2]], value: fn(&Measures) -> f64| {
        [0, 1].map(|side| median(&pairs.iter().map(|pair| value(&pair[side])).collect::<Vec<_>>()))
    };
    let cells = |pairs| {
        let cell = |(_, decimals, value): Difficulty| {
            let [real, twin] = medians(pairs, value);
            format!("{real:.decimals$} / {twin:.decimals$}")
        };
        DIFFICULTIES.map(cell).join(" | ")
    };
    let mut rows = Vec::new();
    for (Recording { name, credit, span_s: [from, to], trace }, pair) in
        recordings.iter().zip(&pairs)
    {
        let (bpm, cells) = (pair[0].rate_bpm, cells(std::slice::from_ref(pair)));
        assert!((bpm - trace.rough_bpm).abs() < 2.0, "the ruler finds {bpm} bpm in {name}");
        rows.push(format!(
            "{name} ({credit}), {from}-{to} s | {} | {bpm:.0} | {cells}",
            trace.rate_hz
        ));
        draw(name, pair);
    }
    rows.push(format!("**Median** | | | {}", cells(&pairs)));
    let headings = DIFFICULTIES.map(|(heading, ..)| heading).join(" | ");
    page::table("pulse", &format!("Recording | Hz | bpm | {headings}"), rows);

    for (heading, _, value) in DIFFICULTIES {
        let [real, twin] = medians(&pairs, value);
        assert!(twin >= real, "{heading}: the twin's {twin} is easier than {real}");
        let hardest = pairs.iter().map(|[real, _]| value(real)).fold(0.0, f64::max);
        assert!(twin <= hardest, "{heading}: the twin's {twin} is beyond every recording");
    }
}
