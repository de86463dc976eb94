//! Choosing the nearest of many points, so that mirror images get mirrored answers.

use glam::DVec3;

use crate::triangle::Foot;

/// Distances that differ by less than this fraction are equal but for rounding.
const TIE: f64 = 1e-13;

/// The best candidate so far.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Nearest {
    pub foot: Foot,
    pub item: usize,
    pub distance: f64,
}

impl Nearest {
    /// What a query that is not finite gets.
    pub const NONE: Self =
        Self { foot: Foot { point: DVec3::NAN, offset: DVec3::NAN }, item: 0, distance: f64::NAN };

    /// Runs `search` for any query at all, drawing in one whose square would overflow.
    #[inline]
    pub fn to(query: DVec3, search: impl FnOnce(DVec3, &mut Self)) -> Self {
        if !query.is_finite() {
            return Self::NONE;
        }
        let excess = (query.abs().max_element() * 1e-60).max(1.0);
        let mut nearest = Self { distance: f64::INFINITY, ..Self::NONE };
        search(if excess > 1.0 { query / excess } else { query }, &mut nearest);
        nearest.distance = (nearest.distance * excess).min(f64::MAX);
        nearest
    }

    /// Takes a candidate if it is better. `center` is the middle of the shape's bounding box.
    #[inline]
    pub fn offer(&mut self, foot: Foot, item: usize, center: DVec3) {
        let distance = foot.offset.length();
        let rivals = (distance - self.distance).abs() <= TIE * distance
            && foot.offset.distance_squared(self.foot.offset) > 1e-8 * distance * distance;
        if if rivals { outranks(foot, self.foot, center) } else { distance < self.distance } {
            *self = Self { foot, item, distance };
        }
    }

    /// The distance with the sign of the side. Only points inside get zero.
    #[inline]
    pub fn signed(&self, inside: bool) -> f64 {
        match (inside, self.distance) {
            (true, distance) => 0.0 - distance,
            (false, 0.0) => f64::MIN_POSITIVE,
            (false, distance) => distance,
        }
    }
}

/// Ranks equally near points by what a reflection in any axis through `center` leaves unchanged,
/// rather than by the order of the facets.
#[cold]
fn outranks(challenger: Foot, holder: Foot, center: DVec3) -> bool {
    let lead = [
        challenger.offset.abs() - holder.offset.abs(),
        (challenger.point - center).abs() - (holder.point - center).abs(),
    ];
    let noise = 1e-6 * holder.offset.length();
    lead.iter()
        .flat_map(DVec3::to_array)
        .find(|lead| lead.abs() > noise)
        .is_some_and(|lead| lead > 0.0)
}
