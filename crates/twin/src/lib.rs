//! The simulated patient, optics and circuit that oxitwin runs firmware against.
//!
//! ```text
//! patient -> tissue -> LEDs, room light -> photodiode -> analog stages -> ADC -> firmware
//!                       ^------------------ LED select, currents -----------------'
//! ```
//!
//! Two bevy_ecs schedules share one world. The *body* (patient and tissue) runs ten times a
//! simulated second and is the same on every device. The *device* runs once per conversion, on a
//! block of time steps that resolves the carrier.
//!
//! ```
//! use oxitwin_scenario::Scenario;
//! use oxitwin_twin::Twin;
//!
//! let mut twin = Twin::new(&Scenario::default(), &[])?;
//! twin.advance_to(2.0);
//! assert_eq!(twin.output().samples.len(), 50);
//! # Ok::<(), oxitwin_twin::Error>(())
//! ```

mod analog;
mod body;
mod clock;
mod device;
mod episodes;
mod fram;
mod optics;
mod output;
mod own;
mod patient;
mod random;
mod resampler;
mod scope;
mod twin;
mod wiring;

pub use device::{Datasheet, I2cBus, Player, stored_curve};
pub use optics::Spectra;
pub use output::{Indicator, Output, Packet, Sample};
pub use own::{Answer, AnyFirmware, Feed, Session, Setup, Timed};
pub use oxitwin_firmware::afe4400::wrist::Record as LogRecord;
pub use oxitwin_firmware::{Light, Reading, Status};
pub use resampler::Resampler;
pub use scope::{Stage, Tap, Waveform};
pub use twin::{Error, Twin};
