//! How immersed walls take part in a step.

use std::time::{Duration, Instant};

use phi_map::{Block, Node};

use crate::components::Conserved;
use crate::field::{Field, specialise};
use crate::flow::Domain;
use crate::{GasState, GasView};

/// The terms that values beyond a wall are wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Process {
    /// The Euler fluxes, which must not see a wall's temperature as a change of density.
    Convection {
        /// The axis that is swept; only ghost nodes within three of the gas along it are read.
        axis: usize,
    },
    /// The viscous and heat fluxes.
    Diffusion,
}

/// The sweep, or the Runge–Kutta stage, that ghost values are wanted for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// The terms that it evaluates.
    pub process: Process,
    /// Its time, counted from the middle of the step.
    pub time: f64,
    /// How long the values must serve: a whole one-step sweep, or 0 for a Runge–Kutta stage.
    pub duration: f64,
}

impl Stage {
    /// A Runge–Kutta stage.
    pub(crate) fn at(process: Process, time: f64) -> Self {
        Self { process, time, duration: 0.0 }
    }
}

/// Walls inside the domain, which give the solid nodes next to the gas their values.
#[doc(alias = "immersed boundary")]
pub trait Walls: Send {
    /// Blocks that hold every ghost node and every node that ghost values are read from, also by
    /// other ranks. They may stick out of the grid. Lines that miss them are swept faster.
    fn surroundings(&self) -> &[Block];

    /// The ghost nodes of this rank, with their values for the gas in `gas`, in any number of lists.
    /// All ranks call this together, before every one-step sweep and every Runge–Kutta stage.
    fn ghosts(&mut self, gas: GasView, stage: Stage) -> &[Vec<(Node, GasState)>];
}

/// A domain with no body in it.
pub struct NoWalls;

impl Walls for NoWalls {
    fn surroundings(&self) -> &[Block] {
        &[]
    }

    fn ghosts(&mut self, _: GasView, _: Stage) -> &[Vec<(Node, GasState)>] {
        &[]
    }
}

/// Writes the walls' ghost values into a register, and keeps the time.
pub(crate) struct Ghosts<'a> {
    pub(crate) walls: &'a mut dyn Walls,
    pub(crate) elapsed: Duration,
}

impl<'a> Ghosts<'a> {
    pub(crate) fn new(walls: &'a mut dyn Walls) -> Self {
        Self { walls, elapsed: Duration::ZERO }
    }

    pub(crate) fn refresh(&mut self, domain: &Domain, field: &mut Field, stage: Stage) {
        let began = Instant::now();
        let ghosts = self.walls.ghosts(GasView { domain, field, imports: None }, stage);
        specialise!(field, |T, D, N| {
            for (node, state) in ghosts.iter().flatten() {
                let (index, lane) = domain.layout.find(*node);
                field.write::<T, N>((index, lane), Conserved::of(&domain.gases, &(*state).into()));
                domain.marks[index].touch();
            }
        });
        self.elapsed += began.elapsed();
    }
}
