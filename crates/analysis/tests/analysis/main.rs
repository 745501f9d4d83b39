//! Whole runs through the twin.

mod accuracy;
mod an2158_accuracy;
mod an2313_accuracy;
mod shipped_calibration;
