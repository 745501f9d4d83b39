//! The `oxitwin` binary.

fn main() {}
