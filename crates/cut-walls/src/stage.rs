//! The band's part in each stage of the flow.

use std::ops::Range;
use std::time::{Duration, Instant};

use gas_flow::GasView;
use gas_flow::internal::{Base, Embedded, Finish, GivenFluxes, Register};
use phi_map::Node;
use rayon::prelude::*;

use crate::band::{
    Band, Impulse, Physics, Stock, change_whole_cells, signal_rate, sum_over_fragments,
};
use crate::diffusion::Diffusion;
use crate::lists::{PER_TASK, refill, tabulate};
use crate::mesh::{EDGE, Wall};
use crate::redistribution::Blending;
use crate::sweep::{Budget, Exchange, Sweep};
use crate::values::{Conserved, MASS, Values, arrays};

/// The stages of half a step.
pub(crate) struct Stages<'a, const N: usize> {
    band: &'a mut Band<N>,
    physics: &'a Physics,
    /// Whether the band has been refreshed since its gas last changed.
    is_fresh: bool,
    blending: Blending,
    /// By axis.
    fluxes: [Vec<[f64; N]>; 3],
    /// The gas before the first Runge–Kutta stage, during the later ones.
    start: Option<Stock<N>>,
    /// In a stage of diffusion, what each whole cell gains per volume through the closed faces.
    diffused: Vec<Conserved<N>>,
    inflow: f64,
    /// The time that all this has taken.
    pub(crate) elapsed: Duration,
}

impl<'a, const N: usize> Stages<'a, N> {
    /// For a band that has just been refreshed.
    pub(crate) fn new(band: &'a mut Band<N>, physics: &'a Physics) -> Self {
        let (fluxes, diffused, elapsed) = (Default::default(), Vec::new(), Duration::ZERO);
        Self {
            band,
            physics,
            is_fresh: true,
            blending: Blending::Linear,
            fluxes,
            start: None,
            diffused,
            inflow: 0.0,
            elapsed,
        }
    }

    fn refresh(&mut self, gas: GasView) {
        if !std::mem::replace(&mut self.is_fresh, true) {
            self.band.refresh(self.physics, gas);
        }
    }

    /// Begins an Euler step of `dt` along `axes`, whose fluxes are those after the time `lead`.
    fn convect(&mut self, mut gas: Register, axes: Range<usize>, [dt, lead]: [f64; 2]) {
        let began = Instant::now();
        self.refresh(gas.view());
        self.band.show(self.physics, &mut gas);
        let (band, physics, careful, gas) =
            (&*self.band, self.physics, self.blending == Blending::Flat, gas.view());
        let sweeps =
            || axes.clone().map(|axis| Sweep { band, physics, gas, axis, dt, lead, careful });
        for sweep in sweeps() {
            let stencils = &band.mesh.given[sweep.axis].stencils;
            refill(&mut self.fluxes[sweep.axis], stencils.len(), |face| {
                sweep.given_flux(stencils[face]).0
            });
        }
        let (budgets, exchanges) = on_own_fragments(
            band,
            |fragment| {
                sweeps().fold(Budget::default(), |sum, sweep| sweep.add_to_budget(sum, fragment))
            },
            |wall| {
                sweeps().fold(Exchange::default(), |sum, sweep| sweep.add_to_exchange(sum, wall))
            },
        );
        self.book(Base::Source, &budgets, &exchanges, |impulse| &mut impulse.of_pressure);
        self.diffused.clear();
        self.elapsed += began.elapsed();
    }

    /// Enters in the spare stock what the links and walls of a stage bring. `impulse` picks the kind.
    fn book(
        &mut self,
        base: Base,
        budgets: &[Budget<N>],
        exchanges: &[Exchange<N>],
        impulse: fn(&mut Impulse) -> &mut glam::DVec3,
    ) {
        let Band { mesh, stock, spare, gains, .. } = &mut *self.band;
        if base == Base::Source {
            spare.states.resize(stock.states.len(), Values::ZERO);
            spare.states[..mesh.fragments()].copy_from_slice(&stock.states[..mesh.fragments()]);
            spare.held.clone_from(&stock.held);
            spare.impulses.clone_from(&stock.impulses);
        }
        let fragments = gains.par_iter_mut().zip(&mut spare.held).zip(budgets).enumerate();
        fragments.with_min_len(PER_TASK).for_each(|(fragment, ((gain, held), budget))| {
            *gain = budget.gain;
            for exchange in &exchanges[mesh.wall_numbers(fragment)] {
                *gain -= exchange.passed + Values::new(0.0, exchange.impulse, exchange.energy);
                *held += exchange.passed;
            }
        });
        spare
            .impulses
            .iter_mut()
            .zip(exchanges)
            .for_each(|(sum, exchange)| *impulse(sum) += exchange.impulse);
        let inflow = |fragment: usize| Values([budgets[fragment].inflow, 0.0, 0.0, 0.0, 0.0]);
        self.inflow = sum_over_fragments(mesh, self.physics, inflow)[MASS];
    }
}

/// `budget` for each fragment and `exchange` for each wall of this rank's, and nothing for the copies.
fn on_own_fragments<const N: usize>(
    band: &Band<N>,
    budget: impl Fn(usize) -> Budget<N> + Sync + Send,
    exchange: impl Fn(&Wall) -> Exchange<N> + Sync + Send,
) -> (Vec<Budget<N>>, Vec<Exchange<N>>) {
    let (mesh, is_ours) = (&band.mesh, |fragment: usize| band.mesh.cells[fragment].is_ours);
    let budgets =
        tabulate(mesh.fragments(), |at| if is_ours(at) { budget(at) } else { Budget::default() });
    let of_wall = |wall: &Wall| {
        if is_ours(wall.fragment as usize) { exchange(wall) } else { Exchange::default() }
    };
    (budgets, tabulate(mesh.walls.len(), |at| of_wall(&mesh.walls[at])))
}

impl<const N: usize> Embedded for Stages<'_, N> {
    fn begin_sweep(&mut self, gas: Register, axis: usize, dt: f64, careful: bool) {
        // This may follow Runge–Kutta stages that have failed.
        if let Some(start) = self.start.take() {
            (self.band.stock, self.is_fresh) = (start, false);
        }
        self.blending = if careful { Blending::Flat } else { Blending::Linear };
        self.convect(gas, axis..axis + 1, [dt, 0.5 * dt]);
    }

    fn begin_all_axes(&mut self, latest: Register, is_first: bool, share: f64, dt: f64) {
        let earlier_inflow = if is_first { 0.0 } else { self.inflow };
        if !is_first {
            let start = self.start.take().unwrap_or_else(|| self.band.stock.clone());
            self.accept();
            self.start = Some(start);
        }
        self.blending = self.physics.blending();
        self.convect(latest, 0..self.band.mesh.grid().dimensions(), [dt, 0.0]);
        self.inflow = share * (earlier_inflow + self.inflow);
        if let Some(start) = &self.start {
            self.band.spare.draw_back(start, share);
            self.band.gains.iter_mut().for_each(|gain| *gain = share * *gain);
        }
    }

    fn fluxes(&self, axis: usize) -> GivenFluxes<'_> {
        self.band.mesh.given[axis].faces.with(&self.fluxes[axis])
    }

    fn begin_diffusion(&mut self, gas: GasView, base: Base, dt: f64) -> &[Node] {
        let began = Instant::now();
        self.refresh(gas);
        let (diffusion, mesh) = (Diffusion::new(self.band, self.physics, gas, dt), &self.band.mesh);
        let gain = |cell: usize| {
            let links = mesh.links(cell).iter();
            links.fold(diffusion.on_flanks(cell), |sum, link| sum + diffusion.through(cell, link))
        };
        let budget = |fragment: usize| Budget { gain: gain(fragment), ..Budget::default() };
        let (budgets, exchanges) =
            on_own_fragments(self.band, budget, |wall| diffusion.exchange(wall));

        // The rim's faces are closed to the flow's own diffusion, from both sides.
        let (first, near, faces) =
            (mesh.fragments(), mesh.cells.len(), 2 * mesh.grid().dimensions());
        let through = tabulate((near - first) * faces, |at| {
            let (cell, link) = (first + at / faces, &mesh.links(first + at / faces)[at % faces]);
            if link.to == EDGE && !mesh.cells[cell].is_ours {
                Values::ZERO
            } else {
                diffusion.through(cell, link)
            }
        });
        self.diffused = vec![Values::ZERO; mesh.nodes.len() - first];
        for (cell, through) in (first..near).zip(through.chunks(faces)) {
            self.diffused[cell - first] += diffusion.on_flanks(cell);
            for (link, &gain) in mesh.links(cell).iter().zip(through) {
                self.diffused[cell - first] += gain;
                if link.to != EDGE && link.to as usize >= near {
                    self.diffused[link.to as usize - first] -= gain;
                }
            }
        }
        self.book(base, &budgets, &exchanges, |impulse| &mut impulse.of_friction);
        (self.blending, self.elapsed) = (self.physics.blending(), self.elapsed + began.elapsed());
        &self.band.mesh.nodes[first..near]
    }

    fn finish(&mut self, mut target: Register) -> Finish {
        let (began, mut stock) = (Instant::now(), std::mem::take(&mut self.band.spare));
        let (mesh, first) = (&self.band.mesh, self.band.mesh.fragments());
        let whole = first..mesh.cells.len().max(first + self.diffused.len());
        let (nodes, states) = (&mesh.nodes[whole.clone()], &mut stock.states[whole]);
        target.view().read(nodes, arrays(states));
        if !self.diffused.is_empty() {
            change_whole_cells(mesh, states, &mut target, |cell, state| {
                state
                    + mesh.grid().cell_volume(mesh.nodes[cell]).recip()
                        * self.diffused[cell - first]
            });
        }
        self.band.redistribute(self.physics, &mut stock, &mut target, self.blending);
        let signal_rate = signal_rate(&self.band.mesh, self.physics, &stock.states);
        (self.band.spare, self.elapsed) = (stock, self.elapsed + began.elapsed());
        Finish { signal_rate, inflow: self.inflow }
    }

    fn accept(&mut self) {
        std::mem::swap(&mut self.band.stock, &mut self.band.spare);
        (self.start, self.is_fresh) = (None, false);
    }

    fn signal_rate(&self) -> f64 {
        signal_rate(&self.band.mesh, self.physics, &self.band.stock.states)
    }
}
