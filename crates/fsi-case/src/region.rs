//! Parts of space.

use glam::DVec3;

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

    /// The lowest and highest corner of a box round its part within another.
    pub fn bounds_within(&self, outer: [DVec3; 2]) -> [DVec3; 2] {
        let (deepest, mut bounds) = (self.deepest(outer), outer);
        for axis in 0..3 {
            let ends = self.chord(deepest, axis).unwrap_or([deepest[axis]; 2]);
            (0..2).for_each(|end| {
                bounds[end][axis] = ends[end].clamp(outer[0][axis], outer[1][axis])
            });
        }
        bounds
    }

    /// The point of a box that is deepest in the region, or else nearest to it. Along any axis, no
    /// line through the box meets the region in more than the line through this point does.
    pub fn deepest(&self, [low, high]: [DVec3; 2]) -> DVec3 {
        match *self {
            Self::HalfSpace { normal, .. } => DVec3::select(normal.cmpgt(DVec3::ZERO), high, low),
            Self::Ball { center, .. } => center.clamp(low, high),
            Self::Box { min, max } => min.midpoint(max).clamp(low, high),
        }
    }

    /// Where the line along `axis` through `at` enters and leaves the region, if it does.
    pub fn chord(&self, at: DVec3, axis: usize) -> Option<[f64; 2]> {
        let level_with = |point: DVec3| {
            let mut moved = at;
            moved[axis] = point[axis];
            moved
        };
        match *self {
            Self::HalfSpace { normal, .. } if normal[axis] == 0.0 => {
                self.contains(at).then_some([f64::NEG_INFINITY, f64::INFINITY])
            }
            Self::HalfSpace { point, normal } => {
                let border = point[axis] - (level_with(point) - point).dot(normal) / normal[axis];
                let end = f64::INFINITY.copysign(normal[axis]);
                Some([border.min(end), border.max(end)])
            }
            Self::Ball { center, radius } => {
                let squared = radius * radius - level_with(center).distance_squared(center);
                (squared >= 0.0)
                    .then(|| [-1.0, 1.0].map(|side| center[axis] + side * squared.sqrt()))
            }
            Self::Box { min, max } => {
                self.contains(level_with(min)).then_some([min[axis], max[axis]])
            }
        }
    }
}
