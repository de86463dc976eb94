//! Checking loops of corners, and directing them so that the inside is on their left.

use std::ops::Range;

use glam::DVec2;

use super::{Outline, between, lifted};
use crate::bvh::bounds_of;
use crate::limits::{Budget, MIN_SIZE, in_range};
use crate::{PolygonError, exact};

type Edge = [DVec2; 2];

pub(super) fn oriented_edges(loops: Vec<Vec<DVec2>>) -> Result<Vec<Edge>, PolygonError> {
    let (mut edges, mut ranges) = (Vec::new(), Vec::new());
    for corners in loops {
        let start = edges.len();
        edges.extend(edges_of_loop(&corners)?);
        ranges.push(start..edges.len());
    }
    let outline = Outline::new(edges);
    let mut budget = Budget::for_items(outline.edges.len());
    let mut oriented = outline.edges.clone();
    for range in ranges {
        check_loop(&outline, range.clone(), &mut budget)?;
        let (edges, mut work) = (&mut oriented[range.clone()], 0);
        let hole = outline.encloses(edges[0][0], |edge| {
            work += 1;
            !range.contains(&edge)
        });
        budget.spend(work).map_err(|_| PolygonError::TooTangled)?;
        if is_anticlockwise(edges) == hole {
            edges.as_flattened_mut().reverse();
        }
    }
    Ok(oriented)
}

fn edges_of_loop(corners: &[DVec2]) -> Result<Vec<Edge>, PolygonError> {
    if let Some(&corner) = corners.iter().find(|corner| !in_range(corner.extend(0.0))) {
        return Err(PolygonError::BadCorner(corner));
    }
    let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
    let edges: Vec<_> =
        pairs.filter(|(from, to)| from != to).map(|(&from, &to)| [from, to]).collect();
    let &[from, to] = edges.first().ok_or(PolygonError::NoArea)?;
    let spreads = corners.iter().any(|&corner| exact::area(from, to, corner) != 0.0)
        && corners.iter().any(|corner| corner.distance(from) >= MIN_SIZE);
    if spreads { Ok(edges) } else { Err(PolygonError::NoArea) }
}

/// Refuses a loop that meets itself or another anywhere but at the corners between its edges.
fn check_loop(
    outline: &Outline,
    range: Range<usize>,
    budget: &mut Budget,
) -> Result<(), PolygonError> {
    for index in range.clone() {
        let edge = outline.edges[index];
        let next = if index + 1 == range.end { range.start } else { index + 1 };
        let previous = if index == range.start { range.end - 1 } else { index - 1 };
        let mut place = None;
        let work = outline.bvh.overlapping(bounds_of(lifted(edge)), |other| {
            let [from, to] = outline.edges[other];
            if other == next {
                let doubles_back = lies_on(edge, to) || lies_on([from, to], edge[0]);
                place = place.or(doubles_back.then_some(from));
            } else if other > index && other != previous {
                place = place.or_else(|| meeting(edge, [from, to]));
            }
        });
        if let Some(place) = place {
            return Err(PolygonError::SelfCrossing(place));
        }
        budget.spend(work).map_err(|_| PolygonError::TooTangled)?;
    }
    Ok(())
}

fn lies_on(edge: Edge, point: DVec2) -> bool {
    between(edge, point) && exact::area(edge[0], edge[1], point) == 0.0
}

/// A point that two edges share.
fn meeting(a: Edge, b: Edge) -> Option<DVec2> {
    let sides = |edge: Edge, ends: Edge| ends.map(|end| exact::area(edge[0], edge[1], end));
    let straddles = |[first, second]: [f64; 2]| first.min(second) < 0.0 && first.max(second) > 0.0;
    let [start, end] = sides(b, a);
    if straddles([start, end]) && straddles(sides(a, b)) {
        return Some(a[0] + (a[1] - a[0]) * (start / (start - end)));
    }
    let touch = |edge: Edge, ends: Edge| ends.into_iter().find(|&end| lies_on(edge, end));
    touch(a, b).or_else(|| touch(b, a))
}

/// A simple loop turns its own way at its least corner, which is convex.
fn is_anticlockwise(edges: &[Edge]) -> bool {
    let end = |i: usize| edges[i][1].to_array();
    let least = (1..edges.len()).fold(0, |least, i| if end(i) < end(least) { i } else { least });
    exact::area(edges[least][0], edges[least][1], edges[(least + 1) % edges.len()][1]) > 0.0
}
