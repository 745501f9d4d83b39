//! A ring of records in FRAM that survives a power cut at any byte.
//!
//! Nothing but the slots is stored, so no pointer can disagree with them. An append clears the
//! slot's seal, writes the record and sets the seal: a torn record is never sealed, whatever its
//! checksum. The slot about to be written does not count as part of the log, so after a cut the log
//! is exactly what it was before the append, or after it.
//!
//! ```text
//! seal 1 | sequence 4 | boot 2 | uptime 4 | SpO2 2 | rate 2 | activity 1 | battery 1 | CRC 2
//! ```

use super::Activity;
use crc::{CRC_16_IBM_3740, Crc, NoTable};

const BODY_BYTES: usize = 16;
const SLOT_BYTES: u32 = 1 + BODY_BYTES as u32 + 2;
const SEALED: u8 = 0xA5;
const OPEN: u8 = 0;
/// Catches memory that was never written, and later damage.
const CHECKSUM: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_IBM_3740);

/// Memory that keeps its bytes without power.
pub trait Fram {
    /// How many bytes it holds.
    fn size_bytes(&self) -> u32;

    /// Fills `bytes` from `address` on.
    fn read(&self, address: u32, bytes: &mut [u8]);

    /// Stores `bytes` from `address` on. Each write is over before the next begins.
    fn write(&mut self, address: u32, bytes: &[u8]);
}

/// One second's results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Counts the resets after which something was logged, from 1.
    pub boot: u16,
    /// Since that reset.
    pub uptime_s: u32,
    /// SpO2 in tenths of a percent, if it was shown.
    pub spo2_tenths: Option<u16>,
    /// Heart rate in tenths of a beat per minute, if it was shown.
    pub heart_rate_tenths: Option<u16>,
    /// What the wearer was doing, if that was known.
    pub activity: Option<Activity>,
    /// State of charge.
    pub battery_percent: u8,
}

/// An entry in the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    /// How many were appended before it.
    pub sequence: u32,
    /// What it says.
    pub entry: Entry,
}

/// Where the log ends.
#[derive(Clone, Copy, Debug)]
pub struct Log {
    slots: u32,
    next_sequence: u32,
}

impl Log {
    /// Finds the newest record. Memory of any content will do.
    pub fn recover(fram: &impl Fram) -> Self {
        let slots = fram.size_bytes() / SLOT_BYTES;
        let sequences = (0..slots).filter_map(|slot| Some(load(fram, slot)?.sequence));
        Self { slots, next_sequence: sequences.max().map_or(0, |last| last.saturating_add(1)) }
    }

    /// Adds a record. In a full log it takes the place of the oldest.
    pub fn append(&mut self, entry: Entry, fram: &mut impl Fram) {
        let Some(slot) = self.next_sequence.checked_rem(self.slots) else { return };
        let address = slot * SLOT_BYTES;
        let body = Record { sequence: self.next_sequence, entry }.encode();
        fram.write(address, &[OPEN]);
        fram.write(address + 1, &body);
        fram.write(address + 1 + BODY_BYTES as u32, &CHECKSUM.checksum(&body).to_le_bytes());
        fram.write(address, &[SEALED]);
        // At one record a second the numbers last 136 years.
        self.next_sequence = self.next_sequence.saturating_add(1);
    }

    /// How many records it holds, counting any that were damaged later.
    pub fn count(&self) -> u32 {
        self.next_sequence.min(self.slots.saturating_sub(1))
    }

    /// The sound records, oldest first.
    pub fn records(self, fram: &impl Fram) -> impl DoubleEndedIterator<Item = Record> {
        (self.next_sequence - self.count()..self.next_sequence).filter_map(move |sequence| {
            load(fram, sequence % self.slots).filter(|record| record.sequence == sequence)
        })
    }
}

fn load(fram: &impl Fram, slot: u32) -> Option<Record> {
    let mut bytes = [0; SLOT_BYTES as usize];
    fram.read(slot * SLOT_BYTES, &mut bytes);
    let [seal, body @ .., low, high] = bytes;
    let is_sound = seal == SEALED && CHECKSUM.checksum(&body).to_le_bytes() == [low, high];
    is_sound.then(|| Record::decode(body))
}

/// Little-endian, with all ones for a missing value.
impl Record {
    fn encode(self) -> [u8; BODY_BYTES] {
        let Self { sequence, entry } = self;
        let fields = u128::from(sequence)
            | u128::from(entry.boot) << 32
            | u128::from(entry.uptime_s) << 48
            | u128::from(entry.spo2_tenths.unwrap_or(u16::MAX)) << 80
            | u128::from(entry.heart_rate_tenths.unwrap_or(u16::MAX)) << 96
            | u128::from(entry.activity.map_or(u8::MAX, |activity| activity as u8)) << 112
            | u128::from(entry.battery_percent) << 120;
        fields.to_le_bytes()
    }

    fn decode(body: [u8; BODY_BYTES]) -> Self {
        let fields = u128::from_le_bytes(body);
        let optional = |shift: u32| Some((fields >> shift) as u16).filter(|&it| it != u16::MAX);
        let entry = Entry {
            boot: (fields >> 32) as u16,
            uptime_s: (fields >> 48) as u32,
            spo2_tenths: optional(80),
            heart_rate_tenths: optional(96),
            activity: Activity::ALL.get(usize::from((fields >> 112) as u8)).copied(),
            battery_percent: (fields >> 120) as u8,
        };
        Self { sequence: fields as u32, entry }
    }
}
