//! Ties a node near a wall to the gas further out along the wall's normal.
//!
//! This is the ghost-cell immersed boundary of Mo, Lien, Zhang and Cronin (arXiv:1602.06830).

use gas_flow::{GasState, GasView, Stage};
use glam::{DVec3, Mat3};
use phi_map::{Block, Node};
use rigid::Body;

use crate::bend::Bend;
use crate::donors::{Donors, Search};
use crate::mirror::{Mirror, Wall};
use crate::neighbourhood::Foot;
use crate::skin::Skin;

/// The layers of ghost nodes that WENO5 reads.
pub(crate) const LAYERS: i32 = 3;

/// Two walls whose normals have a smaller cosine than this meet at a corner.
const CORNER: f64 = 0.8;

pub(crate) struct GhostStencil {
    pub(crate) node: Node,
    /// One bit for the sweep along each axis, and [`DIFFUSION`], that this stencil serves.
    pub(crate) serves: u8,
    donors: Donors,
    normal: DVec3,
    lever: DVec3,
    /// The node's depth below the wall over the donors' height above it; negative in the gas.
    ratio: f64,
    /// From the node to the donors, along the normal.
    span: f64,
    /// How the normal turns along a slip wall, per length.
    curvature: Mat3,
    bend: Option<Box<Bend>>,
    /// For each axis that it serves.
    mirrors: [Mirror; 3],
}

pub(crate) const DIFFUSION: u8 = 1 << 3;

impl GhostStencil {
    /// Adds the stencils of the ghost node at the centre of `search`.
    ///
    /// As a rule that is one, to the nearest wall. But in a corner, the gas along some axis may face
    /// another wall, and would pour in if the sweep along that axis did not see that one.
    pub(crate) fn push_ghost(stencils: &mut Vec<Self>, search: Search, body: &Body, skin: &Skin) {
        let grid = search.grid();
        let foot = Foot::of(grid, body, grid.position(search.centre));
        let near_gas = search.map.layer(search.centre) <= 2;
        let mut mirrors = [Mirror::default(); 3];
        let mut serves = if near_gas && skin.viscous { DIFFUSION } else { 0 };
        for (axis, own_mirror) in mirrors.iter_mut().enumerate().take(grid.dimensions()) {
            let Some(gas) = gas_along(search, axis, foot.normal) else { continue };
            let mirror = Mirror::new(search, axis, gas);
            let offset = grid.position(gas) - foot.point;
            let behind = offset.dot(foot.normal) < 0.0;
            let seen = behind.then(|| seen_from(search, body, gas));
            match seen.filter(|seen| seen.normal.dot(foot.normal) < CORNER) {
                Some(seen) => {
                    let mut stencil = Self::to_wall(search, seen, gas);
                    stencil.mirrors[axis] = mirror;
                    stencils.push(stencil.completed(1 << axis, body, skin));
                }
                None => (serves, *own_mirror) = (serves | 1 << axis, mirror),
            }
        }
        if serves != 0
            && let Some(stencil) = Self::to_nearest_wall(search, body, foot)
        {
            let bend = skin.bends.then(|| stencil.bend(search)).flatten();
            stencils.push(Self { bend, mirrors, ..stencil.completed(serves, body, skin) });
        }
    }

    /// The stencil of a gas node that `body` has just left; `None` if no other gas is near.
    pub(crate) fn uncovered(search: Search, body: &Body, skin: &Skin) -> Option<Self> {
        let foot = Foot::of(search.grid(), body, search.grid().position(search.centre));
        Self::to_nearest_wall(search, body, foot).map(|stencil| stencil.completed(0, body, skin))
    }

    #[inline]
    fn completed(self, serves: u8, body: &Body, skin: &Skin) -> Self {
        let curvature =
            skin.curvature.as_ref().map_or(Mat3::ZERO, |known| known.at(body, self.lever));
        Self { serves, curvature, ..self }
    }

    /// `None` where the gas is too narrow for two whole cells.
    fn bend(&self, search: Search) -> Option<Box<Bend>> {
        let Donors::Cell { .. } = self.donors else { return None };
        let height = self.span / (1.0 + self.ratio);
        Bend::new(search, self.normal, [self.ratio * height, height]).map(Box::new)
    }

    /// Every node that the stencil reads.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node> {
        let mirrored = (0..3).flat_map(|axis| self.mirrors[axis].nodes(self.node, axis));
        let bent = self.bend.iter().flat_map(|bend| bend.donors.nodes());
        self.donors.nodes().chain(bent).chain(mirrored)
    }

    /// The nearest wall may be dry, against another body or an edge. Then the gas picks the wall.
    #[inline]
    fn to_nearest_wall(search: Search, body: &Body, foot: Foot) -> Option<Self> {
        Self::through_cell(search, foot).or_else(|| {
            let gas = nearest_gas(search, foot.normal)?;
            Some(Self::to_wall(search, seen_from(search, body, gas), gas))
        })
    }

    fn to_wall(search: Search, foot: Foot, gas: Node) -> Self {
        Self::through_cell(search, foot)
            .unwrap_or_else(|| Self::through_scattered(search, foot, gas))
    }

    /// The image point, moved out until only gas nodes weigh on it.
    #[inline]
    fn through_cell(search: Search, foot: Foot) -> Option<Self> {
        let (donors, height) = search.lowest_cell(&foot, foot.height.abs())?;
        let ratio = if height > 0.0 { -foot.height / height } else { 0.0 };
        Some(Self::from_foot(search, foot, donors, ratio, height))
    }

    /// The three-step inverse-distance scheme of Mo et al., or at worst the one node `gas`.
    fn through_scattered(search: Search, foot: Foot, gas: Node) -> Self {
        let height = foot.height.abs();
        let (donors, total) = search
            .scattered(foot.point + height * foot.normal, foot.point, foot.normal)
            .unwrap_or_else(|| {
                (Donors::Scattered([(gas, 1.0)].into()), search.clearance(foot.normal).powi(-2))
            });
        // The wall is one more donor to the image point, which leaves the others this share.
        let share = total * height * height / (total * height * height + 1.0);
        Self::from_foot(search, foot, donors, share.copysign(-foot.height), height)
    }

    #[inline]
    fn from_foot(search: Search, foot: Foot, donors: Donors, ratio: f64, height: f64) -> Self {
        let Foot { normal, lever, .. } = foot;
        Self {
            node: search.centre,
            serves: 0,
            donors,
            normal,
            lever,
            ratio,
            span: height - foot.height,
            curvature: Mat3::ZERO,
            bend: None,
            mirrors: Default::default(),
        }
    }

    /// The ghost node's state for a sweep along `axis`.
    #[inline]
    pub(crate) fn swept_state(
        &self,
        gas: GasView,
        skin: &Skin,
        Stage { time, duration, .. }: Stage,
        axis: usize,
    ) -> GasState {
        let velocity = skin.velocity_at(self.lever) + (time + 0.5 * duration) * skin.acceleration;
        let wall = Wall { skin, normal: self.normal, velocity };
        let smooth = || self.state(gas, skin, time, None);
        match self.mirrors[axis].image(gas, (self.node, axis), wall, duration) {
            None => smooth(),
            Some((image, 1.0)) => image,
            Some((image, trust)) => {
                let smooth = smooth();
                smooth.shifted(trust, smooth, image)
            }
        }
    }

    /// The node's state `time` after the body's. Velocity and temperature run through the wall's,
    /// and pressure has the slope that makes the gas follow the wall.
    #[inline]
    pub(crate) fn state(
        &self,
        gas: GasView,
        skin: &Skin,
        time: f64,
        temperature: Option<f64>,
    ) -> GasState {
        let mut state = self.donors.read(gas).unwrap_or(skin.mean);
        let wall_velocity = skin.velocity_at(self.lever) + time * skin.acceleration;
        let (spin, relative) = (skin.state.angular_velocity, state.velocity - wall_velocity);
        let stopped = skin.stopped(relative, self.normal);
        state.velocity -= (1.0 + self.ratio) * stopped;
        if let Some(bend) = &self.bend {
            state.velocity += bend.correction(gas, relative, wall_velocity);
        }
        if let Some(wall) = temperature {
            return state.beyond_temperature(gas.gas(), wall, self.ratio);
        }
        let sliding = relative - stopped;
        let turning = self.curvature.as_dmat3() * sliding;
        let apparent_gravity =
            gas.gravity() - skin.acceleration - spin.cross(spin.cross(self.lever) + 2.0 * sliding);
        let outward_pull = apparent_gravity.dot(self.normal) + turning.dot(sliding);
        state.sunk_by(-self.span * outward_pull)
    }
}

/// The foot of the centre on the plane of the wall that is nearest to the node `gas`.
fn seen_from(search: Search, body: &Body, gas: Node) -> Foot {
    let (grid, position) = (search.grid(), search.grid().position(search.centre));
    let seen = Foot::of(grid, body, grid.position(gas));
    let height = (position - seen.point).dot(seen.normal);
    Foot { point: position - height * seen.normal, height, ..seen }
}

/// The nearest donor along `axis` whose flux reads the centre; of two, the more `outward`.
#[inline]
fn gas_along(search: Search, axis: usize, outward: DVec3) -> Option<Node> {
    let sign = if outward[axis] < 0.0 { -1 } else { 1 };
    let mut nodes = (1..=LAYERS).flat_map(|reach| [sign * reach, -sign * reach]).map(|steps| {
        let mut node = search.centre;
        node[axis] += steps;
        node
    });
    nodes.find(|&node| search.is_donor(node))
}

/// The nearest donor whose flux reads the centre; of equally near ones, the most `outward`.
fn nearest_gas(search: Search, outward: DVec3) -> Option<Node> {
    let (centre, dimensions) = (search.centre, search.grid().dimensions());
    let rank = |node: &Node| {
        let step = DVec3::from([0, 1, 2].map(|axis| f64::from(node[axis] - centre[axis])));
        step.length_squared() - 0.1 * step.dot(outward)
    };
    let diagonals =
        Block { start: centre, end: centre.map(|index| index + 1) }.grown(1, dimensions).nodes();
    let on_lines = (0..dimensions).filter_map(|axis| gas_along(search, axis, outward));
    on_lines
        .chain(diagonals.filter(|&node| search.is_donor(node)))
        .min_by(|a, b| rank(a).total_cmp(&rank(b)))
}
