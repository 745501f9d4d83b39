//! The simulated patient, optics and circuit that oxitwin runs firmware against.
