//! Many queries at once, on all threads with the `parallel` feature.

use glam::DVec3;
#[cfg(feature = "parallel")]
use rayon::prelude::*;

use crate::bvh::{bounds_of, padded};
use crate::{Mesh, Point3, SurfacePoint, triangle};

fn map_each<T: Sync, U: Send>(items: &[T], answer: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    #[cfg(feature = "parallel")]
    let items = items.par_iter().with_min_len(64);
    #[cfg(not(feature = "parallel"))]
    let items = items.iter();
    items.map(answer).collect()
}

impl Mesh {
    /// [`Mesh::contains`] for each point.
    pub fn contains_each<P: Point3 + Sync>(&self, points: &[P]) -> Vec<bool> {
        map_each(points, |point| self.contains(point))
    }

    /// [`Mesh::signed_distance`] for each point.
    pub fn signed_distance_each<P: Point3 + Sync>(&self, points: &[P]) -> Vec<f64> {
        map_each(points, |point| self.signed_distance(point))
    }

    /// [`Mesh::closest`] for each point.
    pub fn closest_each<P: Point3 + Sync>(&self, points: &[P]) -> Vec<SurfacePoint> {
        map_each(points, |point| self.closest(point))
    }

    /// [`Mesh::contains`] for every node of the grid with these coordinates, x fastest, then y.
    ///
    /// If `x` ascends, each row needs only a few queries for each time that it meets the wall.
    pub fn contains_grid(&self, x: &[f64], y: &[f64], z: &[f64]) -> Vec<bool> {
        let mut inside = vec![false; x.len() * y.len() * z.len()];
        let ascending = x.is_sorted();
        #[cfg(feature = "parallel")]
        let rows = inside.par_chunks_mut(x.len().max(1));
        #[cfg(not(feature = "parallel"))]
        let rows = inside.chunks_mut(x.len().max(1));
        rows.enumerate().for_each(|(index, row)| {
            let line = DVec3::new(0.0, y[index % y.len()], z[index / y.len()]);
            let spans = if ascending { self.spans_near_shells(line) } else { vec![EVERYWHERE] };
            self.fill_row(row, x, line, &spans);
        });
        inside
    }

    /// Asks about every node in a span, and about one node of each stretch between spans.
    fn fill_row(&self, row: &mut [bool], x: &[f64], line: DVec3, spans: &[[f64; 2]]) {
        let mut next = 0;
        for &[from, to] in spans.iter().chain(&[[f64::INFINITY; 2]]) {
            let clear = x[next..].partition_point(|&x| x < from);
            if clear > 0 {
                row[next..next + clear].fill(self.contains(line.with_x(x[next])));
                next += clear;
            }
            while next < x.len() && (x[next] <= to || x[next].is_nan()) {
                row[next] = self.contains(line.with_x(x[next]));
                next += 1;
            }
        }
    }

    /// The ranges of x, by their start, outside which a line along x is clear of all facets.
    fn spans_near_shells(&self, line: DVec3) -> Vec<[f64; 2]> {
        let margin = 2.0 * self.shells.tolerance.contact;
        let mut spans = Vec::new();
        self.shells.overlapping(padded(EVERYWHERE.map(|x| line.with_x(x)), margin), |facet| {
            let corners = self.shells.corners(facet);
            let ([min, max], normal) =
                (padded(bounds_of(corners), margin), triangle::normal(corners));
            let height = normal.dot(line.with_x(corners[0].x) - corners[0]);
            let [a, b] = [-margin, margin].map(|level| corners[0].x + (level - height) / normal.x);
            let [from, to] =
                if a.is_nan() || b.is_nan() { EVERYWHERE } else { [a.min(b), a.max(b)] };
            if from <= max.x && to >= min.x {
                spans.push([from.max(min.x), to.min(max.x)]);
            }
        });
        spans.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        spans
    }
}

const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
