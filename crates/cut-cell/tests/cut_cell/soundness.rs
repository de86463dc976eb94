//! What must hold however rough the grid: fragments are closed, fit together, and span no wall.

use std::collections::{HashMap, HashSet};

use cut_cell::{CutCells, Fill, Fragment, Obstacle, Shape};
use glam::DVec3;
use phi_map::{Grid, Node};

use crate::scenes::*;

/// Shapes of every kind, in and through each other and the edges of the grid.
pub fn heap(dimensions: usize, pose: Pose) -> Vec<Obstacle> {
    let shapes = [
        Shape::ball(3.0).unwrap(),
        Shape::ball(0.6).unwrap(),
        boxes(dimensions, &[DVec3::new(4.0, 0.1, 3.0)], Fill::Solid),
        boxes(dimensions, &[DVec3::splat(2.0)], Fill::Sheet),
        boxes(dimensions, &[DVec3::new(9.0, 1.0, 2.0)], Fill::Solid),
        faceted_ball(dimensions, 2.5, 12, Fill::Solid).0,
        faceted_ball(dimensions, 3.5, 2, Fill::Sheet).0,
    ];
    let within = |(shape, (offset, turn)): (&Shape, Pose)| {
        Obstacle::new(shape.clone(), pose.0 + pose.1 * (4.0 * offset), pose.1 * turn)
    };
    shapes.iter().cycle().zip(poses(dimensions, 8)).map(within).collect()
}

/// The fragment beyond an opening, by its cell and its place there; `None` at an edge of the grid.
fn beyond(grid: &Grid, cells: &CutCells, from: &Fragment, opening: usize) -> Option<(Node, usize)> {
    let (own, mut cell) = (from.openings[opening], from.cell);
    cell[own.axis] += [-1, 1][own.side];
    let cell = grid.wrap(cell)?;
    if cells.fragments_in(cell).next().is_none() {
        let whole = grid.cell_volume(cell) / grid.widths(cell)[own.axis];
        assert!(!cells.is_solid(cell) && own.number == 0, "{own:?} of {from:?}");
        assert!((own.area / whole - 1.0).abs() < 1e-12, "{own:?} of {from:?}");
        return Some((cell, 0));
    }
    let twins = cells.fragments_in(cell).enumerate().flat_map(|(place, fragment)| {
        fragment.openings.iter().map(move |opening| (place, opening))
    });
    let mut twins = twins
        .filter(|(_, at)| (at.axis, 1 - at.side, at.number) == (own.axis, own.side, own.number));
    let (place, twin) =
        twins.next().unwrap_or_else(|| panic!("nothing beyond {own:?} of {from:?}"));
    assert_eq!((twin.area, twins.next()), (own.area, None));
    Some((cell, place))
}

pub fn assert_sound(grid: &Grid, cells: &CutCells) {
    for fragment in cells.fragments() {
        let outward = |at: &cut_cell::Opening| [-at.area, at.area][at.side] * DVec3::AXES[at.axis];
        let areas =
            fragment.openings.iter().map(outward).chain(fragment.walls.iter().map(|at| at.area));
        assert!(areas.sum::<DVec3>().length() < 1e-12, "{fragment:?} is not closed");
        assert!((0.0..=grid.cell_volume(fragment.cell)).contains(&fragment.volume));
        assert!(
            fragment.centroid.is_finite() && fragment.walls.iter().all(|at| at.lever.is_finite())
        );
        (0..fragment.openings.len()).for_each(|index| _ = beyond(grid, cells, &fragment, index));
    }
    for cell in grid.block().nodes().filter(|&cell| cells.fragments_in(cell).count() == 0) {
        for axis in 0..grid.dimensions() {
            let mut next = cell;
            next[axis] += 1;
            let next = grid.wrap(next).filter(|&next| cells.fragments_in(next).count() == 0);
            assert!(next.is_none_or(|next| cells.is_solid(next) == cells.is_solid(cell)));
        }
    }
}

#[test]
fn the_fragments_in_a_heap_are_closed_and_fit_together() {
    for (dimensions, count) in [(2, 300), (3, 40)] {
        let grid = grid(dimensions, 14);
        for pose in poses(dimensions, count) {
            assert_sound(&grid, &cut(&grid, &heap(dimensions, pose)));
        }
    }
}

#[test]
fn a_uniform_pressure_loads_no_lone_obstacle() {
    for dimensions in [2, 3] {
        let (grid, mut errors) = (grid(dimensions, 32), Vec::new());
        for obstacle in poses(dimensions, 4).into_iter().flat_map(|pose| heap(dimensions, pose)) {
            let cells = cut(&grid, &[obstacle]);
            let walls = || cells.fragments().flat_map(|fragment| fragment.walls);
            errors.push(walls().map(|wall| wall.area).sum::<DVec3>().length());
            errors.push(walls().map(|wall| wall.moment).sum::<DVec3>().length());
        }
        assert_below(&format!("load of a unit pressure in {dimensions}D"), errors, 1e-12);
    }
}

/// The volume of the gas that can be reached from the whole cell `start`.
fn reachable_volume(grid: &Grid, cells: &CutCells, start: Node) -> f64 {
    let mut links: HashMap<(Node, usize), Vec<(Node, usize)>> = HashMap::new();
    let mut link = |a, b| [(a, b), (b, a)].map(|(a, b)| links.entry(a).or_default().push(b));
    let is_whole = |cell| !cells.is_solid(cell) && cells.fragments_in(cell).count() == 0;
    for cell in grid.block().nodes() {
        for (place, fragment) in cells.fragments_in(cell).enumerate() {
            let others =
                (0..fragment.openings.len()).filter_map(|at| beyond(grid, cells, &fragment, at));
            others.for_each(|other| _ = link((cell, place), other));
        }
        for axis in (0..grid.dimensions()).filter(|_| is_whole(cell)) {
            let mut next = cell;
            next[axis] += 1;
            if grid.wrap(next).is_some_and(is_whole) {
                link((cell, 0), (next, 0));
            }
        }
    }
    assert!(is_whole(start));
    let (mut reached, mut front) = (HashSet::from([(start, 0)]), vec![(start, 0)]);
    while let Some(at) = front.pop() {
        front.extend(links.get(&at).into_iter().flatten().filter(|&&other| reached.insert(other)));
    }
    let volume = |(cell, place)| cells.fragments_in(cell).nth(place).map_or(1.0, |at| at.volume);
    reached.into_iter().map(volume).sum()
}

/// A leak would add all the gas outside, and a false seal would take some away.
#[track_caller]
fn assert_holds(what: &str, dimensions: usize, volume: f64, walls: impl Fn(Pose) -> Vec<Obstacle>) {
    let grid = grid(dimensions, 20);
    let errors =
        poses(dimensions, if dimensions == 2 { 200 } else { 12 }).into_iter().map(|pose| {
            let cells = cut(&grid, &walls(pose));
            assert_sound(&grid, &cells);
            reachable_volume(&grid, &cells, grid.block().end.map(|end| end / 2)) / volume - 1.0
        });
    assert_below(&format!("gas in {what} in {dimensions}D"), errors, 1e-3);
}

#[test]
fn closed_shells_of_any_thickness_hold_their_gas() {
    for dimensions in [2, 3] {
        let (half, volume) = (DVec3::splat(4.0), 8f64.powi(dimensions as i32));
        let lone = |shape: Shape| move |pose| vec![placed(&shape, pose, DVec3::ZERO)];
        assert_holds("a sheet", dimensions, volume, lone(boxes(dimensions, &[half], Fill::Sheet)));
        for thickness in [1e-9, 0.01, 0.4, 1.0] {
            let shell = boxes(dimensions, &[half + thickness, -half], Fill::Solid);
            assert_holds(&format!("a shell {thickness} thick"), dimensions, volume, lone(shell));
        }
        let (ball, volume) = faceted_ball(dimensions, 5.0, 20, Fill::Sheet);
        assert_holds("a round sheet", dimensions, volume, lone(ball));
    }
}

#[test]
fn a_room_of_thin_walls_that_run_through_each_other_holds_its_gas() {
    for dimensions in [2, 3] {
        let walls = |pose| {
            let sides = DVec3::AXES[..dimensions].iter().flat_map(|&axis| [axis, -axis]);
            let wall = |side: DVec3| {
                let shape = boxes(dimensions, &[4.3 - 4.25 * side.abs()], Fill::Solid);
                placed(&shape, pose, 4.05 * side)
            };
            sides.map(wall).collect()
        };
        assert_holds("a room", dimensions, 8f64.powi(dimensions as i32), walls);
    }
}

#[test]
fn a_thin_cup_that_stands_on_any_edge_of_the_grid_is_sealed() {
    let corners = [
        (-4.2, 0.0),
        (-4.0, 0.0),
        (-4.0, 12.0),
        (4.0, 12.0),
        (4.0, 0.0),
        (4.2, 0.0),
        (4.2, 12.2),
        (-4.2, 12.2),
    ];
    let (grid, cup) = (grid(2, 20), outline(&[&corners.map(glam::DVec2::from)], Fill::Solid));
    let errors = (0..32).map(|step| {
        let turn = glam::DQuat::from_rotation_z(f64::from(step % 4) * std::f64::consts::FRAC_PI_2);
        let at = DVec3::new(f64::from(step / 4) / 8.0, -10.0, 0.0);
        let cells = cut(&grid, &[placed(&cup, (DVec3::ZERO, turn), at)]);
        reachable_volume(&grid, &cells, [10, 10, 0]) / 96.0 - 1.0
    });
    assert_below("gas in a cup", errors, 1e-8);
}

#[test]
fn a_gap_narrower_than_a_cell_stays_open() {
    for (dimensions, gap) in [(2, 0.3), (2, 0.001), (3, 0.3), (3, 0.001)] {
        let (grid, slab) =
            (grid(dimensions, 6), boxes(dimensions, &[DVec3::splat(20.0)], Fill::Solid));
        let errors = poses(dimensions, 20).into_iter().skip(6).map(|pose| {
            let walls = |first: f64| [first, 20.0 + gap].map(|x| placed(&slab, pose, x * DVec3::X));
            let [low, high] = walls(-20.0).map(|wall| solid_volume(&grid, &cut(&grid, &[wall])));
            let cells = cut(&grid, &walls(-20.0));
            assert_sound(&grid, &cells);
            assert!(grid.block().nodes().all(|cell| cells.fragments_in(cell).count() <= 1));
            (solid_volume(&grid, &cells) - low - high) / (gap * 6f64.powi(dimensions as i32 - 1))
        });
        assert_below(&format!("volume of a gap of {gap} in {dimensions}D"), errors, 1e-10);
    }
}
