//! Stamps made from a known clock, which must be recovered.

use oxitwin_recording::WaveQuery;

use crate::waves::{assert_says, read_text};

const COUNT: u32 = 15_000;

/// From 0 to 1, the same on every run.
fn noise(n: u32) -> f64 {
    (f64::from(n).sin() * 43_758.545).rem_euclid(1.0)
}

fn clock(t_s: f64) -> String {
    let ms = (t_s * 1e3).round() as u64 % 86_400_000;
    format!("{:02}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000)
}

/// With a gap of 3 s.
fn true_s(n: u32, rate_hz: f64) -> f64 {
    f64::from(n) / rate_hz + if n >= 7000 { 3.0 } else { 0.0 }
}

#[track_caller]
fn assert_recovers(rate_hz: f64, within_s: f64, stamp: impl Fn(u32, f64) -> String) -> String {
    let rows: String =
        (0..COUNT).map(|n| format!("{},{}\n", stamp(n, true_s(n, rate_hz)), 500 + n % 7)).collect();
    let wave = read_text(&format!("time,ppg\n{rows}"), &WaveQuery::default()).unwrap();
    assert_eq!(wave.samples.len(), COUNT as usize, "{}", wave.notes);
    assert!((wave.rate_hz / rate_hz - 1.0).abs() < 1e-3, "{}", wave.notes);
    let errors_s =
        (0..).zip(&wave.samples).map(|(n, sample)| (sample.t_s - true_s(n, rate_hz)).abs());
    let worst_s = errors_s.fold(0.0, f64::max);
    assert!(worst_s < within_s, "{worst_s} s off: {}", wave.notes);
    assert_says(&wave.notes, "a gap of");
    wave.notes
}

#[test]
fn a_bare_number_s_unit_follows_from_its_step() {
    for (per_s, unit) in
        [(1.0, "as seconds"), (1e3, "milliseconds"), (1e6, "microseconds"), (1e9, "nanoseconds")]
    {
        for origin_s in [0.0, 1_797_811_198.0] {
            assert_says(
                &assert_recovers(50.0, 1e-5, |_, t_s| format!("{:.2}", (origin_s + t_s) * per_s)),
                unit,
            );
        }
    }
}

#[test]
fn jitter_and_rounding_are_smoothed_away() {
    assert_recovers(100.0, 0.002, |n, t_s| format!("{:.0}", 1e3 * t_s + 30.0 * noise(n)));
    assert_recovers(125.0, 0.001, |_, t_s| format!("{t_s:.2}"));
    assert_recovers(400.0, 0.001, |_, t_s| format!("{:.0}", 1e3 * t_s));
}

#[test]
fn samples_that_share_a_stamp_are_spread() {
    assert_recovers(100.0, 0.005, |_, t_s| clock((t_s + 4000.375).floor())[..8].into());
    assert_recovers(250.0, 0.005, |_, t_s| format!("{}", (t_s + 1_797_811_198.5).floor()));
    assert_recovers(100.0, 0.005, |n, _| clock(true_s(n / 20 * 20, 100.0) + 0.05 * noise(n / 20)));
}

#[test]
fn a_stall_that_is_caught_up_is_no_gap() {
    assert_recovers(100.0, 0.005, |n, t_s| {
        clock(if (3000..3040).contains(&n) { 30.4 } else { t_s })
    });
}

#[test]
fn clocks_and_counters_may_start_again() {
    assert_says(&assert_recovers(100.0, 1e-6, |_, t_s| clock(86_390.0 + t_s)), "past midnight");
    let millis = |_, t_s: f64| ((t_s * 1e3).round() as u64 % 65_536).to_string();
    assert_says(&assert_recovers(100.0, 1e-6, millis), "wraps at 16 bits");
    let micros = |_, t_s: f64| ((t_s * 1e6 + 4.29e9).round() as u64 as u32).to_string();
    assert_says(&assert_recovers(100.0, 1e-6, micros), "wraps at 32 bits");
}

#[test]
fn single_lost_samples_stay_lost() {
    let kept: Vec<u32> = (0..COUNT).filter(|&n| n == 0 || noise(n) > 0.2).collect();
    let rows: String = kept.iter().map(|n| format!("{},7\n", n * 10)).collect();
    let wave = read_text(&format!("ms,ir\n{rows}"), &WaveQuery::default()).unwrap();
    assert!(
        wave.samples
            .iter()
            .map(|sample| (sample.t_s * 1e5).round() as u32)
            .eq(kept.iter().map(|n| n * 1000))
    );
}

#[test]
fn stray_stamps_are_left_out_but_a_restart_is_refused() {
    let read = |stamps: Vec<u32>| {
        let rows: String = stamps.iter().map(|ms| format!("{ms},7\n")).collect();
        read_text(&format!("ms,ir\n{rows}"), &WaveQuery::default())
    };
    let steady = |from: u32| (from..from + 5000).step_by(10);
    for (before, says) in
        [(vec![90_000, 90_010, 90_020], "3 rows with a stray"), (vec![90], "1 row with a stray")]
    {
        let wave = read(before.into_iter().chain(steady(20_000)).collect()).unwrap();
        assert_eq!(wave.samples.len(), 500);
        assert_says(&wave.notes, says);
    }
    let wave =
        read(steady(20_000).map(|ms| if ms == 22_000 { 220 } else { ms }).collect()).unwrap();
    assert!((wave.samples[498].t_s - 4.99).abs() < 1e-9);
    let refusal = read(steady(20_000).chain(steady(0)).collect()).err().unwrap();
    assert_says(
        &refusal,
        "line 502: the time steps back by 24.990 s; to ignore the times, set `--rate-hz",
    );
}
