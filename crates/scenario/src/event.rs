//! Things that happen during a run.

use crate::MAX_DURATION_S;

section! {
    /// Something that happens for a stretch of the run.
    pub struct Event {
        /// When it starts.
        from_s: f64 = 0.0, in 0.0..=MAX_DURATION_S;
        /// When it ends. Default: it lasts to the end of the run.
        to_s: Option<f64> = None, in 0.0..=MAX_DURATION_S;
        /// What happens.
        what: EventKind;
    }
}

variants! {
    /// What can happen.
    #[non_exhaustive]
    pub enum EventKind {
        /// The probe lies in the open: the LEDs and the room shine straight on the photodiode.
        ProbeOff,
    }
}
