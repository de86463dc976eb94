//! The state of the gas as a function of position.

use std::sync::Arc;

use gas_model::GasState as State;
use glam::DVec3;
use phi_map::{Grid, Node};

use crate::diagnostic::{CaseError, Result, coordinates, rounded};
use crate::expression::{Expression, Tables};
use crate::region::Region;
use crate::syntax::{Fields, Site, Value};

pub(crate) const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];
pub(crate) const STATE_FIELDS: [&str; 3] = ["density", "velocity", "pressure"];

/// The field that makes a state unusable, and its value.
#[inline]
pub(crate) fn flaw(state: &State) -> Option<(&'static str, f64)> {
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

/// A state as it is written: numbers or expressions.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    density: Expression,
    velocity: [Expression; 3],
    pressure: Expression,
    constant: Option<State>,
    /// Where each of `STATE_FIELDS` is written.
    sites: [Site; 3],
}

impl Formula {
    pub fn read(fields: &Fields<'_>, dimensions: usize) -> Result<Self> {
        let variables = &AXIS_NAMES[..dimensions];
        let (density, pressure) = (fields.required("density")?, fields.required("pressure")?);
        let read_velocity = |value| Expression::read_vector(value, dimensions, variables);
        let mut formula = Self {
            density: Expression::read(density, variables)?,
            velocity: fields.optional("velocity", read_velocity)?.unwrap_or(Expression::ZEROS),
            pressure: Expression::read(pressure, variables)?,
            constant: None,
            sites: [density, fields.get("velocity").unwrap_or(density), pressure].map(Value::site),
        };
        for (expression, value) in [(&formula.density, density), (&formula.pressure, pressure)] {
            if expression.constant().is_some_and(|constant| constant <= 0.0) {
                return Err(value.expected("a positive value"));
            }
        }
        let all = [&formula.density, &formula.pressure].into_iter().chain(&formula.velocity);
        if all.into_iter().all(|expression| expression.constant().is_some()) {
            let state = formula.at(DVec3::ZERO);
            if let Some(flaw) = flaw(&state) {
                return Err(formula.refusal(flaw, ""));
            }
            formula.constant = Some(state);
        }
        Ok(formula)
    }

    /// A constant state that was worked out from `value`.
    pub fn derived(state: State, value: Value<'_>) -> Result<Self> {
        let formula = Self {
            density: Expression::Constant(state.density),
            velocity: state.velocity.to_array().map(Expression::Constant),
            pressure: Expression::Constant(state.pressure),
            constant: Some(state),
            sites: [value; 3].map(Value::site),
        };
        flaw(&state).map_or(Ok(()), |flaw| Err(formula.refusal(flaw, "")))?;
        Ok(formula)
    }

    #[inline]
    fn at(&self, point: DVec3) -> State {
        let variables = &point.to_array();
        self.constant.unwrap_or_else(|| State {
            density: self.density.at(variables),
            velocity: self.velocity.each_ref().map(|component| component.at(variables)).into(),
            pressure: self.pressure.at(variables),
        })
    }

    /// See [`Expression::at_each`].
    #[inline]
    fn at_each<const N: usize>(&self, variable: &impl Fn(usize) -> [f64; N]) -> [State; N] {
        if let Some(state) = self.constant {
            return [state; N];
        }
        let (density, pressure) = (self.density.at_each(variable), self.pressure.at_each(variable));
        let [u, v, w] = self.velocity.each_ref().map(|component| component.at_each(variable));
        std::array::from_fn(|i| State::new(density[i], DVec3::new(u[i], v[i], w[i]), pressure[i]))
    }

    #[cold]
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

/// A state at every point: a background, and patches over it. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct StateField {
    background: Arc<Formula>,
    patches: Arc<Vec<(Region, Formula)>>,
    dimensions: usize,
}

impl StateField {
    pub(crate) fn new(background: Formula, dimensions: usize) -> Self {
        Self { background: Arc::new(background), patches: Arc::default(), dimensions }
    }

    pub(crate) fn add_patch(&mut self, region: Region, formula: Formula) {
        Arc::make_mut(&mut self.patches).push((region, formula));
    }

    #[inline]
    fn formula_at(&self, point: DVec3) -> &Formula {
        self.patch_at(point).unwrap_or(&self.background)
    }

    #[inline]
    fn patch_at(&self, point: DVec3) -> Option<&Formula> {
        self.patches.iter().rfind(|(region, _)| region.contains(point)).map(|(_, formula)| formula)
    }

    fn formulas(&self) -> impl Iterator<Item = &Formula> {
        std::iter::once(&*self.background).chain(self.patches.iter().map(|(_, formula)| formula))
    }

    /// The state at `point`. An expression may give any value; see [`Self::checked_at`].
    #[inline]
    pub fn at(&self, point: DVec3) -> State {
        self.formula_at(point).at(point)
    }

    /// The states at `N` nodes of the case's `grid`, from any node on along x: the same as
    /// [`Self::at`] gives there, but faster. Those past the end of the grid mean nothing.
    #[doc(hidden)]
    pub fn along_x<'a, const N: usize>(
        &'a self,
        grid: &'a Grid,
    ) -> impl Fn(Node) -> [State; N] + Sync + 'a {
        let (mut tables, mut background) = (Tables::default(), Formula::clone(&self.background));
        let Formula { density, velocity, pressure, .. } = &mut background;
        for expression in [density, pressure].into_iter().chain(velocity) {
            *expression = tables.extract(expression, grid);
        }
        move |first| {
            let mut states = background.at_each(&|variable| tables.along_x(grid, variable, first));
            if !self.patches.is_empty() {
                let start = grid.position(first);
                for (state, x) in states.iter_mut().zip(tables.along_x::<N>(grid, 0, first)) {
                    if let Some(patch) = self.patch_at(start.with_x(x)) {
                        *state = patch.at(start.with_x(x));
                    }
                }
            }
            states
        }
    }

    /// The state at `point`, or an error that shows the expression if it is not finite or its
    /// density or pressure is not positive.
    ///
    /// Loading checks a sample of the nodes only. A solver that fills its nodes through this
    /// method completes the check without a second pass.
    #[inline]
    pub fn checked_at(&self, point: DVec3) -> Result<State> {
        let formula = self.formula_at(point);
        let state = formula.at(point);
        match formula.constant.is_none().then(|| flaw(&state)).flatten() {
            None => Ok(state),
            Some(flaw) => {
                Err(formula.refusal(flaw, &format!(" at {}", coordinates(point, self.dimensions))))
            }
        }
    }

    /// The state, if it is written as the same constant everywhere.
    pub fn uniform(&self) -> Option<State> {
        let state = self.background.constant?;
        self.formulas().all(|formula| formula.constant == Some(state)).then_some(state)
    }

    /// The pressure, if it is written as the same constant everywhere.
    pub fn uniform_pressure(&self) -> Option<f64> {
        let pressure = self.background.pressure.constant()?;
        let same = |formula: &Formula| formula.pressure.constant() == Some(pressure);
        self.formulas().all(same).then_some(pressure)
    }

    /// The pressure without the patches.
    pub(crate) fn background_pressure(&self) -> &Expression {
        &self.background.pressure
    }

    /// The states of the background and the patches that are written as numbers.
    pub(crate) fn constants(&self) -> impl Iterator<Item = State> {
        self.formulas().filter_map(|formula| formula.constant)
    }

    pub(crate) fn has_expressions(&self) -> bool {
        self.formulas().any(|formula| formula.constant.is_none())
    }
}
