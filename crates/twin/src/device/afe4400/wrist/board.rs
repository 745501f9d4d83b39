//! The buses between the wrist unit's firmware and the twin.

use super::battery::Battery;
use crate::output::{Indicator, Output, Packet};
use oxitwin_firmware::afe4400::wrist::{Board, Fram, FuelGauge, GaugeRegister, Summary};

pub(super) struct Pins<'a> {
    pub(super) now_s: f64,
    pub(super) battery: &'a Battery,
    pub(super) output: &'a mut Output,
}

impl Board for Pins<'_> {
    fn notify(&mut self, packet: &[u8]) {
        if self.output.fram.has_power() {
            self.output.packets.push(Packet { t_s: self.now_s, bytes: packet.to_vec() });
        }
    }
}

impl FuelGauge for Pins<'_> {
    fn read_gauge(&mut self, register: GaugeRegister) -> u16 {
        self.battery.read_gauge(register)
    }
}

impl Fram for Pins<'_> {
    fn size_bytes(&self) -> u32 {
        self.output.fram.size_bytes()
    }

    fn read(&self, address: u32, bytes: &mut [u8]) {
        self.output.fram.read(address, bytes);
    }

    fn write(&mut self, address: u32, bytes: &[u8]) {
        self.output.fram.write(address, bytes);
    }
}

pub(super) fn show(summary: Summary, output: &mut Output) {
    let Summary { activity, battery, log_records, .. } = summary;
    output.indicate("activity", activity.map(|activity| Indicator::Word(activity.name())));
    output.indicate("battery", Some(Indicator::Word(battery.state.name())));
    for (name, value) in [
        ("battery_percent", battery.percent.into()),
        ("battery_mah", battery.remaining_mah.into()),
        ("battery_mv", battery.voltage_mv.into()),
        ("battery_ma", battery.current_ma.into()),
        ("log_records", log_records.into()),
    ] {
        output.indicate(name, Some(Indicator::Number(value)));
    }
}
