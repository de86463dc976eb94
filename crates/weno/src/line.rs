//! The flux along one line of nodes, on plain slices.

use std::array::from_fn;

use crate::{FluxStream, LANES, Lanes, Real};

/// The fluxes along a line of nodes, in the direction of the first momentum.
///
/// `state` has one slice per component. Face `i` of the result lies between nodes `i + 2` and
/// `i + 3`, so there are five faces fewer than the shortest slice has nodes.
pub fn euler_flux<T: Real, const N: usize>(gamma: f64, state: [&[T]; N]) -> [Vec<T>; N] {
    let nodes = state.iter().map(|values| values.len()).min().unwrap_or(0);
    let faces = nodes.saturating_sub(5);
    let mut result = from_fn(|_| Vec::with_capacity(faces));
    if faces == 0 {
        return result;
    }
    // Batch 1 starts at node 2; lanes past either end repeat the end node.
    let batch = |index: usize| {
        let node = |lane: usize| (index * LANES + lane + 2).saturating_sub(LANES).min(nodes - 1);
        state.map(|values| from_fn(|lane| values[node(lane)]))
    };
    let mut stream = FluxStream::new(gamma, 0, Lanes::Along);
    let mut flux = [[T::default(); LANES]; N];
    stream.push(&batch(0));
    stream.push(&batch(1));
    for (index, first) in (0..faces).step_by(LANES).enumerate() {
        stream.push(&batch(index + 2));
        stream.flux(&mut flux);
        for (all, new) in result.iter_mut().zip(&flux) {
            all.extend(new.iter().take(faces - first));
        }
    }
    result
}
