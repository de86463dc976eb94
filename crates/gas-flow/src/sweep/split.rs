//! SSP-RK3 along one axis.
//!
//! A pencil far from any body takes all three stages at once, while it is in the cache. The rest
//! wait after each stage for new ghost values or for other ranks.

use weno::LANES;

use super::border::Borders;
use super::context::{Limiter, Sweep};
use super::counts::{Counts, Outcome};
use super::runge_kutta::{STAGE_TIMES, STAGES, Stage, Worker};
use crate::field::{Field, specialise};
use crate::flow::Domain;
use crate::layout::Place;
use crate::survey::Survey;
use crate::walls::Ghosts;
use crate::{Process, Walls};

/// Writes into `target` the state `dt` after that in `start`, whose gas nodes stay as they are.
pub(crate) fn sweep_in_stages(
    domain: &Domain,
    [start, target]: [&mut Field; 2],
    ghosts: &mut Ghosts,
    axis: usize,
    [from, dt]: [f64; 2],
    limiter: Limiter,
) -> Outcome {
    let (waiting, mut counts) = (waiting_pencils(domain, ghosts.walls, axis), Counts::default());
    specialise!(start, |T, D, N| {
        let survey = Survey::<T, D>::new(domain);
        let sweep = Sweep::new(domain, &survey, axis, dt, limiter);
        let mut borders = Borders::<T>::new(domain, axis, N);
        for stage in 0..STAGES {
            let latest = if stage == 0 { &mut *start } else { &mut *target };
            let time = from + STAGE_TIMES[stage] * dt;
            ghosts.refresh(domain, latest, crate::Stage::at(Process::Convection { axis }, time));
            borders.pack(latest.batches());
            if stage > 0 && !waiting.contains(&true) {
                continue;
            }
            borders.for_each_span(&mut |span| {
                let sources = [start.batches(); 2];
                counts += sweep.for_each_pencil(sources, target.values_mut(), |worker, pencil| {
                    let stages = match waiting[pencil_number(domain, axis, pencil.place(0))] {
                        true => stage..stage + 1,
                        false if stage == 0 => 0..STAGES,
                        false => 0..0,
                    };
                    let mut counts = Counts::default();
                    for stage in stages {
                        let worker = worker.get_or_insert_with(|| Worker::<T, N>::new(&sweep));
                        counts += worker.advance(&sweep, pencil, span, Stage::Split(stage));
                    }
                    counts
                });
            });
        }
    });
    counts.on_all_ranks(domain)
}

fn pencil_number(domain: &Domain, axis: usize, mut place: Place) -> usize {
    let mut extent = [domain.layout.columns, domain.layout.size[1]];
    place[axis] = 0;
    if axis < 2 {
        extent[axis] = 1;
    }
    place[0] + extent[0] * (place[1] + extent[1] * place[2])
}

fn waiting_pencils(domain: &Domain, walls: &dyn Walls, axis: usize) -> Vec<bool> {
    let (layout, grid) = (&domain.layout, domain.partition.grid());
    let last = [layout.columns - 1, layout.size[1] - 1, layout.size[2] - 1];
    let shared = (0..2).any(|side| domain.partition.neighbour(axis, side).is_some());
    let mut waiting = vec![shared; pencil_number(domain, axis, last) + 1];
    for near in walls.surroundings() {
        // The block's columns, or its indices along y or z, that `near` covers.
        let covered = |across: usize| {
            let own = (near.start[across]..near.end[across]).filter_map(move |index| {
                let mut node = layout.block.start;
                node[across] = index;
                grid.wrap(node).filter(|&node| layout.block.contains(node))
            });
            let per_step = if across == 0 { LANES } else { 1 };
            let mut steps: Vec<_> = own
                .map(|node| (node[across] - layout.block.start[across]) as usize / per_step)
                .collect();
            steps.dedup();
            steps
        };
        let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
        let (along_a, mut place) = (covered(a), [0; 3]);
        for index in covered(b) {
            place[b] = index;
            for &index in &along_a {
                place[a] = index;
                waiting[pencil_number(domain, axis, place)] = true;
            }
        }
    }
    waiting
}
