//! One step of the gas: the symmetric splitting of Strang (SIAM J. Numer. Anal. 5, 1968), and what
//! to do when a part of it fails.

use std::mem::swap;
use std::time::Duration;

use gas_model::internal::{DIFFUSION_NUMBER, longest_step};

use crate::field::{Field, specialise};
use crate::flow::Domain;
use crate::marks::Rates;
use crate::survey::{largest_rates, worst_node};
use crate::sweep::{Limiter, Outcome, sweep_all_axes, sweep_in_one_step, sweep_in_stages};
use crate::viscous::{Base, diffuse};
use crate::walls::Ghosts;
use crate::{Breakdown, Flow, GasView, Process, Scheme, Stage, Walls};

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
        let rates = self.domain.rates_of(&self.current);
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
        let rates = self.domain.rates_of(&self.current);
        let mut step =
            Step { flow: self, ghosts: Ghosts::new(walls), rates, tally: Tally::default() };
        step.convect_along(axes.clone(), -0.5 * dt, 0.5 * dt)?;
        if step.flow.domain.gas.is_viscous() {
            step.diffuse(dt, 0)?;
        }
        step.convect_along(axes.rev(), 0.0, 0.5 * dt)?;
        step.flow.domain.steps += 1;
        Ok(Tally { ghost_time: step.ghosts.elapsed, ..step.tally })
    }
}

struct Step<'a> {
    flow: &'a mut Flow,
    ghosts: Ghosts<'a>,
    /// Those of the last good state.
    rates: Rates,
    tally: Tally,
}

impl Step<'_> {
    /// Sweeps for `dt` from the time `from`, which counts from the middle of the step.
    fn convect_along(
        &mut self,
        mut axes: impl Iterator<Item = usize>,
        from: f64,
        dt: f64,
    ) -> Result<(), Breakdown> {
        let Flow { domain, current, spare, third, .. } = &mut *self.flow;
        if let Some(third) = third {
            let registers = [&mut *current, spare, third];
            let outcome = sweep_all_axes(domain, registers, &mut self.ghosts, [from, dt]);
            if self.accept(outcome, dt) {
                return Ok(());
            }
        }
        axes.try_for_each(|axis| self.convect(axis, from, dt, 0))
    }

    /// Goes on from the result of a sweep of `dt`, unless it failed.
    fn accept(&mut self, outcome: Outcome, dt: f64) -> bool {
        let Flow { domain, current, spare, .. } = &mut *self.flow;
        let rates = domain.rates_of(spare);
        let is_good = f64::from(rates.signal) * dt <= domain.stable_courant();
        if is_good {
            swap(current, spare);
            self.rates = rates;
            self.tally.limited_faces += outcome.limited_faces;
            self.tally.inflow += outcome.inflow;
        } else {
            self.tally.retried_sweeps += 1;
            domain.forget_rates();
        }
        is_good
    }

    /// Sweeps along one axis, in halves where that fails or would be unstable.
    fn convect(&mut self, axis: usize, from: f64, dt: f64, halvings: u32) -> Result<(), Breakdown> {
        let Flow { domain, current, spare, .. } = &mut *self.flow;
        let (limiter, most) = match halvings {
            0 => (Limiter::Off, domain.stable_courant()),
            _ => (Limiter::On, POSITIVE_COURANT),
        };
        let is_tried = f64::from(self.rates.signal) * dt <= most;
        if is_tried {
            let sweep =
                if domain.scheme == Scheme::Godunov { sweep_in_one_step } else { sweep_in_stages };
            let outcome =
                sweep(domain, [current, spare], &mut self.ghosts, axis, [from, dt], limiter);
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
        let Flow { domain, current, spare, rim, .. } = &mut *self.flow;
        let (mut halves_left, mut failed) = (2, false);
        // A little slack, because the rates have moved on since the step was chosen.
        if f64::from(self.rates.diffusion) * dt <= 1.05 * DIFFUSION_NUMBER {
            for (base, dt) in [(Base::Source, 0.5 * dt), (Base::Target, dt)] {
                self.ghosts.refresh(domain, current, Stage::at(Process::Diffusion, 0.0));
                let source = GasView { domain, field: current, imports: None };
                diffuse(source.with(rim), spare, base, dt);
                let rates = domain.rates_of(spare);
                if rates.signal.is_infinite() {
                    // The second stage overwrites the start, so a retry goes on from the midpoint.
                    self.tally.retried_sweeps += 1;
                    failed = true;
                    domain.forget_rates();
                    break;
                }
                swap(current, spare);
                (self.rates, halves_left) = (rates, halves_left - 1);
            }
        }
        if halves_left > 0 && halvings == MAX_HALVINGS {
            return Err(domain.worst_node_of(if failed { spare } else { current }));
        }
        (0..halves_left).try_for_each(|_| self.diffuse(0.5 * dt, halvings + 1))
    }
}

impl Domain {
    fn stable_courant(&self) -> f64 {
        if self.scheme == Scheme::Godunov { ONE_STEP_COURANT } else { STABLE_COURANT }
    }

    fn rates_of(&self, field: &Field) -> Rates {
        specialise!(field, |T, D, N| largest_rates::<T, D, N>(self, field.batches()))
    }

    fn forget_rates(&self) {
        self.marks.iter().for_each(|mark| mark.forget_rates());
    }

    fn worst_node_of(&self, field: &Field) -> Breakdown {
        specialise!(field, |T, D, N| worst_node::<T, D, N>(self, field.batches()))
    }
}
