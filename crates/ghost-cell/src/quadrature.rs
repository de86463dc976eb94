//! The points of a shape's surface that loads are summed over.

use std::sync::OnceLock;

use glam::DVec3;
use phi_map::Grid;
use rigid::{Body, Shape, SurfaceSample};

use crate::clip::{share_counted, spanned_axes};
use crate::neighbourhood::Foot;

/// In the shape's frame; copies of a shape share one.
pub(crate) struct Quadrature {
    pub(crate) spacing: f64,
    pub(crate) samples: Vec<SurfaceSample>,
    pub(crate) area: f64,
    /// Only a body that reaches an edge needs them.
    corners: OnceLock<Vec<[DVec3; 4]>>,
}

impl Quadrature {
    pub(crate) fn new(grid: &Grid, shape: &Shape) -> Self {
        let spacing = sample_spacing(grid, shape);
        let samples = shape.surface_samples(spacing);
        let area = samples.iter().map(|sample| sample.area).sum();
        Self { spacing, samples, area, corners: OnceLock::new() }
    }

    /// The corners of each sample's piece.
    pub(crate) fn corners(&self, shape: &Shape) -> &[[DVec3; 4]] {
        self.corners.get_or_init(|| shape.surface_pieces(self.spacing))
    }

    /// The surface of `body` that its periodic images leave bare, over that in one period.
    pub(crate) fn periods_spanned(&self, grid: &Grid, body: &Body) -> f64 {
        if spanned_axes(grid, body).next().is_none() {
            return 1.0;
        }
        let (mut bare, mut counted) = (0.0, 0.0);
        for (sample, corners) in self.samples.iter().zip(self.corners(body.shape())) {
            let (foot, corners) =
                (Foot::at_sample(body, sample), corners.map(|at| body.to_world(at)));
            if let Some(share) = share_counted(grid, body, &foot, &corners) {
                (bare, counted) = (bare + sample.area, counted + share * sample.area);
            }
        }
        if counted > 0.0 { bare / counted } else { 1.0 }
    }
}

/// See [`crate::Immersed::periods_spanned`].
pub fn periods_spanned(grid: &Grid, body: &Body) -> f64 {
    let sampled = |_| Quadrature::new(grid, body.shape()).periods_spanned(grid, body);
    spanned_axes(grid, body).next().map_or(1.0, sampled)
}

/// The grid's finest spacing, or more where a body far larger than the grid would cost more than it.
fn sample_spacing(grid: &Grid, shape: &Shape) -> f64 {
    let most = (grid.block().len() / 4).max(100_000) as f64;
    let [low, high] = shape.bounds();
    let DVec3 { x, y, z } = high - low;
    let widest =
        if grid.dimensions() == 3 { (2.0 * (x * y + y * z + z * x) / most).sqrt() } else { 0.0 };
    grid.min_width().max(widest).max(2.0 * (x + y + z) / most)
}
