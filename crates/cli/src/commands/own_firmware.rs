//! The flags that run a program as the firmware. Nothing else can name a command.

use crate::error::Result;
use crate::{batch, external};
use oxitwin_twin::AnyFirmware;
use std::path::PathBuf;
use std::time::Duration;

pub(super) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub(super) struct OwnFirmware {
    /// Run this program as the firmware; it speaks oxitwin's line protocol on stdin and stdout
    #[arg(long, value_name = "\"CMD ARGS\"", conflicts_with = "firmware")]
    firmware_cmd: Option<String>,
    /// How long that program may take over one answer [default: 10]
    #[arg(long, value_name = "SECONDS", requires = "firmware_cmd", value_parser = timeout)]
    firmware_timeout_s: Option<Duration>,
}

impl OwnFirmware {
    pub(super) fn is_given(&self) -> bool {
        self.firmware_cmd.is_some()
    }

    /// The command's firmware, or else whichever the scenario names.
    pub(super) fn firmware(&self) -> Result<AnyFirmware> {
        let timeout = self.firmware_timeout_s.unwrap_or(DEFAULT_TIMEOUT);
        let command = self.firmware_cmd.as_deref();
        command.map_or(Ok(AnyFirmware::default()), |command| external::firmware(command, timeout))
    }

    /// The files that the command names, whose contents settle its results.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        self.firmware_cmd.as_deref().map(batch::files_of_command).unwrap_or_default()
    }

    /// Each flag that was given, with its value.
    pub(super) fn flags(&self) -> impl Iterator<Item = (&'static str, String)> {
        let command = self.firmware_cmd.clone().map(|command| ("firmware-cmd", command));
        let timeout_s = self.firmware_timeout_s.map(|timeout| timeout.as_secs_f64().to_string());
        command.into_iter().chain(timeout_s.map(|timeout_s| ("firmware-timeout-s", timeout_s)))
    }
}

pub(super) fn timeout(text: &str) -> Result<Duration, &'static str> {
    let timeout = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    timeout
        .filter(|timeout| !timeout.is_zero())
        .ok_or("expected a number of seconds above 0, such as 10, and under 1e19")
}
