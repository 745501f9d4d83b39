//! `oxitwin study`: a virtual desaturation study.

mod charts;
mod findings;
mod plan;
mod show;

use super::Exit;
use super::overrides::Overrides;
use crate::batch::{self, Results, Work};
use crate::error::Result;
use crate::output::{Output, Outputs};
use crate::terminal;
use findings::Findings;
use oxitwin_analysis::study::Design;
use plan::{Attended, Clinic, Plan};
use std::path::PathBuf;

pub(super) const COMMAND: &str = "study";

#[derive(clap::Args)]
pub(super) struct Args {
    /// How many take part [default: the design's 150 or 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(3..=10_000))]
    subjects: Option<u16>,
    /// Follow the FDA's draft of 2025 or its guidance of 2013
    #[arg(long, value_name = "2025|2013", default_value = "2025", value_parser = design)]
    design: Design,
    #[command(flatten)]
    view: View,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    batch: batch::Flags,
}

#[derive(clap::Args)]
#[group(conflicts_with = "shard")]
pub(super) struct View {
    /// Print the statistics as JSON
    #[arg(long)]
    pub(super) json: bool,
    /// Write a self-contained page of tables and plots
    #[arg(long, value_name = "X.html")]
    pub(super) report: Option<PathBuf>,
    /// Write every pair of SaO2 and SpO2, with its subject
    #[arg(long, value_name = "X.csv")]
    pub(super) pairs: Option<PathBuf>,
}

/// A [`View`] whose files are open.
pub(super) struct Opened {
    json: bool,
    report: Option<Output>,
    pairs: Option<Output>,
    stdout_is_taken: bool,
}

impl View {
    pub(super) fn open(&self, mut outputs: Outputs) -> Result<Opened> {
        if self.json {
            outputs.reserve_stdout("--json");
        }
        let report = outputs.open_if("--report", self.report.as_deref())?;
        let pairs = outputs.open_if("--pairs", self.pairs.as_deref())?;
        Ok(Opened { json: self.json, report, pairs, stdout_is_taken: outputs.stdout_is_taken() })
    }
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let subjects = args.subjects.map_or(args.design.subjects(), usize::from);
    let clinic = Clinic::new(args.design, subjects, &args.overrides)?;
    let spared = clinic.inputs.iter().map(PathBuf::as_path).chain(args.batch.journal());
    let opened = args.view.open(Outputs::sparing(spared))?;
    let plan = &clinic.plan;
    let work = Work { command: COMMAND, plan, inputs: clinic.inputs.clone(), runs: subjects };
    let each = |index| clinic.attend(index);
    let exit = batch::run(&args.batch, work, each, |results| finish(plan, results, opened))?;
    Ok(exit.unwrap_or(Exit::Fine))
}

pub(super) fn finish(plan: &Plan, results: &Results<Attended>, opened: Opened) -> Result<Exit> {
    let findings = Findings::new(plan, results)?;
    opened.pairs.map(|file| findings.write_pairs(file)).transpose()?;
    opened.report.map(|file| file.finish_with(show::html(&findings))).transpose()?;
    if opened.json {
        terminal::say_json(&findings)?;
    } else {
        terminal::say_beside(opened.stdout_is_taken, show::text(&findings))?;
    }
    Ok(findings.breakdown().inspect(terminal::complain).map_or(Exit::Fine, |_| Exit::Error))
}

fn design(text: &str) -> Result<Design, &'static str> {
    serde_json::from_value(text.into()).map_err(|_| "expected 2025 or 2013")
}
