//! The edges of the domain.

use glam::DVec3;
use phi_map::Grid;

use crate::diagnostic::Result;
use crate::formula::{AXIS_NAMES, Formula, STATE_FIELDS, Scope};
use crate::state::{Background, StateField};
use crate::symmetry::is_axis;
use crate::syntax::{Fields, Value};

/// The low and the high edge of each axis.
pub(crate) const EDGE_NAMES: [[&str; 2]; 3] =
    [["x_min", "x_max"], ["y_min", "y_max"], ["z_min", "z_max"]];

const KINDS: [&str; 10] = [
    "Inflow",
    "SubsonicInflow",
    "Outflow",
    "FarField",
    "Reservoir",
    "Outlet",
    "SlipWall",
    "NoSlipWall",
    "Wall",
    "Periodic",
];

/// The boundary condition at one edge of the domain, as the case has it.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias = "boundary condition")]
pub enum Edge {
    /// The whole state is imposed.
    Inflow(StateField),
    /// Velocity and pressure are imposed, and density is extrapolated.
    SubsonicInflow(StateField),
    /// The gas leaves freely.
    Outflow,
    /// Waves leave without reflection, towards this outer state.
    FarField(StateField),
    /// A wall without friction or heat flow.
    SlipWall,
    /// A no-slip wall. `NoSlipWall` in a file is this one, at rest and adiabatic.
    Wall {
        /// The wall's velocity, which lies in its plane.
        velocity: DVec3,
        /// The wall's temperature; `None` if it is adiabatic.
        temperature: Option<f64>,
    },
    /// The edge is joined to the opposite one.
    Periodic,
    /// The edge opens into gas at rest in this state.
    Reservoir(StateField),
    /// The edge opens into the pressure of this state, whose density means nothing.
    Outlet(StateField),
}

impl Edge {
    /// Whether gas and bodies are stopped here.
    pub fn is_wall(&self) -> bool {
        matches!(self, Self::SlipWall | Self::Wall { .. })
    }

    /// The outer state, for the edges that have one.
    pub fn state(&self) -> Option<&StateField> {
        self.given().filter(|_| !matches!(self, Self::Outlet(_)))
    }

    /// That, or the pressure of an outlet.
    pub(crate) fn given(&self) -> Option<&StateField> {
        match self {
            Self::Inflow(state) | Self::SubsonicInflow(state) | Self::FarField(state) => {
                Some(state)
            }
            Self::Reservoir(state) | Self::Outlet(state) => Some(state),
            _ => None,
        }
    }
}

/// The `boundaries` section. Periodic axes are needed for the grid, and the rest after it.
pub(crate) struct Boundaries<'a> {
    fields: Fields<'a>,
    dimensions: usize,
}

impl<'a> Boundaries<'a> {
    pub fn new(case: &Fields<'a>, dimensions: usize) -> Result<Self> {
        let fields = case.section("boundaries", EDGE_NAMES.as_flattened())?;
        for axis in dimensions..3 {
            if let Some(edge) = EDGE_NAMES[axis].iter().find_map(|name| fields.get(name)) {
                return Err(edge.error(format!("the grid has no {} axis", AXIS_NAMES[axis])));
            }
        }
        Ok(Self { fields, dimensions })
    }

    pub fn is_periodic(&self, axis: usize) -> bool {
        self.periodic_edges(axis).iter().all(Option::is_some)
    }

    fn periodic_edges(&self, axis: usize) -> [Option<Value<'a>>; 2] {
        EDGE_NAMES[axis].map(|name| self.fields.get(name).filter(|e| e.variant() == "Periodic"))
    }

    /// A line that differs if the edge with this name does.
    pub fn describe(&self, name: &str) -> String {
        self.fields.get(name).map_or("Outflow".into(), Value::canonical)
    }

    pub fn read(
        &self,
        grid: &Grid,
        initial: &StateField,
        scope: &mut Scope,
    ) -> Result<Vec<[Edge; 2]>> {
        let read_axis = |axis: usize| {
            let [low, high] = EDGE_NAMES[axis].map(|name| {
                self.fields.optional(name, |value| self.read_edge(value, axis, initial, scope))
            });
            let low = match low? {
                None | Some(Edge::SlipWall) if is_axis(grid, [axis, 0]) => Some(Edge::SlipWall),
                _ if is_axis(grid, [axis, 0]) => {
                    let error = self
                        .fields
                        .required(EDGE_NAMES[axis][0])?
                        .error("the radius is 0 here, so no condition can be set");
                    return Err(error.help("leave this edge out"));
                }
                low => low,
            };
            let edges = [low, high?].map(|edge| edge.unwrap_or(Edge::Outflow));
            let (lone, other) = match self.periodic_edges(axis) {
                [Some(lone), None] => (lone, EDGE_NAMES[axis][1]),
                [None, Some(lone)] => (lone, EDGE_NAMES[axis][0]),
                _ => return Ok(edges),
            };
            let error = lone.error(format!("this edge is periodic, but `{other}` is not"));
            Err(error.help(format!("periodic edges come in pairs: write `{other}: Periodic`")))
        };
        (0..self.dimensions).map(read_axis).collect()
    }

    fn read_edge(
        &self,
        value: Value<'_>,
        axis: usize,
        initial: &StateField,
        scope: &mut Scope,
    ) -> Result<Edge> {
        let field = |formula: Formula| {
            StateField::new(Background::Written(formula.into()), self.dimensions)
        };
        let mut state = || match value.is_word() {
            true => Ok(initial.clone()),
            false => Formula::read(value, &value.wrapped_fields(&STATE_FIELDS)?, scope).map(field),
        };
        let alone = |edge| value.arguments(&[]).map(|_| edge);
        match value.variant() {
            "Inflow" => state().map(Edge::Inflow),
            "SubsonicInflow" => state().map(Edge::SubsonicInflow),
            "FarField" => state().map(Edge::FarField),
            "Reservoir" => {
                let fields = value.arguments(&["pressure", "temperature", "gas"])?;
                fields.required("pressure").and(fields.required("temperature"))?;
                Formula::read(value, &fields, scope).map(field).map(Edge::Reservoir)
            }
            "Outlet" => {
                let pressure = value.arguments(&["pressure"])?.required("pressure")?;
                Formula::of_pressure(pressure, scope).map(field).map(Edge::Outlet)
            }
            "Outflow" => alone(Edge::Outflow),
            "SlipWall" => alone(Edge::SlipWall),
            "NoSlipWall" => alone(Edge::Wall { velocity: DVec3::ZERO, temperature: None }),
            "Periodic" => alone(Edge::Periodic),
            "Wall" => self.read_wall(value, axis),
            _ => Err(value.unknown(&KINDS)),
        }
    }

    fn read_wall(&self, value: Value<'_>, axis: usize) -> Result<Edge> {
        let fields = value.arguments(&["velocity", "temperature"])?;
        let sliding = |value: Value<'_>| match value.vector(self.dimensions)? {
            velocity if velocity[axis] == 0.0 => Ok(velocity),
            _ => Err(value
                .expected(format!("a velocity along the wall, with {} at 0", AXIS_NAMES[axis]))
                .help("for a piston, use a body with `Prescribed` motion")),
        };
        Ok(Edge::Wall {
            velocity: fields.optional("velocity", sliding)?.unwrap_or_default(),
            temperature: fields.optional("temperature", Value::positive)?,
        })
    }
}
