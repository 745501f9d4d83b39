//! The chip's registers, over I2C.

use super::{Config, FULL_SCALE, StartError};
use embedded_hal::i2c::I2c;

const ADDRESS: u8 = 0x57;

const STATUS: u8 = 0x00;
const INTERRUPT_ENABLE: u8 = 0x02;
const FIFO_DATA: u8 = 0x07;
const FIFO_CONFIG: u8 = 0x08;
const MODE: u8 = 0x09;
const SPO2_CONFIG: u8 = 0x0A;
const RED_CURRENT: u8 = 0x0C;
const PART_ID: u8 = 0xFF;

const ALMOST_FULL: u8 = 1 << 7;
const AMBIENT_OVERFLOW: u8 = 1 << 5;
const RESET: u8 = 1 << 6;
const RED_AND_INFRARED: u8 = 3;
const MAX30102: u8 = 0x15;

const RATES_HZ: [u16; 8] = [50, 100, 200, 400, 800, 1000, 1600, 3200];
/// About 10 ms of reads at 400 kHz.
const RESET_POLLS: usize = 100;
const FIFO_SAMPLES: u8 = 32;
const SAMPLE_BYTES: usize = 6;
pub(super) const FIFO_BYTES: usize = FIFO_SAMPLES as usize * SAMPLE_BYTES;
pub(super) const MOST_COUNTED_LOSSES: u8 = 31;

/// What has happened since the last look.
#[derive(Clone, Copy)]
pub(super) struct Backlog {
    pub(super) samples: u8,
    pub(super) lost: u8,
    pub(super) ambient_overflow: bool,
}

fn read<B: I2c, const COUNT: usize>(bus: &mut B, first: u8) -> Result<[u8; COUNT], B::Error> {
    let mut values = [0; COUNT];
    bus.write_read(ADDRESS, &[first], &mut values)?;
    Ok(values)
}

pub(super) fn reset<B: I2c>(bus: &mut B) -> Result<(), StartError<B::Error>> {
    let [part] = read(bus, PART_ID)?;
    if part != MAX30102 {
        return Err(StartError::WrongPart(part));
    }
    bus.write(ADDRESS, &[MODE, RESET])?;
    for _ in 0..RESET_POLLS {
        let [mode] = read(bus, MODE)?;
        if mode & RESET == 0 {
            return Ok(());
        }
    }
    Err(StartError::StuckInReset)
}

/// Starts conversions, and returns the microseconds between samples.
pub(super) fn configure<B: I2c>(bus: &mut B, config: &Config) -> Result<u32, B::Error> {
    let averaging = code(&[1, 2, 4, 8, 16, 32], config.averaging);
    bus.write(ADDRESS, &[INTERRUPT_ENABLE, ALMOST_FULL | AMBIENT_OVERFLOW])?;
    // With no free slots asked for, "almost full" means full.
    bus.write(ADDRESS, &[FIFO_CONFIG, averaging << 5 | u8::from(config.rollover) << 4])?;
    set_conversions(bus, config)?;
    bus.write(ADDRESS, &[MODE, RED_AND_INFRARED])?;

    // The chip lowers a rate that its pulses do not fit.
    let [accepted] = read(bus, SPO2_CONFIG)?;
    let rate_hz = RATES_HZ.get(usize::from(accepted >> 2 & 7)).map_or(1, |&hz| u32::from(hz));
    Ok((1_000_000 << averaging) / rate_hz)
}

fn code(steps: &[u16], value: u16) -> u8 {
    steps.iter().rposition(|&step| step <= value).unwrap_or(0) as u8
}

pub(super) fn set_conversions<B: I2c>(bus: &mut B, config: &Config) -> Result<(), B::Error> {
    let range = code(&[2048, 4096, 8192, 16_384], config.range_na);
    let rate = code(&RATES_HZ, config.rate_hz);
    let pulse = code(&[69, 118, 215, 411], config.pulse_us);
    bus.write(ADDRESS, &[SPO2_CONFIG, range << 5 | rate << 2 | pulse])
}

pub(super) fn set_currents<B: I2c>(bus: &mut B, codes: [u16; 2]) -> Result<(), B::Error> {
    let [red, infrared] = codes.map(|code| code as u8);
    bus.write(ADDRESS, &[RED_CURRENT, red, infrared])
}

pub(super) fn backlog<B: I2c>(bus: &mut B) -> Result<Backlog, B::Error> {
    let [status, _, _, _, write_pointer, lost, read_pointer] = read(bus, STATUS)?;
    let lost = lost & MOST_COUNTED_LOSSES;
    // The pointers meet when the FIFO is empty, and again when it is full.
    let samples = match write_pointer.wrapping_sub(read_pointer) % FIFO_SAMPLES {
        0 if lost > 0 || status & ALMOST_FULL != 0 => FIFO_SAMPLES,
        samples => samples,
    };
    Ok(Backlog { samples, lost, ambient_overflow: status & AMBIENT_OVERFLOW != 0 })
}

/// Reads `count` samples in one burst: red and infrared, oldest first.
pub(super) fn read_samples<'a, B: I2c>(
    bus: &mut B,
    count: u8,
    buffer: &'a mut [u8; FIFO_BYTES],
) -> Result<impl Iterator<Item = [i32; 2]> + use<'a, B>, B::Error> {
    let bytes = buffer.get_mut(..usize::from(count) * SAMPLE_BYTES).unwrap_or_default();
    bus.write_read(ADDRESS, &[FIFO_DATA], bytes)?;
    let (samples, _) = bytes.as_chunks::<SAMPLE_BYTES>();
    Ok(samples.iter().map(|&[a, b, c, d, e, f]| {
        [[0, a, b, c], [0, d, e, f]].map(|bytes| i32::from_be_bytes(bytes) & FULL_SCALE)
    }))
}
