//! The gas on one rank's block of the grid.

use glam::DVec3;
use phi_map::{Axis, Node};
use rayon::prelude::*;
use weno::LANES;

use crate::boundary::Boundary;
use crate::components::{conserved, padded, primitive, trimmed};
use crate::error::flaw;
use crate::field::{Field, Scalar, read_lane, specialise, write_lane};
use crate::layout::Layout;
use crate::marks::Mark;
use crate::{
    Breakdown, Edge, FlowError, Gas, GasState, GasView, Imports, Partition, Schedule, Scheme, Setup,
};

/// The states along x from a node on. Only those that it has a bit for are needed.
type Initial<'a> = dyn Fn(Node, u16) -> [GasState; LANES] + Sync + 'a;

/// Compressible flow on a Cartesian grid.
pub struct Flow {
    pub(crate) domain: Domain,
    /// The last good state. A sweep only reads it, so a failed sweep can be tried again.
    pub(crate) current: Field,
    pub(crate) spare: Field,
    /// Only [`Scheme::LowMach`] has it.
    pub(crate) third: Option<Field>,
    /// The nodes just around the block, for the viscous terms.
    pub(crate) rim: Imports,
    /// That of the last good state.
    pub(crate) time: f64,
}

/// All that a stage reads and does not change.
pub(crate) struct Domain {
    pub(crate) partition: Partition,
    pub(crate) layout: Layout,
    pub(crate) gas: Gas,
    pub(crate) gravity: DVec3,
    pub(crate) hybrid: bool,
    pub(crate) scheme: Scheme,
    pub(crate) boundaries: [[Option<Boundary>; 2]; 3],
    pub(crate) schedules: [[Option<Schedule>; 2]; 3],
    /// Which edges of the whole domain are walls.
    pub(crate) walls: [[bool; 2]; 3],
    pub(crate) marks: Vec<Mark>,
    /// Steps since this was made. No result depends on it.
    pub(crate) steps: u64,
    /// The largest density and pressure at the start: the scale of exact sums.
    pub(crate) typical: GasState,
}

impl Flow {
    /// Gas in the state `initial` gives for each node's position, with no solid. Collective.
    pub fn new(
        partition: Partition,
        setup: &Setup,
        initial: &(dyn Fn(DVec3) -> GasState + Sync),
    ) -> Result<Self, FlowError> {
        let mut flow = Self::empty(partition, setup)?;
        flow.fill(initial).map(|()| flow)
    }

    /// A flow that is of no use until [`Self::fill`] has been called. Nodes that are covered before
    /// that need no initial state. Collective.
    pub fn empty(partition: Partition, setup: &Setup) -> Result<Self, FlowError> {
        if partition.grid().symmetry().is_some() && setup.scheme != Scheme::Godunov {
            return Err(FlowError::Symmetry);
        }
        let (layout, ranks) = (Layout::new(partition.block()), partition.ranks().clone());
        let field = || Field::new(setup.precision, partition.grid().dimensions(), layout.batches());
        let third = if setup.scheme.is_split() { Some(None) } else { field().map(Some) };
        let fields = field().zip(field()).zip(third);
        let ((current, spare), third) =
            ranks.all(fields).ok_or(FlowError::Memory { nodes: layout.block.len() })?;
        let mut domain = Domain {
            marks: std::iter::repeat_with(Mark::default).take(layout.batches()).collect(),
            partition,
            layout,
            gas: setup.gas,
            gravity: setup.gravity,
            hybrid: setup.hybrid,
            scheme: setup.scheme,
            steps: 0,
            boundaries: Default::default(),
            schedules: setup.schedules.clone(),
            walls: setup.edges.each_ref().map(|ends| ends.each_ref().map(Edge::is_wall)),
            typical: GasState::new(1.0, DVec3::ZERO, 1.0),
        };
        (domain.place_boundaries(|_, [axis, side]| Some(setup.edges[axis][side].clone())))
            .map_err(FlowError::State)?;
        let rim = Imports::around(&domain.partition, setup.gas.is_viscous().into());
        Ok(Self { domain, current, spare, third, rim, time: 0.0 })
    }

    /// Gives each gas node the state that `initial` has for its position. Collective.
    pub fn fill(&mut self, initial: &(dyn Fn(DVec3) -> GasState + Sync)) -> Result<(), FlowError> {
        let grid = self.domain.partition.grid().clone();
        self.fill_batches(&|[i, j, k], wanted| {
            std::array::from_fn(|lane| match wanted >> lane & 1 {
                0 => GasState::default(),
                _ => initial(grid.position([i + lane as i32, j, k])),
            })
        })
    }

    /// Likewise, a batch at a time. Collective.
    #[doc(hidden)]
    pub fn fill_batches(&mut self, initial: &Initial) -> Result<(), FlowError> {
        let Self { domain, current, .. } = self;
        let filled = specialise!(current, |T, D, N| domain.fill::<T, D, N>(current, initial));
        let ranks = domain.partition.ranks();
        if let Some(flaw) = Breakdown::first_on(ranks, filled.clone().err()) {
            return Err(FlowError::State(flaw));
        }
        let mut largest = filled.unwrap_or_default();
        ranks.max(&mut largest);
        let [density, pressure] = largest.map(|value| if value > 0.0 { value } else { 1.0 });
        domain.typical = GasState::new(density, DVec3::ZERO, pressure);
        // The flux forms these products, and needs room on either side of them.
        let (c, widest) =
            (domain.gas.sound_speed(&domain.typical), current.kind().0.widest_scale());
        let products = [density * pressure, density * density, pressure * c, c * c];
        match products.iter().all(|product| (widest.recip()..widest).contains(product)) {
            true => Ok(()),
            false => Err(FlowError::Units { density, pressure }),
        }
    }

    /// The gas as it stands.
    #[inline]
    pub fn view(&self) -> GasView<'_> {
        GasView { domain: &self.domain, field: &self.current, imports: None }
    }

    /// Sets the time that [`Setup::schedules`] go by. It starts at 0, and every step adds to it.
    pub fn set_time(&mut self, time: f64) {
        self.time = time;
    }

    /// How steps are taken.
    pub fn scheme(&self) -> Scheme {
        self.domain.scheme
    }

    /// The largest density and pressure at the start.
    pub fn typical_state(&self) -> GasState {
        self.domain.typical
    }

    /// Takes a node into a body, where it is no longer updated. Other ranks' nodes are ignored.
    pub fn cover(&mut self, node: Node) {
        if let Some((mark, _, lane)) = self.edit(node) {
            mark.solid |= 1 << lane;
        }
    }

    /// Makes a node gas in the given state. Other ranks' nodes are ignored.
    pub fn set(&mut self, node: Node, state: &GasState) {
        if let Some((mark, index, lane)) = self.edit(node) {
            mark.solid &= !(1 << lane);
            specialise!(self.current, |T, D, N| {
                let values = conserved::<D, N>(&self.domain.gas, state);
                write_lane(&mut self.current.batches_mut::<T, N>()[index], lane, values)
            });
        }
    }

    /// The conserved values of a node of this rank's, exactly: density, momenta along x, y and z, and
    /// total energy, per volume. `None` in a body and on other ranks.
    pub fn conserved(&self, node: Node) -> Option<[f64; 5]> {
        let layout = &self.domain.layout;
        let (index, lane) = layout.block.contains(node).then(|| layout.find(node))?;
        (self.domain.marks[index].solid >> lane & 1 == 0).then(|| {
            specialise!(self.current, |T, D, N| padded::<D, N>(read_lane(
                &self.current.batches::<T, N>()[index],
                lane
            )))
        })
    }

    /// Restores what [`Self::conserved`] gave. Other ranks' nodes are ignored.
    pub fn set_conserved(&mut self, node: Node, values: [f64; 5]) {
        if let Some((_, index, lane)) = self.edit(node) {
            specialise!(self.current, |T, D, N| {
                write_lane(
                    &mut self.current.batches_mut::<T, N>()[index],
                    lane,
                    trimmed::<D, N>(values),
                )
            });
        }
    }

    /// The mark, batch and lane of a node of ours that is about to change.
    pub(crate) fn edit(&mut self, node: Node) -> Option<(&mut Mark, usize, usize)> {
        let layout = &self.domain.layout;
        let (index, lane) = layout.block.contains(node).then(|| layout.find(node))?;
        let mark = &mut self.domain.marks[index];
        mark.touch();
        mark.forget_rates();
        Some((mark, index, lane))
    }
}

impl Domain {
    /// The mean volume of a cell.
    pub(crate) fn typical_volume(&self) -> f64 {
        let grid = self.partition.grid();
        let widths = grid.axes().iter().map(|axis| axis.length() / axis.cells() as f64);
        widths.product::<f64>() * grid.typical_girth()
    }

    /// `value` at the block's nodes along `axis` and at `margin` nodes on either side; along x
    /// also at those that pad the last batch. Empty for an axis that the grid lacks.
    pub(crate) fn along<T: Scalar>(
        &self,
        axis: usize,
        margin: i32,
        value: impl Fn(&Axis, i32) -> f64,
    ) -> Vec<T> {
        let Some(line) = self.partition.grid().axes().get(axis) else { return Vec::new() };
        let count = if axis == 0 { self.layout.columns * LANES } else { self.layout.size[axis] };
        let start = self.layout.block.start[axis];
        (start - margin..start + count as i32 + margin)
            .map(|index| T::from_f64(value(line, index)))
            .collect()
    }

    /// Sets every node, and returns the largest density and pressure.
    fn fill<T: Scalar, const D: usize, const N: usize>(
        &self,
        field: &mut Field,
        initial: &Initial,
    ) -> Result<[f64; 2], Breakdown> {
        let layout = &self.layout;
        let fill_row = |(row, batches): (usize, &mut [weno::Batch<T, N>])| {
            let (mut largest, mut values) =
                ([0.0f64; 2], conserved::<D, N>(&self.gas, &self.typical));
            let start = layout.row_start(row);
            let marks = &self.marks[layout.index(start)..][..layout.columns];
            for (column, (mark, batch)) in marks.iter().zip(batches).enumerate() {
                mark.touch();
                mark.forget_rates();
                let fluid = layout.lane_bits(column) & !mark.solid;
                let states = initial(layout.node(start, column * LANES), fluid);
                for (lane, given) in states.iter().enumerate() {
                    // Solid nodes, and lanes past the row's end, repeat the last gas: any harmless numbers do.
                    if fluid >> lane & 1 == 1 {
                        values = conserved::<D, N>(&self.gas, given)
                            .map(|value| T::from_f64(value).into());
                        if let Some((quantity, value)) =
                            flaw(given).or(flaw(&primitive::<D, N>(&self.gas, values)))
                        {
                            let node = layout.node(start, column * LANES + lane);
                            let position = self.partition.grid().position(node);
                            return Err(Breakdown { position, quantity, value });
                        }
                        largest = [largest[0].max(given.density), largest[1].max(given.pressure)];
                    }
                    write_lane(batch, lane, values);
                }
            }
            Ok(largest)
        };
        let rows: Vec<_> = layout.rows(field.batches_mut()).collect();
        let larger = |a: Result<[f64; 2], _>, b: Result<[f64; 2], _>| {
            a.and_then(|a| b.map(|b| [a[0].max(b[0]), a[1].max(b[1])]))
        };
        rows.into_par_iter().enumerate().map(fill_row).reduce(|| Ok([0.0; 2]), larger)
    }
}
