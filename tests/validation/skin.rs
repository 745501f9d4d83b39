//! Skin tone: how far the physical leads go towards the published bias.

use crate::oximeter::{Oximeter, curve};
use crate::page::{self, WIDTH_PX, signed};
use oxitwin::plot::{Pen, Series};

/// Dark less light skin at SaO2 60-70 (Bickler 2005).
const PUBLISHED: (f64, f64) = (65.0, 3.56 - 0.37);

const WIDE: &str = "hardware.an2313.red_led.fwhm_nm=35 hardware.an2313.ir_led.fwhm_nm=80";

/// Dark less light skin against saturation, on an oximeter calibrated with this probe.
fn excess(probe: &str) -> impl Fn(f64) -> f64 + use<> {
    let oximeter = Oximeter::calibrated(probe);
    move |sao2| oximeter.bias(sao2, "patient.melanin_percent=30") - oximeter.bias(sao2, "")
}

#[test]
fn the_default_probe_leaves_most_of_the_skin_tone_bias_unexplained() {
    let together = format!("{WIDE} probe.red_second_peak_percent=1 probe.shunt_percent=0.2");
    let leads = [
        ("Default", ""),
        ("Wide spectra: red 35 nm, infrared 80 nm", WIDE),
        ("Second red peak, 1 %", "probe.red_second_peak_percent=1"),
        ("Second red peak, 4 %", "probe.red_second_peak_percent=4"),
        ("Shunt, 0.2 %", "probe.shunt_percent=0.2"),
        ("Shunt, 1 %", "probe.shunt_percent=1"),
        ("Wide spectra, 1 % second peak, 0.2 % shunt", &together),
    ]
    .map(|(name, probe)| (name, excess(probe)));
    let (low_sao2, published) = PUBLISHED;
    let rows = leads.iter().map(|(name, excess)| {
        let cells = [excess(97.0), excess(85.0), excess(low_sao2), published - excess(low_sao2)];
        format!("{name} | {}", cells.map(signed).join(" | "))
    });
    page::table("skin", "Probe | SaO2 97 | 85 | 65 | Published less twin, at 65", rows);
    let [(_, default), others @ ..] = &leads;
    let [_, (_, second_peak), _, (_, shunt), ..] = others;
    let plot = page::bias_plot("Dark skin less light skin")
        .series(Series::new("default", Pen::Truth, curve(50, 100, default)))
        .series(Series::new("1 % second peak", Pen::Red, curve(50, 100, second_peak)))
        .series(Series::new("0.2 % shunt", Pen::Infrared, curve(50, 100, shunt)))
        .series(Series::new("Bickler", Pen::Dots, [PUBLISHED]));
    page::plot("skin", WIDTH_PX, &plot);

    // The page calls this a gap. If it closes, the page's words must change too.
    assert!((0.0..published / 2.0).contains(&default(low_sao2)));
    for (name, excess) in others {
        assert!(excess(low_sao2) > default(low_sao2).max(excess(97.0)), "{name}");
    }
}
