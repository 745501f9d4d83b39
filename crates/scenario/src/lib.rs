//! The oxitwin scenario format: types, defaults, validation and diagnostics.
//!
//! This crate touches no files, so it builds for the web. Whatever a scenario names outside itself
//! comes through [`Files`].

#[macro_use]
mod section;

mod ambient;
mod calibration;
mod catalog;
mod error;
mod event;
mod expectation;
mod files;
pub mod hardware;
mod load;
mod patient;
mod probe;
mod scenario;
mod trend;

pub use ambient::{Ambient, LightSource};
pub use calibration::{Calibration, CalibrationPoint, Curve};
pub use catalog::{Device, Firmware};
pub use error::Error;
pub use event::{Event, EventKind};
pub use expectation::{Check, Expectation};
pub use files::{DateOrder, Files, NoFiles, TrendFile};
pub use load::{MAX_FILE_BYTES, Override, is_calibration};
pub use patient::{Patient, Respiration};
pub use probe::{OpticalLaw, Probe, Tissue};
pub use scenario::{Noise, Scenario};
pub use trend::Trend;
