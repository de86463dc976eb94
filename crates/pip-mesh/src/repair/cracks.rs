//! Closing cracks. Only vertices on open edges take part, so sound regions stay as they are.

use std::collections::BTreeMap;

use glam::DVec3;

use super::{Report, Soup, WIDEST_CRACK};
use crate::bvh::{Bvh, bounds_of, padded};
use crate::limits::{Budget, Exhausted};
use crate::triangle::{nearest_on_edge, sides};

/// The work that a split is charged, for the memory that it takes.
const SPLIT_COST: usize = 100;

/// The vertices of the open edges, in a tree.
struct Rim {
    vertices: Vec<u32>,
    bvh: Bvh,
}

impl Rim {
    fn new(positions: &[DVec3], open: &[[u32; 2]]) -> Self {
        let mut vertices = open.as_flattened().to_vec();
        vertices.sort_unstable();
        vertices.dedup();
        let points = || vertices.iter().map(|&vertex| positions[vertex as usize]);
        let bvh = Bvh::new(bounds_of(points()), points().map(|point| [point; 2]));
        Self { vertices, bvh }
    }

    fn near(&self, bounds: [DVec3; 2], width: f64, mut visit: impl FnMut(u32)) -> usize {
        self.bvh.overlapping(padded(bounds, width), |i| visit(self.vertices[i]))
    }
}

/// Merges vertices that are within `width` of each other. Returns whether there were any.
pub(super) fn weld(
    soup: &mut Soup,
    open: &[[u32; 2]],
    width: f64,
    report: &mut Report,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let rim = Rim::new(&soup.vertices, open);
    let mut target: Vec<_> = (0..soup.vertices.len() as u32).collect();
    let before = report.welded_vertices;
    for &keeper in &rim.vertices {
        // A vertex that has moved draws no others after it, so none moves further than `width`.
        if target[keeper as usize] != keeper {
            continue;
        }
        let point = soup.vertices[keeper as usize];
        budget.spend(rim.near([point; 2], width, |other| {
            let gap = point.distance(soup.vertices[other as usize]);
            if other > keeper && target[other as usize] == other && gap <= width {
                target[other as usize] = keeper;
                report.welded_vertices += 1;
                report.widest_crack = report.widest_crack.max(gap);
            }
        }))?;
    }
    soup.renumber(&target);
    Ok(report.welded_vertices > before)
}

/// Splits open edges at the vertices within `width` of them. Returns whether there were any.
pub(super) fn stitch(
    soup: &mut Soup,
    open: &[[u32; 2]],
    width: f64,
    report: &mut Report,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let rim = Rim::new(&soup.vertices, open);
    let position = |vertex: u32| soup.vertices[vertex as usize];
    // A vertex this near an end is better welded to it, when wider cracks have their turn.
    let [min, max] = bounds_of(soup.vertices.iter().copied());
    let clearance = (100.0 * width).min(WIDEST_CRACK * min.distance(max));
    let mut stops = BTreeMap::new();
    for &edge in open {
        let (ends, mut on_edge) = (edge.map(position), Vec::new());
        budget.spend(rim.near(bounds_of(ends), width, |vertex| {
            let foot = nearest_on_edge(ends, position(vertex));
            let clear = ends.iter().all(|end| end.distance(foot.point) > clearance);
            if foot.offset.length() <= width && clear {
                on_edge.push((foot.point.distance(ends[0]), vertex, foot.offset.length()));
            }
        }))?;
        budget.spend(SPLIT_COST * on_edge.len())?;
        if !on_edge.is_empty() {
            on_edge.sort_by(|a, b| a.0.total_cmp(&b.0));
            stops.insert(edge, on_edge);
        }
    }

    // A split is worth making only if a part of the edge then finds a partner.
    let parts = |edge: &[u32; 2], on_edge: &[(f64, u32, f64)]| {
        let path: Vec<_> = [edge[0]]
            .into_iter()
            .chain(on_edge.iter().map(|stop| stop.1))
            .chain([edge[1]])
            .collect();
        (1..path.len()).map(move |i| [path[i - 1].min(path[i]), path[i - 1].max(path[i])])
    };
    let mut all_parts: Vec<_> =
        stops.iter().flat_map(|(edge, on_edge)| parts(edge, on_edge)).collect();
    all_parts.extend(open);
    all_parts.sort_unstable();
    let shared =
        |part| all_parts.get(all_parts.partition_point(|&other| other < part) + 1) == Some(&part);
    stops.retain(|edge, on_edge| parts(edge, on_edge).any(shared));
    if stops.is_empty() {
        return Ok(false);
    }
    report.stitched_edges += stops.len();
    report.widest_crack =
        stops.values().flatten().fold(report.widest_crack, |widest, stop| widest.max(stop.2));

    let mut split = Vec::with_capacity(soup.triangles.len());
    for &triangle in &soup.triangles {
        let first = split.len();
        split.push(triangle);
        for [from, to] in sides(triangle) {
            if let Some(on_edge) = stops.get(&[from.min(to), from.max(to)]) {
                budget.spend(SPLIT_COST * on_edge.len())?;
                let mut path: Vec<_> = on_edge.iter().map(|stop| stop.1).collect();
                if from > to {
                    path.reverse();
                }
                split_side(&mut split, first, [from, to], &path);
            }
        }
    }
    soup.triangles = split;
    Ok(true)
}

/// Turns the triangle from `first` on that has this side into a fan over the path along the side.
fn split_side(triangles: &mut Vec<[u32; 3]>, first: usize, [from, to]: [u32; 2], path: &[u32]) {
    let owner = (first..triangles.len()).find_map(|facet| {
        let side = sides(triangles[facet]).iter().position(|&side| side == [from, to])?;
        Some((facet, triangles[facet][(side + 2) % 3]))
    });
    if let Some((facet, apex)) = owner {
        triangles[facet] = [from, path[0], apex];
        let ends = path[1..].iter().chain([&to]);
        triangles.extend(path.iter().zip(ends).map(|(&start, &end)| [start, end, apex]));
    }
}
