//! Input that describes no geometry.

use cut_cell::{CutCells, CutError, Fill, Obstacle, Shape};
use glam::{DQuat, DVec2, DVec3};
use phi_map::{Axis, Block, Grid};

use crate::scenes::*;

#[test]
fn bad_shapes_are_refused() {
    assert_eq!(Shape::ball(0.0).unwrap_err(), CutError::Radius(0.0));
    assert_eq!(Shape::ball(f64::INFINITY).unwrap_err(), CutError::Radius(f64::INFINITY));
    let error = |last: DVec2, segments: &[[u32; 2]]| {
        Shape::segments(&[DVec2::ZERO, last], segments, Fill::Sheet).unwrap_err()
    };
    assert_eq!(error(DVec2::X, &[]), CutError::Empty);
    assert_eq!(error(DVec2::X, &[[0, 2]]), CutError::Index(2));
    assert_eq!(error(DVec2::NAN, &[[0, 1]]), CutError::Vertex(1));
}

#[test]
fn bad_obstacles_are_refused() {
    let grid = Grid::new(vec![Axis::uniform(0.0, 4.0, 4).unwrap().periodic(); 3]).unwrap();
    let error = |shape: Shape, origin: DVec3, rotation: DQuat| {
        CutCells::new(&grid, grid.block(), &[Obstacle::new(shape, origin, rotation)]).unwrap_err()
    };
    let (ball, upright) = (|radius| Shape::ball(radius).unwrap(), DQuat::IDENTITY);
    let square = boxes(2, &[DVec3::ONE], Fill::Solid);
    assert_eq!(error(square, DVec3::ZERO, upright), CutError::Dimensions(0));
    assert_eq!(error(ball(1.0), DVec3::NAN, upright), CutError::Pose(0));
    assert_eq!(error(ball(1.0), DVec3::ZERO, DQuat::from_array([0.0; 4])), CutError::Pose(0));
    assert_eq!(error(ball(1e4), DVec3::ZERO, upright), CutError::Periods(0));
    assert_eq!(error(ball(1.0), 1e30 * DVec3::X, upright), CutError::Periods(0));
}

#[test]
fn what_has_no_size_or_misses_the_block_cuts_nothing() {
    let (grid, upright) = (grid(3, 4), DQuat::IDENTITY);
    let point = Shape::triangles(&[DVec3::ZERO], &[[0; 3]], Fill::Sheet).unwrap();
    let ball = |radius, x: f64| Obstacle::new(Shape::ball(radius).unwrap(), x * DVec3::X, upright);
    let cells = cut(&grid, &[Obstacle::new(point, DVec3::ZERO, upright), ball(1.0, 1e30)]);
    assert_eq!((cells.fragments().count(), solid_volume(&grid, &cells)), (0, 0.0));
    assert_eq!(solid_volume(&grid, &cut(&grid, &[ball(1e12, 0.0)])), 64.0);
    let beyond = Block { start: [7; 3], end: [9; 3] };
    assert_eq!(CutCells::new(&grid, beyond, &[ball(1.0, 0.0)]).unwrap().fragments().count(), 0);
}
