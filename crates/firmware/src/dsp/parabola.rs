//! The position of a peak between samples.

/// How far the vertex of the parabola through three samples lies after the middle one, in 256ths
/// of a sample, from -128 to 128. Zero unless they curve downwards. Any `i32` is valid.
pub(super) fn vertex_offset_q8(samples: [i32; 3]) -> i32 {
    let [before, middle, after] = samples.map(i64::from);
    match 2 * middle - before - after {
        curvature @ 1.. => (128 * (after - before) / curvature).clamp(-128, 128) as i32,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_vertex_of_an_exact_parabola() {
        for vertex in -128..=128 {
            let samples = [-256, 0, 256].map(|at: i32| 500 - (at - vertex).pow(2));
            assert_eq!(vertex_offset_q8(samples), vertex);
        }
        assert_eq!(vertex_offset_q8([4, 4, 4]), 0);
        assert_eq!(vertex_offset_q8([i32::MIN, i32::MAX, i32::MAX]), 128);
    }
}
