//! One wave's mean over what it carries through a cell's faces in a step.
//!
//! Each of WENO's three parabolas is averaged over the stretch that reaches the face. With the
//! weights of Carlini, Ferretti and Russo (SIAM J. Sci. Comput. 27, 2005), which depend on the
//! Courant number, that is fifth order in space and time for a wave of constant speed. They are made
//! nonlinear as in the WENO-Z of Borges, Carmona, Costa and Don (J. Comput. Phys. 227, 2008), with
//! the power 2.
//!
//! Every operation pairs mirror images, so a mirrored wave gives exactly the mirrored means.

use fearless_simd::prelude::*;
use weno::internal::{Vector, splat};

use crate::field::Scalar;

/// Keeps the weights finite where a wave is flat. Waves are dimensionless, so this has no unit.
const EPSILON: f64 = 1e-10;

/// What the means need of a wave's Courant number ν, for the low face and for the high one.
#[derive(Clone, Copy)]
pub(super) struct Courant<T: Scalar, S: Simd> {
    /// 1 + ν and 1 − ν; likewise with 2 and 3.
    one: [Vector<T, S>; 2],
    two: [Vector<T, S>; 2],
    three: [Vector<T, S>; 2],
    /// (1 − ν²)/3.
    bend: Vector<T, S>,
}

impl<T: Scalar, S: Simd> Courant<T, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, number: Vector<T, S>) -> Self {
        let (one, two) = (splat::<T, S>(simd, 1.0), splat::<T, S>(simd, 2.0));
        let (one, three) = ([one + number, one - number], splat::<T, S>(simd, 3.0));
        Self {
            one,
            two: [two + number, two - number],
            three: [three + number, three - number],
            bend: one[0] * one[1] * T::from_f64(1.0 / 3.0),
        }
    }
}

/// Twice the change from a cell's value to the wave's means at its low and its high face, from the
/// four differences between the five nodes around it.
#[inline(always)]
pub(super) fn twice_traced<T: Scalar, S: Simd>(
    simd: S,
    [a, b, c, d]: [Vector<T, S>; 4],
    courant: &Courant<T, S>,
) -> [Vector<T, S>; 2] {
    let (one, two) = (splat::<T, S>(simd, 1.0), T::from_f64(2.0));
    let (bend0, bend1, bend2) = (b - a, c - b, d - c);
    let beta0 = smoothness_indicator::<T, S>(simd, bend0, b.mul_add(two, bend0));
    let beta1 = smoothness_indicator::<T, S>(simd, bend1, b + c);
    let beta2 = smoothness_indicator::<T, S>(simd, bend2, c.mul_add(two, -bend2));
    // τ/β for all three, by one division.
    let outer = beta0 * beta2;
    let shared = (beta0 - beta2) / (outer * beta1);
    let (middle, sides) = (shared * outer, shared * beta1);
    let (low, high) = (sides * beta2, sides * beta0);
    let weights = [low.mul_add(low, one), high.mul_add(high, one)];
    let twice_middle = middle.mul_add(middle + middle, splat::<T, S>(simd, 2.0));

    let (twists, mut means) = ([bend0 - bend1, bend2 - bend1], [-b, c]);
    for face in 0..2 {
        let other = 1 - face;
        let (far, near) =
            (courant.two[other] * weights[other], courant.three[face] * weights[face]);
        let total = (courant.two[other] * courant.three[face])
            .mul_add(twice_middle, courant.one[other].mul_add(far, courant.two[face] * near));
        let twist = far.mul_add(twists[other], -(near * twists[face])) / total;
        let bend = courant.two[face].mul_add(twist, -bend1);
        means[face] = courant.bend.mul_add(bend, courant.one[face] * means[face]);
    }
    means
}

/// Jiang and Shu's β plus ε, scaled by 12/13, from a parabola's second difference and twice its slope.
#[inline(always)]
fn smoothness_indicator<T: Scalar, S: Simd>(
    simd: S,
    bend: Vector<T, S>,
    slope: Vector<T, S>,
) -> Vector<T, S> {
    let bent = bend.mul_add(bend, splat::<T, S>(simd, EPSILON));
    (slope * T::from_f64(3.0 / 13.0)).mul_add(slope, bent)
}
