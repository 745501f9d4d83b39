//! Designs the band-pass from the article's specification, and checks the shipped taps.
//!
//! `OXITWIN_UPDATE_TAPS=1 cargo test --lib dspic::design` rewrites `taps.rs`.

use super::SAMPLE_RATE_HZ;
use super::taps::TAPS;
use core::f64::consts::{PI, TAU};
use std::prelude::rust_2024::*;
use std::{format, println};

const LENGTH: usize = 513;
const PASS_HZ: [f64; 2] = [1.0, 5.0];
const STOP_HZ: [f64; 2] = [0.05, 25.0];
const PASS_RIPPLE_DB: f64 = 0.1;
const STOP_DB: f64 = 50.0;
const RATE_HZ: f64 = SAMPLE_RATE_HZ as f64;

/// Kaiser's (1974) estimate of a filter's order times the width of its edges.
const ORDER_TIMES_EDGE_HZ: f64 = (STOP_DB - 7.95) / 2.285 * RATE_HZ / TAU;

/// The modified Bessel function I0, by its series.
fn bessel_i0(x: f64) -> f64 {
    let terms = (1..30).scan(1.0, |term, k| {
        *term *= (x / 2.0 / f64::from(k)).powi(2);
        Some(*term)
    });
    1.0 + terms.sum::<f64>()
}

/// An ideal band-pass between two half-amplitude points, under a Kaiser window.
fn band_pass(length: usize, [low_hz, high_hz]: [f64; 2]) -> Vec<f64> {
    let beta = 0.5842 * (STOP_DB - 21.0).powf(0.4) + 0.07886 * (STOP_DB - 21.0);
    let middle = (length - 1) as f64 / 2.0;
    let tap = |n: f64| {
        let low_pass = |hz: f64| match n {
            0.0 => 2.0 * hz / RATE_HZ,
            _ => (TAU * hz / RATE_HZ * n).sin() / (PI * n),
        };
        let window = bessel_i0(beta * (1.0 - (n / middle).powi(2)).sqrt()) / bessel_i0(beta);
        (low_pass(high_hz) - low_pass(low_hz)) * window
    };
    (0..length).map(|index| tap(index as f64 - middle)).collect()
}

/// The upper edge starts where the pass band ends, which lets in the least noise. The lower edge
/// is three times too wide for its place, so it is centred on the start of the pass band.
fn design() -> Vec<f64> {
    let edge_hz = ORDER_TIMES_EDGE_HZ / (LENGTH - 1) as f64;
    band_pass(LENGTH, [PASS_HZ[0], PASS_HZ[1] + edge_hz / 2.0])
}

fn shipped() -> Vec<f64> {
    TAPS.iter().map(|&tap| f64::from(tap) / 32_768.0).collect()
}

/// Of a symmetric filter.
fn gain_db(taps: &[f64], hz: f64) -> f64 {
    let middle = (taps.len() - 1) as f64 / 2.0;
    let term = |(n, tap): (usize, &f64)| tap * (TAU * hz / RATE_HZ * (n as f64 - middle)).cos();
    20.0 * taps.iter().enumerate().map(term).sum::<f64>().abs().log10()
}

fn gains_db(taps: &[f64], from_hz: f64, to_hz: f64) -> impl Iterator<Item = f64> {
    (0..=1000).map(move |n| gain_db(taps, from_hz + (to_hz - from_hz) * f64::from(n) / 1000.0))
}

fn source(taps: &[i16]) -> String {
    let row = |row: &[i16]| row.iter().map(|tap| format!("{tap:5},")).collect::<String>();
    let rows: Vec<_> = taps.chunks(15).map(row).collect();
    format!(
        "//! The band-pass filter's taps in Q15. Written by `design.rs`.\n\n\
         pub(super) const LENGTH: usize = {LENGTH};\n\n#[rustfmt::skip]\n\
         pub(super) static TAPS: [i16; LENGTH] = [\n    {}\n];\n",
        rows.join("\n    ")
    )
}

#[test]
fn the_shipped_taps_are_the_designed_ones() {
    let designed: Vec<_> = design().iter().map(|tap| (tap * 32_768.0).round() as i16).collect();
    if std::env::var_os("OXITWIN_UPDATE_TAPS").is_some() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/dspic/taps.rs");
        return std::fs::write(path, source(&designed)).unwrap();
    }
    assert_eq!(TAPS[..], designed, "OXITWIN_UPDATE_TAPS=1 rewrites them");
}

#[test]
fn no_input_overflows_the_accumulator() {
    assert!(shipped().iter().map(|tap| tap.abs()).sum::<f64>() < 2.0);
}

#[test]
fn the_upper_edge_meets_the_specification() {
    let taps = shipped();
    let ripple_db = gains_db(&taps, 2.5, PASS_HZ[1]).map(f64::abs).fold(0.0, f64::max);
    let leak_db = |from_hz| gains_db(&taps, from_hz, RATE_HZ / 2.0).fold(f64::MIN, f64::max);
    println!("ripple {ripple_db:.3} dB, from 25 Hz {:.1} dB", leak_db(STOP_HZ[1]));
    assert!(ripple_db <= PASS_RIPPLE_DB);
    assert!(leak_db(STOP_HZ[1]) <= -STOP_DB);
}

#[test]
fn the_lower_edge_cannot_with_513_taps() {
    let [at_dc, at_stop, at_pass] = [0.0, STOP_HZ[0], PASS_HZ[0]].map(|hz| gain_db(&shipped(), hz));
    println!("DC {at_dc:.1} dB, 0.05 Hz {at_stop:.1} dB, 1 Hz {at_pass:.1} dB");
    assert!((at_dc + 19.0).abs() < 1.0 && (at_pass + 6.0).abs() < 0.5);
}

#[test]
fn three_times_as_many_taps_can() {
    let order = ORDER_TIMES_EDGE_HZ / (PASS_HZ[0] - STOP_HZ[0]);
    assert!((order - 1540.0).abs() < 5.0, "{order}");
    let taps =
        band_pass(order as usize | 1, [0, 1].map(|edge| PASS_HZ[edge].midpoint(STOP_HZ[edge])));
    assert!(gains_db(&taps, PASS_HZ[0], PASS_HZ[1]).all(|db| db.abs() <= PASS_RIPPLE_DB));
    assert!(gain_db(&taps, STOP_HZ[0]) <= -STOP_DB);
}
