//! Ties a node near a wall to the gas further out along the wall's normal.

use gas_flow::{GasState, GasView, Process};
use glam::{DVec3, Mat3};
use phi_map::Node;
use rigid::Body;

use crate::donors::{Donors, Search};
use crate::neighbourhood::Foot;
use crate::skin::Skin;

/// The layers of ghost nodes that WENO5 reads.
pub(crate) const LAYERS: i32 = 3;

pub(crate) struct Link {
    pub(crate) node: Node,
    pub(crate) donors: Donors,
    normal: DVec3,
    lever: DVec3,
    /// The node's depth below the wall over the donors' height above it; negative in the gas.
    ratio: f64,
    /// From the node to the donors, along the normal.
    span: f64,
    /// How the normal turns along a slip wall, per length.
    curvature: Mat3,
}

impl Link {
    /// The link of the node at the centre of `search`; `None` if no gas is near.
    pub(crate) fn new(search: Search, body: &Body, skin: &Skin) -> Option<Self> {
        let link = Self::to_flat_wall(search, body)?;
        let curvature =
            skin.curvature.as_ref().map_or(Mat3::ZERO, |known| known.at(body, link.lever));
        Some(Self { curvature, ..link })
    }

    #[inline]
    fn to_flat_wall(search: Search, body: &Body) -> Option<Self> {
        let (grid, position) = (search.grid(), search.grid().position(search.centre));
        let foot = Foot::of(grid, body, position);
        if let Some(link) = Self::through_cell(search, foot) {
            return Some(link);
        }
        // The nearest wall may be dry, against another body or an edge. Take the one the gas sees.
        let gas = nearest_gas(search, foot.normal)?;
        let seen = Foot::of(grid, body, grid.position(gas));
        let height = (position - seen.point).dot(seen.normal);
        let seen = Foot { point: position - height * seen.normal, height, ..seen };
        Self::through_cell(search, seen)
            .or_else(|| Some(Self::through_scattered(search, seen, gas)))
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
            donors,
            normal,
            lever,
            ratio,
            span: height - foot.height,
            curvature: Mat3::ZERO,
        }
    }

    /// The node's state. Velocity and temperature run linearly through the wall's, and pressure has
    /// the slope that makes the gas follow the wall.
    #[inline]
    pub(crate) fn state(&self, gas: GasView, skin: &Skin, process: Process) -> GasState {
        let mut state = self.donors.read(gas).unwrap_or(skin.mean);
        let (spin, relative) =
            (skin.state.angular_velocity, state.velocity - skin.velocity_at(self.lever));
        let stopped = skin.stopped(relative, self.normal);
        state.velocity -= (1.0 + self.ratio) * stopped;
        if let (Some(wall), Process::Diffusion) = (skin.surface.temperature, process) {
            return state.beyond_temperature(gas.gas(), wall, self.ratio);
        }
        let sliding = relative - stopped;
        let turning = (self.curvature * sliding.as_vec3()).as_dvec3();
        let apparent_gravity =
            skin.apparent_gravity - spin.cross(spin.cross(self.lever) + 2.0 * sliding);
        let outward_pull = apparent_gravity.dot(self.normal) + turning.dot(sliding);
        state.sunk_by(-self.span * outward_pull)
    }
}

/// The nearest donor on the stencil of the centre; of equally near ones, the most `outward`.
fn nearest_gas(search: Search, outward: DVec3) -> Option<Node> {
    let dimensions = search.grid().dimensions();
    let along = |axis: usize, steps: i32| [0, 1, 2].map(|a| if a == axis { steps } else { 0 });
    let best = |steps: &mut dyn Iterator<Item = Node>| {
        steps
            .map(|step| {
                (
                    [0, 1, 2].map(|a| search.centre[a] + step[a]),
                    DVec3::from(step.map(f64::from)).dot(outward),
                )
            })
            .filter(|&(node, _)| search.is_donor(node))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(node, _)| node)
    };
    let on_lines = (1..=LAYERS).find_map(|reach| {
        best(&mut (0..dimensions).flat_map(|axis| [along(axis, reach), along(axis, -reach)]))
    });
    let neighbours = phi_map::Block { start: [0; 3], end: [1; 3] }.grown(1, dimensions);
    on_lines.or_else(|| best(&mut neighbours.nodes()))
}
