//! Meshes whose properties are known, anticlockwise from outside.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

pub type Facet = [DVec3; 3];

fn quad([a, b, c, d]: [DVec3; 4]) -> [Facet; 2] {
    [[a, b, c], [a, c, d]]
}

/// A box with each face in `cells` by `cells` squares.
pub fn tiled_box(min: DVec3, max: DVec3, cells: u32) -> Vec<Facet> {
    let mut facets = Vec::new();
    for (axis, level) in (0..3).flat_map(|axis| [(axis, 0), (axis, cells)]) {
        for (i, j) in (0..cells).flat_map(|i| (0..cells).map(move |j| (i, j))) {
            let mut corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(u, v)| {
                let mut steps = [level, u, v].map(f64::from);
                steps.rotate_right(axis);
                let share = DVec3::from(steps) / f64::from(cells);
                min * (1.0 - share) + max * share
            });
            if level == 0 {
                corners.reverse();
            }
            facets.extend(quad(corners));
        }
    }
    facets
}

/// A ring of radius 1 round z, in `2 n²` facets, whose tube swells and narrows by `ripple`.
pub fn torus(n: u32, tube: f64, ripple: f64) -> impl Iterator<Item = Facet> {
    let vertex = move |(i, j): (u32, u32)| {
        let [u, v] = [i, j].map(|step| TAU * f64::from(step % n) / f64::from(n));
        let section = DVec2::from_angle(v) * (tube + ripple * (7.0 * u).sin() * (3.0 * v).cos());
        (DVec2::from_angle(u) * (1.0 + section.x)).extend(section.y)
    };
    let cells = (0..n).flat_map(move |i| (0..n).map(move |j| (i, j)));
    cells.flat_map(move |(i, j)| quad([(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(vertex)))
}

/// A gear wheel with a bore, all in long thin facets as CAD programs make them.
pub fn gear(teeth: u32) -> Vec<Facet> {
    let steps = 8 * teeth;
    let section = |step: u32| {
        let spoke = DVec2::from_angle(TAU * f64::from(step % steps) / f64::from(steps));
        let rim = if step % 8 < 4 { 1.0 } else { 0.9 };
        [(0.3, 0.0), (rim, 0.0), (rim, 0.2), (0.3, 0.2)].map(|(r, z)| (spoke * r).extend(z))
    };
    let ring = |step| {
        let (here, next) = (section(step), section(step + 1));
        (0..4).flat_map(move |i| quad([here[i], next[i], next[(i + 1) % 4], here[(i + 1) % 4]]))
    };
    (0..steps).flat_map(ring).collect()
}
