//! The flags that change a scenario wherever one runs.

use super::own_firmware::OwnFirmware;
use crate::error::{Error, Result};
use crate::wording;
use oxitwin_scenario::{Firmware, Override};

#[derive(clap::Args)]
#[command(next_help_heading = "Changing the scenario")]
pub(super) struct Overrides {
    /// Simulate this device
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// Run this firmware
    #[arg(long, value_name = "NAME")]
    firmware: Option<String>,
    #[command(flatten)]
    pub(super) own: OwnFirmware,
    /// Seed the patient and the noise with this number
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Set any field, such as patient.perfusion_percent=0.2; may be repeated
    #[arg(long, value_name = "FIELD=VALUE")]
    set: Vec<String>,
}

impl Overrides {
    /// The named flags come last, so that they win over `--set`.
    pub(super) fn parse(&self) -> Result<Vec<Override>> {
        let set = self.set.iter().map(|text| text.parse::<Override>().map_err(Error::from));
        let named = self.named(self.seed).map(|(field, value)| Ok(Override::new(field, &value)));
        let own = self.own.is_given().then(|| Ok(Override::new("firmware", Firmware::Own.name())));
        set.chain(named).chain(own).collect()
    }

    /// For a command whose `--seed` seeds the command, not one scenario.
    pub(super) fn apart_from_seed(&self) -> Result<(Vec<Override>, Option<u64>)> {
        let mut overrides = self.parse()?;
        overrides.retain(|it| self.seed.is_none_or(|seed| *it != Override::new("seed", seed)));
        Ok((overrides, self.seed))
    }

    /// The firmware, if any, where nothing else can be changed.
    pub(super) fn firmware_alone(&self) -> Result<Option<&str>> {
        if self.device.is_some() || self.seed.is_some() || !self.set.is_empty() {
            return Err(Error::new("--device, --seed and --set have no effect on a recording"));
        }
        Ok(self.firmware.as_deref())
    }

    /// The command that runs `scenario` again as it ran with these flags and `seed`.
    pub(super) fn repeat(&self, scenario: &str, seed: Option<u64>) -> String {
        let guard = if scenario.starts_with('-') { "./" } else { "" };
        let set = self.set.iter().map(|text| ("set", text.clone()));
        let flags = set.chain(self.own.flags()).chain(self.named(seed.or(self.seed)));
        let words = flags.flat_map(|(flag, value)| [format!("--{flag}"), value]);
        wording::command(["run".to_owned(), format!("{guard}{scenario}")].into_iter().chain(words))
    }

    fn named(&self, seed: Option<u64>) -> impl Iterator<Item = (&'static str, String)> {
        let seed = seed.map(|seed| seed.to_string());
        [("device", self.device.clone()), ("firmware", self.firmware.clone()), ("seed", seed)]
            .into_iter()
            .filter_map(|(field, value)| Some((field, value?)))
    }
}
