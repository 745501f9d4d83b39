//! A lithium-polymer cell, its charger and its fuel gauge.
//!
//! The cell is a voltage that depends on its charge, behind a resistance. While it is plugged in,
//! the charger feeds the unit by a path of its own.

use oxitwin_firmware::afe4400::wrist::GaugeRegister;
use oxitwin_scenario::hardware;

const FULL_V: f64 = 4.2;
/// The protection circuit disconnects the load here, until a charger comes.
const EMPTY_V: f64 = 3.0;
/// State of charge and open-circuit voltage, typical of a cobalt oxide cell.
const OPEN_CIRCUIT_V: [(f64, f64); 6] =
    [(0.0, EMPTY_V), (0.05, 3.55), (0.2, 3.72), (0.5, 3.82), (0.8, 4.0), (1.0, FULL_V)];
/// Charging ends when its current has fallen to this share.
const TERMINATION_SHARE: f64 = 0.1;
const COULOMBS_PER_MAH: f64 = 3.6;

pub(super) struct Battery {
    part: hardware::Battery,
    capacity_mah: f64,
    /// State of charge, from 0 to 1.
    charge: f64,
    /// The same as the gauge has counted it, from the resting voltage at time zero.
    counted_charge: f64,
    /// Into the cell.
    current_a: f64,
    is_full: bool,
    is_empty: bool,
}

impl Battery {
    pub(super) fn new(part: &hardware::Battery, capacity_mah: f64) -> Self {
        let charge = part.start_percent / 100.0;
        Self {
            part: part.clone(),
            capacity_mah,
            charge,
            counted_charge: charge,
            current_a: 0.0,
            is_full: false,
            is_empty: charge == 0.0,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.is_empty
    }

    pub(super) fn discharge(&mut self, load_a: f64, duration_s: f64) {
        self.is_full = false;
        self.pass(if self.is_empty { 0.0 } else { -load_a }, duration_s);
        self.is_empty |= self.terminal_v() <= EMPTY_V;
    }

    /// Constant current, then constant voltage.
    pub(super) fn charge(&mut self, duration_s: f64) {
        let constant_a = self.part.charge_ma * 1e-3;
        let current_a = constant_a.min((FULL_V - self.open_circuit_v()) / self.part.resistance_ohm);
        self.is_full |= current_a < TERMINATION_SHARE * constant_a;
        self.is_empty = false;
        self.pass(if self.is_full { 0.0 } else { current_a }, duration_s);
        if self.is_full {
            self.counted_charge = 1.0;
        }
    }

    pub(super) fn read_gauge(&self, register: GaugeRegister) -> u16 {
        match register {
            GaugeRegister::Voltage => (1e3 * self.terminal_v()).round() as u16,
            GaugeRegister::Flags => u16::from(self.is_full) << 9,
            GaugeRegister::RemainingCapacity => {
                (self.counted_charge * self.capacity_mah).round() as u16
            }
            GaugeRegister::AverageCurrent => {
                ((1e3 * self.gauge_gain() * self.current_a).round() as i16).cast_unsigned()
            }
            GaugeRegister::StateOfCharge => (100.0 * self.counted_charge).round() as u16,
        }
    }

    fn pass(&mut self, current_a: f64, duration_s: f64) {
        let share = current_a * duration_s / (self.capacity_mah * COULOMBS_PER_MAH);
        self.current_a = current_a;
        self.charge = (self.charge + share).clamp(0.0, 1.0);
        self.counted_charge = (self.counted_charge + self.gauge_gain() * share).clamp(0.0, 1.0);
    }

    fn gauge_gain(&self) -> f64 {
        1.0 + self.part.gauge_error_percent / 100.0
    }

    /// The charger never lets it pass [`FULL_V`], even within a step.
    fn terminal_v(&self) -> f64 {
        (self.open_circuit_v() + self.current_a * self.part.resistance_ohm).min(FULL_V)
    }

    fn open_circuit_v(&self) -> f64 {
        let segment = OPEN_CIRCUIT_V.array_windows().find(|[_, (to, _)]| self.charge <= *to);
        segment.map_or(FULL_V, |&[(from, from_v), (to, to_v)]| {
            from_v + (to_v - from_v) * (self.charge - from) / (to - from)
        })
    }
}
