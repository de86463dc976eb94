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
use weno::internal::{Vector, smoothness_indicator, splat};

use crate::field::Scalar;

/// WENO's ε is this share of the squared slopes of all of a cell's waves. So a weak wave beside a
/// strong one keeps the optimal weights, which it would lose at each of its extremes.
const EPSILON_SHARE: f64 = 0.01;
/// At most this, so that a shock hides no other jump. Waves are dimensionless, and so is ε.
const LARGEST_EPSILON: f64 = 1e-4;
/// The least ε in `f32` and in `f64`; its cube must not underflow. Changes far below its root take
/// the optimal weights, and run three nodes a sweep into gas that could otherwise be skipped.
const LEAST_EPSILONS: [f64; 2] = [1e-10, 1e-60];

/// WENO's ε for a cell, from the four differences of each of its `waves`.
#[inline(always)]
pub(super) fn epsilon<T: Scalar, S: Simd>(simd: S, waves: [[Vector<T, S>; 4]; 3]) -> Vector<T, S> {
    let mut squares = [splat::<T, S>(simd, 0.0); 3];
    for wave in 0..3 {
        let [_, before, after, _] = waves[wave];
        squares[wave] = (before + after) * (before + after);
    }
    let least = splat::<T, S>(simd, LEAST_EPSILONS[usize::from(T::IS_DOUBLE)]);
    let epsilon = (squares[0] + squares[1] + squares[2]).mul_add(T::from_f64(EPSILON_SHARE), least);
    epsilon.min(splat::<T, S>(simd, LARGEST_EPSILON))
}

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
    epsilon: Vector<T, S>,
) -> [Vector<T, S>; 2] {
    let (one, two) = (splat::<T, S>(simd, 1.0), T::from_f64(2.0));
    let (bend0, bend1, bend2) = (b - a, c - b, d - c);
    let beta0 = smoothness_indicator::<T, S>(bend0, b.mul_add(two, bend0), epsilon);
    let beta1 = smoothness_indicator::<T, S>(bend1, b + c, epsilon);
    let beta2 = smoothness_indicator::<T, S>(bend2, c.mul_add(two, -bend2), epsilon);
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

/// Likewise with the optimal weights, for a wave that is limited in another way.
#[inline(always)]
pub(super) fn twice_traced_linearly<T: Scalar, S: Simd>(
    [a, b, c, d]: [Vector<T, S>; 4],
    courant: &Courant<T, S>,
) -> [Vector<T, S>; 2] {
    let (twists, mut means) = ([(b - a) - (c - b), (d - c) - (c - b)], [-b, c]);
    for face in 0..2 {
        let twist =
            courant.two[1 - face].mul_add(twists[1 - face], -(courant.three[face] * twists[face]));
        let bend = courant.two[face].mul_add(twist * T::from_f64(0.05), b - c);
        means[face] = courant.bend.mul_add(bend, courant.one[face] * means[face]);
    }
    means
}
