//! Bodies may touch at the start, but not overlap.

use std::ops::Range;

use rigid_contact::{Model, Obstacle, Overlap, World};

use crate::case::Case;
use crate::diagnostic::{Diagnostic, Result, coordinates, rounded};
use crate::edges::EDGE_NAMES;
use crate::syntax::Value;
use crate::warnings::{Kind, Warnings};

/// An overlap under this share of the smaller body's size is a touch, typed with few digits.
const TOUCHING: f64 = 1e-3;
/// Of its radius. So the rim of a foil that stands at a slant on something may sink into that.
const LEAST_SIZE: f64 = 0.02;

/// Bodies all in one place overlap in n² pairs, so the search starts with few and widens.
const FIRST_BATCH: usize = 256;
const BATCH_GROWTH: usize = 16;

pub(crate) fn check_overlaps(case: &Case, warnings: &mut Warnings) -> Result<()> {
    let all = 0..case.bodies().len();
    let groups = case.groups().iter().map(|group| group.bodies.clone());
    let large_groups = groups.filter(|bodies| bodies.len() > FIRST_BATCH && *bodies != all);
    for bodies in large_groups.chain([all.clone()]).flat_map(widening) {
        if let Some((entry, message)) = first_overlap(case, bodies)? {
            if case.collisions() != Model::Off {
                return Err(entry.error(message).help("bodies may touch, but not overlap"));
            }
            warnings.add(Kind::Overlap, entry, message);
            break;
        }
    }
    Ok(())
}

/// Ever longer starts of `range`, and then all of it.
fn widening(range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let Range { start, end } = range;
    let lengths = std::iter::successors(Some(FIRST_BATCH), |length| Some(length * BATCH_GROWTH));
    let starts = lengths.map(move |length| start..start + length);
    starts.take_while(move |part| part.end < end).chain([range])
}

/// The entry to blame for the deepest overlap among `bodies`, and what to say.
fn first_overlap(case: &Case, bodies: Range<usize>) -> Result<Option<(Value<'_>, String)>> {
    let entries = &case.bodies()[bodies];
    let world = entries.iter().map(|entry| entry.body.clone()).collect();
    let world = World::new(world, case.contact_settings()).map_err(Diagnostic::new)?;
    let size = |overlap: &Overlap| {
        let other = if let Obstacle::Body(other) = overlap.obstacle { other } else { overlap.body };
        let [first, second] = [overlap.body, other].map(|at| entries[at].body.shape().radius());
        overlap.size.max(LEAST_SIZE * first.min(second))
    };
    let Some(overlap) = world.overlaps().into_iter().find(|o| o.depth > TOUCHING * size(o)) else {
        return Ok(None);
    };
    let first = &entries[overlap.body];
    let (blamed, other) = match overlap.obstacle {
        Obstacle::Body(second) => (&entries[second], format!("\"{}\"", first.name)),
        Obstacle::Wall { axis, end } => (first, format!("the wall `{}`", EDGE_NAMES[axis][end])),
    };
    let at = coordinates(blamed.body.center(), case.grid().dimensions());
    let (name, depth) = (&blamed.name, rounded(overlap.depth));
    let message = format!("\"{name}\", at {at}, overlaps {other} by {depth}");
    Ok(Some((case.groups()[blamed.group].site.value(), message)))
}
