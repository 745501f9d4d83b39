//! The oxitwin scenario format: types, defaults, validation and diagnostics.
//!
//! This crate touches no files, so it builds for the web. Whatever a scenario names outside itself
//! comes through [`Files`].

#[macro_use]
mod section;

mod ambient;
mod calibration;
mod calibration_file;
mod catalog;
mod describe;
mod edit;
mod error;
mod event;
mod expectation;
mod field;
mod files;
mod follow;
pub mod hardware;
mod limits;
mod load;
mod outline;
mod overrides;
mod patient;
mod place;
mod preset;
mod probe;
mod read;
mod recording;
mod rules;
mod scenario;
mod slips;
mod source;
mod status;
mod trend;

pub use ambient::{Ambient, LightSource};
pub use calibration::{Calibration, CalibrationPoint, Curve, TableRow};
pub use calibration_file::is_calibration;
pub use catalog::{Device, Firmware};
pub use describe::SchemaEntry;
pub use error::Error;
pub use event::{Button, Event, EventKind, LedColor, ShortedPins};
pub use expectation::{Check, Expectation};
pub use files::{DateOrder, Files, NoFiles, TrendFile};
pub use limits::{MAX_DURATION_S, MAX_FILE_BYTES};
pub use overrides::Override;
pub use patient::{NailPolish, Patient, Respiration, Rhythm};
pub use preset::Preset;
pub use probe::{Geometry, OpticalLaw, Probe, Site, Tissue};
pub use recording::{Polarity, RecordingFile};
pub use scenario::{Alarms, Noise, Scenario};
pub use status::Status;
pub use trend::Trend;
