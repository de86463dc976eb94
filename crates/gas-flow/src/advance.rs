//! One step of the gas: the symmetric splitting of Strang (SIAM J. Numer. Anal. 5, 1968), and what
//! to do when a part of it fails.

use std::mem::swap;
use std::time::Duration;

use gas_model::internal::{DIFFUSION_NUMBER, extra_stiffness, longest_step};
use phi_map::Symmetry;

use crate::embedded::{Embedded, Register};
use crate::field::{Field, specialise};
use crate::flow::Domain;
use crate::marks::Rates;
use crate::survey::{largest_rates, worst_node};
use crate::sweep::{Limiter, Outcome, sweep_all_axes, sweep_in_one_step, sweep_in_stages};
use crate::viscous::{Base, diffuse};
use crate::walls::Ghosts;
use crate::{Breakdown, Flow, GasView, NoWalls, Process, Scheme, Stage, Walls};

/// The Courant number up to which WENO5 with SSP-RK3 is linearly stable.
const STABLE_COURANT: f64 = 1.4;
/// The one-step scheme is stable up to 1. Gas that speeds up during a step may pass that a little,
/// for the few sweeps until the next step is chosen.
const ONE_STEP_COURANT: f64 = 1.15;
/// The Courant number up to which the limiter keeps the gas positive.
const POSITIVE_COURANT: f64 = 0.5;
/// How often a sweep may be halved before the solution counts as broken.
const MAX_HALVINGS: u32 = 12;

/// What happened during a step, on all ranks together.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// Sweeps, and steps of diffusion, that failed and were done again in smaller steps.
    pub retried_sweeps: u64,
    /// Face fluxes, counted at each stage, that the positivity limiter changed.
    pub limited_faces: u64,
    /// The net mass that came in through the domain's edges.
    pub inflow: f64,
    /// The time that this rank spent on ghost values.
    pub ghost_time: Duration,
}

impl Flow {
    /// The longest step whose sweeps have the Courant number `cfl` and whose halves are stable
    /// against diffusion. Infinite if there is no gas. Collective.
    pub fn stable_step(&self, cfl: f64) -> f64 {
        let rates = self.domain.rates_of(&self.current, None);
        longest_step(cfl, rates.signal.into(), rates.diffusion.into())
    }

    /// Likewise among walls that cut cells, which have this [`Embedded::signal_rate`]. Collective.
    #[doc(hidden)]
    pub fn stable_step_among_cut_cells(&self, cfl: f64, signal_rate: f64) -> f64 {
        let rates = self.domain.rates_of(&self.current, Some(signal_rate));
        longest_step(cfl, rates.signal.into(), rates.diffusion.into())
    }

    /// The first node whose state is not physical or, if all are, the one with the fastest signal.
    /// Collective.
    pub fn worst_node(&self) -> Breakdown {
        self.domain.worst_node_of(&self.current)
    }

    /// Advances the gas by `dt`: half of it along x, y and z, all of it by diffusion, and the other
    /// half along z, y and x. [`Scheme::LowMach`] takes each half along all
    /// axes at once, and one by one only if that fails. Collective.
    ///
    /// A sweep that fails is done again in smaller steps, with the positivity limiter. If even that
    /// fails, the gas is left as it was after the last good sweep.
    pub fn advance(&mut self, dt: f64, walls: &mut dyn Walls) -> Result<Tally, Breakdown> {
        let axes = 0..self.domain.partition.grid().dimensions();
        let mut step = Step::new(self, 0.5 * dt, walls, None);
        step.convect_along(axes.clone(), -0.5 * dt, 0.5 * dt)?;
        step.diffuse(dt, 0)?;
        step.convect_along(axes.rev(), 0.0, 0.5 * dt)?;
        step.flow.domain.steps += 1;
        step.flow.time += dt;
        Ok(Tally { ghost_time: step.ghosts.elapsed, ..step.tally })
    }

    /// Takes one `half` of a step, which lasts `dt`, among `walls` that cut
    /// cells. They may move between the halves, so each has its own diffusion. Collective.
    #[doc(hidden)]
    pub fn advance_half(
        &mut self,
        half: Half,
        dt: f64,
        walls: &mut dyn Embedded,
    ) -> Result<Tally, Breakdown> {
        let (axes, mut no_ghosts) = (0..self.domain.partition.grid().dimensions(), NoWalls);
        let to_middle = if half == Half::First { dt } else { 0.0 };
        let mut step = Step::new(self, to_middle, &mut no_ghosts, Some(walls));
        if half == Half::First {
            step.convect_along(axes, -dt, dt)?;
            step.diffuse(dt, 0)?;
        } else {
            step.diffuse(dt, 0)?;
            step.convect_along(axes.rev(), 0.0, dt)?;
            step.flow.domain.steps += 1;
        }
        step.flow.time += dt;
        Ok(step.tally)
    }
}

/// A half of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    /// Along x, y and z.
    First,
    /// Along z, y and x.
    Second,
}

struct Step<'a> {
    flow: &'a mut Flow,
    /// The time at the middle of the step.
    middle: f64,
    ghosts: Ghosts<'a>,
    embedded: Option<&'a mut dyn Embedded>,
    /// Those of the last good state.
    rates: Rates,
    tally: Tally,
}

impl<'a> Step<'a> {
    fn new(
        flow: &'a mut Flow,
        to_middle: f64,
        walls: &'a mut dyn Walls,
        embedded: Option<&'a mut dyn Embedded>,
    ) -> Self {
        let of_cut_cells = embedded.as_ref().map(|walls| walls.signal_rate());
        let rates = flow.domain.rates_of(&flow.current, of_cut_cells);
        let middle = flow.time + to_middle;
        Self { flow, middle, ghosts: Ghosts::new(walls), embedded, rates, tally: Tally::default() }
    }

    /// Whether a sweep along one axis takes one step. Walls that cut cells know no other.
    fn is_one_step(&self) -> bool {
        self.flow.domain.scheme == Scheme::Godunov || self.embedded.is_some()
    }

    fn stable_courant(&self) -> f64 {
        if self.is_one_step() { ONE_STEP_COURANT } else { STABLE_COURANT }
    }

    /// Sweeps for `dt` from the time `from`, which counts from the middle of the step.
    fn convect_along(
        &mut self,
        mut axes: impl Iterator<Item = usize>,
        from: f64,
        dt: f64,
    ) -> Result<(), Breakdown> {
        let Flow { domain, current, spare, third, .. } = &mut *self.flow;
        if let Some(third) = third {
            domain.follow_schedules(0..3, self.middle + from + 0.5 * dt)?;
            let registers = [&mut *current, spare, third];
            let outcome = sweep_all_axes(
                domain,
                registers,
                &mut self.ghosts,
                self.embedded.as_deref_mut(),
                [from, dt],
            );
            if self.accept(outcome, dt) {
                return Ok(());
            }
        }
        axes.try_for_each(|axis| self.convect(axis, from, dt, 0))
    }

    /// Goes on from the result of a stage, unless its gas is not physical or has signals that would
    /// be too fast for a sweep of `dt`.
    fn accept(&mut self, outcome: Outcome, dt: f64) -> bool {
        let stable = self.stable_courant();
        let Flow { domain, current, spare, .. } = &mut *self.flow;
        let finish =
            self.embedded.as_mut().map(|walls| walls.finish(Register { domain, field: spare }));
        let rates = domain.rates_of(spare, finish.as_ref().map(|finish| finish.signal_rate));
        let is_good = rates.signal.is_finite() && f64::from(rates.signal) * dt <= stable;
        if is_good {
            swap(current, spare);
            self.embedded.iter_mut().for_each(|walls| walls.accept());
            self.rates = rates;
            self.tally.limited_faces += outcome.limited_faces;
            self.tally.inflow += outcome.inflow + finish.map_or(0.0, |finish| finish.inflow);
        } else {
            self.tally.retried_sweeps += 1;
            domain.forget_rates();
        }
        is_good
    }

    /// Sweeps along one axis, in halves where that fails or would be unstable.
    fn convect(&mut self, axis: usize, from: f64, dt: f64, halvings: u32) -> Result<(), Breakdown> {
        let (is_one_step, stable) = (self.is_one_step(), self.stable_courant());
        let Flow { domain, current, spare, .. } = &mut *self.flow;
        let (limiter, most) = match halvings {
            0 => (Limiter::Off, stable),
            _ => (Limiter::On, POSITIVE_COURANT),
        };
        let is_tried = f64::from(self.rates.signal) * dt <= most;
        if is_tried {
            domain.follow_schedules(axis..axis + 1, self.middle + from + 0.5 * dt)?;
            let given = self.embedded.as_mut().map(|walls| {
                walls.begin_sweep(Register { domain, field: current }, axis, dt, halvings > 0);
                walls.fluxes(axis)
            });
            let (registers, ghosts, times) = ([current, spare], &mut self.ghosts, [from, dt]);
            let outcome = match is_one_step {
                true => sweep_in_one_step(
                    domain,
                    registers,
                    ghosts,
                    given.unwrap_or_default(),
                    axis,
                    times,
                    limiter,
                ),
                false => sweep_in_stages(domain, registers, ghosts, axis, times, limiter),
            };
            if self.accept(outcome, dt) {
                return Ok(());
            }
        }
        if halvings == MAX_HALVINGS {
            let Flow { domain, current, spare, .. } = &*self.flow;
            return Err(domain.worst_node_of(if is_tried { spare } else { current }));
        }
        [from, from + 0.5 * dt]
            .into_iter()
            .try_for_each(|from| self.convect(axis, from, 0.5 * dt, halvings + 1))
    }

    /// The midpoint rule, halved where stability asks for it or it fails.
    fn diffuse(&mut self, dt: f64, halvings: u32) -> Result<(), Breakdown> {
        if !self.flow.domain.gases.ambient.is_viscous() {
            return Ok(());
        }
        let (mut halves_left, mut failed) = (2, false);
        // A little slack, because the rates have moved on since the step was chosen.
        if f64::from(self.rates.diffusion) * dt <= 1.05 * DIFFUSION_NUMBER {
            for (base, dt) in [(Base::Source, 0.5 * dt), (Base::Target, dt)] {
                let Flow { domain, current, spare, rim, .. } = &mut *self.flow;
                self.ghosts.refresh(domain, current, Stage::at(Process::Diffusion, 0.0));
                let source = GasView { domain, field: current, imports: None };
                let walls = self.embedded.as_mut();
                let closed = walls.map_or(&[][..], |walls| walls.begin_diffusion(source, base, dt));
                diffuse(source.with(rim), closed, spare, base, dt);
                // The second stage overwrites the start, so a retry goes on from the midpoint.
                failed = !self.accept(Outcome::default(), 0.0);
                if failed {
                    break;
                }
                halves_left -= 1;
            }
        }
        if halves_left > 0 && halvings == MAX_HALVINGS {
            let Flow { domain, current, spare, .. } = &*self.flow;
            return Err(domain.worst_node_of(if failed { spare } else { current }));
        }
        (0..halves_left).try_for_each(|_| self.diffuse(0.5 * dt, halvings + 1))
    }
}

impl Domain {
    /// With the signal rate `of_cut_cells`, if there are any.
    fn rates_of(&self, field: &Field, of_cut_cells: Option<f64>) -> Rates {
        let rates = specialise!(field, |T, D, N| largest_rates::<T, D, N>(self, field.batches()));
        let grid = self.partition.grid();
        let curved = grid.symmetry().map_or(0.0, Symmetry::curved_directions);
        let stiffness = extra_stiffness(curved, grid.dimensions(), of_cut_cells.is_some()) as f32;
        let signal = of_cut_cells.map_or(rates.signal, |rate| rates.signal.max(rate as f32));
        Rates { signal, diffusion: stiffness * rates.diffusion }
    }

    fn forget_rates(&self) {
        self.marks.iter().for_each(|mark| mark.forget_rates());
    }

    fn worst_node_of(&self, field: &Field) -> Breakdown {
        specialise!(field, |T, D, N| worst_node::<T, N>(self, field))
    }
}
