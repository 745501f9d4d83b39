//! `oxitwin check`: validates scenarios and the files that they name.

use super::Exit;
use super::overrides::Overrides;
use crate::error::Result;
use crate::suite::Suite;
use crate::terminal::{self, BAD, GOOD, one_line, paint};
use crate::wording::count;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Scenario files and folders
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    overrides: Overrides,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let overrides = args.overrides.parse()?;
    let suite = Suite::discover(&args.paths, None)?;
    let mut invalid = 0;
    for case in suite.cases() {
        let loaded = case.load(&overrides);
        let word = if loaded.scenario.is_ok() { paint(GOOD, "ok   ") } else { paint(BAD, "ERROR") };
        terminal::say(format!("{word}  {}", one_line(case.path().display())))?;
        loaded.remarks.print();
        if let Err(error) = &loaded.scenario {
            terminal::complain(error);
            invalid += 1;
        }
    }
    let total = suite.cases().len();
    terminal::say(format!("\n{} of {} valid", total - invalid, count(total, "scenario")))?;
    Ok(if invalid == 0 { Exit::Fine } else { Exit::Error })
}
