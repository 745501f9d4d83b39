//! `oxitwin calibrate`: LED currents and a curve for one firmware on one device.

use super::Exit;
use super::overrides::Overrides;
use crate::error::{Error, Result};
use crate::input::Source;
use crate::output::Outputs;
use crate::terminal::{self, BOLD, DIM, indented, one_line, paint};
use crate::wording::fixed;
use oxitwin_scenario::{Calibration, Curve};
use serde::Serialize;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Take the device, firmware, seed and component values from this scenario
    scenario: Option<PathBuf>,
    /// Where to save the calibration [default: <firmware>.calibration.ron]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    overrides: Overrides,
}

/// What is printed, as text or as JSON.
#[derive(Serialize)]
struct Fit {
    format: u32,
    device: &'static str,
    firmware: &'static str,
    seed: u64,
    red_current_code: u16,
    ir_current_code: u16,
    /// Of a line. A table has neither: its rows are the points.
    a: Option<f64>,
    b: Option<f64>,
    points: Vec<Point>,
    file: String,
}

#[derive(Serialize)]
struct Point {
    sao2_percent: f64,
    ratio: f64,
    /// The curve's SpO2 at this ratio, less the saturation.
    residual: f64,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let source = args.scenario.as_deref().map_or(Ok(Source::Default), Source::find)?;
    let loaded = source.load(&args.overrides.parse()?);
    loaded.remarks.print();
    let mut outputs = Outputs::sparing(loaded.paths());
    if args.json {
        outputs.reserve_stdout("--json");
    }
    let scenario = loaded.scenario?;
    let default = PathBuf::from(format!("{}.calibration.ron", scenario.firmware().name()));
    let path = args.out.as_ref().unwrap_or(&default);
    let file = outputs.open("--out", path)?;

    let calibration = oxitwin_analysis::calibrate(&scenario)?;
    file.finish_with(calibration.to_ron())?;
    let fit = Fit::new(&calibration, scenario.seed, path)?;
    if args.json {
        terminal::say_json(&fit)?;
    } else {
        terminal::say_beside(outputs.stdout_is_taken(), fit.text())?;
    }
    Ok(Exit::Fine)
}

impl Fit {
    fn new(calibration: &Calibration, seed: u64, path: &Path) -> Result<Self> {
        let line = match calibration.curve {
            Curve::Linear { a, b } => Some((a, b)),
            Curve::Table { .. } => None,
            _ => {
                let message = format!("saved {}, but cannot show its curve", path.display());
                return Err(Error::new(message));
            }
        };
        let points = calibration.points.iter().map(|point| Point {
            sao2_percent: point.sao2_percent,
            ratio: point.ratio,
            residual: line.map_or(0.0, |(a, b)| a - b * point.ratio - point.sao2_percent),
        });
        Ok(Self {
            format: 1,
            device: calibration.device.name(),
            firmware: calibration.firmware.name(),
            seed,
            red_current_code: calibration.red_current_code,
            ir_current_code: calibration.ir_current_code,
            a: line.map(|(a, _)| a),
            b: line.map(|(_, b)| b),
            points: points.collect(),
            file: path.display().to_string(),
        })
    }

    fn text(&self) -> String {
        let Self { device, firmware, seed, red_current_code, ir_current_code, a, b, file, .. } =
            self;
        let heading = format!("Calibration of firmware {firmware} on device {device}, seed {seed}");
        let row =
            |sao2: &str, ratio: &str, residual: &str| format!("{sao2:>6} {ratio:>8} {residual:>9}");
        let mut table = vec![paint(DIM, row("SaO2 %", "R", "residual"))];
        table.extend(self.points.iter().map(|it| {
            row(&fixed(it.sao2_percent, 1), &fixed(it.ratio, 4), &fixed(it.residual, 2))
        }));
        let curve = a.zip(*b).map_or("  SpO2 is looked up in this table".into(), |(a, b)| {
            format!("  SpO2 = a - b R, with {}", paint(BOLD, format!("a = {a:.2}, b = {b:.2}")))
        });
        [
            paint(BOLD, heading),
            format!("  LED current codes: red {red_current_code}, infrared {ir_current_code}"),
            indented(table),
            curve,
            format!("saved {}; name it in a scenario, relative to that file:", one_line(file))
                + &format!("\n  calibration: {file:?},"),
        ]
        .join("\n\n")
    }
}
