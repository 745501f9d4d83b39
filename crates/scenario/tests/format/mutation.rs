use crate::{EXAMPLE, files, load};
use miette::NarratableReportHandler;
use oxitwin_scenario::{Calibration, Error};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

const SCRAPS: &[&str] = &[
    "",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    "\"",
    "\\",
    "r#\"",
    "/*",
    "//",
    "#![",
    "\n",
    "\r",
    " ",
    "“",
    "é",
    "\u{a0}",
    "\0",
    "-",
    ".",
    "=",
    "0",
    "1e999",
    "NaN",
    "Some(",
    "None",
    "()",
    "[0]",
    "x: 1,",
    "(file: \"night.csv\", column: 2)",
];

const OVERRIDES: &[&str] = &[
    "title=Two words",
    "events[0].what=ProbeOff",
    "expect[1].known_failures={\"an2313\": \"why\"}",
    "patient.sao2_percent[1]=(5, 90)",
    "hardware.an2313.red_led.fwhm_nm=20",
];

pub(crate) fn render(error: &Error) -> String {
    let mut text = String::new();
    NarratableReportHandler::new().render_report(&mut text, error).unwrap();
    text
}

/// Where, how many characters go, and what comes in.
type Edit = (Index, usize, &'static str);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    prop::collection::vec((any::<Index>(), 0..4usize, select(SCRAPS)), 1..3)
}

fn mutate(text: &str, edits: &[Edit]) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for (at, removed, scrap) in edits {
        let start = at.index(chars.len() + 1);
        chars.splice(start..chars.len().min(start + removed), scrap.chars());
    }
    chars.into_iter().collect()
}

fn assert_points_into(error: &Error, text: &str) {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{fffd}");
    let line = text.split('\n').nth(error.line() - 1).unwrap();
    let from_column: String = line.chars().skip(error.column() - 1).collect();
    assert!(from_column.starts_with(error.underlined()), "{error:?} in {text}");
    assert!(render(error).contains(error.message()));
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_damaged_scenario_loads_as_valid_ron_or_gets_a_located_error(edits in edits()) {
        let text = mutate(EXAMPLE, &edits);
        match load(&text, &["noise.shot=false", "ambient.pwm_hz=99"]) {
            Ok(_) => {
                let parsed = ron::from_str::<serde::de::IgnoredAny>(&text.replace('\r', "\n"));
                prop_assert!(parsed.is_ok(), "{parsed:?} in {text}");
            }
            Err(error) if error.source_name() == "override" => {}
            Err(error) => assert_points_into(&error, &text),
        }
    }

    #[test]
    fn a_damaged_override_never_panics(change in select(OVERRIDES), edits in edits()) {
        if let Err(error) = load(EXAMPLE, &[&mutate(change, &edits)]) {
            prop_assert_eq!(error.source_name(), "override", "{:?}", error);
            render(&error);
        }
    }

    #[test]
    fn a_damaged_calibration_loads_or_gets_a_located_error(edits in edits()) {
        let text = mutate(&files::calibration().to_ron(), &edits);
        if let Err(error) = Calibration::load("c.ron", &text) {
            assert_points_into(&error, &text);
        }
    }
}
