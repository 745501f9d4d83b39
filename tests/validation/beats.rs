//! One ruler for real and simulated pulses.

use std::f64::consts::TAU;

/// Smoothing that keeps converter noise out of single beats.
const SMOOTHING_S: f64 = 0.04;
/// The upstroke is the greatest gain over this time.
const UPSTROKE_S: f64 = 0.1;
/// Two upstrokes lie at least this share of an interval apart, which passes over diastolic waves.
const LEAST_GAP: f64 = 0.6;
/// Points of the mean beat.
const PHASES: usize = 100;
/// Share of the mean beat that lies before the upstroke.
const LEAD: f64 = 0.25;

/// Blood volume in any unit, evenly sampled.
pub(crate) struct Trace {
    pub(crate) volume: Vec<f64>,
    pub(crate) rate_hz: f64,
    /// Known from elsewhere. Here it only sets the least gap between beats.
    pub(crate) rough_bpm: f64,
}

#[derive(Debug)]
pub(crate) struct Measures {
    pub(crate) rate_bpm: f64,
    /// From 10 to 90 % of the mean beat's height.
    pub(crate) rise_ms: f64,
    /// Root sum of squares of the mean beat's harmonics 2 to 5, over its fundamental.
    pub(crate) overtones: f64,
    pub(crate) interval_percent: f64,
    pub(crate) size_percent: f64,
    /// Scatter of the change in size from one beat to the next.
    pub(crate) size_step_percent: f64,
    /// One interval, scaled to run from 0 to 1.
    pub(crate) mean_beat: Vec<f64>,
}

pub(crate) fn measure(trace: &Trace) -> Measures {
    let half = (SMOOTHING_S / 2.0 * trace.rate_hz).round() as usize;
    let smooth: Vec<f64> = trace.volume.windows(2 * half + 1).map(mean).collect();
    let upstrokes = upstrokes(&smooth, trace);
    let intervals: Vec<f64> = upstrokes.array_windows().map(|[from, to]| to - from).collect();
    let interval = median(&intervals);
    let inner = &upstrokes[1..upstrokes.len() - 1];

    let size = |&at: &f64| {
        let [from, at, to] = [at - LEAD * interval, at, at + LEAD * interval].map(|i| i as usize);
        extremes(&smooth[at..=to])[1] - extremes(&smooth[from..=at])[0]
    };
    let sizes: Vec<f64> = inner.iter().map(size).collect();
    let steps: Vec<f64> = sizes.array_windows().map(|[from, to]| to - from).collect();

    let at_phase = |phase: usize| {
        let offset = (phase as f64 / PHASES as f64 - LEAD) * interval;
        mean(&inner.iter().map(|at| between(&smooth, at + offset)).collect::<Vec<_>>())
    };
    let beat: Vec<f64> = (0..PHASES).map(at_phase).collect();
    let [low, high] = extremes(&beat);
    let mean_beat: Vec<f64> = beat.iter().map(|value| (value - low) / (high - low)).collect();
    let overtone_power: f64 = (2..=5).map(|order| harmonic_power(&mean_beat, order)).sum();
    Measures {
        rate_bpm: 60.0 * trace.rate_hz / interval,
        rise_ms: 1e3 * rise(&mean_beat) * interval / trace.rate_hz,
        overtones: (overtone_power / harmonic_power(&mean_beat, 1)).sqrt(),
        interval_percent: 100.0 * scatter(&intervals) / interval,
        size_percent: 100.0 * scatter(&sizes) / median(&sizes),
        size_step_percent: 100.0 * scatter(&steps) / median(&sizes),
        mean_beat,
    }
}

/// The middle of each upstroke, in fractional samples.
fn upstrokes(smooth: &[f64], trace: &Trace) -> Vec<f64> {
    let span = (UPSTROKE_S * trace.rate_hz).round() as usize;
    let gap = (LEAST_GAP * 60.0 / trace.rough_bpm * trace.rate_hz) as usize;
    let gains: Vec<f64> = smooth.windows(span + 1).map(|part| part[span] - part[0]).collect();
    let is_greatest = |&at: &usize| {
        gains[at - gap..at].iter().all(|&gain| gain < gains[at])
            && gains[at..=at + gap].iter().all(|&gain| gain <= gains[at])
    };
    let vertex = |at: usize| {
        let [before, top, after] = [gains[at - 1], gains[at], gains[at + 1]];
        at as f64 + (span as f64 + (after - before) / (2.0 * top - before - after)) / 2.0
    };
    (gap..gains.len() - gap).filter(is_greatest).map(vertex).collect()
}

/// As a share of the interval.
fn rise(beat: &[f64]) -> f64 {
    let peak = beat.iter().position(|&value| value == 1.0).unwrap();
    let [foot, _] = extremes(&beat[..peak]);
    let crossing = |share: f64| {
        let level = foot + share * (1.0 - foot);
        let below = beat[..peak].iter().rposition(|&value| value < level).unwrap();
        below as f64 + (level - beat[below]) / (beat[below + 1] - beat[below])
    };
    (crossing(0.9) - crossing(0.1)) / beat.len() as f64
}

fn harmonic_power(beat: &[f64], order: usize) -> f64 {
    let angle = |phase: usize| TAU * (order * phase) as f64 / beat.len() as f64;
    let project = |wave: fn(f64) -> f64| -> f64 {
        beat.iter().enumerate().map(|(phase, value)| value * wave(angle(phase))).sum()
    };
    project(libm::sin).powi(2) + project(libm::cos).powi(2)
}

/// A standard deviation from the quartiles, so that a stray beat does not count.
fn scatter(values: &[f64]) -> f64 {
    const QUARTILE_SPAN_DEVIATIONS: f64 = 1.349;
    (quantile(values, 0.75) - quantile(values, 0.25)) / QUARTILE_SPAN_DEVIATIONS
}

pub(crate) fn between(values: &[f64], position: f64) -> f64 {
    let [below, above] =
        [0, 1].map(|next| values[(position as usize + next).min(values.len() - 1)]);
    below + (above - below) * position.fract()
}

fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    between(&sorted, share * (sorted.len() - 1) as f64)
}

pub(crate) fn median(values: &[f64]) -> f64 {
    quantile(values, 0.5)
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn extremes(values: &[f64]) -> [f64; 2] {
    values.iter().fold([f64::MAX, f64::MIN], |[low, high], &next| [low.min(next), high.max(next)])
}

#[test]
fn the_ruler_agrees_with_closed_forms() {
    let of = |wave: fn(f64) -> f64| {
        let volume = (0..12_000).map(|sample| wave(TAU * f64::from(sample) / 100.0)).collect();
        measure(&Trace { volume, rate_hz: 100.0, rough_bpm: 70.0 })
    };
    let sine = of(libm::sin);
    assert!((sine.rate_bpm - 60.0).abs() < 0.01, "{sine:?}");
    assert!((sine.rise_ms - 2e3 * libm::asin(0.8) / TAU).abs() < 3.0, "{sine:?}");
    assert!(sine.overtones + sine.interval_percent + sine.size_percent < 0.01, "{sine:?}");

    let skewed = of(|phase| libm::sin(phase) + 0.4 * libm::sin(2.0 * phase));
    assert!((skewed.overtones - 0.4).abs() < 0.01, "{skewed:?}");

    // The quartiles of a sine of amplitude 5 % give 5 √2 / 1.349.
    let swelling = of(|phase| (1.0 + 0.05 * libm::sin(phase / 9.7)) * libm::sin(phase));
    assert!((swelling.size_percent - 5.24).abs() < 0.4, "{swelling:?}");
    let swaying = of(|phase| libm::sin(phase + 0.05 * 9.7 * libm::sin(phase / 9.7)));
    assert!((swaying.interval_percent - 5.24).abs() < 0.4, "{swaying:?}");
}
