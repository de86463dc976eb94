//! A coarse grid that knows the side of every cell that no facet comes near.
//!
//! Most points are settled by one look at it, and only the rest need a ray.

use glam::DVec3;

use crate::bvh::{bounds_of, overlap, padded};
use crate::facets::Facets;

/// A row of cells is one word.
const MOST_ACROSS: usize = u64::BITS as usize;
const CELLS_PER_FACET: f64 = 32.0;
/// Facets so large that marking takes more rows than this, on average, leave few cells clear anyway.
const ROWS_PER_FACET: usize = 128;

/// Cells along x, a bit each.
#[derive(Debug, Clone, Copy)]
struct Row {
    clear: u64,
    inside: u64,
}

#[derive(Debug, Clone)]
pub(crate) struct Cells {
    bounds: [DVec3; 2],
    cells_per_length: DVec3,
    across: usize,
    rows: Vec<Row>,
}

impl Cells {
    pub fn new(shells: &Facets) -> Self {
        let margin = 2.0 * shells.tolerance.contact;
        let bounds = padded(shells.bounds, margin);
        let across =
            ((CELLS_PER_FACET * shells.len() as f64).cbrt() as usize).clamp(1, MOST_ACROSS);
        let mut cells = Self {
            bounds,
            cells_per_length: across as f64 / (bounds[1] - bounds[0]),
            across,
            rows: vec![Row { clear: span(0, across - 1), inside: 0 }; across * across],
        };
        let mut marked = 0;
        for facet in shells.iter() {
            marked += cells.mark(padded(bounds_of(facet), margin));
            if marked > ROWS_PER_FACET * shells.len() {
                cells.mark(bounds);
                break;
            }
        }
        cells.fill(shells);
        cells
    }

    /// Whether a point is inside, if its cell can tell.
    #[inline]
    pub fn side(&self, point: DVec3) -> Option<bool> {
        if !overlap(self.bounds, [point; 2]) {
            return Some(false);
        }
        let [x, y, z] = self.cell_of(point);
        let row = self.rows[z * self.across + y];
        (row.clear >> x & 1 == 1).then_some(row.inside >> x & 1 == 1)
    }

    #[inline]
    fn cell_of(&self, point: DVec3) -> [usize; 3] {
        let place = (point - self.bounds[0]) * self.cells_per_length;
        place.to_array().map(|place| usize::from(place as u8).min(self.across - 1))
    }

    /// Takes the cells that a box meets out of the clear. Returns the number of rows.
    fn mark(&mut self, [min, max]: [DVec3; 2]) -> usize {
        let ([x0, y0, z0], [x1, y1, z1]) = (self.cell_of(min), self.cell_of(max));
        for z in z0..z1 + 1 {
            for row in &mut self.rows[z * self.across..][y0..y1 + 1] {
                row.clear &= !span(x0, x1);
            }
        }
        (z1 + 1 - z0) * (y1 + 1 - y0)
    }

    /// Gives each run of clear cells the side of a clear neighbour, or else of its first cell.
    fn fill(&mut self, shells: &Facets) {
        for index in 0..self.rows.len() {
            let (y, z) = (index % self.across, index / self.across);
            let earlier = [(y > 0).then(|| index - 1), index.checked_sub(self.across)];
            let mut rest = self.rows[index].clear;
            while rest != 0 {
                let x = rest.trailing_zeros() as usize;
                let run = span(x, x + (rest >> x).trailing_ones() as usize - 1);
                let mut neighbours = earlier.iter().flatten().map(|&row| self.rows[row]);
                let inside = match neighbours.find(|row| row.clear & run != 0) {
                    Some(row) => row.inside & run != 0,
                    None => {
                        let cell = DVec3::new(x as f64, y as f64, z as f64);
                        let center = self.bounds[0] + (cell + 0.5) / self.cells_per_length;
                        shells.winding(center, |_| true).number > 0
                    }
                };
                self.rows[index].inside |= if inside { run } else { 0 };
                rest &= !run;
            }
        }
    }
}

/// The bits from `first` to `last`.
fn span(first: usize, last: usize) -> u64 {
    u64::MAX >> (MOST_ACROSS - 1 - last) & u64::MAX << first
}
