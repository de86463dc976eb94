//! The fast sweeps against a plain one, which skips nothing, fuses nothing and has no vectors.

use std::array::from_fn;

use gas_flow::{
    Edge, Flow, GasState, GasView, NoWalls, Partition, Ranks, Scheme, Setup, Stage, Walls,
};
use glam::DVec3;
use phi_map::{Axis, Block, Grid, Node};

const GAMMA: f64 = 1.4;
const SPACING: f64 = 0.01;
const STEPS: usize = 4;

/// A blast near a corner of a box that is periodic along x and has walls elsewhere. Most of the gas
/// stays undisturbed.
fn blast(scheme: Scheme, cells: [usize; 3], centre: DVec3, gravity: f64) -> Flow {
    let axis = |cells: usize| Axis::uniform(0.0, cells as f64 * SPACING, cells).unwrap();
    let grid = Grid::new([axis(cells[0]).periodic(), axis(cells[1]), axis(cells[2])]).unwrap();
    let mut setup = Setup::default();
    setup.edges = from_fn(|_| [Edge::SlipWall, Edge::SlipWall]);
    (setup.scheme, setup.gravity) = (scheme, DVec3::splat(gravity));
    let initial = |at: DVec3| match at.distance(SPACING * centre) < 3.0 * SPACING {
        true => GasState::new(2.0, DVec3::new(0.1, -0.2, 0.3), 5.0),
        false => GasState::new(1.0, 0.3 * DVec3::X, 1.0),
    };
    Flow::new(Partition::new(grid, Ranks::default()).unwrap(), &setup, &initial).unwrap()
}

/// Long along each axis in turn, with the blast at different places in a batch of nodes.
fn layouts() -> [([usize; 3], DVec3); 4] {
    [
        ([150, 5, 4], DVec3::new(3.2, 1.0, 2.0)),
        ([131, 4, 5], DVec3::new(47.9, 3.0, 1.0)),
        ([19, 90, 4], DVec3::new(16.0, 84.6, 2.0)),
        ([5, 6, 90], DVec3::new(1.0, 2.0, 41.3)),
    ]
}

fn values(flow: &Flow) -> Vec<[f64; 5]> {
    let nodes = flow.view().partition().block().nodes();
    nodes.map(|node| flow.conserved(node).unwrap()).collect()
}

fn advanced(mut flow: Flow, walls: &mut dyn Walls) -> Vec<[f64; 5]> {
    for _ in 0..STEPS {
        assert_eq!(flow.advance(0.4 * SPACING, walls).unwrap().retried_sweeps, 0);
    }
    values(&flow)
}

/// SSP-RK3 as Shu and Osher print it, on one line whose first momentum lies along it.
fn plain_line(start: &[[f64; 5]], periodic: bool, ratio: f64) -> Vec<[f64; 5]> {
    let count = start.len() as i32;
    let mut latest = start.to_vec();
    for kept in [0.0, 0.75, 1.0 / 3.0] {
        let node = |i: i32| {
            if periodic || (0..count).contains(&i) {
                return latest[i.rem_euclid(count) as usize];
            }
            let mut image = latest[if i < 0 { -1 - i } else { 2 * count - 1 - i } as usize];
            image[1] = -image[1];
            image
        };
        let face = |i: i32| weno::reference_flux(GAMMA, from_fn(|k| node(i - 3 + k as i32)));
        let faces: Vec<_> = (0..=count).map(face).collect();
        let euler = |i: usize, m: usize| latest[i][m] + ratio * (faces[i][m] - faces[i + 1][m]);
        let blend = |i: usize| from_fn(|m| kept * start[i][m] + (1.0 - kept) * euler(i, m));
        latest = (0..start.len()).map(blend).collect();
    }
    latest
}

fn plain_sweep(values: &mut [[f64; 5]], cells: [usize; 3], axis: usize, ratio: f64) {
    let pitch: usize = cells[..axis].iter().product();
    let turned = |mut node: [f64; 5]| {
        node.swap(1, 1 + axis);
        node
    };
    for first in (0..values.len()).filter(|first| (first / pitch).is_multiple_of(cells[axis])) {
        let places = || (0..cells[axis]).map(|i| first + i * pitch);
        let line: Vec<_> = places().map(|place| turned(values[place])).collect();
        for (place, node) in places().zip(plain_line(&line, axis == 0, ratio)) {
            values[place] = turned(node);
        }
    }
}

fn largest_difference(a: &[[f64; 5]], b: &[[f64; 5]]) -> f64 {
    let pairs = a.as_flattened().iter().zip(b.as_flattened());
    pairs.map(|(a, b)| (a - b).abs()).max_by(f64::total_cmp).unwrap()
}

#[test]
fn the_fast_sweeps_agree_with_plain_ones() {
    let mut untouched = 0;
    for (cells, centre) in layouts() {
        let flow = blast(Scheme::Shocks, cells, centre, 0.0);
        let (start, mut plain) = (values(&flow), values(&flow));
        for axis in [0, 1, 2, 2, 1, 0].repeat(STEPS) {
            plain_sweep(&mut plain, cells, axis, 0.2);
        }
        let fast = advanced(flow, &mut NoWalls);
        assert!(largest_difference(&fast, &start) > 1.0);
        untouched += fast.iter().zip(&start).filter(|(fast, start)| fast == start).count();
        assert!(largest_difference(&fast, &plain) < 1e-11, "{cells:?}");
    }
    assert!(untouched > 1000, "too little gas was there to be skipped");
}

/// Walls with no ghost node that claim the whole grid, so that every line waits after each stage.
struct Everywhere([Block; 1]);

impl Walls for Everywhere {
    fn surroundings(&self) -> &[Block] {
        &self.0
    }

    fn ghosts(&mut self, _: GasView, _: Stage) -> &[Vec<(Node, GasState)>] {
        &[]
    }
}

#[test]
fn fusing_the_stages_changes_no_bit() {
    for (cells, centre) in layouts() {
        let whole = Block { start: [0; 3], end: cells.map(|cells| cells as i32) };
        let fused = advanced(blast(Scheme::Shocks, cells, centre, 0.0), &mut NoWalls);
        assert!(
            fused == advanced(blast(Scheme::Shocks, cells, centre, 0.0), &mut Everywhere([whole]))
        );
    }
}

/// Any gravity at all makes every sweep update every node, but this much only breaks ties in
/// the rounding of values that are themselves round-off.
#[test]
fn skipping_undisturbed_gas_changes_no_value() {
    for scheme in [Scheme::Shocks, Scheme::Godunov] {
        for (cells, centre) in layouts() {
            let [skipping, thorough] = [0.0, 1e-200]
                .map(|gravity| advanced(blast(scheme, cells, centre, gravity), &mut NoWalls));
            let difference = largest_difference(&skipping, &thorough);
            assert!(difference < 1e-30, "{scheme:?}, {cells:?}: {difference:e}");
        }
    }
}
