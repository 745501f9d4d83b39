//! What a study runs, and how a subject becomes a scenario.

use crate::commands::overrides::Overrides;
use crate::error::{Error, Result};
use crate::input::{Bundled, Source};
use crate::wording;
use oxitwin_analysis::AnyFirmware;
use oxitwin_analysis::study::{Design, Session, Subject};
use oxitwin_scenario::{Geometry, Override, Site};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// Subjects are changes to a bundled scenario, so that `oxitwin run` can repeat any of them.
const BASE: &str = "basics/healthy-adult";
/// The protocol and the skin groups depend on these.
const RESERVED: [&str; 4] =
    ["patient.sao2_percent", "patient.melanin_percent", "duration_s", "recording"];

#[derive(Serialize, Deserialize)]
pub(in crate::commands) struct Plan {
    pub(super) design: Design,
    pub(super) subjects: usize,
    pub(super) seed: u64,
    pub(super) device: String,
    pub(super) firmware: String,
    pub(super) is_reflectance_or_ear: bool,
    /// Fields that are the same for everyone.
    fixed: Vec<String>,
    /// Holds the flags, so that other flags make another plan.
    base_command: String,
}

/// One subject's result.
#[derive(Serialize, Deserialize)]
pub(in crate::commands) struct Attended {
    pub(super) session: Session,
    pub(super) repeat: String,
}

impl Plan {
    pub(super) fn subject(&self, index: usize) -> Subject {
        Subject::recruit(self.design, self.seed, index)
    }

    /// The fields in which subjects differ.
    pub(super) fn traits(
        &self,
        subject: &Subject,
    ) -> impl Iterator<Item = (&'static str, f64)> + use<'_> {
        subject.traits.into_iter().filter(|(field, _)| self.fixed.iter().all(|it| it != field))
    }
}

pub(super) struct Clinic<'a> {
    pub(super) plan: Plan,
    pub(super) inputs: Vec<PathBuf>,
    flags: &'a Overrides,
    source: Source,
    changes: Vec<Override>,
    firmware: AnyFirmware,
}

impl<'a> Clinic<'a> {
    pub(super) fn new(design: Design, subjects: usize, flags: &'a Overrides) -> Result<Self> {
        let (source, given) = (Source::Bundled(Bundled::find(BASE)?), flags.parse()?);
        let field = |change: &Override| change.to_string().split('=').next().map(str::to_owned);
        let mut fixed: Vec<String> = given.iter().filter_map(field).collect();
        let is_reserved = |field: &&String| RESERVED.iter().any(|it| field.starts_with(it));
        if let Some(field) = fixed.iter().find(is_reserved) {
            return Err(Error::new(format!(
                "a study cannot --set {field}: its design settles that"
            )));
        }
        let changes = [&[Override::new("expect", "[]")], &given[..]].concat();
        let session_s = Subject::recruit(design, 0, 0).duration_s();
        let loaded =
            source.load(&[&changes[..], &[Override::new("duration_s", session_s)]].concat());
        loaded.remarks.print();
        let command = flags.own.flags().find(|(flag, _)| *flag == "firmware-cmd").map(|(_, it)| it);
        let inputs = loaded.paths().map(Path::to_owned).chain(flags.own.files()).collect();
        let scenario = loaded.scenario?;
        let device = scenario.device.name().to_owned();
        if !scenario.device.measures_spo2() {
            return Err(Error::new(format!("the device `{device}` measures no SpO2 to study")));
        }
        let probe = &scenario.probe;
        if probe.site != Site::Finger {
            fixed.push("probe.thickness_mm".to_owned());
        }
        let plan = Plan {
            design,
            subjects,
            seed: scenario.seed,
            device,
            firmware: command.unwrap_or_else(|| scenario.firmware().name().to_owned()),
            is_reflectance_or_ear: probe.geometry == Geometry::Reflection
                || probe.site == Site::Earlobe,
            fixed,
            base_command: flags.repeat(BASE, None),
        };
        Ok(Self { plan, inputs, flags, source, changes, firmware: flags.own.firmware()? })
    }

    pub(super) fn attend(&self, index: usize) -> Result<Attended> {
        let subject = self.plan.subject(index);
        let keyframes = format!("{:?}", subject.sao2_percent()).replace(' ', "");
        let mut own = vec![
            Override::new("duration_s", subject.duration_s()),
            Override::new("patient.sao2_percent", keyframes),
        ];
        own.extend(self.plan.traits(&subject).map(|(field, value)| Override::new(field, value)));
        let written = [&self.changes[..1], &own].concat();
        let words =
            wording::command(written.iter().flat_map(|it| ["--set".into(), it.to_string()]));
        let repeat = self.flags.repeat(BASE, Some(subject.seed.into()))
            + words.trim_start_matches("oxitwin");

        own.push(Override::new("seed", subject.seed));
        let outcome = self.source.load(&[&self.changes[..], &own].concat()).outcome(&self.firmware);
        let outcome = outcome.map_err(|error| error.help(format!("repeat with: {repeat}")))?;
        Ok(Attended {
            session: Session { skin: subject.skin, pairs: subject.pairs(&outcome) },
            repeat,
        })
    }
}
