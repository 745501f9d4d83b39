//! What the page can offer: devices, firmware, scenarios, fields and lessons.

use crate::{Failure, Lesson, admit};
use include_dir::{Dir, File};
use oxitwin_scenario::{Device, Firmware, Scenario};
use oxitwin_twin::Stage;
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Serialize)]
pub(crate) struct StageCard {
    name: &'static str,
    title: &'static str,
    explanation: &'static str,
    unit: &'static str,
    span_s: f64,
}

impl From<&Stage> for StageCard {
    fn from(&Stage { name, title, explanation, unit, span_s, .. }: &Stage) -> Self {
        Self { name, title, explanation, unit, span_s }
    }
}

pub(crate) fn catalog(library: &Dir<'_>, lessons: &[Lesson]) -> Result<Value, Failure> {
    let firmware = |it: &Firmware| json!({ "name": it.name(), "summary": it.summary() });
    let field = |entry: oxitwin_scenario::SchemaEntry| {
        json!({
            "path": entry.path,
            "kind": entry.kind,
            "default": entry.default,
            "range": entry.range.map(|range| range.into_inner()),
            "doc": entry.doc,
        })
    };
    Ok(json!({
        "version": env!("CARGO_PKG_VERSION"),
        "devices": Device::ALL.iter().copied().map(device).collect::<Result<Value, _>>()?,
        "firmware": Firmware::ALL.iter().map(firmware).collect::<Value>(),
        "scenarios": files(library).into_iter().filter_map(scenario).collect::<Value>(),
        "schema": Scenario::schema().into_iter().map(field).collect::<Value>(),
        "lessons": lessons,
    }))
}

fn device(device: Device) -> Result<Value, Failure> {
    let mut scenario = Scenario::default();
    scenario.device = device;
    let stages: Vec<_> =
        admit::twin(&scenario, &[])?.stages().iter().map(StageCard::from).collect();
    let mut firmware: Vec<_> = Firmware::ALL.iter().filter(|it| it.runs_on(device)).collect();
    firmware.sort_by_key(|&&it| it != device.default_firmware());
    let buttons: &[&str] = if device == Device::An2158 { &["Mode", "Reset"] } else { &[] };
    Ok(json!({
        "name": device.name(),
        "summary": device.summary(),
        "measures_spo2": device.measures_spo2(),
        "firmware": firmware.into_iter().map(|it| it.name()).collect::<Value>(),
        "buttons": buttons,
        "stages": stages,
    }))
}

/// `None` for what the lab would refuse, such as a scenario that names a file.
fn scenario(file: &File<'_>) -> Option<Value> {
    let name = file.path().to_str()?.strip_suffix(".ron")?.replace('\\', "/");
    let text = file.contents_utf8()?;
    let scenario = admit::read(text).ok()?;
    admit::check_outline(&scenario).ok()?;
    Some(json!({ "name": name, "title": scenario.title, "text": text }))
}

/// Sorted by path.
pub(crate) fn files<'a>(folder: &'a Dir<'a>) -> Vec<&'a File<'a>> {
    let mut all: Vec<_> = folder.files().chain(folder.dirs().flat_map(files)).collect();
    all.sort_by_key(|file| file.path());
    all
}
