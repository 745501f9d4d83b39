//! The `oxitwin` command: arguments, files, terminal and reports.
//!
//! Two parts also serve as a library: [`suite`] runs folders of scenarios against their
//! expectations and snapshots, and [`plot`] draws the SVG charts of the reports.

#[allow(dead_code, unused_imports, reason = "the commands that use it follow")]
mod batch;
mod commands;
mod error;
mod export;
mod input;
mod markup;
mod output;
mod pixels;
pub mod plot;
mod report;
pub mod suite;
mod terminal;
mod wording;
mod wrist_tables;

pub use commands::main;
pub use error::Error;
