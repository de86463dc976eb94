//! From the edges as a case has them to the conditions that a solver applies.

use std::sync::Arc;

use gas_model::internal::{Feed, Schedule};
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
        self.for_each_edge(|edge| condition(edge, outlet, 0.0))
    }

    /// What those of [`Self::boundary_conditions`] that change in time become.
    #[doc(hidden)]
    pub fn schedules(&self) -> [[Option<Schedule>; 2]; 3] {
        self.for_each_edge(|edge| {
            let edge =
                edge.given().filter(|state| state.changes_in_time()).map(|_| edge.clone())?;
            Some(Arc::new(move |time| condition(&edge, None, time)) as Schedule)
        })
    }

    /// Among several gases, what the edges that have a state give.
    #[doc(hidden)]
    pub fn feeds(&self) -> [[Option<Feed>; 2]; 3] {
        self.for_each_edge(|edge| {
            let field = edge.state().filter(|_| self.gases().len() > 0)?.clone();
            Some(Arc::new(move |point, time| field.at_time(time).parcel_at(point).composition)
                as Feed)
        })
    }

    fn for_each_edge<T: Default>(&self, value: impl Fn(&Edge) -> T) -> [[T; 2]; 3] {
        let ends = |axis| self.edges.get(axis).map(|ends: &[Edge; 2]| ends.each_ref().map(&value));
        [0, 1, 2].map(|axis| ends(axis).unwrap_or_default())
    }
}

/// `outlet` is the pressure that `Outflow` is held to.
fn condition(edge: &Edge, outlet: Option<f64>, time: f64) -> BoundaryCondition {
    let profile = |field: &StateField| -> Profile {
        let field = field.at_time(time);
        Arc::new(move |point| field.at(point))
    };
    match *edge {
        Edge::Inflow(ref state) => BoundaryCondition::Inflow(profile(state)),
        Edge::SubsonicInflow(ref state) => BoundaryCondition::SubsonicInflow(profile(state)),
        Edge::FarField(ref state) => BoundaryCondition::FarField(profile(state)),
        Edge::Reservoir(ref state) => BoundaryCondition::Reservoir(profile(state)),
        Edge::Outlet(ref state) => BoundaryCondition::BackPressure(profile(state)),
        Edge::SlipWall => BoundaryCondition::SlipWall,
        Edge::Wall { velocity, temperature } => BoundaryCondition::Wall { velocity, temperature },
        Edge::Outflow => outlet
            .map_or(BoundaryCondition::Outflow, |pressure| BoundaryCondition::Outlet { pressure }),
        Edge::Periodic => BoundaryCondition::Outflow,
    }
}

/// The pressure that subsonic outflow is held to: that of the gas that is fed in or, with none, of
/// a uniform stream at the start. Gas at rest has no such pressure, and its waves just leave.
fn outlet_pressure(case: &Case) -> Option<f64> {
    if case.gravity() != DVec3::ZERO {
        return None;
    }
    // A reservoir's pressure is a total one.
    let mut edges =
        case.edges().iter().flatten().filter(|edge| !matches!(edge, Edge::Reservoir(_)));
    let fed = edges.find_map(Edge::given);
    let stream = case.initial().uniform().filter(|state| state.velocity != DVec3::ZERO);
    fed.map_or(stream.map(|state| state.pressure), StateField::uniform_pressure)
}
