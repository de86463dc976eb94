//! The gas at time 0.

use cut_walls::internal::Piece;
use fsi_case::internal::Charge;
use fsi_case::{Case, CaseError};
use gas_flow::{ExactSum, Flow, FlowError};
use gas_model::internal::Parcel;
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
        let is_mixed = self.case.gases().len() > 0;
        flow.fill_batches(&|first, wanted, compositions| {
            let mut states = if is_mixed { [Default::default(); _] } else { initial(first) };
            if is_mixed || !self.charges.is_empty() {
                for lane in (0..states.len()).filter(|lane| wanted >> lane & 1 == 1) {
                    let node = [first[0] + lane as i32, first[1], first[2]];
                    let parcel = match is_mixed {
                        true => {
                            self.case.initial().in_cell(grid, node, grid.position(node), &|_| true)
                        }
                        false => states[lane].into(),
                    };
                    let parcel = self.with_charges(parcel, node, grid.cell_volume(node), &|_| true);
                    (states[lane], compositions[lane]) = (parcel.state, parcel.composition);
                }
            }
            states
        })
    }

    pub fn in_piece(&self, piece: &Piece) -> Parcel {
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
        state: Parcel,
        node: Node,
        volume: f64,
        holds: &dyn Fn(glam::DVec3) -> bool,
    ) -> Parcel {
        let add = |state: Parcel, &(charge, _, total): &(&Charge, Block, f64)| {
            let share = charge.overlap(self.case.grid(), node, volume, holds) / total;
            match share > 0.0 {
                true => charge.added_to(self.case.all_gases(), state, [share, volume]),
                false => state,
            }
        };
        self.charges.iter().filter(|(_, nodes, _)| nodes.contains(node)).fold(state, add)
    }
}
