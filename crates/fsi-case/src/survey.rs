//! Passes over the nodes: are all states usable, and how long is the first step?

use gas_model::internal::{
    Parcel, diffusion_rate, extra_stiffness, greater_diffusivity, longest_step, signal_rate,
    wall_step,
};
use glam::DVec3;
use phi_map::{Block, Node, Symmetry};
use rayon::prelude::*;

use crate::bodies::Bins;
use crate::case::Case;
use crate::charge::Charge;
use crate::diagnostic::Result;
use crate::expression::trial_times;
use crate::formula::is_flawed;
use crate::sampling::cell_at;
use crate::state::StateField;
use crate::{Edge, State, WallModel};

/// Loading checks about this many nodes of each state that has expressions.
const SAMPLE_NODES: f64 = 4096.0;
/// And this many of an edge at each of the times that it is tried at.
const SAMPLE_NODES_IN_TIME: f64 = 25.0;

impl Case {
    /// Checks the initial state at every gas node and the edges' states along them, in parallel,
    /// and returns the length of the first step.
    ///
    /// A step has two halves, so it is `2 cfl` times the least time that sound, carried by the gas
    /// or by a body's surface, takes to cross a cell. Strong viscosity shortens it further.
    pub fn survey(&self) -> Result<f64> {
        let survey = Survey::new(self);
        let mut shortest = f64::INFINITY;
        for (field, block) in self.state_blocks() {
            let [_, rows, planes] = block.size();
            let row = |index: usize| {
                let [j, k] = [index % rows, index / rows].map(|offset| offset as i32);
                (block.start[0]..block.end[0])
                    .map(move |i| [i, block.start[1] + j, block.start[2] + k])
            };
            // Errors meet in the order of the nodes, so the first one is always reported.
            let step = (0..rows * planes)
                .into_par_iter()
                .fold(
                    || Ok(f64::INFINITY),
                    |step: Result<f64>, index| survey.scan(field, row(index), step?),
                )
                .reduce(|| Ok(f64::INFINITY), |first, second| Ok(first?.min(second?)));
            shortest = shortest.min(step?);
        }
        for middle in self.charges.iter().map(Charge::middle) {
            shortest = shortest
                .min(survey.step(&self.roughly_at_start(middle), cell_at(&self.grid, middle)));
        }
        let [low, high] = self.grid.bounds();
        let bodies = self.bodies.iter().map(|entry| &entry.body);
        for body in bodies.filter(|body| body.max_surface_speed() > 0.0) {
            let around = self.initial.at(body.center().clamp(low, high));
            let signal = body.max_surface_speed() + self.gas().sound_speed(&around).max(0.0);
            shortest = shortest.min(wall_step(self.numerics.cfl, self.grid.min_width(), signal));
        }
        Ok(shortest)
    }

    /// Checks expressions on a lattice of nodes that includes the corners. Most mistakes show there.
    pub(crate) fn check_sample_of_states(&self) -> Result<()> {
        let mut survey = None;
        for (field, block) in self.state_blocks().filter(|(field, _)| field.has_expressions()) {
            let survey = survey.get_or_insert_with(|| Survey::new(self));
            survey.scan(field, sample_of(block, SAMPLE_NODES), f64::INFINITY)?;
        }
        for (edge, block) in self.edge_blocks() {
            let Some(field) = edge.given().filter(|field| field.has_expressions()) else {
                continue;
            };
            let survey = survey.get_or_insert_with(|| Survey::new(self));
            for time in
                trial_times(self.end_time).filter(|&time| time == 0.0 || field.changes_in_time())
            {
                survey.scan(&field.at_time(time), sample_of(block, SAMPLE_NODES_IN_TIME), 0.0)?;
            }
        }
        Ok(())
    }

    /// The states that the case gives its gas: every constant, and a sample of each expression.
    pub(crate) fn sample_of_states(&self) -> Vec<State> {
        let (survey, mut states) = (Survey::new(self), Vec::new());
        for (field, block) in self.state_blocks() {
            states.extend(field.constants());
            if field.has_expressions() {
                let points = sample_of(block, SAMPLE_NODES).map(|node| self.grid.position(node));
                states.extend(points.filter(|&at| !survey.is_solid(at)).map(|at| field.at(at)));
            }
        }
        states
            .extend(self.charges.iter().map(|charge| self.roughly_at_start(charge.middle()).state));
        states
    }

    /// Each state with the nodes where it applies.
    fn state_blocks(&self) -> impl Iterator<Item = (&StateField, Block)> {
        let edges = self.edge_blocks().filter_map(|(edge, block)| Some((edge.state()?, block)));
        std::iter::once((&self.initial, self.grid.block())).chain(edges)
    }

    /// Each edge with the nodes beside it: the low and the high one of each axis.
    #[doc(hidden)]
    pub fn edge_blocks(&self) -> impl Iterator<Item = (&Edge, Block)> {
        let whole = self.grid.block();
        self.edges.iter().enumerate().flat_map(move |(axis, pair)| {
            pair.iter().zip([0, whole.end[axis] - 1]).map(move |(edge, plane)| {
                let mut block = whole;
                (block.start[axis], block.end[axis]) = (plane, plane + 1);
                (edge, block)
            })
        })
    }
}

/// A lattice of about `count` nodes of `block`, which includes its corners.
fn sample_of(block: Block, count: f64) -> impl Iterator<Item = Node> {
    let size = block.size();
    let long_axes = size.iter().filter(|&&nodes| nodes > 1).count().max(1);
    let per_axis = count.powf(1.0 / long_axes as f64).round() as usize;
    let picks = size.map(|nodes| nodes.min(per_axis));
    let lattice = Block { start: [0; 3], end: picks.map(|count| count as i32) };
    lattice.nodes().map(move |pick| {
        [0, 1, 2].map(|axis| {
            let offset = pick[axis] as usize * (size[axis] - 1) / (picks[axis] - 1).max(1);
            block.start[axis] + offset as i32
        })
    })
}

struct Survey<'a> {
    case: &'a Case,
    bodies: Bins,
}

impl<'a> Survey<'a> {
    fn new(case: &'a Case) -> Self {
        let mut bodies = Bins::new(case.grid.bounds(), case.grid.min_width(), case.bodies.len());
        for (index, entry) in case.bodies.iter().enumerate() {
            bodies.insert(entry.body.bounds(), index);
        }
        Self { case, bodies }
    }

    /// Checks `field` at `nodes`, and lowers `shortest` to the step that they allow.
    fn scan(
        &self,
        field: &StateField,
        nodes: impl Iterator<Item = Node>,
        mut shortest: f64,
    ) -> Result<f64> {
        for node in nodes {
            let point = self.case.grid.position(node);
            let parcel = field.parcel_at(point);
            let step = self.step(&parcel, node);
            // A formula may be singular inside a body, as potential flow is.
            if (step < shortest || is_flawed(&parcel)) && !self.is_solid(point) {
                field.checked_at(point)?;
                shortest = step;
            }
        }
        Ok(shortest)
    }

    /// The longest step that `parcel` allows at `node`.
    fn step(&self, parcel: &Parcel, node: Node) -> f64 {
        let Case { grid, gases, numerics, bodies, .. } = self.case;
        let (gas, state) = (gases.all.of(parcel), &parcel.state);
        let mut inverse = [0.0; 3];
        for (index, axis) in grid.axes().iter().enumerate() {
            inverse[index] = axis.width(node[index]).recip();
        }
        let (velocity, c) = (state.velocity.to_array(), gas.sound_speed(state));
        let viscosity = gas.viscosity_at(gas.temperature(state)) / state.density;
        let signal = signal_rate(numerics.scheme, velocity, c, inverse);
        let is_cut = numerics.walls == WallModel::CutCell && !bodies.is_empty();
        let curved = grid.symmetry().map_or(0.0, Symmetry::curved_directions);
        let diffusion = diffusion_rate(greater_diffusivity(&gas), viscosity, inverse);
        longest_step(
            numerics.cfl,
            signal,
            extra_stiffness(curved, grid.dimensions(), is_cut) * diffusion,
        )
    }

    fn is_solid(&self, point: DVec3) -> bool {
        self.bodies.near(point).any(|index| self.case.bodies[index].body.contains(point))
    }
}
