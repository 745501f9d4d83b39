//! The `oxitwin` command: arguments, files, terminal and reports.
//!
//! Two parts also serve as a library: [`suite`] runs folders of scenarios against their
//! expectations and snapshots, and [`plot`] draws the SVG charts of the reports.
//!
//! To test firmware of your own, implement [`Algorithm`], wrap it in an [`AnyFirmware`] and pass
//! that to [`assert_scenarios`].

mod batch;
mod commands;
mod error;
mod export;
mod external;
mod hunt;
mod input;
mod markup;
mod output;
mod pixels;
pub mod plot;
mod report;
mod server;
mod sheet;
pub mod suite;
mod terminal;
mod wording;
mod wrist_tables;

pub use commands::main;
pub use error::Error;
pub use oxitwin_analysis::{Outcome, calibrate_with, run_with};
pub use oxitwin_firmware::{Alarms, Algorithm, Curve, Drive, Light, Reading, Status};
pub use oxitwin_scenario::Scenario;
pub use oxitwin_twin::{AnyFirmware, Setup};
pub use suite::assert_scenarios;
