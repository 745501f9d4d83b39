//! The lab's answers and its lessons, without a server.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests fail by panicking")]

mod answers;
mod lessons;

use include_dir::Dir;
use oxitwin_lab::Lab;

fn lab() -> Lab {
    static NO_SCENARIOS: Dir = Dir::new("", &[]);
    Lab::new(&NO_SCENARIOS)
}
