//! How walls that cut cells take part in a step.
//!
//! The sweeps go on updating the whole cells. The walls keep the gas of the cut ones themselves, and
//! give the flux of every face whose stencil would reach across them.

use gas_model::internal::{Gases, Parcel};
use phi_map::Node;
use rayon::prelude::*;

use crate::components::Conserved;
use crate::field::{Field, specialise};
use crate::flow::Domain;
use crate::sweep::GivenFluxes;
use crate::viscous::Base;
use crate::{Flow, GasView, Process};

const NODES_PER_TASK: usize = 1024;

/// Walls that cut cells. All ranks call each method together.
///
/// Like the flow, they have two registers. A stage begins, finishes in the second, and is then
/// either accepted or tried again.
pub trait Embedded: Send {
    /// Begins a sweep of `dt`. In a `careful` one, which follows a failure, fluxes must keep the gas
    /// positive. Cut cells need a value at their nodes.
    fn begin_sweep(&mut self, gas: Register, axis: usize, dt: f64, careful: bool);

    /// Begins a Runge–Kutta stage along all axes, from the `latest` gas. It moves this `share` of the
    /// way from the first stage's gas to its own Euler step. All but the first follow a finished one.
    fn begin_all_axes(&mut self, latest: Register, is_first: bool, share: f64, dt: f64);

    /// The fluxes of a sweep or a stage that has begun.
    fn fluxes(&self, axis: usize) -> GivenFluxes<'_>;

    /// Begins a stage of diffusion. Returns the nodes whose faces it must leave to the walls, also
    /// around the block, sorted with x running fastest.
    fn begin_diffusion(&mut self, gas: GasView, base: Base, dt: f64) -> &[Node];

    /// Finishes the stage, whose whole cells are in `target`.
    fn finish(&mut self, target: Register) -> Finish;

    /// Goes on from the result of the stage.
    fn accept(&mut self);

    /// How often per unit time signals cross the cut cells, as if those were whole.
    fn signal_rate(&self) -> f64;
}

/// What a stage did in the cut cells of all ranks.
pub struct Finish {
    /// See [`Embedded::signal_rate`]; infinite if the gas is not physical.
    pub signal_rate: f64,
    /// The mass that came in through the domain's edges.
    pub inflow: f64,
}

/// A register of the flow, to be written to.
pub struct Register<'a> {
    pub(crate) domain: &'a Domain,
    pub(crate) field: &'a mut Field,
}

impl Register<'_> {
    /// The register as it stands.
    pub fn view(&self) -> GasView<'_> {
        GasView { domain: self.domain, field: self.field, imports: None }
    }

    /// Gives nodes of this rank's their conserved values, whether they are covered or not. Those are as
    /// [`GasView::read`] has them.
    pub fn write<const M: usize>(&mut self, nodes: &[(Node, [f64; M])]) {
        specialise!(self.field, |T, D, N| {
            for (node, values) in nodes {
                let (index, lane) = self.domain.layout.find(*node);
                self.field.write::<T, N>((index, lane), Conserved::trimmed(values));
                self.domain.marks[index].touch();
                self.domain.marks[index].forget_rates();
            }
        })
    }
}

#[doc(hidden)]
impl Flow {
    /// The gas as it stands.
    pub fn register(&mut self) -> Register<'_> {
        Register { domain: &self.domain, field: &mut self.current }
    }

    /// The inverse of [`Self::cover`]. The node keeps whatever values it has.
    pub fn uncover(&mut self, node: Node) {
        if let Some((mark, _, lane)) = self.edit(node) {
            mark.solid &= !(1 << lane);
        }
    }
}

#[doc(hidden)]
impl GasView<'_> {
    /// The ambient gas, and any others.
    pub fn gases(&self) -> &Gases {
        &self.domain.gases
    }

    /// The conserved values of `nodes`, covered or not: density, three momenta and energy and, among
    /// several gases, a volume of 1 and the constituents. Nodes that are out of reach are left alone.
    pub fn read<const M: usize>(&self, nodes: &[Node], values: &mut [[f64; M]]) {
        let read = |(nodes, values): (&[Node], &mut [[f64; M]])| {
            specialise!(self.field, |T, D, N| for (&node, values) in nodes.iter().zip(values) {
                *values = self.conserved::<T, N>(node).map_or(*values, Conserved::padded);
            })
        };
        nodes.par_chunks(NODES_PER_TASK).zip(values.par_chunks_mut(NODES_PER_TASK)).for_each(read);
    }

    /// The state at the first node beyond an edge that this rank touches, for the gas `inside` at
    /// `node`. With no `process` it is the state just beyond the face, for that just before it.
    pub fn beyond(
        &self,
        [axis, side]: [usize; 2],
        node: Node,
        inside: Parcel,
        process: Option<Process>,
    ) -> Parcel {
        match (&self.domain.boundaries[axis][side], process) {
            (Some(boundary), Some(process)) => boundary.beyond(inside, node, 0, process),
            (Some(boundary), None) => boundary.across(inside, node),
            (None, _) => inside,
        }
    }
}
