//! Spreads out rows that share a time because it was saved too coarsely.

use super::{MINUTE_S, median, steps};

/// Makes rising times strictly rising. Returns whether any were shared.
pub(super) fn spread(times_s: &mut [f64]) -> bool {
    let groups: Vec<(f64, usize)> =
        times_s.chunk_by(|a, b| a == b).map(|group| (group[0], group.len())).collect();
    if groups.len() == times_s.len() {
        return false;
    }
    let starts_s: Vec<f64> = groups.iter().map(|group| group.0).collect();
    let tick_s = median(steps(&starts_s)).unwrap_or(MINUTE_S).min(MINUTE_S);
    // The first and last tick are cut short, so they count only if there is no other.
    let inner = groups.iter().skip(1).take(groups.len().saturating_sub(2));
    let largest = groups.iter().map(|group| group.1).max().unwrap_or(1) as f64;
    let rows_per_tick = median(inner.map(|group| group.1 as f64)).unwrap_or(largest);

    let mut slots = times_s.iter_mut();
    for (at, &(start_s, rows)) in groups.iter().enumerate() {
        let before_s =
            at.checked_sub(1).map_or(f64::INFINITY, |previous| start_s - starts_s[previous]);
        let after_s = starts_s.get(at + 1).map_or(f64::INFINITY, |next_s| next_s - start_s);
        let (opens, closes) = (before_s > 1.5 * tick_s, after_s > 1.5 * tick_s);
        let places = if opens || closes { rows_per_tick.max(rows as f64) } else { rows as f64 };
        // A recording that starts within a tick fills the end of it.
        let first_place = if opens && !closes { places - rows as f64 } else { 0.0 };
        let step_s = tick_s.min(after_s) / places;
        for (row, slot) in slots.by_ref().take(rows).enumerate() {
            *slot = start_s + (first_place + row as f64) * step_s;
        }
    }
    true
}
