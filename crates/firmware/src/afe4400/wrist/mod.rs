//! What the wrist unit does besides oximetry: activity, log, radio and battery.
//!
//! ```text
//! accelerometer -> activity --.
//! fuel gauge ----> battery ---+-> once a second: ring log in FRAM, Bluetooth packet
//! oximeter ------> reading ---'
//! ```

mod activity;
mod battery;
mod log;
mod plx;

pub use activity::{ACCELEROMETER_RATE_HZ, Activity};
pub use battery::{Battery, BatteryState, FuelGauge, GaugeRegister};
pub use log::{Entry, Fram, Log, Record};

use crate::Reading;
use activity::Classifier;

/// The parts around the microcontroller.
pub trait Board: Fram + FuelGauge {
    /// Sends a value of the PLX Continuous Measurement characteristic, 2A5F.
    fn notify(&mut self, packet: &[u8]);
}

/// What the unit knows besides its reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// `None` for the first seconds.
    pub activity: Option<Activity>,
    /// As the gauge reports it.
    pub battery: Battery,
    /// How many records the log holds.
    pub log_records: u32,
}

/// The firmware's state. Only what is in the FRAM outlives a reset.
pub struct Wrist {
    accelerometer_range_g: u8,
    classifier: Classifier,
    log: Log,
    /// Stands in for a date, which the unit does not have.
    boot: u16,
}

impl Wrist {
    /// Starts after a reset, and finds the end of the log.
    pub fn new(accelerometer_range_g: u8, fram: &impl Fram) -> Self {
        let log = Log::recover(fram);
        let last_boot = log.records(fram).next_back().map_or(0, |record| record.entry.boot);
        let boot = last_boot.wrapping_add(1);
        Self { accelerometer_range_g, classifier: Classifier::new(), log, boot }
    }

    /// Takes left-justified codes at [`ACCELEROMETER_RATE_HZ`], and returns thousandths of g.
    pub fn on_acceleration(&mut self, codes: [i16; 3]) -> [i16; 3] {
        let range_mg = 1000 * i64::from(self.accelerometer_range_g);
        let acceleration_mg = codes.map(|code| {
            let mg = (i64::from(code) * range_mg + (1 << 14)) >> 15;
            mg.clamp(i16::MIN.into(), i16::MAX.into()) as i16
        });
        self.classifier.push(acceleration_mg);
        acceleration_mg
    }

    /// Logs and sends the reading. Call it once a second.
    pub fn on_second(
        &mut self,
        uptime_s: u32,
        reading: Reading,
        board: &mut impl Board,
    ) -> Summary {
        let (activity, battery) = (self.classifier.activity(), Battery::read(board));
        let entry = Entry {
            boot: self.boot,
            uptime_s,
            spo2_tenths: reading.spo2_tenths,
            heart_rate_tenths: reading.heart_rate_tenths,
            activity,
            battery_percent: battery.percent,
        };
        self.log.append(entry, board);
        board.notify(&plx::continuous_measurement(reading, activity));
        Summary { activity, battery, log_records: self.log.count() }
    }
}
