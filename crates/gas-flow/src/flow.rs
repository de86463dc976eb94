//! The gas on one rank's block of the grid.

use gas_model::internal::{Composition, Constituents, Feed, Gases, Parcel, Schedule};
use glam::DVec3;
use phi_map::{Axis, Node};
use rayon::prelude::*;
use weno::LANES;

use crate::boundary::Boundary;
use crate::components::Conserved;
use crate::error::{flaw, flaw_at};
use crate::field::{Field, Scalar, Whole, specialise, write_lane};
use crate::layout::Layout;
use crate::marks::Mark;
use crate::{Breakdown, Edge, FlowError, GasState, GasView, Imports, Partition, Scheme, Setup};

/// The states along x from a node on. Only those that it has a bit for are needed. Among several gases
/// it also sets their compositions.
type Initial<'a> = dyn Fn(Node, u16, &mut [Composition; LANES]) -> [GasState; LANES] + Sync + 'a;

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
    pub(crate) gases: Gases,
    pub(crate) gravity: DVec3,
    pub(crate) hybrid: bool,
    pub(crate) scheme: Scheme,
    pub(crate) boundaries: [[Option<Boundary>; 2]; 3],
    pub(crate) schedules: [[Option<Schedule>; 2]; 3],
    pub(crate) feeds: [[Option<Feed>; 2]; 3],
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
        let gases = Gases::new(setup.gas, &setup.other_gases)
            .filter(|gases| gases.others().is_empty() || setup.scheme == Scheme::Godunov)
            .ok_or(FlowError::Gases)?;
        let (layout, ranks) = (Layout::new(partition.block()), partition.ranks().clone());
        let kind = (setup.precision, partition.grid().dimensions());
        let field = || Field::new(kind, gases.constituents(), layout.batches());
        let third = if setup.scheme.is_split() { Some(None) } else { field().map(Some) };
        let fields = field().zip(field()).zip(third);
        let ((current, spare), third) =
            ranks.all(fields).ok_or(FlowError::Memory { nodes: layout.block.len() })?;
        let mut domain = Domain {
            marks: std::iter::repeat_with(Mark::default).take(layout.batches()).collect(),
            partition,
            layout,
            gases,
            feeds: setup.feeds.clone(),
            gravity: setup.gravity,
            hybrid: setup.hybrid,
            scheme: setup.scheme,
            steps: 0,
            boundaries: Default::default(),
            schedules: setup.schedules.clone(),
            walls: setup.edges.each_ref().map(|ends| ends.each_ref().map(Edge::is_wall)),
            typical: GasState::new(1.0, DVec3::ZERO, 1.0),
        };
        (domain.place_boundaries(0.0, |_, [axis, side]| Some(setup.edges[axis][side].clone())))
            .map_err(FlowError::State)?;
        let rim = Imports::around(&domain.partition, setup.gas.is_viscous().into());
        Ok(Self { domain, current, spare, third, rim, time: 0.0 })
    }

    /// Gives each gas node the state that `initial` has for its position. Collective.
    pub fn fill(&mut self, initial: &(dyn Fn(DVec3) -> GasState + Sync)) -> Result<(), FlowError> {
        let grid = self.domain.partition.grid().clone();
        self.fill_batches(&|[i, j, k], wanted, _| {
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
        let filled = specialise!(current, |T, D, N| domain.fill::<T, N>(current, initial));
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
            (domain.gases.ambient.sound_speed(&domain.typical), current.kind().0.widest_scale());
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
    #[doc(hidden)]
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
                let values = Conserved::of(&self.domain.gases, &(*state).into());
                self.current.write::<T, N>((index, lane), values)
            });
        }
    }

    /// The conserved values of a node of this rank's, exactly: density, momenta along x, y and z, and
    /// total energy, per volume. `None` in a body and on other ranks.
    pub fn conserved(&self, node: Node) -> Option<[f64; 5]> {
        let layout = &self.domain.layout;
        let (index, lane) = layout.block.contains(node).then(|| layout.find(node))?;
        (self.domain.marks[index].solid >> lane & 1 == 0).then(|| {
            specialise!(self.current, |T, D, N| self.current.read::<T, N>((index, lane)).padded())
        })
    }

    /// Restores what [`Self::conserved`] gave. Other ranks' nodes are ignored.
    pub fn set_conserved(&mut self, node: Node, values: [f64; 5]) {
        if let Some((_, index, lane)) = self.edit(node) {
            specialise!(self.current, |T, D, N| {
                let Conserved { bulk, constituents: [excess, a, b, c, d] } =
                    self.current.read::<T, N>((index, lane));
                let [a, b, c, d] = [a, b, c, d].map(|mass| mass * (values[0] / bulk[0]));
                let new =
                    Conserved { constituents: [excess, a, b, c, d], ..Conserved::trimmed(&values) };
                self.current.write::<T, N>((index, lane), new)
            });
        }
    }

    /// Restores what [`GasView::constituents`] gave, after [`Self::set_conserved`]. That keeps a node's
    /// mass fractions.
    #[doc(hidden)]
    pub fn set_constituents(&mut self, node: Node, constituents: Constituents) {
        if let Some((_, index, lane)) = self.edit(node) {
            specialise!(self.current, |T, D, N| {
                let values = Conserved { constituents, ..self.current.read::<T, N>((index, lane)) };
                self.current.write::<T, N>((index, lane), values)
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
    fn fill<T: Scalar, const N: usize>(
        &self,
        field: &mut Field,
        initial: &Initial,
    ) -> Result<[f64; 2], Breakdown> {
        let (layout, gases, components) = (&self.layout, &self.gases, field.components());
        let precision = field.kind().0;
        let fill_row = |(row, batches): (usize, &mut Whole<T>)| {
            let (mut largest, mut values) =
                ([0.0f64; 2], Conserved::<N>::of(gases, &self.typical.into()));
            let (start, mut compositions) =
                (layout.row_start(row), [Composition::default(); LANES]);
            let marks = &self.marks[layout.index(start)..][..layout.columns];
            for (column, (mark, batch)) in
                marks.iter().zip(batches.chunks_mut(components)).enumerate()
            {
                mark.touch();
                mark.forget_rates();
                let fluid = layout.lane_bits(column) & !mark.solid;
                let states = initial(layout.node(start, column * LANES), fluid, &mut compositions);
                for (lane, (&state, &composition)) in states.iter().zip(&compositions).enumerate() {
                    // Solid nodes, and lanes past the row's end, repeat the last gas: any harmless numbers do.
                    if fluid >> lane & 1 == 1 {
                        let given = Parcel { state, composition };
                        values = Conserved::of(gases, &given);
                        values.bulk = values.bulk.map(|value| T::from_f64(value).into());
                        let stored = given.with(values.state(gases));
                        if components > N || flaw(&state).or(flaw(&stored.state)).is_some() {
                            let node = layout.node(start, column * LANES + lane);
                            let position = self.partition.grid().position(node);
                            let flaw = [given, stored]
                                .iter()
                                .find_map(|it| flaw_at(position, it, precision));
                            flaw.map_or(Ok(()), Err)?;
                        }
                        largest = [largest[0].max(state.density), largest[1].max(state.pressure)];
                    }
                    write_lane(batch, lane, values);
                }
            }
            Ok(largest)
        };
        let rows: Vec<_> = layout.rows(field.values_mut(), components).collect();
        let larger = |a: Result<[f64; 2], _>, b: Result<[f64; 2], _>| {
            a.and_then(|a| b.map(|b| [a[0].max(b[0]), a[1].max(b[1])]))
        };
        rows.into_par_iter().enumerate().map(fill_row).reduce(|| Ok([0.0; 2]), larger)
    }
}
