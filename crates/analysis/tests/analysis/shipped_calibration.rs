//! Every firmware's factory constants are what `calibrate` finds on the default subject.

use oxitwin_firmware as firmware;
use oxitwin_firmware::an2313::Variant;
use oxitwin_scenario::{Calibration, Curve, Device, Firmware, Scenario};

#[test]
fn calibration_reproduces_the_factory_constants() {
    let shipped = |firmware| match firmware {
        Firmware::An2313 => Variant::Mended.factory_calibration(),
        Firmware::An2313Literal => Variant::Literal.factory_calibration(),
        other => panic!("add the factory calibration of {other:?} to this test"),
    };
    let as_stored = |found: Calibration| {
        let Curve::Linear { a, b } = found.curve else { panic!("add {:?}", found.curve) };
        let [a_e2, b_e2] = [a, b].map(|value| (100.0 * value).round() as i32);
        firmware::Calibration {
            red_current_code: found.red_current_code,
            ir_current_code: found.ir_current_code,
            curve: firmware::Curve::Linear { a_e2, b_e2 },
        }
    };

    let mut corrections = Vec::new();
    for &firmware in Firmware::ALL {
        let mut scenario = Scenario::default();
        scenario.device = *Device::ALL.iter().find(|&&device| firmware.runs_on(device)).unwrap();
        scenario.firmware = Some(firmware);
        let found = as_stored(oxitwin_analysis::calibrate(&scenario).unwrap());
        if found != shipped(firmware) {
            corrections
                .push(format!("{}: {found:?}", firmware.name()).replace("Linear", "Curve::Linear"));
        }
    }
    assert!(
        corrections.is_empty(),
        "paste into `factory_calibration`:\n{}",
        corrections.join("\n")
    );
}
