//! The real pulses, from the folder that `OXITWIN_RECORDINGS` names.

use crate::beats::Trace;
use oxitwin_recording::Table;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// A stretch of a recording with a pulse and no gross motion.
pub(crate) struct Recording {
    pub(crate) name: &'static str,
    pub(crate) credit: &'static str,
    pub(crate) span_s: [f64; 2],
    pub(crate) trace: Trace,
}

pub(crate) fn all() -> Option<Vec<Recording>> {
    let folder = PathBuf::from(std::env::var_os("OXITWIN_RECORDINGS")?);
    let volume = |file, name| column(&folder.join(file), name);
    // Raw light falls as blood arrives.
    let light = |file, name| volume(file, name).iter().map(|light| -light).collect();
    let cut = |name, credit, values: Vec<f64>, rate_hz: f64, span_s: [f64; 2], rough_bpm| {
        let [from, to] = span_s.map(|t_s| (t_s * rate_hz) as usize);
        let trace = Trace { volume: values[from..to].to_vec(), rate_hz, rough_bpm };
        Recording { name, credit, span_s, trace }
    };
    let smartcare = light("smartcare/finger.csv", "IR_ADC");
    let glia = light("glia/sample_file.txt", "2");
    let heartpy = volume("heartpy/data2.csv", "hr");
    let bidmc = volume("bidmc/bidmc_32_Signals_first240s.csv", "PLETH");
    let a103l = third_of_three_signals(&folder.join("wfdb/a103l.mat"));
    Some(vec![
        cut("smartcare", "vital_sqi project", smartcare, 100.0, [5.0, 78.0], 78.0),
        cut("glia", "IRNAS and Glia", glia, 100.0, [10.0, 60.0], 58.0),
        cut("heartpy", "HeartPy", heartpy, 117.0, [45.0, 128.0], 62.0),
        cut("bidmc", "Pimentel et al. 2017, PhysioNet", bidmc, 125.0, [0.0, 240.0], 81.0),
        cut("a103l", "Clifford et al. 2015, PhysioNet", a103l, 250.0, [0.0, 150.0], 127.0),
    ])
}

fn column(path: &Path, name_or_number: &str) -> Vec<f64> {
    let file = File::open(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut table = Table::open(file, &[]).unwrap();
    let column = table.column(name_or_number).unwrap();
    let mut values = Vec::new();
    while let Some(row) = table.next_row().unwrap() {
        values.push(table.number(&row, column).unwrap().unwrap());
    }
    values
}

/// WFDB format 16+24: interleaved little-endian words after 24 bytes.
fn third_of_three_signals(path: &Path) -> Vec<f64> {
    let bytes = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let (frames, _) = bytes[24..].as_chunks();
    frames.iter().map(|&[_, _, _, _, low, high]| i16::from_le_bytes([low, high]).into()).collect()
}
