//! `oxitwin compare`: two firmwares on the same patients and noise.

mod cases;
mod findings;
mod plan;
mod saved;
mod show;
mod side;

use super::Exit;
use crate::batch::{self, Results, Work};
use crate::error::Result;
use crate::output::{Output, Outputs};
use crate::terminal;
use cases::Case;
use findings::Findings;
use oxitwin_analysis::compare::{Measure, Trace};
use plan::{Plan, Seeds};
use side::Side;
use std::path::PathBuf;
use std::time::Duration;

pub(super) const COMMAND: &str = "compare";
const DEFAULT_SEEDS: Seeds = Seeds { first: 1, count: 10 };

#[derive(clap::Args)]
pub(super) struct Args {
    /// The baseline: a built-in firmware, "cmd:PROGRAM ARGS", or a file from --save
    a: String,
    /// The candidate, in the same way
    b: String,
    /// Scenario files, folders or bundled names [default: the bundled ones that both can run]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run each scenario with this many seeds [default: 10, or as saved]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(2..=1000))]
    seeds: Option<u16>,
    /// The first of those seeds [default: 1, or as saved]
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Simulate this device [default: the scenario's, or else one that both run on]
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// Set any field on both sides, such as patient.perfusion_percent=0.2; may be repeated
    #[arg(long, value_name = "FIELD=VALUE")]
    set: Vec<String>,
    /// Give A this file from `oxitwin calibrate`
    #[arg(long, value_name = "FILE")]
    calibration_a: Option<PathBuf>,
    /// Give B this file from `oxitwin calibrate`
    #[arg(long, value_name = "FILE")]
    calibration_b: Option<PathBuf>,
    /// How long a cmd: firmware may take over one answer [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = super::own_firmware::timeout)]
    firmware_timeout_s: Option<Duration>,
    /// The size that matters in arms, bias, rate, availability, wrong or expectations
    #[arg(long, value_name = "MEASURE=SIZE", value_parser = threshold)]
    threshold: Vec<(Measure, f64)>,
    #[command(flatten)]
    view: View,
    #[command(flatten)]
    batch: batch::Flags,
}

#[derive(clap::Args)]
#[group(conflicts_with = "shard")]
pub(super) struct View {
    /// Print every difference as JSON
    #[arg(long)]
    pub(super) json: bool,
    /// Print a summary in Markdown, for a pull request
    #[arg(long, conflicts_with = "json")]
    pub(super) markdown: bool,
    /// Write a self-contained page with the traces of the worst regressions
    #[arg(long, value_name = "X.html")]
    pub(super) report: Option<PathBuf>,
    /// Keep B's results, to stand as a side of later comparisons
    #[arg(long, value_name = "X.json")]
    pub(super) save: Option<PathBuf>,
}

/// A [`View`] whose files are open.
pub(super) struct Opened<'a> {
    view: &'a View,
    report: Option<Output>,
    save: Option<Output>,
    stdout_is_taken: bool,
}

impl View {
    pub(super) fn open(&self, mut outputs: Outputs) -> Result<Opened<'_>> {
        if self.json || self.markdown {
            outputs.reserve_stdout(if self.json { "--json" } else { "--markdown" });
        }
        let report = outputs.open_if("--report", self.report.as_deref())?;
        let save = outputs.open_if("--save", self.save.as_deref())?;
        Ok(Opened { view: self, report, save, stdout_is_taken: outputs.stdout_is_taken() })
    }
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let side = |text, calibration| Side::new(text, calibration, args.firmware_timeout_s);
    let sides = [
        side(&args.a, args.calibration_a.as_deref())?,
        side(&args.b, args.calibration_b.as_deref())?,
    ];
    let devices = side::common_devices(&sides, args.device.as_deref())?;
    let cases = cases::find(&args.paths, &devices, &args.set)?;
    let usual = sides.iter().find_map(Side::saved).map_or(DEFAULT_SEEDS, |saved| saved.seeds);
    let plan = Plan {
        labels: sides.each_ref().map(|side| side.label.clone()),
        devices: devices.iter().map(|device| device.name().to_owned()).collect(),
        seeds: Seeds {
            first: args.seed.unwrap_or(usual.first),
            count: args.seeds.unwrap_or(usual.count),
        },
        scenarios: cases.iter().map(|case| case.entry(&sides)).collect(),
        thresholds: args.threshold.iter().copied().collect(),
    };
    sides.iter().try_for_each(|side| side.check(&plan))?;

    let files =
        cases.iter().flat_map(|case| &case.inputs).chain(sides.iter().flat_map(|it| &it.inputs));
    let inputs: Vec<PathBuf> = files.cloned().collect();
    let spared = inputs.iter().map(PathBuf::as_path).chain(args.batch.journal());
    let opened = args.view.open(Outputs::sparing(spared))?;
    let work = Work { command: COMMAND, plan: &plan, inputs, runs: 2 * plan.pairs() };
    let each = |run: usize| {
        let (side, pair) = (run % 2, run / 2);
        let (scenario, seed) = plan.locate(pair);
        let Case { scenario, .. } = &cases[scenario];
        sides[side].trace(scenario, seed, pair)
    };
    let exit = batch::run(&args.batch, work, each, |results| finish(&plan, results, opened))?;
    Ok(exit.unwrap_or(Exit::Fine))
}

/// Runs alternate between A and B, then go through the seeds, then the scenarios.
pub(super) fn finish(plan: &Plan, results: &Results<Trace>, opened: Opened) -> Result<Exit> {
    let findings = Findings::new(plan, results)?;
    if let Some(file) = opened.report {
        file.finish_with(show::html(&findings, results)?)?;
    }
    if let Some(file) = opened.save {
        saved::write(plan, results, file)?;
    }
    match opened.view {
        View { json: true, .. } => terminal::say_json(&findings)?,
        View { markdown: true, .. } => terminal::say(show::markdown(&findings))?,
        _ => terminal::say_beside(opened.stdout_is_taken, show::text(&findings))?,
    }
    Ok(if let Some(error) = findings.breakdown() {
        terminal::complain(&error);
        Exit::Error
    } else if findings.passed {
        Exit::Fine
    } else {
        Exit::Failed
    })
}

fn threshold(text: &str) -> Result<(Measure, f64), String> {
    let (name, size) = text.split_once('=').ok_or("expected MEASURE=SIZE, such as arms=0.5")?;
    let measure = serde_json::from_value(name.into()).map_err(|cause| cause.to_string())?;
    let size = size.parse().ok().filter(|size: &f64| size.is_finite() && *size >= 0.0);
    Ok((measure, size.ok_or("expected a size of 0 or more")?))
}
