//! Things that happen during a run.

/// Something that happens for a stretch of the run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// When it starts. Default: the start of the run.
    pub from_s: f64,
    /// When it ends. Default: it lasts to the end of the run.
    pub to_s: Option<f64>,
    /// What happens.
    pub what: EventKind,
}

/// What can happen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EventKind {
    /// The probe lies in the open: the LEDs and the room shine straight on the photodiode.
    ProbeOff,
}
