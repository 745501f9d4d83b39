//! The statuses that an expectation can ask for.

/// A firmware's status, by its name in the JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    name: &'static str,
    summary: &'static str,
}

impl Status {
    /// Every status.
    pub const ALL: &[Self] = &[
        Self { name: "searching", summary: "Collecting beats" },
        Self { name: "ok", summary: "The values are current" },
        Self { name: "no_pulse", summary: "The light is fine, but no beat arrives" },
        Self { name: "noise", summary: "Beats cannot be told from interference" },
        Self { name: "saturated", summary: "The converter is at full scale" },
        Self { name: "low_signal", summary: "Too little of the LEDs' light is seen" },
        Self { name: "out_of_range", summary: "The rate is outside the specified range" },
        Self {
            name: "sensor_fault",
            summary: "The device has diagnosed a fault in its probe or cable",
        },
    ];

    /// The name in scenarios and in the JSON.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it means.
    pub fn summary(self) -> &'static str {
        self.summary
    }
}
