//! `oxitwin merge`: the result of a batch from the journals of its shards.

use super::{Exit, sweep};
use crate::batch::Merged;
use crate::error::{Error, Result};
use crate::output::Outputs;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The journal of each shard, in any order
    #[arg(required = true, value_name = "JOURNAL")]
    journals: Vec<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Write a self-contained page of plots
    #[arg(long, value_name = "X.html")]
    report: Option<PathBuf>,
    /// Write the command's table
    #[arg(long, value_name = "X.csv")]
    csv: Option<PathBuf>,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let merged = Merged::open(&args.journals)?;
    let inputs: Vec<PathBuf> = merged.inputs().chain(args.journals.iter().cloned()).collect();
    let outputs = Outputs::sparing(inputs.iter().map(PathBuf::as_path));
    let (json, report, csv) = (args.json, args.report.clone(), args.csv.clone());
    match merged.command() {
        sweep::COMMAND => {
            let (plan, results) = merged.into_parts()?;
            sweep::finish(&plan, &results, sweep::Wanted { json, report, csv }.open(outputs)?)
        }
        other => Err(Error::new(format!("journals of `oxitwin {other}` cannot be merged"))),
    }
}
