//! Starting simulations from text, and measuring them.

use fsi_driver::case::Loader;
use fsi_driver::{Case, DVec3, GasState, Node, Simulation};

/// A case that names no walls has ghost cells, which every scheme can take.
pub fn case(fields: &str) -> Case {
    let (text, mut loader) = (format!("Case(format: 1, {fields})"), Loader::new());
    if !fields.contains("walls:") {
        loader = loader.set("numerics.walls", "GhostCell");
    }
    loader.parse(&text, "case").unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn start(fields: &str) -> Simulation {
    Simulation::new(&case(fields)).unwrap()
}

pub fn finish(mut simulation: Simulation) -> Simulation {
    while !simulation.is_finished() {
        simulation.step().unwrap();
    }
    simulation
}

pub fn run(fields: &str) -> Simulation {
    finish(start(fields))
}

pub fn start_under(scheme: &str, fields: &str) -> Simulation {
    start(&format!("numerics: (scheme: {scheme}), {fields}"))
}

pub fn start_with(walls: &str, fields: &str) -> Simulation {
    start(&format!("numerics: (walls: {walls}), {fields}"))
}

pub fn run_with(walls: &str, fields: &str) -> Simulation {
    finish(start_with(walls, fields))
}

/// Makes two tests of each function, which takes the name of the walls.
macro_rules! with_both_walls {
    ($($flow:ident),* $(,)?) => {$(
        mod $flow {
            #[test]
            fn cut_cells() {
                super::$flow("CutCell");
            }

            #[test]
            fn ghost_cells() {
                super::$flow("GhostCell");
            }
        }
    )*};
}
pub(crate) use with_both_walls;

/// The first of two bounds for cut cells, and the second for ghost cells.
pub fn bound(walls: &str, [cut, ghost]: [f64; 2]) -> f64 {
    if walls == "CutCell" { cut } else { ghost }
}

pub fn run_under(scheme: &str, fields: &str) -> Simulation {
    finish(start_under(scheme, fields))
}

/// A `grid` field with one uniform axis for each `(from, to, cells)`.
pub fn grid(axes: &[(f64, f64, usize)]) -> String {
    let axis = |(name, (from, to, cells))| {
        format!("{name}: Uniform(from: {from}, to: {to}, cells: {cells}),")
    };
    format!("grid: ({})", "xyz".chars().zip(axes.iter().copied()).map(axis).collect::<String>())
}

/// A `boundaries` field with the same edge on both ends of the named axes.
pub fn edges(axes: &str, edge: &str) -> String {
    let both = |axis| format!("{axis}_min: {edge}, {axis}_max: {edge},");
    format!("boundaries: ({})", axes.chars().map(both).collect::<String>())
}

/// The position and state of every gas node.
pub fn gas(simulation: &Simulation) -> Vec<(DVec3, GasState)> {
    let (grid, gas) = (simulation.grid(), simulation.gas());
    grid.block().nodes().filter_map(|node| Some((grid.position(node), gas.at(node)?))).collect()
}

pub fn mean_error(simulation: &Simulation, error: impl Fn(DVec3, GasState) -> f64) -> f64 {
    let nodes = gas(simulation);
    nodes.iter().map(|&(at, state)| error(at, state).abs()).sum::<f64>() / nodes.len() as f64
}

pub fn max_error(simulation: &Simulation, error: impl Fn(DVec3, GasState) -> f64) -> f64 {
    gas(simulation)
        .into_iter()
        .map(|(at, state)| error(at, state).abs())
        .max_by(f64::total_cmp)
        .unwrap()
}

pub fn probe(simulation: &Simulation, x: f64, y: f64) -> GasState {
    simulation.probe(&[DVec3::new(x, y, 0.0)])[0].unwrap()
}

/// The conserved values of this rank's gas nodes.
pub fn field(simulation: &Simulation) -> Vec<(Node, [f64; 5])> {
    simulation
        .block()
        .nodes()
        .filter_map(|node| Some((node, simulation.conserved(node)?)))
        .collect()
}

/// Each of these prints what it measured, so that `--nocapture` gives the figures in the docs.
#[track_caller]
pub fn assert_below(what: &str, value: f64, limit: f64) {
    println!("{what}: {value:.3e}");
    assert!(value.abs() < limit, "{what} is {value:e}, over {limit:e}");
}

#[track_caller]
pub fn assert_near(what: &str, value: f64, exact: f64, share: f64) {
    println!("{what}: {value:.6} against {exact:.6} ({:+.2}%)", 100.0 * (value / exact - 1.0));
    assert!((value / exact - 1.0).abs() < share, "{what} is {value}, not {exact}");
}

/// For errors on two grids or steps, the second half the size of the first.
#[track_caller]
pub fn assert_order(what: &str, [coarse, fine]: [f64; 2], least: f64) {
    let order = (coarse / fine).abs().log2();
    println!("{what}: {coarse:.3e}, {fine:.3e}, order {order:.2}");
    assert!(order > least, "{what} converges at order {order}: {coarse:e}, {fine:e}");
}

pub const SCHEMES: [&str; 3] = ["Godunov", "Shocks", "LowMach"];

pub const SPLIT_SCHEMES: [&str; 2] = ["Godunov", "Shocks"];

/// Places of a wall past a face between cells, in spacings. The node lies at ½.
pub const OFFSETS: [f64; 8] = [0.0, 0.15, 0.3, 0.499, 0.501, 0.7, 0.85, 0.45];

/// How a set-up lies on the grid.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// Along x, in spacings. Along y and z it is a share of this.
    pub offset: f64,
    /// About z.
    pub degrees: f64,
}

pub const PLACES: [Place; 3] = [
    Place { offset: 0.0, degrees: 0.0 },
    Place { offset: 0.45, degrees: 17.0 },
    Place { offset: 0.7, degrees: 45.0 },
];

impl Place {
    /// Where the set-up's origin lies.
    pub fn origin(self, spacing: f64) -> DVec3 {
        self.offset * spacing * DVec3::new(1.0, 0.6, 0.3)
    }

    /// The vector that is `x` and `y` in the set-up.
    pub fn turned(self, x: f64, y: f64) -> DVec3 {
        DVec3::new(x, y, 0.0).rotate_z(self.degrees.to_radians())
    }
}

/// A vector as a case in 2D has it.
pub fn planar(parts: DVec3) -> String {
    vector(parts.truncate().to_array())
}

/// Each of `first` with each of `second`.
pub fn pairs<A: Copy, B>(
    first: impl IntoIterator<Item = A>,
    second: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    first.into_iter().flat_map(move |a| second.clone().into_iter().map(move |b| (a, b)))
}

/// The error that is largest in size, or is no number.
pub fn worst(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap()
}

/// A vector as a case has it.
pub fn vector(parts: impl IntoIterator<Item = f64>) -> String {
    format!("({})", parts.into_iter().map(|part| format!("{part:?},")).collect::<String>())
}
