//! Blocks of a grid, and periodic edges.

use cut_cell::{CutCells, Fill, Obstacle, Shape};
use glam::{DQuat, DVec3};
use phi_map::{Block, Grid};

use crate::scenes::*;
use crate::soundness::{assert_sound, heap};

fn periodic(dimensions: usize, cells: usize) -> Grid {
    Grid::new(grid(dimensions, cells).axes().iter().map(|axis| axis.clone().periodic())).unwrap()
}

#[test]
fn a_cell_is_cut_alike_in_any_block_and_any_period() {
    for (dimensions, grid) in
        [2, 3].into_iter().flat_map(|d| [(d, grid(d, 12)), (d, periodic(d, 12))])
    {
        for pose in poses(dimensions, 4) {
            let obstacles = heap(dimensions, pose);
            let whole = cut(&grid, &obstacles);
            assert_sound(&grid, &whole);
            for (start, end) in [([-3, 4, 5], [5, 7, 15]), ([7, -2, 0], [16, 3, 1])] {
                let block = Block { start, end };
                let part = CutCells::new(&grid, block, &obstacles).unwrap();
                for (cell, own) in block.nodes().filter_map(|at| Some((at, grid.wrap(at)?))) {
                    if cell[2] != 0 && dimensions == 2 {
                        continue;
                    }
                    let [ours, theirs] =
                        [part.fragments_in(cell), whole.fragments_in(own)].map(|all| {
                            Vec::from_iter(
                                all.map(|at| (at.volume, at.centroid, at.openings, at.walls)),
                            )
                        });
                    assert_eq!(ours, theirs);
                    assert_eq!(part.is_solid(cell), whole.is_solid(own));
                }
            }
        }
    }
}

#[test]
fn a_ball_is_whole_across_periodic_edges_however_far_it_has_gone() {
    let (grid, ball) = (periodic(3, 12), Shape::ball(4.0).unwrap());
    let measure = |at: DVec3| {
        let cells = cut(&grid, &[Obstacle::new(ball.clone(), at + 0.3, DQuat::IDENTITY)]);
        let walls = cells.fragments().flat_map(|fragment| fragment.walls);
        [solid_volume(&grid, &cells), walls.map(|wall| wall.lever.dot(wall.area)).sum()]
    };
    let middle = measure(DVec3::ZERO);
    for at in [DVec3::splat(6.0), DVec3::new(-5.0, 1205.0, -30.0)] {
        assert_below("a ball on the edges", [0, 1].map(|i| measure(at)[i] / middle[i] - 1.0), 1e-9);
    }
}

#[test]
fn a_slab_that_fills_a_period_has_no_ends() {
    for (length, offset) in [(8.0, 0.0), (8.0, 0.3), (8.4, 0.0), (50.0, 0.7)] {
        let (grid, slab) =
            (periodic(2, 8), boxes(2, &[DVec3::new(0.5 * length, 1.3, 0.0)], Fill::Solid));
        let cells = cut(&grid, &[Obstacle::new(slab, offset * DVec3::X, DQuat::IDENTITY)]);
        let walls = cells.fragments().flat_map(|fragment| fragment.walls);
        let area: f64 = walls.map(|wall| wall.area.length()).sum();
        assert_below("a slab", [solid_volume(&grid, &cells) - 8.0 * 2.6, area - 16.0], 1e-8);
    }
}
