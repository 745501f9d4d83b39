//! Bounds that keep a mistaken file from taking the machine's time or memory.

/// The largest scenario or calibration file.
pub const MAX_FILE_BYTES: usize = 2 << 20;

/// The longest run: 48 hours.
pub const MAX_DURATION_S: f64 = 172_800.0;

/// The shortest run.
pub(crate) const MIN_DURATION_S: f64 = 0.1;

/// Brackets open at once.
pub(crate) const MAX_NESTING: usize = 16;

/// Items in any list but keyframes.
pub(crate) const MAX_ITEMS: usize = 1000;
