//! How the cells of a revolved grid widen along its radius.

use fearless_simd::prelude::*;
use phi_map::{Axis, Symmetry};
use weno::internal::{Vector, load};

use crate::components::momentum;
use crate::field::Scalar;
use crate::flow::Domain;

/// For each node of the block along the radius, from some margin before it.
pub(crate) struct Flare<T> {
    /// See [`Symmetry::flare`].
    pub(crate) sides: [Vec<T>; 2],
    /// Their sum, which takes a radial velocity to its part of the divergence.
    pub(crate) spread: Vec<T>,
    /// The same at the face after the node.
    pub(crate) spread_at_face: Vec<T>,
    pub(crate) symmetry: Symmetry,
}

impl<T: Scalar> Flare<T> {
    /// `None` unless `axis` is a radius. All values are multiplied by `factor`.
    pub(crate) fn new(domain: &Domain, axis: usize, margin: i32, factor: f64) -> Option<Self> {
        let symmetry = domain.partition.grid().symmetry_along(axis)?;
        let table = |value: &dyn Fn(&Axis, i32) -> f64| {
            domain.along(axis, margin, |line, index| factor * value(line, index))
        };
        let flare = |line: &Axis, index: i32| symmetry.flare(line.node(index), line.width(index));
        // The face on the axis has no area, so any finite value will do there.
        let face = |line: &Axis, index: i32| {
            (line.node(index) + 0.5 * line.width(index)).max(0.5 * line.width(index))
        };
        Some(Self {
            sides: [0, 1].map(|side| table(&|line, index| flare(line, index)[side])),
            spread: table(&|line, index| flare(line, index).iter().sum()),
            spread_at_face: table(&|line, index| symmetry.curved_directions() / face(line, index)),
            symmetry,
        })
    }
}

/// The entries of a table for the vector of nodes whose first has this `index` in it.
#[inline(always)]
pub(crate) fn entries<T: Scalar, S: Simd, const D: usize>(
    simd: S,
    table: &[T],
    index: usize,
) -> Vector<T, S> {
    if D == 1 { load(simd, table, index) } else { Vector::<T, S>::splat(simd, table[index]) }
}

/// Takes the `new` values of a plane sweep from the `old` ones to those of a radial sweep, given the
/// `fluxes` through the two faces and Δt times the flare of those `sides`.
///
/// Radial momentum feels the plain difference of the pressures: weighted by the faces' areas, that is
/// unstable at a centre. Beyond it, it goes with the mass. So gas at rest keeps its bits, and cold gas
/// that coasts keeps its speed.
#[inline(always)]
pub(crate) fn add_flare<T: Scalar, S: Simd, const D: usize, const N: usize>(
    old: &[Vector<T, S>; N],
    new: &mut [Vector<T, S>; N],
    [inner, outer]: &[[Vector<T, S>; N]; 2],
    sides: [Vector<T, S>; 2],
) {
    let radial = momentum(D - 1);
    for m in 0..N {
        if m != radial {
            new[m] -= sides[0].mul_add(inner[m], sides[1] * outer[m]);
        }
    }
    let (carried, before) = (sides[0].mul_add(inner[0], sides[1] * outer[0]), old[radial] / old[0]);
    let after = (new[radial] - carried * before) / new[0];
    new[radial] -= carried * (before + after) * T::from_f64(0.5);
}
