//! The nearest point: a search in single precision, settled in double.

use glam::{DVec3, Vec4};

use super::Facets;
use crate::bvh::{Bvh, splat};
use crate::ties::Nearest;
use crate::triangle;

/// The most leaves that may seem to hold the nearest point before the quick search gives up.
const SHORTLIST: usize = 8;

impl Facets {
    pub fn nearest(&self, query: DVec3) -> Nearest {
        Nearest::to(query, |query, nearest| {
            if !self.search_quickly(query, nearest) {
                self.search_surely(query, nearest.distance, nearest);
            }
        })
    }

    /// Whether any facet is within `radius`.
    pub fn is_within(&self, query: DVec3, radius: f64) -> bool {
        Nearest::to(query, |query, nearest| self.search_surely(query, radius, nearest)).distance
            <= radius
    }

    /// Trusts the estimates of the packets to the end, and measures only the best of them.
    /// Returns whether that trust proved right.
    fn search_quickly(&self, query: DVec3, nearest: &mut Nearest) -> bool {
        let local = splat(self.bvh.local(query));
        let (mut shortlist, mut listed) = ([(0, Vec4::ZERO); SHORTLIST], 0);
        let (mut searched, mut overflowed) = (f32::INFINITY, false);
        self.bvh.nearest_leaves(local, searched, |leaf, reach| {
            let estimates = self.packets[leaf].squared_distances(local);
            let least = estimates.min_element();
            if least < *reach {
                let bound = Bvh::reach_beyond(least);
                if Bvh::reach_beyond(bound) < *reach {
                    // All that was listed is clearly further away.
                    (listed, overflowed) = (0, false);
                }
                overflowed |= listed >= SHORTLIST;
                shortlist[listed % SHORTLIST] = (leaf, estimates);
                listed += 1;
                *reach = reach.min(bound);
                searched = *reach;
            }
        });
        for &(leaf, estimates) in &shortlist[..listed.min(SHORTLIST)] {
            self.measure(leaf, estimates, searched, query, nearest);
        }
        !overflowed && self.bvh.reach(nearest.distance) <= searched
    }

    /// Measures every facet that may be within `radius` and nearer than the best so far.
    fn search_surely(&self, query: DVec3, radius: f64, nearest: &mut Nearest) {
        let local = splat(self.bvh.local(query));
        self.bvh.nearest_leaves(local, self.bvh.reach(radius), |leaf, reach| {
            self.measure(leaf, self.packets[leaf].squared_distances(local), *reach, query, nearest);
            *reach = reach.min(self.bvh.reach(nearest.distance));
        });
    }

    #[inline]
    fn measure(
        &self,
        leaf: usize,
        estimates: Vec4,
        reach: f32,
        query: DVec3,
        nearest: &mut Nearest,
    ) {
        let center = self.bounds[0].midpoint(self.bounds[1]);
        for facet in self.bvh.leaves()[leaf].select(estimates.cmplt(Vec4::splat(reach)).bitmask()) {
            nearest.offer(triangle::nearest(self.corners(facet), query), facet, center);
        }
    }
}
