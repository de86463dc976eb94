//! The state of the gas as a function of position.

use std::sync::Arc;

use gas_model::GasState as State;
use glam::DVec3;
use phi_map::{Grid, Node};

use crate::diagnostic::{Result, coordinates, rounded};
use crate::expression::{Expression, Tables};
use crate::formula::{Formula, flaw};
use crate::region::Region;

/// A state at every point: a background, and patches over it. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct StateField {
    background: Arc<Formula>,
    patches: Arc<Vec<(Region, Formula)>>,
    dimensions: usize,
    /// Only an edge's state may depend on it.
    time: f64,
}

impl StateField {
    pub(crate) fn new(background: Formula, dimensions: usize) -> Self {
        Self { background: Arc::new(background), patches: Arc::default(), dimensions, time: 0.0 }
    }

    /// The state of an edge at `time`. A case gives that at time 0.
    #[must_use]
    pub fn at_time(&self, time: f64) -> Self {
        Self { time, ..self.clone() }
    }

    pub(crate) fn changes_in_time(&self) -> bool {
        self.background.changes_in_time()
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
        self.formula_at(point).at(point, self.time)
    }

    /// The states at `N` nodes of the case's `grid`, from any node on along x: the same as
    /// [`Self::at`] gives there, but faster. Those past the end of the grid mean nothing.
    #[doc(hidden)]
    pub fn along_x<'a, const N: usize>(
        &'a self,
        grid: &'a Grid,
    ) -> impl Fn(Node) -> [State; N] + Sync + 'a {
        let mut tables = Tables::default();
        let background = self.background.tabulated(&mut tables, grid);
        move |first| {
            let mut states = background.at_each(&|variable| tables.along_x(grid, variable, first));
            if !self.patches.is_empty() {
                let start = grid.position(first);
                for (state, x) in states.iter_mut().zip(tables.along_x::<N>(grid, 0, first)) {
                    if let Some(patch) = self.patch_at(start.with_x(x)) {
                        *state = patch.at(start.with_x(x), self.time);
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
        let state = formula.at(point, self.time);
        match formula.constant.is_none().then(|| flaw(&state)).flatten() {
            None => Ok(state),
            Some(flaw) => {
                let mut place = format!(" at {}", coordinates(point, self.dimensions));
                if formula.changes_in_time() {
                    place += &format!(" and t = {}", rounded(self.time));
                }
                Err(formula.refusal(flaw, &place))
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
