//! The flags that choose how one outcome is shown.

use super::Exit;
use crate::error::Result;
use crate::output::{Output, Outputs};
use crate::terminal::{self, one_line, summary};
use oxitwin_analysis::Outcome;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct View {
    /// Print scores, expectations and every reading as JSON
    #[arg(long)]
    json: bool,
    /// Write a self-contained page of plots
    #[arg(long, value_name = "X.html")]
    report: Option<PathBuf>,
    /// The moment at which the report shows the pulse and each stage's waveform
    #[arg(long, value_name = "SECONDS", requires = "report")]
    pub(super) report_at_s: Option<f64>,
}

impl View {
    /// Claims stdout for the JSON, and opens the report.
    pub(super) fn open(&self, outputs: &mut Outputs) -> Result<Option<Output>> {
        if self.json {
            outputs.reserve_stdout("--json");
        }
        outputs.open_if("--report", self.report.as_deref())
    }

    /// Prints the JSON or the summary.
    pub(super) fn conclude(
        &self,
        outputs: &Outputs,
        name: &str,
        outcome: &Outcome,
        repeat: &str,
    ) -> Result<Exit> {
        if self.json {
            terminal::say_json(outcome)?;
        } else {
            terminal::say_beside(outputs.stdout_is_taken(), summary::render(name, outcome))?;
        }
        if outcome.passed {
            return Ok(Exit::Fine);
        }
        let advice = format!("repeat with: {}", one_line(repeat));
        terminal::say_beside(outputs.stdout_is_taken(), advice)?;
        Ok(Exit::Failed)
    }
}
