use oxitwin_recording::{TrendQuery, decode_text, read_trend};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::query;

const CELLS: &str = "Time|Date|SpO2|t [ms]|Hour|Minute|%|0|1|97,5|1.234|1e308|-1e308|1e-320|46376.5|1797811198|--||\"|#|é|\
    23:59:59|00:00|59:59.9|1:00 PM|22.10.04|01/02/26|31.02.2026|Dec 20|2026-12-20T22:10:04+01:00|20261220221004|sep=\"";

/// Tables of cells that each mean something, since random bytes never get past the layout.
fn jumbled_table() -> impl Strategy<Value = Vec<u8>> {
    let row =
        prop::collection::vec(prop::sample::select(CELLS.split('|').collect::<Vec<_>>()), 1..4);
    (prop::collection::vec(row, 1..8), prop::sample::select(vec![",", ";", "\t", " ", "  ", ""]))
        .prop_map(|(rows, separator)| {
            rows.iter().map(|row| row.join(separator) + "\n").collect::<String>().into_bytes()
        })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_give_an_error_or_rising_finite_points(
        file in prop_oneof![1 => prop::collection::vec(any::<u8>(), 0..200), 4 => jumbled_table()],
        column in 1..3_usize,
        period_s in prop::option::weighted(0.1, 0.1..10.0),
    ) {
        prop_assert!(!decode_text(&file).is_ok_and(|text| text.contains('\r')));
        if let Ok(trend) = read_trend(&file[..], &TrendQuery { period_s, ..query(&column.to_string()) }) {
            prop_assert!(!trend.points.is_empty() && trend.notes.len() <= 4);
            prop_assert!(trend.points.iter().all(|(t_s, value)| t_s.is_finite() && *t_s >= 0.0 && value.is_finite()));
            prop_assert!(trend.points.is_sorted_by(|a, b| a.0 < b.0));
        }
    }
}
