//! The firmware as a whole, on a fake board with a synthetic pulse.

mod any_input;
mod bench;
mod currents;
mod faults;
mod outputs;
mod readings;
