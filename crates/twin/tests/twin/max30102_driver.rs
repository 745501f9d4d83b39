//! The MAX30102's servo, with the firmware in the loop.

use crate::bench_top::*;
use oxitwin_twin::Twin;

#[test]
fn the_servo_is_done_in_a_second_and_leaves_the_counts_that_algorithms_expect() {
    for fields in [
        "",
        "probe: (site: Earlobe)",
        "patient: (melanin_percent: 35)",
        "patient: (hemoglobin_g_dl: 5, sao2_percent: 70, perfusion_percent: 10)",
        "hardware: (max30102: (range_na: 16384, pulse_us: 69, rate_hz: 1600))",
        "hardware: (max30102: (averaging: 4, red_current_code: 255, ir_current_code: 0))",
    ] {
        let mut twin = Twin::new(&parse(&format!("device: \"max30102\", {fields}")), &[]).unwrap();
        twin.advance_to(1.2);
        let settled = twin.output().current_codes;
        for look in 13..100 {
            twin.advance_to(f64::from(look) / 10.0);
            assert_eq!(twin.output().current_codes, settled, "{fields}");
            let sample = twin.output().samples[0];
            let levels = [sample.red.unwrap(), sample.ir];
            let usual = levels.iter().all(|level| (50_000..180_000).contains(level));
            assert!(usual, "{fields}: {levels:?}");
        }
    }
}
