//! Volumes, areas and centroids that are known exactly.

use std::f64::consts::PI;

use cut_cell::{Fill, Obstacle, Shape};
use glam::{DQuat, DVec2, DVec3};
use phi_map::{Axis, Grid};

use crate::scenes::*;

/// The share by which the volume of `obstacles` is off, in each pose.
fn volume_errors(
    grid: &Grid,
    exact: f64,
    obstacles: impl Fn(Pose) -> Vec<Obstacle>,
) -> impl Iterator<Item = f64> {
    let poses = poses(grid.dimensions(), 40).into_iter();
    poses.map(move |pose| solid_volume(grid, &cut(grid, &obstacles(pose))) / exact - 1.0)
}

fn alone(shape: &Shape) -> impl Fn(Pose) -> Vec<Obstacle> {
    |pose| vec![placed(shape, pose, DVec3::ZERO)]
}

/// The volume of the unit cube under the plane n·x = `level`, by inclusion and exclusion of corners.
fn under_plane(normal: &[f64], level: f64) -> f64 {
    let (count, flipped) = (normal.len() as i32, normal.iter().map(|n| n.min(0.0)).sum::<f64>());
    let corner = |bits: u32| {
        let parts = normal.iter().enumerate().filter(|(axis, _)| bits >> axis & 1 == 1);
        let height = level - flipped - parts.map(|(_, part)| part.abs()).sum::<f64>();
        (-1f64).powi(bits.count_ones() as i32) * height.max(0.0).powi(count)
    };
    let scale = normal.iter().zip(1..).map(|(part, k)| part.abs() * f64::from(k)).product::<f64>();
    (0..1 << count).map(corner).sum::<f64>() / scale
}

#[test]
fn a_plane_leaves_each_cell_its_exact_volume_and_openings() {
    for dimensions in [2, 3] {
        let (grid, mut errors) = (grid(dimensions, 6), Vec::new());
        let slab = boxes(dimensions, &[DVec3::splat(20.0)], Fill::Solid);
        for pose @ (origin, rotation) in poses(dimensions, 40).into_iter().skip(6) {
            let normal = rotation * DVec3::X;
            let cells = cut(&grid, &[placed(&slab, pose, 20.0 * DVec3::X)]);
            for fragment in cells.fragments() {
                let corner = grid.position(fragment.cell) - 0.5 * grid.widths(fragment.cell);
                let (level, parts) =
                    (normal.dot(origin - corner), &normal.to_array()[..dimensions]);
                errors.push(fragment.volume - under_plane(parts, level));
                for opening in fragment.openings {
                    let mut others = parts.to_vec();
                    let level = level - others.remove(opening.axis) * opening.side as f64;
                    errors.push(opening.area - under_plane(&others, level));
                }
                assert_eq!(fragment.walls.len(), 1);
                errors.push(fragment.walls[0].area.cross(normal).length());
                errors.push((fragment.walls[0].lever + 20.0 * normal).dot(normal));
            }
        }
        assert_below(&format!("cells under a plane in {dimensions}D"), errors, 1e-8);
    }
}

#[test]
fn intervals_are_exact() {
    let (grid, ball) = (grid(1, 10), Shape::ball(0.2).unwrap());
    let at = |x: f64| Obstacle::new(ball.clone(), x * DVec3::X, DQuat::IDENTITY);
    let cells = cut(&grid, &[at(-2.5), at(0.0), at(0.3), at(5.0)]);
    assert_below("intervals", [solid_volume(&grid, &cells) - 0.4 - 0.7 - 0.2], 1e-9);
    let split: Vec<_> = cells.fragments_in([2, 0, 0]).collect();
    assert_eq!([split[0].walls[0].area, split[1].walls[0].area], [DVec3::X, DVec3::NEG_X]);
    assert_below("their centroids", [split[0].centroid.x + 0.35, split[1].centroid.x - 0.35], 1e-9);
}

#[test]
fn discs_and_spheres_have_their_volumes() {
    let limits = [(2, 4.3, 1e-9), (2, 30.3, 1e-9), (3, 4.0, 2e-3), (3, 8.0, 5e-4), (3, 16.0, 2e-4)];
    for (dimensions, across, limit) in limits {
        let (ball, radius) = (Shape::ball(0.5 * across).unwrap(), 0.5 * across);
        let exact = PI * radius * radius * if dimensions == 2 { 1.0 } else { 4.0 / 3.0 * radius };
        let grid = grid(dimensions, across as usize + 4);
        let errors = volume_errors(&grid, exact, alone(&ball));
        assert_below(&format!("ball in {dimensions}D, {across} across"), errors, limit);
    }
}

#[test]
fn faceted_balls_have_their_volumes() {
    for (dimensions, count, limit) in [(2, 3, 1e-9), (2, 100, 2e-4), (3, 2, 1e-3), (3, 40, 2e-4)] {
        let (ball, exact) = faceted_ball(dimensions, 8.0, count, Fill::Solid);
        let grid = grid(dimensions, 20);
        let what = format!("{count} facets to a quarter turn in {dimensions}D, 16 across");
        assert_below(&what, volume_errors(&grid, exact, alone(&ball)), limit);
    }
}

/// The blunt ends of a box that is thinner than a cell stop at the last edge that they cross.
#[test]
fn boxes_have_their_volumes() {
    let sizes = [DVec3::new(10.0, 7.3, 6.0), DVec3::new(12.0, 0.3, 9.0)];
    for (dimensions, size, limit) in
        [(2, sizes[0], 1e-9), (3, sizes[0], 1e-3), (2, sizes[1], 0.2), (3, sizes[1], 0.2)]
    {
        let (grid, exact) = (grid(dimensions, 20), size.to_array()[..dimensions].iter().product());
        let shape = boxes(dimensions, &[0.5 * size], Fill::Solid);
        let errors = volume_errors(&grid, exact, alone(&shape));
        assert_below(&format!("box of {size} in {dimensions}D"), errors, limit);
    }
}

#[test]
fn sharp_tips_keep_their_volume() {
    let corners = [(0.0, -2.0), (15.0, 0.0), (0.0, 2.0), (-15.0, 0.0)].map(DVec2::from);
    let (grid, diamond) = (grid(2, 34), outline(&[&corners], Fill::Solid));
    assert_below("diamond", volume_errors(&grid, 60.0, alone(&diamond)), 1e-9);
}

#[test]
fn obstacles_that_touch_or_overlap_are_united() {
    for (dimensions, apart) in [(2, 6.0), (2, 3.7), (3, 6.0), (3, 3.7), (3, 0.0)] {
        let (grid, block) =
            (grid(dimensions, 20), boxes(dimensions, &[DVec3::splat(3.0)], Fill::Solid));
        let pair =
            |pose| [-0.5, 0.5].map(|side| placed(&block, pose, side * apart * DVec3::X)).into();
        let errors = volume_errors(&grid, (6.0 + apart) * 6f64.powi(dimensions as i32 - 1), pair);
        assert_below(&format!("boxes {apart} apart in {dimensions}D"), errors, 2e-3);
    }
}

/// One pressure for each curved wall is a rule of the second order.
#[test]
fn a_linear_pressure_on_the_walls_gives_the_force_of_archimedes() {
    for radius in [4.0f64, 8.0, 16.0] {
        let (grid, sphere) = (grid(3, 2 * radius as usize + 4), Shape::ball(radius).unwrap());
        let errors = poses(3, 10).into_iter().map(|pose| {
            let (cells, slope) = (cut(&grid, &alone(&sphere)(pose)), pose.1 * DVec3::X);
            let walls = cells.fragments().flat_map(|fragment| fragment.walls);
            let force: DVec3 = walls.map(|wall| wall.lever.dot(slope) * wall.area).sum();
            (force / (4.0 / 3.0 * PI * radius.powi(3)) + slope).length()
        });
        assert_below(
            &format!("buoyancy at a radius of {radius}"),
            errors,
            0.25 / (radius * radius),
        );
    }
}

#[test]
fn the_gas_has_its_centroid() {
    for dimensions in [2, 3] {
        let (grid, ball) = (grid(dimensions, 16), Shape::ball(6.0).unwrap());
        let errors = poses(dimensions, 10).into_iter().map(|pose| {
            let cells = cut(&grid, &alone(&ball)(pose));
            let is_whole =
                |&cell: &_| !cells.is_solid(cell) && cells.fragments_in(cell).count() == 0;
            let whole = grid.block().nodes().filter(is_whole).map(|cell| grid.position(cell));
            let cut =
                cells.fragments().map(|at| at.volume * (grid.position(at.cell) + at.centroid));
            (whole.chain(cut).sum::<DVec3>() / solid_volume(&grid, &cells) + pose.0).length()
        });
        assert_below(&format!("centre of a ball in {dimensions}D, in spacings"), errors, 5e-4);
    }
}

#[test]
fn units_and_stretching_change_nothing() {
    for (unit, far) in [(1e-6, 0.0), (1.0, 1e4), (1e5, 0.0)] {
        let axis =
            Axis::stretched(far - 9.0 * unit, far + 9.0 * unit, (far, far + unit), 0.2 * unit, 1.1);
        let grid = Grid::new(vec![axis.unwrap(); 3]).unwrap();
        let block = boxes(3, &[DVec3::splat(4.0 * unit)], Fill::Solid);
        let errors = poses(3, 4).into_iter().map(|(origin, rotation)| {
            let obstacle = Obstacle::new(block.clone(), far + origin * unit, rotation);
            solid_volume(&grid, &cut(&grid, &[obstacle])) / (8.0 * unit).powi(3) - 1.0
        });
        assert_below(&format!("box on stretched axes, in units of {unit}"), errors, 1e-4);
    }
}
