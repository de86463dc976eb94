//! The gas at time 0.

use cut_walls::internal::Piece;
use fsi_case::internal::{Charge, charged};
use fsi_case::{Case, CaseError};
use gas_flow::{ExactSum, Flow, FlowError, GasState};
use phi_map::{Block, Node};
use rayon::prelude::*;

/// Exact sums of volume count in this share of their bound.
const UNIT: f64 = 1e-9;

/// The case's initial state, with its charges spread over the gas that the bodies leave them.
pub(super) struct Start<'a> {
    case: &'a Case,
    /// Each with the nodes that it may reach, and the volume of the gas in it.
    charges: Vec<(&'a Charge, Block, f64)>,
}

impl<'a> Start<'a> {
    /// For a `flow` that has its bodies, and any `pieces` of cut cells. Collective.
    pub fn new(case: &'a Case, flow: &Flow, pieces: &[Piece]) -> Result<Self, CaseError> {
        let (grid, partition) = (case.grid(), flow.view().partition());
        let measure = |charge: &'a Charge| {
            let (nodes, unit) = (charge.nodes(grid), UNIT * charge.largest_volume(grid));
            let own = nodes.intersection(&partition.block());
            let whole = own.nodes().par_bridge().filter(|&node| flow.conserved(node).is_some());
            let whole =
                whole.map(|node| charge.overlap(grid, node, grid.cell_volume(node), |_| true));
            let cut = pieces.par_iter().filter(|piece| nodes.contains(piece.node));
            let cut =
                cut.map(|piece| charge.overlap(grid, piece.node, piece.volume, piece.holds()));
            let mut sum = [whole.chain(cut).map(|volume| ExactSum::of(volume / unit)).sum()];
            partition.ranks().sum(&mut sum);
            let volume = sum[0].value() * unit;
            if volume > 0.0 { Ok((charge, nodes, volume)) } else { Err(charge.lacks_gas()) }
        };
        Ok(Self { case, charges: case.charges().iter().map(measure).collect::<Result<_, _>>()? })
    }

    /// Sets the whole cells. Collective.
    pub fn fill(&self, flow: &mut Flow) -> Result<(), FlowError> {
        let (grid, initial) = (self.case.grid(), self.case.initial().along_x(self.case.grid()));
        flow.fill_batches(&|first, _| {
            let mut states = initial(first);
            if !self.charges.is_empty() {
                for (state, i) in states.iter_mut().zip(first[0]..) {
                    let node = [i, first[1], first[2]];
                    *state = self.with_charges(*state, node, grid.cell_volume(node), &|_| true);
                }
            }
            states
        })
    }

    pub fn in_piece(&self, piece: &Piece) -> GasState {
        // Few pieces need it, and it takes some time to prepare.
        let test = std::cell::LazyCell::new(|| piece.holds());
        let holds = |offset| test(offset);
        let state =
            self.case.initial().in_cell(self.case.grid(), piece.node, piece.centroid, &holds);
        self.with_charges(state, piece.node, piece.volume, &holds)
    }

    /// For gas in this `state` at `node`, which has this `volume` and `holds` some offsets from there.
    fn with_charges(
        &self,
        state: GasState,
        node: Node,
        volume: f64,
        holds: &dyn Fn(glam::DVec3) -> bool,
    ) -> GasState {
        let add = |state: GasState, &(charge, _, total): &(&Charge, Block, f64)| {
            let share = charge.overlap(self.case.grid(), node, volume, holds) / total;
            match share > 0.0 {
                true => charged(
                    state,
                    charge.amounts.map(|amount| amount * share / volume),
                    self.case.gas().gamma,
                ),
                false => state,
            }
        };
        self.charges.iter().filter(|(_, nodes, _)| nodes.contains(node)).fold(state, add)
    }
}
