//! A bounding volume hierarchy with four children to a node and four items to a leaf.
//!
//! Boxes are kept in single precision, one child to a SIMD lane, in a frame where they span at
//! most [-1, 1]. The tree only ever rules items out, with room for its own rounding, so answers
//! keep the full precision of the items.

mod build;

use glam::{DVec3, Vec3, Vec4};

/// Items in a leaf, and children of a node.
pub(crate) const WIDTH: usize = 4;

/// Bounds the absolute and the relative error of a single-precision length in the tree's frame.
pub(crate) const SLACK: f32 = 2e-6;

/// Marks a child as a leaf.
const LEAF: u32 = 1 << 31;

/// Four points, by axis.
pub(crate) type Lanes = [Vec4; 3];

#[derive(Debug, Clone)]
struct Node {
    min: Lanes,
    max: Lanes,
    children: [u32; WIDTH],
}

/// Up to four items. Spare places repeat the first.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Leaf {
    pub items: [u32; WIDTH],
    /// A bit for each place in use.
    pub used: u32,
}

impl Leaf {
    /// The items whose bit is set in `mask`.
    #[inline]
    pub fn select(&self, mask: u32) -> impl Iterator<Item = usize> {
        set_bits(mask & self.used).map(|lane| self.items[lane] as usize)
    }
}

/// A tree of boxes.
#[derive(Debug, Clone)]
pub struct Bvh {
    center: DVec3,
    scale: f64,
    nodes: Vec<Node>,
    leaves: Vec<Leaf>,
}

impl Bvh {
    pub(crate) fn leaves(&self) -> &[Leaf] {
        &self.leaves
    }

    /// A point in the tree's frame. The map keeps the order of coordinates, so boxes that touch
    /// still touch. The clamp keeps squares finite, and only shortens distances.
    #[inline]
    pub(crate) fn local(&self, point: DVec3) -> Vec3 {
        ((point - self.center) * self.scale).as_vec3().clamp(Vec3::splat(-1e15), Vec3::splat(1e15))
    }

    /// A squared distance in the tree's frame that nothing within `distance` can seem to exceed.
    #[inline]
    pub(crate) fn reach(&self, distance: f64) -> f32 {
        let reach = (distance * self.scale) as f32 * (1.0 + SLACK) + SLACK;
        reach * reach
    }

    /// The reach of a distance whose square was estimated, if the estimate is good.
    #[inline]
    pub(crate) fn reach_beyond(estimate: f32) -> f32 {
        let reach = estimate.sqrt() * (1.0 + 2.0 * SLACK) + 2.0 * SLACK;
        reach * reach
    }

    /// Visits the leaves within `reach` of a point, near ones first. The visitor may lower it.
    #[inline]
    pub(crate) fn nearest_leaves(
        &self,
        point: Lanes,
        mut reach: f32,
        mut visit: impl FnMut(usize, &mut f32),
    ) {
        self.descend_nearest(0, &point, &mut reach, &mut visit);
    }

    /// The visitor is `dyn` on purpose: inlined into the recursion, it slows every node down.
    fn descend_nearest(
        &self,
        node: u32,
        point: &Lanes,
        reach: &mut f32,
        visit: &mut dyn FnMut(usize, &mut f32),
    ) {
        let Node { min, max, children } = &self.nodes[node as usize];
        let gap =
            |axis: usize| (min[axis] - point[axis]).max(point[axis] - max[axis]).max(Vec4::ZERO);
        let gaps = [gap(0), gap(1), gap(2)];
        for (squared, lane) in ascending(dot(gaps, gaps)) {
            if squared >= *reach {
                break;
            }
            match children[lane] {
                child if child & LEAF == 0 => self.descend_nearest(child, point, reach, visit),
                leaf => visit((leaf ^ LEAF) as usize, reach),
            }
        }
    }

    /// Offers items to `visit`, which returns the distance beyond which it wants no more.
    pub(crate) fn nearest(&self, point: DVec3, mut visit: impl FnMut(usize) -> f64) {
        self.nearest_leaves(splat(self.local(point)), f32::INFINITY, |leaf, reach| {
            self.leaves[leaf].select(!0).for_each(|item| *reach = self.reach(visit(item)));
        });
    }

    /// Visits the leaves that meet a box in the tree's frame.
    #[inline]
    pub(crate) fn overlapping_leaves(&self, [min, max]: [Vec3; 2], mut visit: impl FnMut(usize)) {
        self.descend_overlapping(0, &[splat(min), splat(max)], &mut visit);
    }

    fn descend_overlapping(&self, node: u32, bounds: &[Lanes; 2], visit: &mut impl FnMut(usize)) {
        let Node { min, max, children } = &self.nodes[node as usize];
        let meets =
            |axis: usize| min[axis].cmple(bounds[1][axis]) & max[axis].cmpge(bounds[0][axis]);
        for lane in set_bits((meets(0) & meets(1) & meets(2)).bitmask()) {
            match children[lane] {
                child if child & LEAF == 0 => self.descend_overlapping(child, bounds, visit),
                leaf => visit((leaf ^ LEAF) as usize),
            }
        }
    }

    /// Visits every item that meets a box, and some that do not. Returns about how many.
    pub fn overlapping(&self, bounds: [DVec3; 2], mut visit: impl FnMut(usize)) -> usize {
        let mut count = 0;
        self.overlapping_leaves(bounds.map(|corner| self.local(corner)), |leaf| {
            count += WIDTH;
            self.leaves[leaf].select(!0).for_each(&mut visit);
        });
        count
    }
}

/// Four non-negative values, each rounded down by a few bits, with their lanes, least first.
#[inline]
fn ascending(values: Vec4) -> impl Iterator<Item = (f32, usize)> {
    // With the lane in its lowest bits, a float sorts as an integer, without a branch.
    let values = values.to_array();
    let key = |lane: usize| values[lane].to_bits() & !3 | lane as u32;
    let order = |a: u32, b: u32| (a.min(b), a.max(b));
    let ((a, b), (c, d)) = (order(key(0), key(1)), order(key(2), key(3)));
    let ((a, c), (b, d)) = (order(a, c), order(b, d));
    let (b, c) = order(b, c);
    [a, b, c, d].into_iter().map(|key| (f32::from_bits(key & !3), (key & 3) as usize))
}

#[inline]
fn set_bits(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % WIDTH);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

#[inline]
pub(crate) fn splat(point: Vec3) -> Lanes {
    [Vec4::splat(point.x), Vec4::splat(point.y), Vec4::splat(point.z)]
}

#[inline]
pub(crate) fn dot(a: Lanes, b: Lanes) -> Vec4 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The least and the greatest corner of the box round some points.
#[inline]
pub fn bounds_of(points: impl IntoIterator<Item = DVec3>) -> [DVec3; 2] {
    let empty = [DVec3::INFINITY, DVec3::NEG_INFINITY];
    points.into_iter().fold(empty, |[min, max], point| [min.min(point), max.max(point)])
}

#[inline]
pub(crate) fn padded([min, max]: [DVec3; 2], margin: f64) -> [DVec3; 2] {
    [min - margin, max + margin]
}

#[inline]
pub(crate) fn overlap(a: [DVec3; 2], b: [DVec3; 2]) -> bool {
    a[0].cmple(b[1]).all() && b[0].cmple(a[1]).all()
}
