//! The bodies as the grid is cut by them.

use std::collections::HashMap;

use cut_cell::{CutError, Fill, Obstacle, Shape};
use glam::{DQuat, DVec3};
use phi_map::Grid;
use rigid::{Body, Geometry};

/// A length that is meant to equal another may fall short of it by round-off.
const NEARLY: f64 = 1.0 - 1e-9;

/// Where a body is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Pose {
    pub(crate) center: DVec3,
    pub(crate) orientation: DQuat,
}

impl Pose {
    /// Turning does not move the surface of a ball.
    pub(crate) fn of(body: &Body) -> Self {
        let orientation = if is_ball(body) { DQuat::IDENTITY } else { body.orientation() };
        Self { center: body.center(), orientation }
    }

    /// The shift and the rotation vector that lead to `later`, the short way round any period.
    pub(crate) fn path_to(self, later: Self, grid: &Grid) -> [DVec3; 2] {
        let mut shift = later.center - self.center;
        for (axis, line) in grid.axes().iter().enumerate().filter(|(_, line)| line.is_periodic()) {
            shift[axis] -= (shift[axis] / line.length()).round() * line.length();
        }
        if later.orientation == self.orientation {
            return [shift, DVec3::ZERO];
        }
        let turn = later.orientation * self.orientation.conjugate();
        let (sine, half_angle) =
            (turn.xyz() * turn.w.signum(), turn.xyz().length().atan2(turn.w.abs()));
        [shift, 2.0 * half_angle * sine.normalize_or_zero()]
    }

    /// After a `share` of `path`.
    pub(crate) fn along(self, [shift, turn]: [DVec3; 2], share: f64) -> Self {
        let orientation = DQuat::from_scaled_axis(share * turn) * self.orientation;
        Self { center: self.center + share * shift, orientation }
    }
}

pub(crate) fn is_ball(body: &Body) -> bool {
    matches!(body.shape().geometry(), Geometry::Ball { .. })
}

/// What is fixed about one body's shape.
pub(crate) struct Outline {
    /// About the centre of mass.
    shape: Shape,
    /// The same, at the origin.
    pub(crate) at_rest: Obstacle,
    pub(crate) radius: f64,
    pub(crate) is_ball: bool,
}

impl Outline {
    /// Copies of a shape share its facets.
    pub(crate) fn for_all(bodies: &[Body]) -> Result<Vec<Self>, CutError> {
        let mut known: HashMap<_, Shape> = HashMap::new();
        let outline = |body: &Body| {
            let key = std::ptr::from_ref(body.shape().geometry());
            let shape = known.get(&key).cloned().map_or_else(|| centred(body.shape()), Ok)?;
            known.insert(key, shape.clone());
            let at_rest = Obstacle::new(shape.clone(), DVec3::ZERO, DQuat::IDENTITY);
            Ok(Self { shape, at_rest, radius: body.shape().radius(), is_ball: is_ball(body) })
        };
        bodies.iter().map(outline).collect()
    }

    /// The period of each axis that the body is as long as, and 0 for the others.
    pub(crate) fn periods_filled(&self, pose: Pose, grid: &Grid) -> DVec3 {
        let mut periods = DVec3::ZERO;
        for (axis, line) in grid.axes().iter().enumerate() {
            if line.is_periodic() && 2.0 * self.radius > NEARLY * line.length() {
                let [low, high] = self.placed(pose).bounds();
                periods[axis] =
                    if (high - low)[axis] > NEARLY * line.length() { line.length() } else { 0.0 };
            }
        }
        periods
    }

    pub(crate) fn placed(&self, pose: Pose) -> Obstacle {
        Obstacle::new(self.shape.clone(), pose.center, pose.orientation)
    }
}

fn centred(shape: &rigid::Shape) -> Result<Shape, CutError> {
    let about_centre =
        |vertices: &[DVec3]| Vec::from_iter(vertices.iter().map(|at| at - shape.centroid()));
    match shape.geometry() {
        Geometry::Ball { radius } => Shape::ball(*radius),
        Geometry::Mesh(mesh) => {
            Shape::triangles(&about_centre(mesh.vertices()), mesh.triangles(), Fill::Solid)
        }
        Geometry::Box { .. } | Geometry::Polygon(_) => {
            let facets = shape.tessellate(f64::INFINITY);
            let vertices = about_centre(&facets.vertices);
            if shape.dimensions() == 3 {
                return Shape::triangles(&vertices, &facets.triangles, Fill::Solid);
            }
            let vertices: Vec<_> = vertices.into_iter().map(DVec3::truncate).collect();
            Shape::segments(&vertices, &facets.segments, Fill::Solid)
        }
    }
}
