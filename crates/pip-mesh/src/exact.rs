//! Determinants whose sign is always right.
//!
//! Each is first evaluated in floating point. Only a result smaller than its error bound is
//! evaluated again without rounding, as in Shewchuk's adaptive predicates.

use glam::{DVec2, DVec3};

/// Twice the signed area of a triangle: positive if it runs anticlockwise.
#[inline]
pub(crate) fn area(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let (u, v) = (a - c, b - c);
    let (left, right) = (u.x * v.y, u.y * v.x);
    let error = 4.0 * f64::EPSILON * (left.abs() + right.abs());
    if (left - right).abs() >= error { left - right } else { unrounded_area(a, b, c) }
}

#[cold]
fn unrounded_area(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let mut sum = Expansion::<12>::new();
    for (from, to) in [(a, b), (b, c), (c, a)] {
        sum.add_product(from.x, to.y);
        sum.add_product(-from.y, to.x);
    }
    sum.value()
}

/// Six times the signed volume between a facet and a point: positive if the point is behind it.
#[inline]
pub(crate) fn volume(facet: [DVec3; 3], point: DVec3) -> f64 {
    let [a, b, c] = facet.map(|corner| corner - point);
    let estimate = a.dot(b.cross(c));
    let [a, b, c] = [a.abs(), b.abs(), c.abs()];
    let terms = DVec3::new(b.y * c.z + b.z * c.y, b.z * c.x + b.x * c.z, b.x * c.y + b.y * c.x);
    let error = 8.0 * f64::EPSILON * a.dot(terms);
    if estimate.abs() >= error { estimate } else { unrounded_volume(facet, point) }
}

/// As [`volume`], but rounded only once, at the end.
#[cold]
pub(crate) fn unrounded_volume(facet: [DVec3; 3], point: DVec3) -> f64 {
    let [a, b, c] = facet.map(|corner| [0, 1, 2].map(|axis| two_sum(corner[axis], -point[axis])));
    let parts = |pair: [f64; 2]| pair.into_iter().filter(|&part| part != 0.0);
    let mut sum = Expansion::<192>::new();
    for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
        for (sign, second, third) in [(1.0, b[j], c[k]), (-1.0, b[k], c[j])] {
            for (x, y) in parts(a[i]).flat_map(|x| parts(second).map(move |y| (x, y))) {
                for xy in parts(two_product(sign * x, y)) {
                    parts(third).for_each(|z| sum.add_product(xy, z));
                }
            }
        }
    }
    sum.value()
}

/// A sum of up to `N` terms, held exactly as floats that share no bits, the smallest first.
struct Expansion<const N: usize> {
    parts: [f64; N],
    len: usize,
}

impl<const N: usize> Expansion<N> {
    fn new() -> Self {
        Self { parts: [0.0; N], len: 0 }
    }

    fn add_product(&mut self, a: f64, b: f64) {
        for mut carry in two_product(a, b).into_iter().filter(|&term| term != 0.0) {
            let mut kept = 0;
            for i in 0..self.len {
                let [sum, error] = two_sum(carry, self.parts[i]);
                self.parts[kept] = error;
                kept += usize::from(error != 0.0);
                carry = sum;
            }
            self.parts[kept] = carry;
            self.len = kept + 1;
        }
    }

    fn value(&self) -> f64 {
        self.parts[..self.len].iter().sum()
    }
}

/// The rounded sum and its error.
fn two_sum(a: f64, b: f64) -> [f64; 2] {
    let sum = a + b;
    let from_b = sum - a;
    [sum, (a - (sum - from_b)) + (b - from_b)]
}

/// The rounded product and its error.
fn two_product(a: f64, b: f64) -> [f64; 2] {
    let product = a * b;
    [product, a.mul_add(b, -product)]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Consecutive Fibonacci numbers make a determinant of ±1 from products far beyond 2⁵³.
    #[test]
    fn determinants_survive_total_cancellation() {
        let (mut a, mut b, mut expected) = (1.0, 1.0, 1.0);
        let shift = DVec3::new(3.0, -7.0, 11.0);
        while b < 1e15 {
            let (u, v) = (DVec3::new(a, b, 0.0), DVec3::new(b, a + b, 0.0));
            let facet = [u, v, DVec3::new(b, a, 1.0)].map(|corner| corner + shift);
            assert_eq!(area(facet[0].truncate(), facet[1].truncate(), shift.truncate()), expected);
            assert_eq!(volume(facet, shift), expected);
            assert_eq!(volume([u, v, u - v].map(|corner| corner + shift), shift), 0.0);
            (a, b, expected) = (b, a + b, -expected);
        }
    }

    /// The differences from the point are themselves rounded here.
    #[test]
    fn points_one_bit_off_a_line_or_plane_are_on_the_right_side() {
        let (from, to) = (DVec2::splat(12.0), DVec2::splat(24.0));
        let facet = [from.extend(0.3), to.extend(0.1), to.extend(7.7)];
        for (i, j) in (0..16).flat_map(|i| (0..16).map(move |j| (i, j))) {
            let point = 0.5 + DVec2::new(f64::from(i), f64::from(j)) * f64::EPSILON;
            assert_eq!(area(from, to, point).partial_cmp(&0.0), Some(j.cmp(&i)));
            assert_eq!(volume(facet, point.extend(0.9)).partial_cmp(&0.0), Some(j.cmp(&i)));
        }
    }
}
