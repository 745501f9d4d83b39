//! Component values of the wrist unit around the AFE4400.

section! {
    /// The wrist unit's sensor, memory and supply.
    pub struct Wrist {
        /// The motion sensor.
        accelerometer: Accelerometer = Accelerometer::default();
        /// Size of the memory that holds the log. A record takes 19 bytes.
        fram_bytes: u32 = 262_144, in 64.0..=1_048_576.0;
        /// The lithium-polymer cell, whose capacity is `power.battery_mah`, and its charger.
        battery: Battery = Battery::default();
    }
}

section! {
    /// A three-axis accelerometer.
    pub struct Accelerometer {
        /// Largest acceleration either way.
        range_g: u32 = 8, in 1.0..=16.0;
        /// Resolution.
        bits: u32 = 12, in 4.0..=16.0;
        /// White noise on each axis.
        noise_ug_rt_hz: f64 = 220.0, in 0.0..=100_000.0;
        /// Slope of the limb. At 0 gravity is all on z, and at 90 all on x.
        tilt_deg: f64 = 30.0, in -180.0..=180.0;
    }
}

section! {
    /// A lithium-polymer cell with a charger and a fuel gauge.
    pub struct Battery {
        /// State of charge at time zero.
        start_percent: f64 = 80.0, in 0.0..=100.0;
        /// Internal resistance.
        resistance_ohm: f64 = 0.5, in 0.01..=100.0;
        /// The charger's constant current. It stops at a tenth of this.
        charge_ma: f64 = 100.0, in 10.0..=1500.0;
        /// By how much the gauge overrates every current.
        gauge_error_percent: f64 = 1.0, in -50.0..=50.0;
    }
}
