//! The `oxitwin` command.
