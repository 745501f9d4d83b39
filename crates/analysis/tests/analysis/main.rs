//! Whole runs through the twin.

mod an2313_accuracy;
mod shipped_calibration;
