//! Random packing: each copy goes to the first random place where it touches nothing.
//!
//! A seed must give the same packing on every machine and in every version. So the generator is
//! fixed here, and only correctly rounded arithmetic is done on its numbers.

use std::f64::consts::PI;

use glam::{DQuat, DVec3, DVec4};
use rigid::{Body, Geometry};

use super::Bins;
use super::repeat::Copies;
use crate::diagnostic::Result;
use crate::region::Region;
use crate::syntax::Value;

/// The region counts as full after this many tries for one copy.
const MOST_TRIES: usize = 20_000;

/// The share of a large region that balls placed at random can fill, in 1D, 2D and 3D.
const JAMMING_LIMIT: [f64; 3] = [0.748, 0.547, 0.384];

/// Fewer copies than this may beat the jamming limit by luck, and trying is quick.
const FEW_COPIES: usize = 1000;

/// The copies of `Random(..)`, each at a random angle if they are to be `turned`.
pub(super) fn read(copies: &Copies<'_>, turned: bool) -> Result<Vec<Body>> {
    let (value, shape) = (copies.repeat, copies.original.shape());
    let dimensions = shape.dimensions();
    let fields = value.arguments(&["count", "inside", "seed", "gap"])?;
    let [count, ..] = copies.count(&fields, 1)?;
    let gap = fields.optional("gap", Value::non_negative)?.unwrap_or(0.0);
    let mut random = SplitMix64(fields.optional("seed", Value::seed)?.unwrap_or(0));
    let room = Room::read(fields.required("inside")?, shape.radius(), dimensions)?;

    let spacing = 2.0 * shape.radius() + gap;
    let full = |what: String| {
        let error = value.error(what);
        error.help("ask for fewer or smaller copies, a smaller gap or a larger region")
    };
    let filled = count as f64 * ball_volume(spacing / 2.0, dimensions) / room.volume(spacing / 2.0);
    if count > FEW_COPIES && filled > JAMMING_LIMIT[dimensions - 1] {
        let [filled, limit] = [filled, JAMMING_LIMIT[dimensions - 1]].map(|share| 100.0 * share);
        return Err(full(format!(
            "the copies would fill {filled:.0}% of the region, and random packing ends at {limit:.0}%"
        )));
    }

    // Obstacles are numbered: first the earlier bodies, then the copies.
    let mut obstacles = Bins::new(room.bounds, spacing, count + copies.earlier.len());
    let clearance = shape.radius() + gap;
    for (index, earlier) in copies.earlier.iter().enumerate() {
        let [low, high] = earlier.body.bounds();
        obstacles.insert([low - clearance, high + clearance], index);
    }
    let mut centers: Vec<DVec3> = Vec::with_capacity(count);
    while centers.len() < count {
        let is_free = |&center: &DVec3| {
            room.holds(center)
                && obstacles.near(center).all(|index| match copies.earlier.get(index) {
                    Some(earlier) => earlier.body.signed_distance(center) >= clearance,
                    None => centers[index - copies.earlier.len()].distance(center) >= spacing,
                })
        };
        let center = (0..MOST_TRIES).map(|_| random.point(room.bounds)).find(is_free);
        let center =
            center.ok_or_else(|| full(format!("only {} of {count} copies fit", centers.len())))?;
        obstacles
            .insert([center - spacing, center + spacing], copies.earlier.len() + centers.len());
        centers.push(center);
    }

    let turned = turned && !matches!(shape.geometry(), Geometry::Ball { .. });
    let copy = |center: DVec3| {
        let original = copies.original.clone();
        let orientation = if turned { random.turn(dimensions) } else { original.orientation() };
        original.placed(center - orientation * shape.centroid(), orientation)
    };
    Ok(centers.into_iter().map(copy).collect())
}

/// Where the centre of a copy may lie, so that all of the copy is in the region.
struct Room {
    bounds: [DVec3; 2],
    /// The centre and radius, if the room is a ball.
    ball: Option<(DVec3, f64)>,
    dimensions: usize,
}

impl Room {
    fn read(value: Value<'_>, margin: f64, dimensions: usize) -> Result<Self> {
        let axes: DVec3 = DVec3::AXES[..dimensions].iter().sum();
        let (bounds, ball) = match Region::read(value, dimensions)? {
            Region::Box { min, max } => ([min + margin * axes, max - margin * axes], None),
            Region::Ball { center, radius } => {
                let reach = radius - margin;
                ([center - reach * axes, center + reach * axes], Some((center, reach)))
            }
            Region::HalfSpace { .. } => return Err(value.expected("`Box` or `Ball`")),
        };
        if !(bounds[0].cmple(bounds[1]).all() && (bounds[1] - bounds[0]).is_finite()) {
            return Err(value.expected("a region of finite size that is wider than one copy"));
        }
        Ok(Self { bounds, ball, dimensions })
    }

    fn holds(&self, point: DVec3) -> bool {
        self.ball.is_none_or(|(center, radius)| point.distance(center) <= radius)
    }

    /// The volume of the room with `margin` added all round.
    fn volume(&self, margin: f64) -> f64 {
        let sides = self.bounds[1] - self.bounds[0] + 2.0 * margin;
        match self.ball {
            Some((_, radius)) => ball_volume(radius + margin, self.dimensions),
            None => sides.to_array()[..self.dimensions].iter().product(),
        }
    }
}

fn ball_volume(radius: f64, dimensions: usize) -> f64 {
    [2.0, PI, 4.0 / 3.0 * PI][dimensions - 1] * radius.powi(dimensions as i32)
}

/// The generator of Steele, Lea and Flood.
struct SplitMix64(u64);

impl SplitMix64 {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    /// A number from 0 up to 1.
    fn unit(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    fn point(&mut self, [low, high]: [DVec3; 2]) -> DVec3 {
        low + (high - low) * DVec3::new(self.unit(), self.unit(), self.unit())
    }

    /// A uniformly random rotation: a point in the unit ball of quaternions, moved to its surface.
    fn turn(&mut self, dimensions: usize) -> DQuat {
        let allowed = if dimensions == 3 { DVec4::ONE } else { DVec4::Z + DVec4::W };
        loop {
            let point = allowed * (2.0 * DVec4::from([(); 4].map(|()| self.unit())) - 1.0);
            if (1e-6..=1.0).contains(&point.length_squared()) {
                return DQuat::from_vec4(point.normalize());
            }
        }
    }
}
