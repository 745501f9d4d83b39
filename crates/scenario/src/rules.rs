//! Rules that join several fields.

mod recording;

use crate::hardware::Carrier;
use crate::limits::{MAX_DURATION_S, MIN_DURATION_S};
use crate::outline::Node;
use crate::place::Place;
use crate::source::Span;
use crate::{
    Check, Device, Error, EventKind, Firmware, Geometry, LedColor, Override, Scenario, describe,
};

/// A trend file that covers less of the run than this earns a warning.
const ENOUGH_COVER: f64 = 0.9;

/// Settles the duration, checks the rules and collects warnings.
pub(crate) fn apply(scenario: &mut Scenario, top: &Place<'_>) -> Result<(), Error> {
    let rules = Rules { top };
    if scenario.recording.is_some() {
        rules.settle_recording(scenario)?;
    } else {
        check_simulation(scenario, &rules)?;
    }
    let checks = scenario.expect.iter().map(|check| (check.from_s, check.to_s));
    rules.check_windows("expect", checks, scenario.duration_s)
}

fn check_simulation(scenario: &mut Scenario, rules: &Rules<'_>) -> Result<(), Error> {
    rules.settle_duration(scenario)?;
    rules.check_firmware(scenario)?;
    rules.check_calibration(scenario)?;
    rules.check_blood(scenario)?;
    rules.check_steps("afe4400", scenario.hardware.afe4400.missing_step())?;
    rules.check_steps("max30102", scenario.hardware.max30102.missing_step())?;
    let (an2313, an2158) = (&scenario.hardware.an2313, &scenario.hardware.an2158);
    rules.check_carrier("an2313", &an2313.carrier, an2313.adc.conversion_ms)?;
    rules.check_carrier("an2158", &an2158.carrier, an2158.adc.conversion_ms)?;
    rules.check_bias_limits(scenario)?;
    warn_of_ignored_events(scenario);
    rules.warn_of_likely_mistakes(scenario);
    let events = scenario.events.iter().map(|event| (event.from_s, event.to_s));
    rules.check_windows("events", events, scenario.duration_s)
}

/// Lets any scenario run on any device: what the file chose for its own device gives way.
pub(crate) fn follow_device(
    scenario: &mut Scenario,
    overrides: &[Override],
    written: Option<&str>,
) {
    let own =
        written.map_or(Scenario::default().device.name(), |name| name.trim_matches(['"', ' ']));
    let moved = !own.eq_ignore_ascii_case(scenario.device.name());
    let overridden = |path| overrides.iter().any(|change| change.sets(path));
    if !overridden("device") || !moved || scenario.recording.is_some() {
        return;
    }
    let (device, provenance) = (scenario.device, &mut scenario.provenance);
    provenance.device_overridden = true;
    let mut gives_way = |what: String| {
        provenance
            .warnings
            .push(format!("{what} is not for \"{}\", which uses its own", device.name()));
    };
    if let Some(firmware) =
        scenario.firmware.take_if(|it| !it.runs_on(device) && !overridden("firmware"))
    {
        gives_way(format!("the firmware \"{}\"", firmware.name()));
    }
    if scenario
        .calibration
        .take_if(|it| it.device != Some(device) && !overridden("calibration"))
        .is_some()
    {
        gives_way("the calibration".into());
    }
}

fn warn_of_ignored_events(scenario: &mut Scenario) {
    let device = scenario.device;
    for (index, event) in scenario.events.iter().enumerate() {
        let lacks = match event.what {
            EventKind::PowerCut | EventKind::Charger if !device.has_wrist_unit() => {
                "no model of its supply"
            }
            EventKind::Press { .. } if device != Device::An2158 => "no buttons",
            EventKind::LedOpen { led: LedColor::Red }
            | EventKind::LedShort { led: LedColor::Red }
            | EventKind::SwappedLeds
                if !device.measures_spo2() =>
            {
                "no red LED"
            }
            _ => continue,
        };
        let (name, device) = (describe::label(&event.what), device.name());
        let warning = format!("`events[{index}]`, {name}, has no effect: \"{device}\" has {lacks}");
        scenario.provenance.warnings.push(warning);
    }
}

struct Rules<'a> {
    top: &'a Place<'a>,
}

impl Rules<'_> {
    /// The value at a dotted path, if it is written.
    fn find(&self, path: &str) -> Option<&Node> {
        path.split('.').try_fold(self.top.node, |node, key| node.get(self.top.reader.source, key))
    }

    fn conflict(&self, nodes: &[Option<&Node>], message: &str, hint: &str) -> Error {
        let spans: Vec<Span> = nodes.iter().flatten().map(|node| node.span.clone()).collect();
        self.top.reader.source.conflict(&spans, message, hint)
    }

    fn settle_duration(&self, scenario: &mut Scenario) -> Result<(), Error> {
        let followed = self.top.reader.followed.borrow();
        if self.find("duration_s").is_none()
            && let Some(longest) = followed.iter().max_by(|a, b| a.end_s.total_cmp(&b.end_s))
        {
            if !(MIN_DURATION_S..=MAX_DURATION_S).contains(&longest.end_s) {
                let message = format!("\"{}\" lasts {} s", longest.file, longest.end_s);
                let hint = format!("set `duration_s`, from {MIN_DURATION_S} to {MAX_DURATION_S}");
                return Err(self.top.error_at(&longest.span, &message, &hint));
            }
            scenario.duration_s = longest.end_s;
        }
        let duration_s = scenario.duration_s;
        for short in followed.iter().filter(|file| file.end_s < ENOUGH_COVER * duration_s) {
            scenario.provenance.warnings.push(format!(
                "\"{}\" ends at {} s of a {duration_s} s run; `{}` holds its last value from there",
                short.file, short.end_s, short.path
            ));
        }
        Ok(())
    }

    fn check_firmware(&self, scenario: &Scenario) -> Result<(), Error> {
        let (device, firmware) = (scenario.device, scenario.firmware());
        if firmware.runs_on(device) {
            return Ok(());
        }
        let fitting = Firmware::ALL.iter().filter(|firmware| firmware.runs_on(device));
        let names: Vec<_> = fitting.map(|firmware| firmware.name()).collect();
        Err(self.conflict(
            &[self.find("firmware"), self.find("device")],
            &format!("firmware \"{}\" does not run on \"{}\"", firmware.name(), device.name()),
            &format!(
                "allowed: {}. Or name its own device: `oxitwin list` shows which",
                names.join(", ")
            ),
        ))
    }

    fn check_calibration(&self, scenario: &mut Scenario) -> Result<(), Error> {
        let Some(calibration) = &scenario.calibration else { return Ok(()) };
        if calibration.device != Some(scenario.device) {
            let runs = scenario.device.name();
            let made_on = calibration
                .device
                .map_or("a recorded sensor".into(), |it| format!("the device \"{}\"", it.name()));
            return Err(self.conflict(
                &[self.find("calibration"), self.find("device")],
                &format!("the calibration is for {made_on}, not \"{runs}\""),
                &format!("make one with `oxitwin calibrate --device {runs}`"),
            ));
        }
        if calibration.firmware != scenario.firmware() {
            let (made_by, runs) = (calibration.firmware.name(), scenario.firmware().name());
            let warning =
                format!("the calibration was made with \"{made_by}\", but \"{runs}\" runs");
            scenario.provenance.warnings.push(warning);
        }
        Ok(())
    }

    fn warn_of_likely_mistakes(&self, scenario: &mut Scenario) {
        let warnings = &mut scenario.provenance.warnings;
        let sao2 = scenario.patient.sao2_percent.keyframes().iter().map(|&(_, percent)| percent);
        if (0.5..=1.0).contains(&sao2.clone().fold(0.0, f64::max)) {
            warnings.push("`sao2_percent` never passes 1; it is in percent, so 95 % is 95".into());
        }
        if sao2.clone().any(|percent| percent == 0.0)
            && self.find("patient.sao2_percent.file").is_some()
        {
            warnings.push("`sao2_percent` follows a 0 in its file; if that means no value, add `missing: [0]`".into());
        }
        for (index, check) in scenario.expect.iter().enumerate() {
            if check.from_s.ceil().max(1.0) > check.to_s.unwrap_or(scenario.duration_s) {
                warnings.push(format!(
                    "`expect[{index}]` covers no whole second, so it has no reading to judge"
                ));
            }
        }
        let (unused, geometry) = match scenario.probe.geometry {
            Geometry::Transmission => ("probe.spacing_mm", "transmission"),
            Geometry::Reflection => ("probe.thickness_mm", "reflection"),
        };
        if self.find(unused).is_some() {
            warnings.push(format!("`{unused}` has no effect in {geometry}"));
        }
    }

    fn check_blood(&self, scenario: &Scenario) -> Result<(), Error> {
        let (cohb, methb) = (&scenario.patient.cohb_percent, &scenario.patient.methb_percent);
        // The sum is linear between keyframes, so it peaks at one of them.
        let times = cohb.keyframes().iter().chain(methb.keyframes()).map(|&(t_s, _)| t_s);
        let mut sums = times.map(|t_s| (t_s, cohb.at(t_s) + methb.at(t_s)));
        let Some((t_s, sum)) = sums.find(|&(_, sum)| sum > 100.0 + 1e-9) else { return Ok(()) };
        Err(self.conflict(
            &[self.find("patient.methb_percent"), self.find("patient.cohb_percent")],
            &format!("`cohb_percent` and `methb_percent` add up to {sum:.1} at {t_s} s"),
            "allowed: at most 100 together, since both are shares of all haemoglobin",
        ))
    }

    fn check_carrier(
        &self,
        device: &str,
        carrier: &Carrier,
        conversion_ms: f64,
    ) -> Result<(), Error> {
        let find = |path| self.find(&format!("hardware.{device}.{path}"));
        if !carrier.steps_per_period.is_multiple_of(2) {
            let hint = "allowed: an even number, so that both half periods hold whole steps";
            let nodes = [find("carrier.steps_per_period")];
            return Err(self.conflict(&nodes, "`steps_per_period` is odd", hint));
        }
        let periods = carrier.frequency_hz * conversion_ms / 1000.0;
        if (periods - periods.round()).abs() > 1e-6 {
            let nearest_hz = periods.round() * 1000.0 / conversion_ms;
            return Err(self.conflict(
                &[find("carrier.frequency_hz"), find("adc.conversion_ms")],
                &format!("a conversion of {conversion_ms} ms holds {periods:.3} carrier periods"),
                &format!("allowed: a whole number, as with `frequency_hz: {nearest_hz}`"),
            ));
        }
        Ok(())
    }

    fn check_steps(&self, chip: &str, missing: Option<(&str, Vec<f64>)>) -> Result<(), Error> {
        let Some((path, steps)) = missing else { return Ok(()) };
        let steps: Vec<_> = steps.iter().map(f64::to_string).collect();
        Err(self.conflict(
            &[self.find(&format!("hardware.{chip}.{path}"))],
            &format!("the {} has no such `{path}`", chip.to_uppercase()),
            &format!("allowed: {}", steps.join(", ")),
        ))
    }

    fn check_bias_limits(&self, scenario: &Scenario) -> Result<(), Error> {
        let nodes = self.find("expect").into_iter().flat_map(|list| &list.entries);
        for (node, expectation) in nodes.zip(&scenario.expect) {
            if let Check::Spo2Bias { max, min } | Check::HeartRateBias { max, min } =
                expectation.check
                && min.unwrap_or(-max) > max
            {
                let message = format!("no bias lies from {} to {max}", min.unwrap_or(-max));
                let hint = "set `min` below `max`; without it, `min` is `-max`";
                return Err(self.conflict(
                    &[node.get(self.top.reader.source, "max")],
                    &message,
                    hint,
                ));
            }
        }
        Ok(())
    }

    fn check_windows(
        &self,
        list: &str,
        windows: impl Iterator<Item = (f64, Option<f64>)>,
        duration_s: f64,
    ) -> Result<(), Error> {
        let nodes = self.find(list).into_iter().flat_map(|list| &list.entries);
        for (index, (node, (from_s, to_s))) in nodes.zip(windows).enumerate() {
            let [from, to] = ["from_s", "to_s"].map(|key| node.get(self.top.reader.source, key));
            let outside = |node, verb, t_s| {
                self.conflict(
                    &[node, self.find("duration_s")],
                    &format!(
                        "`{list}[{index}]` {verb} at {t_s} s, but the run ends at {duration_s} s"
                    ),
                    &format!("keep the window within 0 to {duration_s} s, or raise `duration_s`"),
                )
            };
            match to_s {
                _ if from_s >= duration_s => return Err(outside(from, "starts", from_s)),
                Some(to_s) if to_s > duration_s => return Err(outside(to, "ends", to_s)),
                Some(to_s) if to_s <= from_s => {
                    let message = format!("`{list}[{index}]` runs from {from_s} s to {to_s} s");
                    let hint = "`to_s` must be later than `from_s`";
                    return Err(self.conflict(&[to, from], &message, hint));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
