//! Samples of a function on a plane grid.

use glam::DVec2;

use super::Curve;

/// Values at the nodes of a rectilinear grid, x fastest. Each axis has four nodes or more.
pub struct Field {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub values: Vec<f64>,
}

impl Field {
    pub fn from_fn(x: Vec<f64>, y: Vec<f64>, value: impl Fn(DVec2) -> f64) -> Self {
        let nodes = y.iter().flat_map(|&y| x.iter().map(move |&x| DVec2::new(x, y)));
        Self { values: nodes.map(value).collect(), x, y }
    }

    /// Each node's place and value.
    pub fn nodes(&self) -> impl Iterator<Item = (DVec2, f64)> {
        (0..self.y.len()).flat_map(move |j| (0..self.x.len()).map(move |i| self.node(i, j)))
    }

    fn node(&self, i: usize, j: usize) -> (DVec2, f64) {
        (DVec2::new(self.x[i], self.y[j]), self.values[i + self.x.len() * j])
    }

    /// The values along the `i`th line of constant x.
    pub fn column(&self, i: usize) -> Curve {
        self.y.iter().enumerate().map(|(j, &y)| (y, self.node(i, j).1)).collect()
    }

    /// The value at `point`, by bicubic interpolation.
    pub fn at(&self, point: DVec2) -> f64 {
        let across = cubic_weights(&self.x, point.x);
        let row = |j| across.iter().map(|&(i, weight)| weight * self.node(i, j).1).sum::<f64>();
        cubic_weights(&self.y, point.y).iter().map(|&(j, weight)| weight * row(j)).sum()
    }

    /// The pieces of the contour at `level`, one or two in each cell that it crosses.
    pub fn contour(&self, level: f64) -> Vec<[DVec2; 2]> {
        let mut pieces = Vec::new();
        for (i, j) in (1..self.y.len()).flat_map(|j| (1..self.x.len()).map(move |i| (i, j))) {
            // Neighbouring cells walk their shared side the same way, so their pieces meet exactly.
            let [a, b, c, d] =
                [(i - 1, j - 1), (i, j - 1), (i, j), (i - 1, j)].map(|(i, j)| self.node(i, j));
            let mut cuts = [(a, b), (b, c), (d, c), (a, d)]
                .into_iter()
                .filter(|(from, to)| (from.1 < level) != (to.1 < level))
                .map(|(from, to)| from.0.lerp(to.0, (level - from.1) / (to.1 - from.1)));
            while let (Some(first), Some(second)) = (cuts.next(), cuts.next()) {
                pieces.push([first, second]);
            }
        }
        pieces
    }
}

/// The four nodes around `place`, each with its Lagrange weight.
fn cubic_weights(nodes: &[f64], place: f64) -> [(usize, f64); 4] {
    let first = nodes.partition_point(|&node| node < place).clamp(2, nodes.len() - 2) - 2;
    std::array::from_fn(|offset| {
        let own = first + offset;
        let others = (first..first + 4).filter(|&other| other != own).map(|other| nodes[other]);
        (own, others.map(|other| (place - other) / (nodes[own] - other)).product())
    })
}

/// A function on `0 ≤ x ≤ 4` and `|y| ≤ 2`, with no node on the x axis and about 30 in a unit.
#[cfg(test)]
pub(super) fn sampled(value: impl Fn(DVec2) -> f64) -> Field {
    let x = (0..=120).map(|i| f64::from(i) / 120.0).map(|s| 3.0 * s + s * s).collect();
    Field::from_fn(x, (-60..60).map(|j| (f64::from(j) + 0.5) / 30.0).collect(), value)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::super::assert_near;
    use super::*;

    #[test]
    fn interpolates_a_cubic_exactly() {
        let cubic = |at: DVec2| at.x.powi(3) - 2.0 * at.x * at.y * at.y + at.y.powi(3);
        for point in [DVec2::new(1.234, -0.567), DVec2::new(0.001, 1.98), DVec2::new(4.0, 0.0)] {
            assert_near(sampled(cubic).at(point), cubic(point), 1e-11);
        }
    }

    #[test]
    fn the_contour_of_a_cone_is_a_whole_circle() {
        let pieces = sampled(|at| at.distance(DVec2::new(2.0, 0.1))).contour(1.0);
        assert_near(pieces.iter().map(|[a, b]| a.distance(*b)).sum(), TAU, 2e-3);
    }
}
