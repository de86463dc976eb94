//! The positivity limiter of [`weno::FluxStream::keep_positive`], for several gases and a face at a time.
//!
//! It also keeps each gas's mass from falling below zero. All fluxes of a face are blended alike, so a
//! contact keeps its pressure.

use std::array::from_fn;

use gas_model::internal::Gases;
use glam::DVec3;
use weno::LANES;
use weno::internal::KEPT_SHARE;

use super::context::Faces;
use crate::components::{BULK, Conserved, WIDEST, energy, momentum};
use crate::field::{Scalar, Whole, read_lane};

/// As [`Conserved::padded`] orders them.
type Values = [f64; WIDEST];
/// Where the masses of the gases begin.
const MASSES: usize = BULK + 2;

/// Limits the `faces` across `axis` that lie between two `batches`, and returns a bit for each that it
/// changed. `ratios` are Δt/Δx.
pub(super) fn limit<T: Scalar, const N: usize>(
    gases: &Gases,
    axis: usize,
    batches: [&Whole<T>; 2],
    ratios: &[T; LANES],
    faces: &mut Faces<T, N>,
) -> u16 {
    let mut limited = 0;
    for lane in 0..LANES {
        let right = if axis == 0 { ((lane + 1) / LANES, (lane + 1) % LANES) } else { (1, lane) };
        let nodes = [(0, lane), right].map(|(batch, lane)| read_lane::<T, N>(batches[batch], lane));
        let (safe, flux) = (lax_friedrichs(gases, axis, nodes), faces.get(lane));
        let reach = 2.0 * ratios[lane].into();
        let halves = [(nodes[0].padded(), -reach), (nodes[1].padded(), reach)];
        let share = allowed_share(halves, [safe, flux], T::EPSILON);
        if share < 1.0 {
            limited |= 1 << lane;
            faces.set(lane, &if share > 0.0 { blend([safe, flux], share) } else { safe });
        }
    }
    limited
}

fn lax_friedrichs<const N: usize>(gases: &Gases, axis: usize, nodes: [Conserved<N>; 2]) -> Values {
    let [(left, of_left, slow), (right, of_right, fast)] = nodes.map(|node| {
        let (state, values): (_, Values) = (node.state(gases), node.padded());
        let mut flux = values.map(|value| state.velocity[axis] * value);
        flux[momentum(axis)] += state.pressure;
        flux[energy(3)] += state.pressure * state.velocity[axis];
        (
            values,
            flux,
            state.velocity[axis].abs() + state.sound_speed(gases.gamma(node.constituents[0])),
        )
    });
    from_fn(|m| 0.5 * (of_left[m] + of_right[m] - slow.max(fast) * (right[m] - left[m])))
}

fn blend([safe, flux]: [Values; 2], share: f64) -> Values {
    from_fn(|m| safe[m] + share * (flux[m] - safe[m]))
}

/// The largest share of the second of the `fluxes` that keeps both `halves` up. Each is a node, and the
/// factor on its flux.
fn allowed_share(halves: [(Values, f64); 2], [safe, flux]: [Values; 2], round_off: f64) -> f64 {
    if !flux.iter().all(|value| value.is_finite()) {
        return 0.0;
    }
    let ends = |flux: Values| {
        halves.map(|(node, reach)| {
            [safe, flux].map(|flux| -> Values { from_fn(|m| node[m] + reach * flux[m]) })
        })
    };
    let mut share: f64 = 1.0;
    for [safe, full] in ends(flux) {
        share = share.min(share_above(KEPT_SHARE * safe[0], safe[0], full[0]));
        for (safe_mass, mass) in masses(&safe).zip(masses(&full)) {
            share = share.min(share_above(
                safe_mass.min(0.0) - 4.0 * round_off * safe[0],
                safe_mass,
                mass,
            ));
        }
    }
    // Once the density is positive, the internal energy is concave in the blend.
    let of_energy = ends(blend([safe, flux], share)).map(|ends| {
        let [safe, full] = ends.map(|[density, x, y, z, total, ..]| {
            total - 0.5 * DVec3::new(x, y, z).length_squared() / density
        });
        share_above(KEPT_SHARE * safe, safe, full)
    });
    share * of_energy[0].min(of_energy[1])
}

/// Of each gas, the ambient one too.
fn masses(values: &Values) -> impl Iterator<Item = f64> {
    values[MASSES..].iter().copied().chain([values[0] - values[MASSES..].iter().sum::<f64>()])
}

/// How far a value may go from `safe` towards `full` without passing `floor`.
fn share_above(floor: f64, safe: f64, full: f64) -> f64 {
    match safe > floor {
        true if full >= floor => 1.0,
        true => (safe - floor) / (safe - full),
        false => 0.0,
    }
}
