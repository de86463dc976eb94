//! The two models of the bodies' walls, and what both can be asked.

use cut_walls::internal::CutWalls;
use gas_flow::{Flow, GasState};
use ghost_cell::Immersed;
use ghost_cell::internal::update_map;
use glam::{DQuat, DVec3};
use phi_map::{MapError, Node, PhiMap};
use rigid::{Body, Velocities};

use super::step_loads::StepLoads;

#[expect(clippy::large_enum_variant, reason = "a simulation has one")]
pub(super) enum Walls {
    GhostCell(Immersed),
    CutCell(Cut),
}

/// Walls that cut cells. They need no Φ, but the output and the paper's collisions do.
pub(super) struct Cut {
    pub walls: CutWalls,
    pub map: PhiMap,
    /// Where the map has each body.
    pub mapped: Vec<Option<(DVec3, DQuat)>>,
    pub periods_spanned: Vec<f64>,
    /// The acceleration that lasting contacts gave each body in the last half of a step.
    pub supports: Vec<Velocities>,
    pub last_step: StepLoads,
    /// The nodes that were given new values since the last step. `None` after a snapshot has
    /// given the cut cells their gas, which the nodes' values only show.
    pub edited: Option<Vec<Node>>,
}

impl Cut {
    pub fn update_map(&mut self, bodies: &[Body]) -> Result<(), MapError> {
        let follow = |(mapped, body): (&mut Option<_>, &Body)| {
            let pose = (body.center(), body.orientation());
            mapped.replace(pose) != Some(pose)
        };
        let moved: Vec<_> = self.mapped.iter_mut().zip(bodies).map(follow).collect();
        update_map(&mut self.map, bodies, &moved).map(drop)
    }
}

impl Walls {
    #[inline]
    pub fn map(&self) -> &PhiMap {
        match self {
            Self::GhostCell(immersed) => immersed.map(),
            Self::CutCell(cut) => &cut.map,
        }
    }

    /// Brings Φ to where the bodies are now.
    pub fn remap(&mut self, flow: &mut Flow, bodies: &[Body]) -> Result<(), MapError> {
        match self {
            Self::GhostCell(immersed) => immersed.remap(flow, bodies),
            Self::CutCell(cut) => cut.update_map(bodies),
        }
    }

    pub fn mean_gas(&self, body: usize) -> GasState {
        match self {
            Self::GhostCell(immersed) => immersed.mean_gas(body),
            Self::CutCell(cut) => cut.walls.mean_gas(body),
        }
    }

    pub fn area(&self, body: usize) -> f64 {
        match self {
            Self::GhostCell(immersed) => immersed.area(body),
            Self::CutCell(cut) => cut.walls.area(body),
        }
    }

    pub fn periods_spanned(&self, body: usize) -> f64 {
        match self {
            Self::GhostCell(immersed) => immersed.periods_spanned(body),
            Self::CutCell(cut) => cut.periods_spanned[body],
        }
    }
}
