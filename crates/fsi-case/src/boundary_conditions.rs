//! From the edges as a case has them to the conditions that a solver applies.

use std::sync::Arc;

use gas_model::{BoundaryCondition, Profile};
use glam::DVec3;

use crate::case::Case;
use crate::edges::Edge;
use crate::state::StateField;

impl Case {
    /// The conditions at the low and the high edge along x, y and z. Those of an axis that is
    /// periodic, or that the grid lacks, are not meant to be used.
    pub fn boundary_conditions(&self) -> [[BoundaryCondition; 2]; 3] {
        let outlet = outlet_pressure(self);
        let condition = |edge: &Edge| match *edge {
            Edge::Inflow(ref state) => BoundaryCondition::Inflow(profile(state)),
            Edge::SubsonicInflow(ref state) => BoundaryCondition::SubsonicInflow(profile(state)),
            Edge::FarField(ref state) => BoundaryCondition::FarField(profile(state)),
            Edge::SlipWall => BoundaryCondition::SlipWall,
            Edge::Wall { velocity, temperature } => {
                BoundaryCondition::Wall { velocity, temperature }
            }
            Edge::Outflow => outlet.map_or(BoundaryCondition::Outflow, |pressure| {
                BoundaryCondition::Outlet { pressure }
            }),
            Edge::Periodic => BoundaryCondition::Outflow,
        };
        let ends =
            |axis| self.edges.get(axis).map(|ends: &[Edge; 2]| ends.each_ref().map(condition));
        [0, 1, 2].map(|axis| ends(axis).unwrap_or_default())
    }
}

/// The pressure that subsonic outflow is held to: that of the gas that is fed in or, with none, of
/// a uniform stream at the start. Gas at rest has no such pressure, and its waves just leave.
fn outlet_pressure(case: &Case) -> Option<f64> {
    if case.gravity() != DVec3::ZERO {
        return None;
    }
    let fed = case.edges().iter().flatten().find_map(Edge::state);
    let stream = case.initial().uniform().filter(|state| state.velocity != DVec3::ZERO);
    fed.map_or(stream.map(|state| state.pressure), StateField::uniform_pressure)
}

fn profile(field: &StateField) -> Profile {
    let field = field.clone();
    Arc::new(move |point| field.at(point))
}
