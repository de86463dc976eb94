//! Parts of space.

use glam::DVec3;
use phi_map::{Block, Grid};

use crate::diagnostic::Result;
use crate::syntax::Value;

/// A part of space, its border included.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Region {
    /// The side that the unit `normal` points to.
    HalfSpace {
        point: DVec3,
        normal: DVec3,
    },
    Ball {
        center: DVec3,
        radius: f64,
    },
    Box {
        min: DVec3,
        max: DVec3,
    },
}

impl Region {
    pub fn read(value: Value<'_>, dimensions: usize) -> Result<Self> {
        match value.variant() {
            "HalfSpace" => {
                let fields = value.arguments(&["point", "normal"])?;
                Ok(Self::HalfSpace {
                    point: fields.required("point")?.vector(dimensions)?,
                    normal: fields.required("normal")?.direction(dimensions)?,
                })
            }
            "Ball" => {
                let fields = value.arguments(&["center", "radius"])?;
                Ok(Self::Ball {
                    center: fields.required("center")?.vector(dimensions)?,
                    radius: fields.required("radius")?.positive()?,
                })
            }
            "Box" => Self::read_box(value, dimensions).map(|[min, max]| Self::Box { min, max }),
            _ => Err(value.unknown(&["HalfSpace", "Ball", "Box"])),
        }
    }

    /// The corners of `Box(min, max)`.
    pub fn read_box(value: Value<'_>, dimensions: usize) -> Result<[DVec3; 2]> {
        if value.variant() != "Box" {
            return Err(value.expected("`Box(min: …, max: …)`"));
        }
        let fields = value.arguments(&["min", "max"])?;
        let min = fields.required("min")?.vector(dimensions)?;
        let max = fields.required("max")?;
        match max.vector(dimensions)? {
            corner if corner.cmpge(min).all() => Ok([min, corner]),
            _ => Err(max.expected("a corner that is nowhere below `min`")),
        }
    }

    #[inline]
    pub fn contains(&self, at: DVec3) -> bool {
        match *self {
            Self::HalfSpace { point, normal } => (at - point).dot(normal) >= 0.0,
            Self::Ball { center, radius } => at.distance_squared(center) <= radius * radius,
            Self::Box { min, max } => at.cmpge(min).all() && at.cmple(max).all(),
        }
    }

    /// Whether any node of `grid` lies in the region.
    pub fn holds_a_node(&self, grid: &Grid) -> bool {
        let [low, high] = grid.bounds();
        let deepest = match *self {
            Self::HalfSpace { normal, .. } => DVec3::select(normal.cmpgt(DVec3::ZERO), high, low),
            Self::Ball { center, .. } => center,
            Self::Box { min, max } => min.midpoint(max),
        };
        let below = grid.locate(deepest.clamp(low, high));
        let around = Block { start: below, end: below.map(|index| index + 2) };
        around.intersection(&grid.block()).nodes().any(|node| self.contains(grid.position(node)))
    }
}
