//! Carreiras's circuit against closed forms, and its serial stream.

use crate::bench_top::{parse, record};
use oxitwin_firmware::carreiras::{FACTORY_CALIBRATION, Oximeter, TARGET_LEVEL};
use oxitwin_scenario::{Calibration, Device, Scenario};
use oxitwin_twin::Twin;

fn prototype(fields: &str) -> Scenario {
    let mut scenario = parse(fields);
    scenario.device = Device::Carreiras;
    scenario
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

#[test]
fn the_resistor_sets_opposite_pulses_400_us_apart() {
    let [leds] = record(&prototype("noise: (led_driver: false)"), ["leds"], 0.0, 0.002);
    assert_eq!(leds.values.len(), 40);
    for (step, current_ma) in leds.values.iter().enumerate() {
        let sign = f64::from((4..8).contains(&step)) - f64::from((12..16).contains(&step));
        // An edge of 1 µs takes 2 % of a step.
        assert!((current_ma / (3300.0 / 6.8) - sign).abs() < 0.021, "{step}: {current_ma}");
    }
}

#[test]
fn a_code_is_the_photocurrent_times_the_resistor_and_noise_of_83_db() {
    let [current, adc] = record(&prototype(""), ["photodiode", "adc"], 0.0, 1.0);
    let pairs = current.values.iter().zip(&adc.values).enumerate();
    let settled = pairs.filter(|(step, _)| [6, 14, 30].contains(&(step % 40)));
    let errors: Vec<_> =
        settled.map(|(_, (ua, code))| code - ua * 0.039 / 5.0 * 32_768.0).collect();
    assert!(mean(errors.iter().copied()).abs() < 0.2);
    let noise_power = mean(errors.iter().map(|error| error * error));
    let sinad_db = 10.0 * (32_768.0 * 32_768.0 / 2.0 / noise_power).log10();
    assert!((sinad_db - 83.0).abs() < 0.5, "{sinad_db}");
}

#[test]
fn an_average_finger_gives_the_stated_level() {
    let mut twin = Twin::new(&prototype(""), &[]).unwrap();
    twin.advance_to(4.0);
    let level = mean(twin.output().samples.iter().map(|sample| f64::from(sample.ir)));
    assert!((level / f64::from(TARGET_LEVEL) - 1.0).abs() < 0.1, "{level}");
}

#[test]
fn the_exported_bytes_alone_give_the_same_reading() {
    let lossy = "events: [(what: DroppedSamples(percent: 2))]";
    for (fields, expected_bytes) in [("", 400_000..=400_000), (lossy, 391_000..=393_000)] {
        let mut twin = Twin::new(&prototype(fields), &[]).unwrap();
        twin.advance_to(10.0);
        let output = twin.output();
        assert!(expected_bytes.contains(&output.serial.len()), "{}", output.serial.len());

        let mut computer = Oximeter::new(FACTORY_CALIBRATION);
        computer.on_bytes(&output.serial);
        assert!(computer.reading().spo2_tenths.is_some());
        assert_eq!(computer.reading(), output.reading);
    }
}

#[test]
fn a_saved_formula_reaches_the_firmware() {
    type Formula = fn(f64) -> f64;
    let formulas: [(_, Formula); 2] = [
        ("Quadratic(a: 94.85, b: 30.35, c: -45.06)", |r| 94.85 + 30.35 * r - 45.06 * r * r),
        ("Rational(a: 110, b: -60, c: 1.5)", |r| 110.0 - 60.0 * r / (1.5 + r)),
    ];
    for (curve, formula) in formulas {
        let text = format!(
            "Calibration(device: \"carreiras\", firmware: \"carreiras\", red_current_code: 0, \
             ir_current_code: 0, curve: {curve})"
        );
        let saved = Calibration::load("saved", &text).unwrap();
        assert_eq!(Calibration::load("again", &saved.to_ron()).unwrap(), saved);

        let mut scenario = prototype("patient: (sao2_percent: 85)");
        scenario.calibration = Some(saved);
        let mut twin = Twin::new(&scenario, &[]).unwrap();
        twin.advance_to(8.0);
        let reading = twin.output().reading;
        let expected = formula(f64::from(reading.ratio_e4.unwrap()) / 1e4);
        assert!((f64::from(reading.spo2_tenths.unwrap()) / 10.0 - expected).abs() < 0.051);
    }
}
