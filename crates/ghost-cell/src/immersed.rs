//! Bodies immersed in a flow: their map, and keeping it and the gas in step with them.

use std::collections::HashSet;

use gas_flow::{Flow, GasState, Imports, Partition};
use glam::DVec3;
use phi_map::{Block, Changes, Grid, MapError, Node, PhiMap, Touch};
use rayon::prelude::*;
use rigid::Body;

use crate::Surface;
use crate::map::{empty_map, touching, update_map};
use crate::neighbourhood::surroundings;
use crate::skin::Skin;
use crate::stencil::GhostStencil;

/// Changes to the map are remembered for cubes of this many nodes across.
const TILE: i32 = 16;

/// The walls of rigid bodies in a [`Flow`].
///
/// Every method that takes the bodies wants the same ones, in the same order, where
/// [`Self::remap`] last saw them. Methods that take the flow are collective.
#[doc(alias = "immersed boundary")]
pub struct Immersed {
    pub(crate) map: PhiMap,
    pub(crate) partition: Partition,
    pub(crate) skins: Vec<Skin>,
    /// For each body, the stencils of its ghost nodes on this rank, in lots that are one task each.
    pub(crate) stencils: Vec<Vec<Vec<GhostStencil>>>,
    /// The body and the number of each lot, and its latest values.
    pub(crate) lots: Vec<(usize, usize)>,
    pub(crate) values: Vec<Vec<(Node, GasState)>>,
    pub(crate) imports: Imports,
    pub(crate) surroundings: Vec<Block>,
    pub(crate) ambient: Option<Box<dyn Fn(DVec3) -> f64 + Send + Sync>>,
}

impl Immersed {
    /// Puts `bodies`, each with its entry of `surfaces`, into `flow`.
    pub fn new(flow: &mut Flow, bodies: &[Body], surfaces: &[Surface]) -> Result<Self, MapError> {
        let partition = flow.view().partition().clone();
        let mut immersed = Self {
            map: empty_map(flow.view())?,
            skins: Skin::for_all(flow, bodies, surfaces),
            stencils: bodies.iter().map(|_| Vec::new()).collect(),
            lots: Vec::new(),
            values: Vec::new(),
            imports: Imports::default(),
            surroundings: Vec::new(),
            ambient: None,
            partition,
        };
        immersed.remap(flow, bodies)?;
        Ok(immersed)
    }

    /// Sets the pressure, in force per area, that sealed surface bears at each point. Until then
    /// it bears the mean pressure on the body's wet surface. See [`Self::loads`].
    pub fn set_ambient_pressure(
        &mut self,
        pressure: impl Fn(DVec3) -> f64 + Send + Sync + 'static,
    ) {
        self.ambient = Some(Box::new(pressure));
    }

    /// The field Φ on this rank's block and a margin around it.
    pub fn map(&self) -> &PhiMap {
        &self.map
    }

    /// Follows the bodies to where they are now: covers gas, and fills the nodes that they left.
    pub fn remap(&mut self, flow: &mut Flow, bodies: &[Body]) -> Result<(), MapError> {
        let follow = |(skin, body): (&mut Skin, &Body)| {
            let (old, new) = (skin.state, body.state());
            let moved = old.center != new.center || old.orientation != new.orientation;
            (skin.state, skin.stale) = (new, skin.stale || moved);
            // A step leaves no trace here but the mean gas and the edge pressures, so that a restart needs no more.
            skin.acceleration = DVec3::ZERO;
            if skin.stale {
                skin.surroundings = surroundings(&self.partition, body);
            }
            moved
        };
        let moved: Vec<_> =
            self.skins.par_iter_mut().zip(bodies).with_min_len(256).map(follow).collect();
        let changes = update_map(&mut self.map, bodies, &moved)?;
        changes.covered.iter().for_each(|&node| flow.cover(node));
        if moved.contains(&true) {
            self.fill_uncovered(flow, bodies, &changes.uncovered);
        }
        self.note_disturbed_bodies(&changes);
        Ok(())
    }

    /// The pairs of bodies that touch on the map of any rank. Collective.
    pub fn touching(&self) -> Vec<Touch> {
        touching(&self.map, self.partition.ranks())
    }

    /// The mean density and pressure on a body's wetted surface at the last [`Self::loads`].
    pub fn mean_gas(&self, body: usize) -> GasState {
        self.skins[body].mean
    }

    /// Restores what [`Self::mean_gas`] gave.
    pub fn set_mean_gas(&mut self, body: usize, mean: GasState) {
        self.skins[body].mean = mean;
    }

    /// The last pressure that a moving body bore beside the low and the high edge of each axis, if
    /// that edge is open. Nothing but these and [`Self::mean_gas`] outlives a step.
    #[doc(hidden)]
    pub fn edge_pressures(&self, body: usize) -> [[Option<f64>; 2]; 3] {
        self.skins[body].edge_pressures
    }

    /// Restores what [`Self::edge_pressures`] gave.
    #[doc(hidden)]
    pub fn set_edge_pressures(&mut self, body: usize, pressures: [[Option<f64>; 2]; 3]) {
        self.skins[body].edge_pressures = pressures;
    }

    /// How many times over a body fills the periods of the grid: 1, unless it runs on into its own
    /// image. Its mass is then that of so many periods, but its load that of one.
    #[doc(hidden)]
    pub fn periods_spanned(&self, body: usize) -> f64 {
        self.skins[body].periods_spanned
    }

    /// The area of a body's surface.
    pub fn area(&self, body: usize) -> f64 {
        self.skins[body].quadrature.area
    }

    /// A body at rest needs new stencils if a neighbour took or gave nodes near it.
    fn note_disturbed_bodies(&mut self, changes: &Changes) {
        changes.interfaces.iter().for_each(|&body| self.skins[body].stale = true);
        if self.skins.iter().all(|skin| skin.stale) {
            return;
        }
        let nodes =
            changes.covered.iter().copied().chain(changes.uncovered.iter().map(|left| left.node));
        let mut tiles: Vec<_> = nodes.map(|node| node.map(|index| index / TILE)).collect();
        tiles.dedup();
        let tiles: HashSet<_> = tiles.into_iter().collect();
        for skin in self.skins.iter_mut().filter(|skin| !skin.stale && !tiles.is_empty()) {
            let mut near = skin
                .surroundings
                .into_iter()
                .flat_map(|near| tiles_of(self.partition.grid(), near));
            skin.stale = near.any(|tile| tiles.contains(&tile));
        }
    }
}

/// The tiles that hold the nodes of `near`, which may run past the grid's high periodic edges.
fn tiles_of(grid: &Grid, near: Block) -> impl Iterator<Item = Node> {
    let cells = grid.block().end;
    Block { start: [0; 3], end: [2; 3] }.nodes().flat_map(move |laps| {
        let shifted = |node: Node| [0, 1, 2].map(|axis| node[axis] - laps[axis] * cells[axis]);
        let part = Block { start: shifted(near.start), end: shifted(near.end) }
            .intersection(&Block { start: [0; 3], end: cells });
        let end =
            if part.is_empty() { [0; 3] } else { part.end.map(|index| (index - 1) / TILE + 1) };
        Block { start: part.start.map(|index| index / TILE), end }.nodes()
    })
}
