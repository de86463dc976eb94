//! Where a line of the lattice meets a surface.

use glam::DVec3;
use phi_map::Node;

use crate::lattice::{Planes, across};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    /// The low end of the edge that it lies on.
    pub(crate) vertex: Node,
    /// Of the edge, from that end.
    pub(crate) share: f64,
    /// The surface's unit normal, with the sign that points along the line.
    pub(crate) normal: DVec3,
    pub(crate) image: u32,
    /// 1 where the line enters a solid, −1 where it leaves one, and 0 at a sheet.
    pub(crate) winding: i8,
    /// Whether the surface curves on from here, rather than run flat up to a crease.
    pub(crate) is_round: bool,
    /// Whether there is gas just before it, and just after.
    pub(crate) gas: [bool; 2],
}

/// What a shape tells of a crossing.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    /// The coordinate along the line.
    pub(crate) place: f64,
    /// Of any length, and with either sign.
    pub(crate) normal: DVec3,
    pub(crate) winding: i8,
    pub(crate) is_round: bool,
}

/// The crossings of one image of an obstacle.
pub(crate) struct Crossings<'a> {
    pub(crate) planes: &'a [Planes; 3],
    pub(crate) image: u32,
    /// Facets that are smaller than this stand for a round surface.
    pub(crate) spacing: f64,
    /// By the axis of their lines.
    pub(crate) found: &'a mut [Vec<Crossing>; 3],
}

impl Crossings<'_> {
    /// Adds `hit` to the line along `axis` in which the planes with these `numbers` meet.
    #[inline]
    pub(crate) fn add(&mut self, axis: usize, numbers: [usize; 2], hit: Hit) {
        let (cell, share) = self.planes[axis].locate(hit.place);
        let mut vertex = [cell; 3];
        for (other, number) in across(axis).into_iter().zip(numbers) {
            vertex[other] = self.planes[other].first + number as i32;
        }
        let normal = hit.normal.normalize_or(DVec3::AXES[axis]);
        self.found[axis].push(Crossing {
            vertex,
            share,
            normal: normal * normal[axis].signum(),
            image: self.image,
            winding: hit.winding,
            is_round: hit.is_round,
            gas: [false; 2],
        });
    }
}
