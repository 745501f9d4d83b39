use super::*;
use oxitwin_firmware::afe4400::{Config, FACTORY_CALIBRATION, Oximeter};

/// One frame, and the 24 bits that come back.
fn frame(chip: &mut Chip, address: u8, value: u32) -> u32 {
    let mut bytes = (u32::from(address) << 24 | value).to_be_bytes();
    let Ok(()) = chip.transfer_in_place(&mut bytes);
    u32::from_be_bytes(bytes)
}

fn started() -> (Oximeter, Chip) {
    let (mut firmware, mut chip) =
        (Oximeter::new(Config::default(), FACTORY_CALIBRATION.curve), Chip::default());
    let Ok(()) = firmware.start(&mut chip);
    (firmware, chip)
}

#[test]
fn spi_read_decides_whether_a_frame_reads_or_writes() {
    let mut chip = Chip::default();
    frame(&mut chip, 0x1D, 7999);
    assert_eq!(frame(&mut chip, 0x1D, 3999), 0);
    frame(&mut chip, 0x00, 1);
    assert_eq!([frame(&mut chip, 0x1D, 999), frame(&mut chip, 0x1D, 0)], [3999; 2]);
    assert_eq!([frame(&mut chip, 0x00, 1), frame(&mut chip, 0xFF, 0)], [0; 2]);
    assert_eq!(chip.period_s(), 1e-3);
}

#[test]
fn a_frame_can_span_operations_but_not_transactions() {
    let mut chip = Chip::default();
    let Ok(()) = chip.write(&[0x1D, 0x00, 0x1F, 0x3F, 0x1D, 0x00, 0x0F]);
    let Ok(()) = chip.write(&[0x00, 0x00, 0x00, 0x01]);
    let mut read = [0; 3];
    let Ok(()) = chip.transaction(&mut [Operation::Write(&[0x1D]), Operation::Read(&mut read)]);
    assert_eq!(read, [0x00, 0x1F, 0x3F]);
}

#[test]
fn results_are_sign_extended_and_cannot_be_written() {
    let mut chip = Chip::default();
    chip.store_result(2, -2);
    chip.store_result(3, 5);
    frame(&mut chip, 0x2C, 77);
    frame(&mut chip, 0x00, 1);
    let read = [0x2C, 0x2D, 0x2E, 0x2F].map(|address| frame(&mut chip, address, 0));
    assert_eq!(read, [0xFF_FFFE, 5, 0, 0xFF_FFF9]);
}

#[test]
fn diagnostics_take_16_ms() {
    let (_, mut chip) = started();
    for _ in 0..8 {
        assert!(!chip.diagnostics_ended());
        chip.run_diagnostics(|_| 1 << 5);
    }
    assert!(chip.diagnostics_ended());
    assert_eq!(frame(&mut chip, 0x30, 0), 1 << 12 | 1 << 5);
}

#[test]
fn the_firmware_powers_the_chip_down_and_up_and_a_reset_clears_it() {
    let (mut firmware, mut chip) = started();
    assert!(chip.receives());
    let Ok(()) = firmware.power_down(&mut chip);
    assert!(!chip.is_running());
    let Ok(()) = firmware.start(&mut chip);
    assert!(chip.receives());
    frame(&mut chip, 0x00, 1 << 3);
    assert!(chip.registers.iter().all(|&value| value == 0));
}
