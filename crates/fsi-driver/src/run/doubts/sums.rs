//! Sums over the gas that compare it with its state at the start.

use fsi_case::{Case, Edge};
use gas_flow::{ExactSum, GasState};
use phi_map::{Block, Node};
use rayon::prelude::*;

use crate::Simulation;

/// An edge of the domain that gas can pass.
pub(super) struct OpenEdge<'a> {
    pub condition: &'a Edge,
    pub axis: usize,
    /// 0 at the low end of the axis, and 1 at the high one.
    pub end: usize,
    /// Those beside it.
    pub nodes: Block,
}

impl OpenEdge<'_> {
    pub fn all(case: &Case) -> impl Iterator<Item = OpenEdge<'_>> {
        let edge = |(face, (condition, nodes))| OpenEdge {
            condition,
            axis: face / 2,
            end: face % 2,
            nodes,
        };
        let is_open = |edge: &OpenEdge| {
            !edge.condition.is_wall() && !matches!(edge.condition, Edge::Periodic)
        };
        case.edge_blocks().enumerate().map(edge).filter(is_open)
    }

    pub fn outward_speed(&self, gas: &GasState) -> f64 {
        [-1.0, 1.0][self.end] * gas.velocity[self.axis]
    }
}

/// The integral of `term` over the gas among `nodes`. It takes the state now and that at the start,
/// and should be of about size 1. Collective.
pub(super) fn integral(
    case: &Case,
    simulation: &Simulation,
    nodes: Block,
    term: impl Fn(GasState, GasState) -> f64 + Sync,
) -> f64 {
    let (grid, unit) = (case.grid(), case.grid().cell_volume(nodes.end.map(|end| end - 1)));
    let part = |node: Node| {
        let now = simulation.flow().view().get(node).filter(|_| simulation.map().is_fluid(node))?;
        let value = term(now, case.initial().at(grid.position(node)));
        Some(ExactSum::of(value * grid.cell_volume(node) / unit))
    };
    let own = nodes.intersection(&simulation.block());
    let [_, rows, planes] = own.size();
    let row = |index: usize| {
        let (j, k) = (own.start[1] + (index % rows) as i32, own.start[2] + (index / rows) as i32);
        (own.start[0]..own.end[0]).filter_map(|i| part([i, j, k])).sum::<ExactSum>()
    };
    let mut sum = [(0..rows * planes).into_par_iter().with_min_len(16).map(row).sum()];
    simulation.ranks().sum(&mut sum);
    sum[0].value() * unit
}
