//! The broad phase: pairs whose bounds come near each other.

use glam::DVec3;
use rigid::Body;
use serde::{Deserialize, Serialize};

use crate::{
    domain::Domain,
    tree::{Bounds, Tree},
};

/// Periodic images further than this many periods away are not looked for.
const FURTHEST_IMAGE: f64 = 4.0;

/// What a body can run into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Obstacle {
    /// The body with this index.
    Body(usize),
    /// A wall of the domain.
    Wall {
        /// 0 for x, 1 for y, 2 for z.
        axis: usize,
        /// 0 for the low side, 1 for the high side.
        end: usize,
    },
}

/// A body and something that it may touch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub body: usize,
    pub obstacle: Obstacle,
    /// The whole periods by which the obstacle's image is displaced.
    pub shift: DVec3,
}

/// The pairs that can meet if each body strays by at most its `reach`, each pair once.
/// The candidate's own body is always one that `seeks`; only dynamic bodies seek walls.
pub(crate) fn candidates(
    bodies: &[Body],
    domain: &Domain,
    reach: &[f64],
    seeks: impl Fn(&Body) -> bool,
) -> Vec<Candidate> {
    let boxes: Vec<_> =
        bodies.iter().zip(reach).map(|(b, &reach)| Bounds::new(b.bounds()).grown(reach)).collect();
    let tree = Tree::new(&boxes);
    let seeking: Vec<_> = bodies.iter().map(seeks).collect();
    let mut found = Vec::new();
    for shift in tree.bounds().map_or(Vec::new(), |all| image_shifts(domain, all)) {
        tree.search_pairs(
            &tree,
            |ours, theirs| ours.meets(&theirs.shifted(shift)),
            |body, other| {
                if seeking[body] && (body < other || !seeking[other]) {
                    found.push(Candidate { body, obstacle: Obstacle::Body(other), shift });
                }
            },
        );
    }
    for wall in domain.walls() {
        let obstacle = Obstacle::Wall { axis: wall.axis, end: wall.end };
        tree.search(
            |bounds| wall.gap(bounds.middle) <= bounds.half[wall.axis],
            |body| {
                if bodies[body].motion().is_dynamic() {
                    found.push(Candidate { body, obstacle, shift: DVec3::ZERO });
                }
            },
        );
    }
    found
}

/// The displacements by whole periods, zero among them, that let parts of `all` meet.
fn image_shifts(domain: &Domain, all: Bounds) -> Vec<DVec3> {
    let mut shifts = vec![DVec3::ZERO];
    for axis in 0..3 {
        let Some(period) = domain.period(axis) else { continue };
        let most = (2.0 * all.half[axis] / period).min(FURTHEST_IMAGE) as i32;
        let steps = (-most..=most).map(|count| f64::from(count) * period * DVec3::AXES[axis]);
        shifts = steps.flat_map(|step| shifts.iter().map(move |&shift| shift + step)).collect();
    }
    shifts
}
