//! Every firmware's factory constants are what `calibrate` finds on the default subject.

use oxitwin_analysis::{calibrate, run};
use oxitwin_scenario::{Device, Firmware, Scenario};

#[test]
fn calibration_reproduces_the_factory_constants() {
    let mut corrections = Vec::new();
    for &device in Device::ALL.iter().filter(|device| device.measures_spo2()) {
        let fitted = Firmware::ALL.iter().filter(|firmware| !firmware.ships_printed_curve());
        for &firmware in fitted.filter(|firmware| firmware.runs_on(device)) {
            let mut scenario = Scenario::default();
            (scenario.device, scenario.firmware) = (device, Some(firmware));
            let found = calibrate(&scenario).unwrap();

            // Over a whole ramp, a hundredth in a coefficient moves some reading by a tenth.
            let ramp = "(duration_s: 150, patient: (sao2_percent: [(15, 100), (140, 70)], perfusion_percent: 6))";
            let mut scenario: Scenario = ramp.parse().unwrap();
            (scenario.device, scenario.firmware) = (device, Some(firmware));
            let shipped = run(&scenario).unwrap().readings;
            assert!(shipped.iter().filter(|reading| reading.spo2.is_some()).count() > 120);
            scenario.calibration = Some(found.clone());
            if run(&scenario).unwrap().readings != shipped {
                corrections.push(found.to_ron());
            }
        }
    }
    assert!(corrections.is_empty(), "put these in the firmware:\n{}", corrections.join("\n"));
}
