//! The state of the gas as a function of position.

use std::array::from_fn;
use std::sync::Arc;

use gas_model::GasState as State;
use gas_model::internal::Parcel;
use glam::DVec3;
use phi_map::{Grid, Node};

use crate::diagnostic::{Result, coordinates, rounded};
use crate::earlier::EarlierRun;
use crate::expression::Tables;
use crate::formula::{Formula, is_flawed};
use crate::region::Region;

/// A state at every point: a background, and patches over it. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct StateField {
    background: Background,
    patches: Arc<Vec<(Region, Formula)>>,
    dimensions: usize,
    /// Only an edge's state may depend on it.
    time: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Background {
    Written(Arc<Formula>),
    Earlier(Arc<EarlierRun>),
}

impl StateField {
    pub(crate) fn new(background: Background, dimensions: usize) -> Self {
        Self { background, patches: Arc::default(), dimensions, time: 0.0 }
    }

    /// The state of an edge at `time`. A case gives that at time 0.
    #[must_use]
    #[doc(hidden)]
    pub fn at_time(&self, time: f64) -> Self {
        Self { time, ..self.clone() }
    }

    pub(crate) fn add_patch(&mut self, region: Region, formula: Formula) {
        Arc::make_mut(&mut self.patches).push((region, formula));
    }

    pub(crate) fn background(&self) -> &Background {
        &self.background
    }

    /// The background, unless it is an earlier run.
    fn written(&self) -> Option<&Formula> {
        if let Background::Written(formula) = &self.background { Some(formula) } else { None }
    }

    #[inline]
    fn patch_at(&self, point: DVec3) -> Option<&Formula> {
        self.patches.iter().rfind(|(region, _)| region.contains(point)).map(|(_, formula)| formula)
    }

    fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.written().into_iter().chain(self.patches.iter().map(|(_, formula)| formula))
    }

    /// The state at `point`. An expression may give any value; see [`Self::checked_at`].
    #[inline]
    pub fn at(&self, point: DVec3) -> State {
        self.parcel_at(point).state
    }

    /// Likewise, with what the gas is made of.
    #[inline]
    #[doc(hidden)]
    pub fn parcel_at(&self, point: DVec3) -> Parcel {
        match (self.patch_at(point), &self.background) {
            (Some(patch), _) => patch.parcel_at(point, self.time),
            (None, Background::Written(formula)) => formula.parcel_at(point, self.time),
            (None, Background::Earlier(run)) => run.at(point),
        }
    }

    /// The state of some gas in the cell at `node` of the case's `grid`. It has this `centroid`, and
    /// `holds` some offsets from the node. An earlier run gives its mean there.
    #[doc(hidden)]
    pub fn in_cell(
        &self,
        grid: &Grid,
        node: Node,
        centroid: DVec3,
        holds: &dyn Fn(DVec3) -> bool,
    ) -> Parcel {
        let mean = match &self.background {
            Background::Earlier(run) if self.patch_at(centroid).is_none() => {
                run.mean(grid, node, holds)
            }
            _ => None,
        };
        mean.unwrap_or_else(|| self.parcel_at(centroid))
    }

    /// The states of `N` whole cells of the case's `grid`, from any node on along x: the same as
    /// [`Self::in_cell`] gives, but faster. Those past the end of the grid mean nothing.
    #[doc(hidden)]
    pub fn along_x<'a, const N: usize>(
        &'a self,
        grid: &'a Grid,
    ) -> impl Fn(Node) -> [State; N] + Sync + 'a {
        let mut tables = Tables::default();
        let written = self.written().map(|formula| formula.tabulated(&mut tables, grid));
        move |first| {
            let Some(background) = &written else {
                let nodes = from_fn(|step| [first[0] + step as i32, first[1], first[2]]);
                return nodes.map(|node| match grid.block().contains(node) {
                    true => self.in_cell(grid, node, grid.position(node), &|_| true).state,
                    false => State::default(),
                });
            };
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

    /// The state at `point`, or an error that shows the expression if it is not finite, its
    /// density or pressure is not positive, or its mass fractions are out of range.
    ///
    /// Loading checks a sample of the nodes only. A solver that fills its nodes through this
    /// method completes the check without a second pass.
    #[inline]
    pub fn checked_at(&self, point: DVec3) -> Result<State> {
        let parcel @ Parcel { state, .. } = self.parcel_at(point);
        if !is_flawed(&parcel) {
            return Ok(state);
        }
        let formula = self.patch_at(point).or_else(|| match &self.background {
            Background::Written(formula) => Some(formula),
            Background::Earlier(run) => run.outside.as_ref(),
        });
        // An earlier run's own gas was checked as it was read.
        let Some(formula) = formula else { return Ok(state) };
        let mut place = format!(" at {}", coordinates(point, self.dimensions));
        if formula.changes_in_time() {
            place += &format!(" and t = {}", rounded(self.time));
        }
        formula.refusal_at(point, self.time, &place).map_or(Ok(state), Err)
    }

    /// The state, if it is written as the same constant everywhere.
    pub fn uniform(&self) -> Option<State> {
        let state = self.written()?.constant?;
        self.formulas().all(|formula| formula.constant == Some(state)).then_some(state)
    }

    /// The pressure, if it is written as the same constant everywhere.
    pub fn uniform_pressure(&self) -> Option<f64> {
        let pressure = self.written()?.pressure.constant()?;
        let same = |formula: &Formula| formula.pressure.constant() == Some(pressure);
        self.formulas().all(same).then_some(pressure)
    }

    /// The states of the background and the patches that are written as numbers.
    pub(crate) fn constants(&self) -> impl Iterator<Item = State> {
        self.formulas().filter_map(|formula| formula.constant)
    }

    /// Whether some of it is not written as numbers.
    pub(crate) fn has_expressions(&self) -> bool {
        self.written().is_none() || self.formulas().any(|formula| formula.constant.is_none())
    }

    pub(crate) fn changes_in_time(&self) -> bool {
        self.written().is_some_and(Formula::changes_in_time)
    }
}
