use serde_json::{Value, json};

fn ask(request: Value) -> Value {
    serde_json::from_str(&crate::lab().answer(&request.to_string())).unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

/// Where `heights` is greatest.
fn peak(places: &Value, heights: &Value) -> f64 {
    let points = numbers(places).into_iter().zip(numbers(heights));
    points.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
}

#[test]
fn an_edit_keeps_comments_and_layout() {
    let text = "// Mine\nScenario(\n    patient: (sao2_percent: 90), // low\n)\n";
    let set = [
        ["patient.sao2_percent", "80"],
        ["patient.preset", "Child"],
        ["events[]", "(what: Tapping(size: 2))"],
        ["events[]", "(from_s: 3, what: ProbeOff)"],
    ];
    let edit = ask(json!({ "ask": "edit", "text": text, "set": set }));
    let expected = "// Mine\nScenario(\n    patient: (sao2_percent: 80, preset: Child), // low\n    \
        events: [(what: Tapping(size: 2)), (from_s: 3, what: ProbeOff)],\n)\n";
    assert_eq!(edit["text"], expected);
    let paths = ["patient.heart_rate_bpm", "events", "events[0].what", "events[0].what.size"];
    assert_eq!(paths.map(|path| &edit["values"][path]), ["100", "2", "Tapping", "2"]);
}

#[test]
fn a_firmware_gives_way_to_a_device_that_it_cannot_drive() {
    for (firmware, left) in [("an2313-literal", "None"), ("robust", "\"robust\"")] {
        let text = format!("Scenario(firmware: {firmware:?})");
        let edit = ask(json!({ "ask": "edit", "text": text, "set": [["device", "dspic"]] }));
        assert_eq!(edit["values"]["firmware"], left);
    }
}

#[test]
fn an_error_has_a_place_only_in_the_text_that_was_sent() {
    let broken =
        ask(json!({ "ask": "edit", "text": "Scenario(\n  sead: 1)", "set": [["title", "x"]] }));
    assert_eq!(broken["error"]["at"], json!({ "line": 2, "column": 3, "length": 4 }));
    let wrong = ask(json!({ "ask": "edit", "text": "Scenario()", "set": [["ambient.lux", "-1"]] }));
    assert!(wrong["error"]["message"].is_string() && wrong["error"]["at"].is_null(), "{wrong}");
}

#[test]
fn every_device_gives_a_pleth_and_every_stage_a_trace() {
    for device in ask(json!({ "ask": "catalog" }))["devices"].as_array().unwrap() {
        let text = format!("Scenario(device: {}, duration_s: 2)", device["name"]);
        let run = ask(json!({ "ask": "run", "text": text }));
        let (pleth, has_red) = (&run["pleth"], device["measures_spo2"] == true);
        let step_s = pleth["step_s"].as_f64().unwrap();
        let length_s = step_s * numbers(&pleth["ir"]).len() as f64;
        assert!(step_s > 0.0099 && (1.6..=2.0).contains(&length_s), "{text}: {step_s} {length_s}");
        assert_eq!((pleth["red"].is_array(), run["curve"][0].is_array()), (has_red, has_red));
        for stage in device["stages"].as_array().unwrap() {
            let (stage, span_s) = (&stage["name"], &stage["span_s"]);
            let scope = ask(
                json!({ "ask": "scope", "text": text, "stage": stage, "from_s": 0.5, "span_s": span_s }),
            );
            assert!((4..=2048).contains(&numbers(&scope["values"]).len()), "{text}: {stage}");
        }
    }
}

#[test]
fn the_curve_is_the_one_that_the_readings_lie_on() {
    let text = "Scenario(duration_s: 20, patient: (sao2_percent: 80))";
    let run = ask(json!({ "ask": "run", "text": text }));
    let [ratio, spo2] =
        ["ratio", "spo2"].map(|it| run["outcome"]["readings"][19][it].as_f64().unwrap());
    let curve = run["curve"].as_array().unwrap().iter().map(numbers);
    let near: Vec<_> = curve.filter(|point| (point[0] - ratio).abs() < 0.02).collect();
    assert!((near[1][1] - 0.1..=near[0][1] + 0.1).contains(&spo2), "{ratio} {spo2} {near:?}");
    let display = run["displays"].as_array().unwrap().last().unwrap();
    assert_eq!(display["lcd"], run["outcome"]["lcd"]);
}

#[test]
fn the_scope_finds_the_carrier_in_milliseconds_and_the_heart_in_a_minute() {
    let scope = |stage, span_s| {
        ask(
            json!({ "ask": "scope", "text": "Scenario()", "stage": stage, "from_s": 1, "span_s": span_s }),
        )
    };
    let tallest_hz =
        |it: &Value| peak(&it["spectrum"]["frequency_hz"], &it["spectrum"]["amplitude"]);
    let short = scope("pga", 0.01);
    assert!((tallest_hz(&short) - 5000.0).abs() < 5.0 && short["envelope"].is_null());
    assert!((tallest_hz(&scope("pulse", 1e9)) - 1.2).abs() < 0.05);

    let long = scope("leds", 10.0);
    let [min, max] = ["min", "max"].map(|end| numbers(&long["envelope"][end]));
    assert!((long["step_s"].as_f64().unwrap() * max.len() as f64 - 10.0).abs() < 0.01);
    assert!(
        max.len() <= 2048 && min.iter().zip(&max).all(|(dark, lit)| *dark < 1e-3 && *lit > 1.0)
    );
}

#[test]
fn the_spectra_follow_the_patient_and_the_probe() {
    let text = "Scenario(patient: (sao2_percent: [(0, 100), (9, 0)]), probe: (red_shift_nm: 10))";
    let [start, end] = [0, 9].map(|t_s| ask(json!({ "ask": "spectra", "text": text, "t_s": t_s })));
    assert_eq!((&start["arterial"], &end["arterial"]), (&start["hbo2"], &end["hb"]));
    assert_eq!(peak(&start["wavelength_nm"], &start["leds"][0]["power"]), 670.0);
}
