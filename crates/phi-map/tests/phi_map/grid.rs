//! Axes, grids and blocks.

use glam::DVec3;
use phi_map::{Axis, Block, Grid, GridError};
use proptest::prelude::*;

use crate::seeded;

/// Cells must tile the axis and its continuations, and `locate` must invert `node`.
fn check_cells(axis: &Axis) {
    let cells = axis.cells() as i32;
    let mut edge = axis.bounds()[0] - 2.0 * axis.length();
    for index in -2 * cells..3 * cells {
        let (node, width) = (axis.node(index), axis.width(index));
        assert!((edge + 0.5 * width - node).abs() < 1e-11 * axis.length(), "node {index}");
        edge += width;
        assert_eq!(axis.locate(node), index);
        assert_eq!(axis.locate(node.next_down()), index - 1);
        assert_eq!(axis.locate(edge), index);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn uniform_cells_tile_the_axis(from in -5.0..5.0, length in 0.1..9.0, cells in 1..60usize) {
        let axis = Axis::uniform(from, from + length, cells).unwrap();
        assert!(axis.is_uniform() && axis.cells() == cells);
        check_cells(&axis);
        check_cells(&axis.periodic());
    }

    #[test]
    fn stretched_cells_tile_the_axis_and_widen_smoothly(
        gaps in prop::array::uniform2(prop_oneof![Just(0.0), 0.0..1e-9, 0.0..0.3, 0.0..20.0]),
        spacing in 0.02..0.1,
        growth in prop_oneof![Just(1.0), 1.0..1.001, 1.0..1.5, Just(1e300)],
    ) {
        let axis = Axis::stretched(-gaps[0], 1.0 + gaps[1], (0.0, 1.0), spacing, growth).unwrap();
        for index in 0..axis.cells() as i32 {
            let ratio = axis.width(index + 1) / axis.width(index);
            assert!(ratio.max(1.0 / ratio) <= growth * (1.0 + 1e-8));
            if (0.0..1.0).contains(&axis.node(index)) {
                assert_eq!(axis.width(index), axis.min_width());
            }
        }
        // Ten cells or more round to a whole number within a twentieth.
        assert!((axis.min_width() / spacing - 1.0).abs() <= 0.05);
        check_cells(&axis);
        check_cells(&axis.periodic());
    }
}

#[test]
fn doubling_cells_are_exact() {
    let axis = Axis::stretched(-6.0, 16.0, (0.0, 2.0), 1.0, 2.0).unwrap();
    let expected = [-4.0, -1.0, 0.5, 1.5, 3.0, 6.0, 12.0];
    assert_eq!(axis.cells(), expected.len());
    assert!(axis.nodes().iter().zip(expected).all(|(node, x)| (node - x).abs() < 1e-14));
}

#[test]
fn a_sliver_at_an_end_joins_the_fine_range() {
    assert_eq!(Axis::stretched(0.0, 1.001, (0.0, 1.0), 0.1, 1.1), Axis::uniform(0.0, 1.001, 10));
}

#[test]
fn axes_that_are_symmetric_about_zero_are_exactly_so() {
    for axis in [Axis::uniform(-0.7, 0.7, 33), Axis::stretched(-9.1, 9.1, (-0.7, 0.7), 0.03, 1.07)]
    {
        let nodes = axis.unwrap().nodes().to_vec();
        assert!(nodes.iter().zip(nodes.iter().rev()).all(|(low, high)| *low == -high));
    }
}

#[test]
fn bad_axes_and_grids_are_refused() {
    assert_eq!(Axis::uniform(1.0, 1.0, 4), Err(GridError::Range(1.0, 1.0)));
    assert!(matches!(Axis::uniform(f64::NAN, 1.0, 4), Err(GridError::Range(..))));
    assert_eq!(Axis::uniform(0.0, 1.0, 0), Err(GridError::CellCount(0)));
    assert!(matches!(Axis::uniform(1e16, 1e16 + 4.0, 100), Err(GridError::Spacing(_))));
    let stretched = |fine, spacing, growth| Axis::stretched(0.0, 4.0, fine, spacing, growth);
    assert_eq!(stretched((3.0, 5.0), 0.1, 1.1), Err(GridError::FineRange(3.0, 5.0)));
    assert_eq!(stretched((1.0, 2.0), 0.0, 1.1), Err(GridError::Spacing(0.0)));
    assert_eq!(stretched((1.0, 2.0), 0.1, 0.9), Err(GridError::Growth(0.9)));
    assert!(matches!(stretched((1.0, 2.0), 1e-300, 1.1), Err(GridError::CellCount(_))));
    assert_eq!(Grid::new([]), Err(GridError::Dimensions(0)));
    let long = Axis::uniform(0.0, 1.0, 1_000_000).unwrap();
    assert_eq!(Grid::new(vec![long.clone(); 4]), Err(GridError::Dimensions(4)));
    assert_eq!(Grid::new(vec![long; 3]), Err(GridError::NodeCount(1e18)));
}

#[test]
fn a_plane_has_no_third_coordinate() {
    let (x, y) = (Axis::uniform(0.0, 8.0, 4).unwrap(), Axis::uniform(1.0, 2.0, 2).unwrap());
    let grid = Grid::new([x.periodic(), y]).unwrap();
    assert_eq!(grid.block(), Block { start: [0; 3], end: [4, 2, 1] });
    assert_eq!(grid.bounds(), [DVec3::Y, DVec3::new(8.0, 2.0, 0.0)]);
    assert_eq!(grid.position([-1, 1, 0]), DVec3::new(-1.0, 1.75, 0.0));
    assert_eq!(grid.widths([0; 3]), DVec3::new(2.0, 0.5, 0.0));
    assert_eq!((grid.cell_volume([0; 3]), grid.min_width()), (1.0, 0.5));
    assert_eq!(grid.locate(DVec3::new(3.0, 1.2, 7.0)), [1, -1, 0]);
    assert_eq!(grid.wrap([-5, 1, 0]), Some([3, 1, 0]));
    assert_eq!([grid.wrap([0, 2, 0]), grid.wrap([0, -1, 0])], [None, None]);
}

#[test]
fn blocks_grow_meet_and_list_their_nodes() {
    let block = Block { start: [1, 2, 0], end: [3, 4, 1] };
    assert!(block.nodes().eq([[1, 2, 0], [2, 2, 0], [1, 3, 0], [2, 3, 0]]));
    assert!(block.contains([2, 3, 0]) && !block.contains([3, 3, 0]));
    assert_eq!(block.grown(2, 2), Block { start: [-1, 0, 0], end: [5, 6, 1] });
    assert_eq!(block.grown(2, 2).intersection(&block), block);
    let apart = block.intersection(&Block { start: [7, 9, 0], end: [8, 10, 1] });
    assert!(apart.is_empty() && apart.nodes().next().is_none());
}
