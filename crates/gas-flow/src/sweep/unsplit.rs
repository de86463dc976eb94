//! SSP-RK3 along all axes at once.

use super::border::Borders;
use super::context::{Limiter, Sweep};
use super::counts::{Counts, Outcome};
use super::runge_kutta::{STAGE_SHARES, STAGE_TIMES, STAGES, Stage, Worker};
use crate::Process;
use crate::embedded::{Embedded, Register};
use crate::field::{Field, specialise};
use crate::flow::Domain;
use crate::survey::Survey;
use crate::walls::Ghosts;

/// Writes into `target` the state `dt` after that in `start`, whose gas nodes stay as they are. The
/// last stage of any `embedded` walls is left to be finished.
pub(crate) fn sweep_all_axes(
    domain: &Domain,
    [start, target, third]: [&mut Field; 3],
    ghosts: &mut Ghosts,
    mut embedded: Option<&mut (dyn Embedded + '_)>,
    [from, dt]: [f64; 2],
) -> Outcome {
    let mut counts = Counts::default();
    specialise!(start, |T, D, N| {
        let survey = &Survey::<T, D>::new(domain);
        for stage in 0..STAGES {
            let (base, latest, next) = match stage {
                0 => (None, &mut *start, &mut *target),
                1 => (Some(&*start), &mut *target, &mut *third),
                _ => (Some(&*start), &mut *third, &mut *target),
            };
            if let Some(walls) = &mut embedded {
                walls.begin_all_axes(
                    Register { domain, field: latest },
                    stage == 0,
                    STAGE_SHARES[stage],
                    dt,
                );
            }
            for axis in 0..D {
                let time = from + STAGE_TIMES[stage] * dt;
                ghosts.refresh(
                    domain,
                    latest,
                    crate::Stage::at(Process::Convection { axis }, time),
                );
                let given = embedded.as_ref().map(|walls| walls.fluxes(axis)).unwrap_or_default();
                let sweep = Sweep::new(domain, survey, axis, dt, Limiter::Off).taking(given);
                // Only the first axis blends with the start; the others just add their terms.
                let base = base.filter(|_| axis == 0).unwrap_or(latest);
                let sources = [base, latest].map(Field::batches);
                let mut borders = Borders::<T>::new(domain, axis, N);
                borders.pack(latest.batches());
                borders.for_each_span(&mut |span| {
                    counts +=
                        sweep.for_each_pencil(sources, next.values_mut(), |worker, pencil| {
                            let worker = worker.get_or_insert_with(|| Worker::<T, N>::new(&sweep));
                            worker.advance(&sweep, pencil, span, Stage::Term(stage))
                        });
                });
            }
            if let Some(walls) = embedded.as_mut().filter(|_| stage + 1 < STAGES) {
                walls.finish(Register { domain, field: next });
            }
        }
    });
    counts.on_all_ranks(domain)
}
