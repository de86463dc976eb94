//! The stretches of a cell's edges that lie in gas.

use std::ops::Range;

use glam::DVec3;

use crate::crossing::Crossing;
use crate::lattice::across;

/// The number of the edge along `axis` that lies at these `sides` (0 or 1) of the two other axes.
#[inline]
pub(crate) fn number(axis: usize, sides: [usize; 2]) -> usize {
    4 * axis + sides[0] + 2 * sides[1]
}

/// The corners at the ends of an edge, with one bit for each axis.
#[inline]
fn corners(edge: usize) -> [usize; 2] {
    let (axis, [u, v]) = (edge / 4, across(edge / 4));
    let low = (edge & 1) << u | (edge >> 1 & 1) << v;
    [low, low | 1 << axis]
}

#[inline]
fn exists(edge: usize, dimensions: usize) -> bool {
    corners(edge)[1] < 1 << dimensions
}

/// An end of a [`Stretch`].
#[derive(Clone, Copy)]
pub(crate) struct End<'a> {
    /// In shares of the cell's widths, from its lowest corner.
    pub(crate) point: DVec3,
    /// `None` at a corner of the cell.
    pub(crate) crossing: Option<&'a Crossing>,
}

/// Gas along an edge.
#[derive(Clone, Copy)]
pub(crate) struct Stretch<'a> {
    /// The low one first.
    pub(crate) ends: [End<'a>; 2],
}

impl Stretch<'_> {
    #[inline]
    pub(crate) fn middle(&self) -> DVec3 {
        self.ends[0].point.midpoint(self.ends[1].point)
    }

    #[inline]
    pub(crate) fn length(&self) -> f64 {
        (self.ends[1].point - self.ends[0].point).element_sum()
    }
}

/// The stretches of one cell, edge by edge.
#[derive(Default)]
pub(crate) struct Edges<'a> {
    pub(crate) stretches: Vec<Stretch<'a>>,
    /// Where each edge's begin.
    firsts: [usize; 13],
}

impl<'a> Edges<'a> {
    /// `crossings` are those of each edge. Some edge must have one.
    pub(crate) fn fill(&mut self, crossings: &[&'a [Crossing]; 12], dimensions: usize) {
        let gas = gas_corners(crossings, dimensions);
        self.stretches.clear();
        for (edge, crossings) in crossings.iter().enumerate() {
            if exists(edge, dimensions) {
                self.add(edge, crossings, gas);
            }
            self.firsts[edge + 1] = self.stretches.len();
        }
    }

    fn add(&mut self, edge: usize, crossings: &'a [Crossing], gas: u8) {
        let ([low, _], along) = (corners(edge), DVec3::AXES[edge / 4]);
        let start = DVec3::from([0, 1, 2].map(|axis| (low >> axis & 1) as f64));
        let mut from = End { point: start, crossing: None };
        let mut is_gas = crossings.first().map_or(gas >> low & 1 == 1, |first| first.gas[0]);
        for crossing in crossings {
            let to = End { point: start + crossing.share * along, crossing: Some(crossing) };
            if is_gas {
                self.stretches.push(Stretch { ends: [from, to] });
            }
            (from, is_gas) = (to, crossing.gas[1]);
        }
        if is_gas {
            let to = End { point: start + along, crossing: None };
            self.stretches.push(Stretch { ends: [from, to] });
        }
    }

    /// The indices of an edge's stretches.
    #[inline]
    pub(crate) fn on(&self, edge: usize) -> Range<usize> {
        self.firsts[edge]..self.firsts[edge + 1]
    }
}

/// One bit for each corner in gas. Crossed edges know their ends, and the others pass that on.
fn gas_corners(crossings: &[&[Crossing]; 12], dimensions: usize) -> u8 {
    let (mut gas, mut open) = (0, [0u8; 3]);
    for (edge, crossings) in crossings.iter().enumerate() {
        let [low, high] = corners(edge);
        match crossings.first().zip(crossings.last()) {
            Some((first, last)) => {
                gas |= u8::from(first.gas[0]) << low | u8::from(last.gas[1]) << high;
            }
            None => open[edge / 4] |= u8::from(exists(edge, dimensions)) << low,
        }
    }
    loop {
        let spread = |gas: u8, axis: usize| {
            gas | (gas & open[axis]) << (1 << axis) | gas >> (1 << axis) & open[axis]
        };
        let further = (0..3).fold(gas, spread);
        if further == gas {
            return gas;
        }
        gas = further;
    }
}
