//! A state of the gas as it is written: numbers or expressions.

use gas_model::GasState as State;
use gas_model::internal::Parcel;
use glam::DVec3;

use crate::diagnostic::{CaseError, Result, rounded};
use crate::expression::{Expression, Operator, Tables};
use crate::gas::NamedGases;
use crate::recipe::{Recipe, stray};
use crate::syntax::{Fields, Site, Value};
use crate::time_table::TimeTables;

pub(crate) const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];
pub(crate) const STATE_FIELDS: [&str; 5] =
    ["density", "velocity", "pressure", "temperature", "gas"];

/// The field that makes a state unusable, and its value.
#[inline]
fn flaw(state: &State) -> Option<(&'static str, f64)> {
    let positive = |value: f64| value > 0.0 && value.is_normal();
    if !positive(state.density) {
        Some(("density", state.density))
    } else if !positive(state.pressure) || !positive(state.pressure / state.density) {
        Some(("pressure", state.pressure))
    } else if !(state.density * state.velocity.length_squared()).is_finite() {
        Some(("velocity", state.velocity.length()))
    } else {
        None
    }
}

/// Whether gas cannot be like this.
#[inline]
pub(crate) fn is_flawed(parcel: &Parcel) -> bool {
    flaw(&parcel.state).is_some() || stray(&parcel.composition).is_some()
}

/// What a state's expressions may depend on.
pub(crate) struct Scope<'a, 'f> {
    pub dimensions: usize,
    pub gases: &'a NamedGases,
    /// Only on an edge, where the time is the variable after the coordinates.
    pub tables: Option<&'a mut TimeTables<'f>>,
}

impl Scope<'_, '_> {
    fn read(&mut self, value: Value<'_>) -> Result<Expression> {
        let axes = &AXIS_NAMES[..self.dimensions];
        match &mut self.tables {
            Some(tables) => Expression::read_timed(value, &[axes, &["t"]].concat(), tables),
            None => Expression::read(value, axes),
        }
    }

    /// Refuses at once what is plainly not positive.
    pub fn positive(&mut self, value: Value<'_>) -> Result<Expression> {
        match self.read(value)? {
            Expression::Constant(..=0.0) => Err(value.expected("a positive value")),
            Expression::Table(table, _) if table.least()[1] <= 0.0 => {
                let [time, least] = table.least().map(rounded);
                let error = value
                    .error(format!("the table has {least} at t = {time}; it must be positive"));
                Err(error.help("pressures and temperatures are absolute"))
            }
            expression => Ok(expression),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    density: Expression,
    velocity: [Expression; 3],
    pub pressure: Expression,
    recipe: Recipe,
    pub constant: Option<State>,
    dimensions: usize,
    /// Where the density, the velocity and the pressure are written, or what they come from.
    sites: [Site; 3],
}

impl Formula {
    /// From any two of density, pressure and temperature. `state` holds the `fields`.
    pub fn read(state: Value<'_>, fields: &Fields<'_>, scope: &mut Scope) -> Result<Self> {
        let mut velocity = Expression::ZEROS;
        if let Some(written) = fields.get("velocity") {
            for (slot, component) in velocity.iter_mut().zip(written.components(scope.dimensions)?)
            {
                *slot = scope.read(component)?;
            }
        }
        let gases = scope.gases;
        let recipe = fields.get("gas").map(|value| Recipe::read(value, gases, |it| scope.read(it)));
        let recipe = recipe.transpose()?.unwrap_or_default();
        let gas_constant = recipe.gas_constant(&gases.all);
        let written = ["density", "pressure", "temperature"].map(|name| fields.get(name));
        let ([density, pressure], sites) = match written {
            [Some(density), Some(pressure), None] => {
                ([scope.positive(density)?, scope.positive(pressure)?], [density, pressure])
            }
            [None, Some(pressure), Some(temperature)] => {
                let (given, energy) = (scope.positive(pressure)?, scope.positive(temperature)?);
                let density = given
                    .clone()
                    .then(Operator::Divide, energy.then(Operator::Multiply, gas_constant));
                ([density, given], [temperature, pressure])
            }
            [Some(density), None, Some(temperature)] => {
                let (given, energy) = (scope.positive(density)?, scope.positive(temperature)?);
                let pressure = given
                    .clone()
                    .then(Operator::Multiply, energy.then(Operator::Multiply, gas_constant));
                ([given, pressure], [density, temperature])
            }
            [Some(_), Some(_), Some(temperature)] => {
                return Err(temperature
                    .error("give two of `density`, `pressure` and `temperature`, not all three"));
            }
            [_, pressure, _] => {
                let missing = if pressure.is_some() { "density" } else { "pressure" };
                let error = state.error(format!("the field `{missing}` is missing"));
                return Err(error.help("give two of `density`, `pressure` and `temperature`"));
            }
        };
        let sites = [sites[0], fields.get("velocity").unwrap_or(sites[0]), sites[1]];
        Self::new([density, pressure], velocity, recipe, scope.dimensions, sites)
    }

    /// Gas at rest, of which only the `pressure` at `value` matters.
    pub fn of_pressure(value: Value<'_>, scope: &mut Scope) -> Result<Self> {
        let pressure = scope.positive(value)?;
        Self::new(
            [Expression::Constant(1.0), pressure],
            Expression::ZEROS,
            Recipe::default(),
            scope.dimensions,
            [value; 3],
        )
    }

    /// A constant state that was worked out from `value`.
    pub fn derived(
        Parcel { state, composition }: Parcel,
        dimensions: usize,
        value: Value<'_>,
    ) -> Result<Self> {
        let scalars = [state.density, state.pressure].map(Expression::Constant);
        Self::new(
            scalars,
            state.velocity.to_array().map(Expression::Constant),
            Recipe::Constant(composition),
            dimensions,
            [value; 3],
        )
    }

    fn new(
        [density, pressure]: [Expression; 2],
        velocity: [Expression; 3],
        recipe: Recipe,
        dimensions: usize,
        sites: [Value<'_>; 3],
    ) -> Result<Self> {
        let sites = sites.map(Value::site);
        let mut formula =
            Self { density, velocity, pressure, recipe, constant: None, dimensions, sites };
        if formula.variables() == 0 {
            let state = formula.at(DVec3::ZERO, 0.0);
            flaw(&state).map_or(Ok(()), |flaw| Err(formula.refusal(flaw, "")))?;
            formula.constant = Some(state);
        }
        Ok(formula)
    }

    fn variables(&self) -> u8 {
        let all = [&self.density, &self.pressure].into_iter().chain(&self.velocity);
        all.fold(self.recipe.variables(), |bits, expression| bits | expression.variables())
    }

    pub fn changes_in_time(&self) -> bool {
        self.variables() >> self.dimensions != 0
    }

    #[inline]
    pub fn at(&self, point: DVec3, time: f64) -> State {
        self.constant.unwrap_or_else(|| {
            let variables = self.variables_at(point, time);
            State {
                density: self.density.at(&variables),
                velocity: self.velocity.each_ref().map(|component| component.at(&variables)).into(),
                pressure: self.pressure.at(&variables),
            }
        })
    }

    /// Likewise, with what the gas is made of.
    #[inline]
    pub fn parcel_at(&self, point: DVec3, time: f64) -> Parcel {
        Parcel {
            state: self.at(point, time),
            composition: self.recipe.at(&self.variables_at(point, time)),
        }
    }

    #[inline]
    fn variables_at(&self, point: DVec3, time: f64) -> [f64; 4] {
        let mut variables = point.extend(0.0).to_array();
        variables[self.dimensions] = time;
        variables
    }

    /// The mistake, if its gas cannot be at this `point` and `time`, which are the `place`.
    #[cold]
    pub fn refusal_at(&self, point: DVec3, time: f64, place: &str) -> Option<CaseError> {
        let of_state = || flaw(&self.at(point, time)).map(|flaw| self.refusal(flaw, place));
        self.recipe.refusal(&self.variables_at(point, time), place).or_else(of_state)
    }

    /// The same formula, for variables that `tables` give on `grid`. It must not change in time.
    pub fn tabulated(&self, tables: &mut Tables, grid: &phi_map::Grid) -> Self {
        let mut formula = self.clone();
        let Self { density, velocity, pressure, .. } = &mut formula;
        for expression in [density, pressure].into_iter().chain(velocity) {
            *expression = tables.extract(expression, grid);
        }
        formula
    }

    /// See [`Expression::at_each`].
    #[inline]
    pub fn at_each<const N: usize>(&self, variable: &impl Fn(usize) -> [f64; N]) -> [State; N] {
        if let Some(state) = self.constant {
            return [state; N];
        }
        let (density, pressure) = (self.density.at_each(variable), self.pressure.at_each(variable));
        let [u, v, w] = self.velocity.each_ref().map(|component| component.at_each(variable));
        std::array::from_fn(|i| State::new(density[i], DVec3::new(u[i], v[i], w[i]), pressure[i]))
    }

    fn refusal(&self, (field, found): (&str, f64), place: &str) -> CaseError {
        let index = STATE_FIELDS.iter().position(|&name| name == field).unwrap_or_default();
        let demand = match found {
            _ if found > 0.0 && found.is_finite() => "of a size that can be computed with",
            _ if field == "velocity" => "finite",
            _ => "positive and finite",
        };
        let found = rounded(found);
        self.sites[index]
            .value()
            .error(format!("the {field} is {found}{place}; it must be {demand}"))
    }
}
