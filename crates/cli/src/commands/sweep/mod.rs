//! `oxitwin sweep`: one scenario over a grid of values.

mod charts;
mod files;
mod grid;
mod pool;
mod report;
mod summary;
mod values;

use super::Exit;
use super::overrides::Overrides;
use crate::batch::{self, Results, Work};
use crate::error::{Error, Result};
use crate::input::{Remarks, Source};
use crate::output::{Output, Outputs};
use crate::terminal::{self, Progress};
use crate::wording;
use grid::Grid;
use oxitwin_scenario::Override;
use pool::Record;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::PathBuf;
use summary::Summary;

pub(super) const COMMAND: &str = "sweep";

#[derive(clap::Args)]
pub(super) struct Args {
    /// A scenario file, or the name of a bundled scenario
    scenario: PathBuf,
    /// A field and its values: 0.1,0.3,1 or 1..20 or 70..100:step=5 or 0..1:lin=5 or
    /// 0.1..10:log=7; may be repeated
    #[arg(long, value_name = "FIELD=VALUES", required = true)]
    vary: Vec<String>,
    #[command(flatten)]
    wanted: Wanted,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    batch: batch::Flags,
}

#[derive(clap::Args)]
#[group(conflicts_with = "shard")]
pub(super) struct Wanted {
    /// Print every point of the grid and every run as JSON
    #[arg(long)]
    pub(super) json: bool,
    /// Write a self-contained page of curves and heat maps
    #[arg(long, value_name = "X.html")]
    pub(super) report: Option<PathBuf>,
    /// Write a row for each run
    #[arg(long, value_name = "X.csv")]
    pub(super) csv: Option<PathBuf>,
}

/// The outputs, opened before any work is done.
pub(super) struct Opened {
    json: bool,
    report: Option<Output>,
    csv: Option<Output>,
    stdout_is_taken: bool,
}

impl Wanted {
    pub(super) fn open(&self, mut outputs: Outputs) -> Result<Opened> {
        if self.json {
            outputs.reserve_stdout("--json");
        }
        let report = outputs.open_if("--report", self.report.as_deref())?;
        let csv = outputs.open_if("--csv", self.csv.as_deref())?;
        Ok(Opened { json: self.json, report, csv, stdout_is_taken: outputs.stdout_is_taken() })
    }
}

/// All of a sweep but the contents of its files.
#[derive(Serialize, Deserialize)]
pub(super) struct Plan {
    scenario: String,
    title: String,
    /// The command that runs the scenario with every flag but `--vary`.
    flags: String,
    grid: Grid,
}

impl Plan {
    /// The command that repeats one run.
    fn repeat(&self, run: usize) -> String {
        let words = self.grid.settings(run).flat_map(|(path, value)| match path {
            "seed" | "device" | "firmware" => [format!("--{path}"), value],
            _ => ["--set".to_owned(), format!("{path}={value}")],
        });
        wording::command(words).replacen("oxitwin", &self.flags, 1)
    }
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let fixed = args.overrides.parse()?;
    let grid = Grid::parse(&args.vary, &fixed)?;
    let source = Source::find(&args.scenario)?;
    if matches!(&source, Source::File(path) if !path.is_file()) {
        let error = Error::new(format!("{} is not a regular file", source.name()));
        return Err(error.help("a sweep reads its scenario more than once"));
    }
    let firmware = args.overrides.own.firmware()?;
    let (title, mut inputs) = validate(&source, &fixed, &grid)?;
    inputs.extend(args.overrides.own.files());
    let spared = inputs.iter().map(PathBuf::as_path).chain(args.batch.journal());
    let outputs = args.wanted.open(Outputs::sparing(spared))?;

    let flags = args.overrides.repeat(&source.name(), None);
    let plan = &Plan { scenario: source.name(), title, flags, grid };
    let work = Work { command: COMMAND, plan, inputs, runs: plan.grid.runs() };
    let each = |run| {
        let loaded = source.load(&plan.grid.overrides(&fixed, run));
        loaded.outcome(&firmware).map(Record::of)
    };
    let exit = batch::run(&args.batch, work, each, |results| finish(plan, results, outputs))?;
    Ok(exit.unwrap_or(Exit::Fine))
}

/// Loads every value and every combination. Returns the title and the files that were read.
fn validate(source: &Source, fixed: &[Override], grid: &Grid) -> Result<(String, Vec<PathBuf>)> {
    let (mut title, mut inputs, mut remarks) = (None, BTreeSet::new(), Remarks::default());
    let mut progress = Progress::new(grid.runs_to_check().count() as u64, "points checked");
    for run in grid.runs_to_check() {
        let loaded = source.load(&grid.overrides(fixed, run));
        inputs.extend(loaded.paths().map(PathBuf::from));
        let scenario = loaded.scenario.map_err(|error| {
            Error::new(format!("{error}\n  at this point of the grid: {}", grid.describe(run)))
        })?;
        title.get_or_insert(scenario.title);
        remarks.absorb(loaded.remarks);
        progress.advance();
    }
    drop(progress);
    remarks.print();
    Ok((title.unwrap_or_default(), inputs.into_iter().collect()))
}

pub(super) fn finish(plan: &Plan, results: &Results<Record>, outputs: Opened) -> Result<Exit> {
    let summary = Summary::of(plan, results)?;
    if let Some(file) = outputs.csv {
        files::write_csv(file, &plan.grid, results)?;
    }
    if let Some(file) = outputs.report {
        file.finish_with(report::html(plan, results, &summary)?)?;
    }
    if outputs.json {
        files::say_json(plan, results, &summary)?;
    } else {
        terminal::say_beside(outputs.stdout_is_taken, summary.render(plan))?;
    }
    for (run, error) in &summary.breakdowns {
        terminal::complain(&error.clone().help(format!("repeat with: {}", plan.repeat(*run))));
    }
    Ok(match summary.total {
        pool::Pool { broke_down: 1.., .. } => Exit::Error,
        pool::Pool { failed: 1.., .. } => Exit::Failed,
        _ => Exit::Fine,
    })
}
