//! Ferroelectric memory. It stores each byte as it arrives, so a power cut can tear a write.

use oxitwin_firmware::afe4400::wrist as firmware;

/// A byte on a bus of 1 MHz.
const BYTE_S: f64 = 8e-6;

#[derive(Debug, Default)]
pub(crate) struct Fram {
    bytes: Vec<u8>,
    /// How many more bytes arrive before the power fails.
    bytes_until_cut: usize,
}

impl Fram {
    pub(crate) fn new(size_bytes: u32) -> Self {
        Self { bytes: vec![0; size_bytes as usize], bytes_until_cut: usize::MAX }
    }

    pub(crate) fn loses_power_in(&mut self, time_s: f64) {
        self.bytes_until_cut = (time_s / BYTE_S) as usize;
    }

    pub(crate) fn has_power(&self) -> bool {
        self.bytes_until_cut > 0
    }
}

impl firmware::Fram for Fram {
    fn size_bytes(&self) -> u32 {
        self.bytes.len() as u32
    }

    fn read(&self, address: u32, bytes: &mut [u8]) {
        let stored = self.bytes.iter().skip(address as usize);
        bytes.iter_mut().zip(stored).for_each(|(byte, stored)| *byte = *stored);
    }

    fn write(&mut self, address: u32, bytes: &[u8]) {
        let arrived = &bytes[..bytes.len().min(self.bytes_until_cut)];
        self.bytes_until_cut -= arrived.len();
        let stored = self.bytes.iter_mut().skip(address as usize);
        stored.zip(arrived).for_each(|(stored, byte)| *stored = *byte);
    }
}
