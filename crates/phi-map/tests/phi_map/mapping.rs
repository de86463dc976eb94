//! Maps that can be worked out on paper, the work that they take, and bad input.

use std::sync::atomic::{AtomicUsize, Ordering};

use glam::DVec3;
use phi_map::{Axis, Block, Grid, MapError, Options, PhiMap, Solid, Stencil, Touch};

use crate::shapes::{Form, Shape};

/// Node i lies at i.
fn axis(cells: usize) -> Axis {
    Axis::uniform(-0.5, cells as f64 - 0.5, cells).unwrap()
}

fn plane(columns: usize, rows: usize) -> Grid {
    Grid::new([axis(columns), axis(rows)]).unwrap()
}

fn disc(x: f64, y: f64, radius: f64) -> Shape {
    Shape::new(Form::Ball, [x, y, 0.0], radius)
}

fn mapped(grid: Grid, options: Options, solids: &[impl Solid + Sync]) -> PhiMap {
    let mut map = PhiMap::new(grid, options).unwrap();
    map.update(solids, &vec![true; solids.len()]).unwrap();
    map
}

fn picture(map: &PhiMap, value: fn(&PhiMap, [i32; 3]) -> u32) -> Vec<String> {
    let [columns, rows, _] = map.block().end;
    (0..rows).map(|j| (0..columns).map(|i| value(map, [i, j, 0]).to_string()).collect()).collect()
}

#[test]
fn the_two_forms_of_q_around_one_node() {
    let layers = |stencil| {
        let options = Options::new().stencil(stencil).fluid_layers(true);
        picture(&mapped(plane(8, 4), options, &[disc(3.0, 0.0, 0.1)]), PhiMap::layer)
    };
    assert_eq!(layers(Stencil::Lines), ["32111230", "00010000", "00020000", "00030000"]);
    assert_eq!(layers(Stencil::Diagonals), ["32111230", "00212000", "03020300", "00030000"]);
}

#[test]
fn the_surface_is_inside_and_only_a_periodic_edge_continues() {
    let line = |axis| mapped(Grid::new([axis]).unwrap(), Options::new(), &[disc(1.0, 0.0, 3.0)]);
    assert_eq!(picture(&line(axis(10)), PhiMap::layer), ["0032100000"]);
    assert_eq!(picture(&line(axis(10).periodic()), PhiMap::layer), ["3032100012"]);
}

#[test]
fn the_deepest_body_wins_and_the_first_wins_a_tie() {
    let [left, right] = [disc(3.0, 0.0, 3.5), disc(7.0, 0.0, 3.5)];
    let domains = |discs| picture(&mapped(plane(11, 1), Options::new(), discs), PhiMap::domain);
    let (forwards, backwards) = ([left, right], [right, left]);
    assert_eq!(domains(&forwards[..]), ["11111122222"]);
    assert_eq!(domains(&backwards[..]), ["22222111111"]);
}

#[test]
fn the_line_of_impact_joins_the_centres_of_equal_discs() {
    let touching = |x, y| {
        mapped(plane(70, 70), Options::new(), &[disc(35.0, 35.0, 10.2), disc(x, y, 10.2)])
            .touching()
    };
    assert_eq!(touching(35.0, 14.0)[0].line_of_impact(), Some(DVec3::NEG_Y));
    let diagonal = touching(50.0, 20.0)[0].line_of_impact().unwrap();
    assert!(diagonal.abs_diff_eq(DVec3::new(1.0, -1.0, 0.0) / 2f64.sqrt(), 1e-15));
    assert_eq!(touching(57.0, 35.0), []);
}

#[test]
fn a_body_held_evenly_from_all_sides_has_no_line_of_impact() {
    let grid = Grid::new([axis(10).periodic()]).unwrap();
    let map = mapped(grid, Options::new(), &[disc(2.0, 0.0, 2.0), disc(7.0, 0.0, 2.0)]);
    assert_eq!(map.touching(), [Touch::new(0, 1, [0; 3])]);
    assert_eq!(map.touching()[0].line_of_impact(), None);
}

#[test]
fn more_than_a_hundred_thousand_bodies_fit() {
    let side = 320;
    let place = |body: i32| [2 * (body % side), 2 * (body / side), 0];
    let discs: Vec<_> =
        (0..side * side).map(place).map(|[i, j, _]| disc(i.into(), j.into(), 0.4)).collect();
    let map = mapped(plane(640, 640), Options::new(), &discs);
    for body in 0..side * side {
        assert_eq!(map.domain(place(body)), body as u32 + 1);
        assert_eq!(map.interface(body as usize), [place(body)]);
    }
}

struct Counted(Shape, AtomicUsize);

impl Solid for Counted {
    fn bounds(&self) -> [DVec3; 2] {
        self.0.bounds()
    }

    fn signed_distance(&self, point: DVec3) -> f64 {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.signed_distance(point)
    }
}

#[test]
fn only_moved_surfaces_near_the_block_are_queried() {
    let discs = [disc(300.0, 300.0, 200.0), disc(30.0, 30.0, 20.0), disc(900.0, 300.0, 200.0)];
    let discs = discs.map(|disc| Counted(disc, AtomicUsize::new(0)));
    let queries = || discs.each_ref().map(|disc| disc.1.swap(0, Ordering::Relaxed));
    let options = Options::new().block(Block { start: [0; 3], end: [600, 600, 1] }).margin(9);
    let mut map = mapped(plane(1200, 600), options, &discs);
    queries();
    map.update(&discs, &[true, false, true]).unwrap();
    let [moved, at_rest, far] = queries();
    let perimeter = 1257;
    assert!((perimeter..5 * perimeter).contains(&moved), "{moved} queries");
    assert_eq!((at_rest, far), (0, 0));
}

struct Floor;

impl Solid for Floor {
    fn bounds(&self) -> [DVec3; 2] {
        [DVec3::NEG_INFINITY, DVec3::INFINITY]
    }

    fn signed_distance(&self, point: DVec3) -> f64 {
        point.y - 1.5
    }
}

#[test]
fn unbounded_solids_serve_unless_they_must_wrap() {
    let solids: [Box<dyn Solid + Sync>; 2] = [Box::new(disc(1.0, 2.0, 0.5)), Box::new(Floor)];
    let map = mapped(plane(3, 3), Options::new(), &solids);
    assert_eq!(picture(&map, PhiMap::domain), ["222", "222", "010"]);
    let grid = Grid::new([axis(3).periodic(), axis(3)]).unwrap();
    let mut map = PhiMap::new(grid, Options::new()).unwrap();
    assert_eq!(map.update(&solids, &[true; 2]), Err(MapError::Images(1)));
}

#[test]
fn bad_options_are_refused() {
    let error = |options| PhiMap::new(plane(4, 4), options).unwrap_err();
    assert_eq!(error(Options::new().layers(0)), MapError::Layers(0));
    assert_eq!(error(Options::new().layers(256)), MapError::Layers(256));
    for end in [[5, 4, 1], [4, 0, 1], [4, 4, 2]] {
        let block = Block { start: [0; 3], end };
        assert_eq!(error(Options::new().block(block)), MapError::Block(block));
    }
    let vast = Grid::new(vec![axis(400_000); 3]).unwrap();
    assert_eq!(PhiMap::new(vast, Options::new()).unwrap_err(), MapError::Memory([400_000; 3]));
}

#[test]
fn a_failed_update_changes_nothing() {
    let grid = Grid::new([axis(6).periodic()]).unwrap();
    let mut map = mapped(grid, Options::new(), &[disc(1.0, 0.0, 1.0)]);
    let moved = disc(2.0, 0.0, 1.0);
    assert_eq!(map.update(&[moved], &[]), Err(MapError::MovedFlags { solids: 1, flags: 0 }));
    for (bad, error) in [
        (disc(f64::NAN, 0.0, 1.0), MapError::Bounds(1)),
        (disc(0.0, 0.0, -1.0), MapError::Bounds(1)),
        (disc(1e300, 0.0, 1.0), MapError::Images(1)),
        (disc(0.0, 0.0, 1e9), MapError::Images(1)),
    ] {
        assert_eq!(map.update(&[moved, bad], &[true; 2]), Err(error));
    }
    assert_eq!(picture(&map, PhiMap::domain), ["111000"]);
    assert_eq!(map.update(&[moved], &[true]).unwrap().covered, [[3, 0, 0]]);
}

#[test]
#[should_panic = "node [7, 0, 0] lies outside"]
fn a_node_beyond_the_margin_is_never_answered_for() {
    let options = Options::new().block(Block { start: [0; 3], end: [4, 4, 1] });
    PhiMap::new(plane(20, 4), options).unwrap().domain([7, 0, 0]);
}
