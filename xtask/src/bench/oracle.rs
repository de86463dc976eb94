//! The baseline that every machine has: the scalar flux that the tests check against.

use std::array::from_fn;
use std::hint::black_box;
use std::time::Instant;

/// Nanoseconds per face on one core, for a state of `N` components.
pub fn nanoseconds<const N: usize>() -> f64 {
    const FACES: usize = 500_000;
    let node = |index: usize| {
        from_fn(|m| if m == N - 1 { 5.0 } else { 1.0 } + 0.3 * ((index + m) as f64).sin())
    };
    let nodes: Vec<[f64; N]> = (0..FACES + 5).map(node).collect();
    let began = Instant::now();
    nodes.array_windows().for_each(|&six| _ = black_box(weno::reference_flux(1.4, six)));
    began.elapsed().as_secs_f64() * 1e9 / FACES as f64
}
