//! Grids, shapes and sums that the tests share.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use cut_cell::{CutCells, Fill, Obstacle, Shape};
use glam::{DQuat, DVec2, DVec3};
use phi_map::{Axis, Grid};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// Cells of width 1, `cells` along each axis, about the origin.
pub fn grid(dimensions: usize, cells: usize) -> Grid {
    let half = 0.5 * cells as f64;
    Grid::new(vec![Axis::uniform(-half, half, cells).unwrap(); dimensions]).unwrap()
}

pub fn cut(grid: &Grid, obstacles: &[Obstacle]) -> CutCells {
    CutCells::new(grid, grid.block(), obstacles).unwrap()
}

/// A place within a cell of the origin, and a rotation.
pub type Pose = (DVec3, DQuat);

/// The poses that people type, which put walls on planes and corners of cells, and `count` random ones.
pub fn poses(dimensions: usize, count: usize) -> Vec<Pose> {
    let present = DVec3::from([0, 1, 2].map(|axis| f64::from(axis < dimensions)));
    let turns = [0.0, 0.25 * PI, 0.5 * PI].map(DQuat::from_rotation_z);
    let typed = [0.0, 0.5].into_iter().flat_map(|by| turns.map(|turn| (by * present, turn)));
    let (mut runner, numbers) = (TestRunner::deterministic(), [(); 7].map(|()| -1.0..1.0));
    let random = (0..count).map(|_| {
        let [x, y, z, a, b, c, d]: [f64; 7] = numbers.new_tree(&mut runner).unwrap().current();
        let tilt = f64::from(dimensions == 3);
        (DVec3::new(x, y, z) * present, DQuat::from_xyzw(a * tilt, b * tilt, c, d).normalize())
    });
    typed.chain(random).collect()
}

/// `shape`, with its origin `at` a point of the frame that has this `pose`.
pub fn placed(shape: &Shape, (origin, rotation): Pose, at: DVec3) -> Obstacle {
    Obstacle::new(shape.clone(), origin + rotation * at, rotation)
}

/// Closed loops, each anticlockwise around its solid.
pub fn outline(loops: &[&[DVec2]], fill: Fill) -> Shape {
    let mut segments = Vec::new();
    for corners in loops {
        let (first, count) = (segments.len() as u32, corners.len() as u32);
        segments.extend((0..count).map(|index| [first + index, first + (index + 1) % count]));
    }
    Shape::segments(&loops.concat(), &segments, fill).unwrap()
}

/// Boxes about the origin with these half sizes. One with a negative size is a hollow.
pub fn boxes(dimensions: usize, halves: &[DVec3], fill: Fill) -> Shape {
    if dimensions == 2 {
        let corners = |half: &DVec3| {
            let half = DVec2::new(half.x, half.y.abs());
            [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|at| DVec2::from(at) * half)
        };
        let loops: Vec<_> = halves.iter().map(corners).collect();
        return outline(&Vec::from_iter(loops.iter().map(|corners| &corners[..])), fill);
    }
    let facets =
        halves.iter().flat_map(|&half| cube(1).map(move |facet| facet.map(|at| at * half)));
    surface(facets, fill)
}

/// The cube from −1 to 1, with `count` squares along each side.
fn cube(count: usize) -> impl Iterator<Item = [DVec3; 3]> {
    let faces = (0..3).flat_map(|axis| {
        let [normal, u, v] = [0, 1, 2].map(|shift| DVec3::AXES[(axis + shift) % 3]);
        [[normal, u, v], [-normal, v, u]]
    });
    faces.flat_map(move |[normal, u, v]| {
        let step = move |index: usize| (2.0 * index as f64 - count as f64) / count as f64;
        let at = move |i, j| normal + step(i) * u + step(j) * v;
        (0..count * count).flat_map(move |square| {
            let (i, j) = (square % count, square / count);
            [[at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i + 1, j + 1), at(i, j + 1)]]
        })
    })
}

pub fn surface(facets: impl Iterator<Item = [DVec3; 3]>, fill: Fill) -> Shape {
    let (mut vertices, mut known) = (Vec::new(), HashMap::new());
    let mut index = |point: DVec3| {
        *known.entry((point + 0.0).to_array().map(f64::to_bits)).or_insert_with(|| {
            vertices.push(point);
            vertices.len() as u32 - 1
        })
    };
    let triangles: Vec<_> = facets.map(|facet| facet.map(&mut index)).collect();
    Shape::triangles(&vertices, &triangles, fill).unwrap()
}

/// A disc or a sphere of `count` facets to a quarter turn, and its volume.
pub fn faceted_ball(dimensions: usize, radius: f64, count: usize, fill: Fill) -> (Shape, f64) {
    if dimensions == 2 {
        let angle = TAU / (4 * count) as f64;
        let corners = (0..4 * count).map(|index| radius * DVec2::from_angle(angle * index as f64));
        let area = 2.0 * count as f64 * radius * radius * angle.sin();
        return (outline(&[&Vec::from_iter(corners)], fill), area);
    }
    let facets = || cube(count).map(|facet| facet.map(|at| radius * at.normalize()));
    (surface(facets(), fill), facets().map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum())
}

/// The volume that holds no gas.
pub fn solid_volume(grid: &Grid, cells: &CutCells) -> f64 {
    let missing = |cell| match cells.fragments_in(cell).map(|at| at.volume).reduce(|a, b| a + b) {
        Some(gas) => grid.cell_volume(cell) - gas,
        None => f64::from(cells.is_solid(cell)) * grid.cell_volume(cell),
    };
    grid.block().nodes().map(missing).sum()
}

/// Prints the largest of `errors`, so that `--nocapture` gives the figures in the README.
#[track_caller]
pub fn assert_below(what: &str, errors: impl IntoIterator<Item = f64>, limit: f64) {
    let worst = errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap();
    println!("{what}: {worst:.1e}");
    assert!(worst < limit, "{what} is off by {worst:e}");
}
