//! The AN2313's circuit as an ngspice netlist, from LED switch to converter input.
//!
//! Only light is taken from the twin: the tissue's transfer and the room's photocurrent. The
//! low-pass is built from R, L and C, so that it shares no form with the twin's state space.

use oxitwin_scenario::Scenario;
use oxitwin_twin::{Tap, Twin, Waveform};
use std::f64::consts::TAU;
use std::io;
use std::process::Command;

/// Time, then the voltage at the PGA's and the low-pass's output.
pub(crate) type Trace = Vec<[f64; 3]>;

/// `scenario` must have no noise, and a firmware that holds the LED currents.
pub(crate) fn netlist(scenario: &Scenario, duration_s: f64, longest_step_us: u32) -> String {
    let taps = ["leds", "tissue", "photodiode"].map(|stage| Tap::new(stage, 0.0, duration_s));
    let mut twin = Twin::new(scenario, &taps).unwrap();
    twin.advance_to(duration_s);
    let [leds_ma, tissue_ua, photodiode_ua]: [Waveform; 3] = twin.waveforms().try_into().unwrap();

    let parts = &scenario.hardware.an2313;
    let period = parts.carrier.steps_per_period as usize;
    let steps_a_conversion = (0.02 / leds_ma.step_s).round() as usize;
    let table = |steps: &mut dyn Iterator<Item = usize>, value: &dyn Fn(usize) -> f64| -> String {
        let t_s = |step| (step as f64 + 0.5) * leds_ma.step_s;
        steps.map(|step| format!("\n+ {:e} {:e}", t_s(step), value(step))).collect()
    };
    // The second step of a carrier period is lit.
    let [red_transfer, ir_transfer] = [0, 1].map(|led| {
        let lit_steps = (1..leds_ma.values.len()).step_by(11 * period);
        let mut steps = lit_steps.filter(|step| step / steps_a_conversion % 2 == led);
        table(&mut steps, &|step| 1e-3 * tissue_ua.values[step] / leds_ma.values[step])
    });
    let room = table(&mut (0..leds_ma.values.len()).step_by(2 * period), &|step| {
        1e-6 * (photodiode_ua.values[step] - tissue_ua.values[step])
    });

    let [red_a, ir_a] = twin
        .output()
        .current_codes
        .map(|code| parts.led_driver.full_scale_ma * 1e-3 * f64::from(code) / 31.0);
    let period_s = 1.0 / parts.carrier.frequency_hz;
    let high_s = period_s / 2.0 - 10e-9;
    let delay_s = period_s * parts.carrier.demodulator_phase_deg / 360.0;
    let settling_f = parts.led_driver.settling_us * 1e-9;
    let (bias, pga, lpf) = (&parts.bias_generator, &parts.pga, &parts.lpf);
    let (rail_v, omega) = (pga.rail_v, TAU * lpf.cutoff_hz);
    format!(
        "AN2313 signal chain
Vcarrier carrier 0 PULSE(0 1 0 10n 10n {high_s} {period_s})
Vselect infrared 0 PULSE(0 1 20m 10n 10n 19.99999m 40m)
Rswitch carrier gate 1k
Cswitch gate 0 {settling_f}
Vred red_transfer 0 PWL({red_transfer})
Vir ir_transfer 0 PWL({ir_transfer})
Bleds 0 node I=V(gate)*((1-V(infrared))*{red_a}*V(red_transfer)+V(infrared)*{ir_a}*V(ir_transfer))
Iroom 0 node PWL({room})
Cdiode node 0 {diode_pf}p
Rload node 0 {load_kohm}k
Bpga pga 0 V=max(min({gain}*V(node),{rail_v}),-{rail_v})
Rbase pga base 100k
Cbase base 0 {base_f}
Gsink node 0 base 0 {sink_s}
Vreference reference 0 PULSE(-1 1 {delay_s} 10n 10n {high_s} {period_s})
Bdemodulator rectified 0 V={lpf_gain}*V(pga)*V(reference)
Rlpf rectified coil {lpf_ohm}
Llpf coil lpf {lpf_h}
Clpf lpf 0 {lpf_f}
.tran {longest_step_us}u {duration_s} uic
.save V(pga) V(lpf)
.end
",
        diode_pf = parts.photodiode.capacitance_pf,
        load_kohm = bias.load_kohm,
        gain = pga.gain,
        base_f = bias.filter_ms * 1e-8,
        sink_s = 1e-3 / bias.emitter_kohm,
        lpf_gain = lpf.gain,
        lpf_ohm = 1e3 / lpf.q,
        lpf_h = 1e3 / omega,
        lpf_f = 1e-3 / omega,
    )
}

/// Runs ngspice. `None` if it is not installed.
pub(crate) fn simulate(netlist: &str) -> Option<Trace> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("chain.cir"), netlist).unwrap();
    let mut ngspice = Command::new("ngspice");
    // Its idle threads spin, which slows it and everything beside it.
    ngspice.env("OMP_THREAD_LIMIT", "1");
    let output =
        match ngspice.args(["-b", "-r", "chain.raw", "chain.cir"]).current_dir(&folder).output() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return None,
            result => result.unwrap(),
        };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let raw = std::fs::read(folder.path().join("chain.raw")).unwrap();
    let data_at = raw.windows(8).position(|bytes| bytes == b"Binary:\n").unwrap() + 8;
    let numbers: Vec<f64> =
        raw[data_at..].as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    Some(numbers.as_chunks().0.to_vec())
}
