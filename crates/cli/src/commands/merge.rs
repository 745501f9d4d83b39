//! `oxitwin merge`: the result of a batch from the journals of its shards.

use super::{Exit, compare, hunt, study, sweep};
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
    /// Write the table of a sweep or the pairs of a study
    #[arg(long, visible_alias = "pairs", value_name = "X.csv")]
    csv: Option<PathBuf>,
    /// Print a comparison in Markdown
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    /// Keep the results of a comparison's side B
    #[arg(long, value_name = "X.json")]
    save: Option<PathBuf>,
    #[command(flatten)]
    hunt: hunt::MergeArgs,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let merged = Merged::open(&args.journals)?;
    let inputs: Vec<PathBuf> = merged.inputs().chain(args.journals.iter().cloned()).collect();
    let outputs = Outputs::sparing(inputs.iter().map(PathBuf::as_path));
    let (json, report, csv) = (args.json, args.report.clone(), args.csv.clone());
    let (markdown, save) = (args.markdown, args.save.clone());
    match merged.command() {
        other if other != hunt::COMMAND && args.hunt.is_given() => {
            Err(Error::new("--out and --firmware-cmd are for the journals of a hunt"))
        }
        compare::COMMAND if csv.is_some() => Err(Error::new("a comparison has no CSV to write")),
        compare::COMMAND => {
            let (plan, results) = merged.into_parts()?;
            let view = compare::View { json, markdown, report, save };
            compare::finish(&plan, &results, view.open(outputs)?)
        }
        other if markdown || save.is_some() => Err(Error::new(format!(
            "--markdown and --save are for `oxitwin compare`, not `oxitwin {other}`"
        ))),
        study::COMMAND => {
            let (plan, results) = merged.into_parts()?;
            study::finish(&plan, &results, study::View { json, report, pairs: csv }.open(outputs)?)
        }
        hunt::COMMAND if csv.is_some() => Err(Error::new("a hunt has no table for --csv")),
        hunt::COMMAND => hunt::merge(merged, &args.hunt, outputs, json, report.as_deref()),
        sweep::COMMAND => {
            let (plan, results) = merged.into_parts()?;
            sweep::finish(&plan, &results, sweep::Wanted { json, report, csv }.open(outputs)?)
        }
        other => Err(Error::new(format!("journals of `oxitwin {other}` cannot be merged"))),
    }
}
