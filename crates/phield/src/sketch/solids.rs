//! The bodies where they start. In 3D all of them are seen, not only those on a plane.

use fsi_case::Case;
use fsi_driver::DVec3;

use crate::picture::{Mark, Panel, Rule, Span, bodies, length, span_of};

/// The box that holds all bodies, if there are any.
pub fn bounds(case: &Case) -> Option<Vec<Span>> {
    let corners: Vec<_> = case.bodies().iter().flat_map(|entry| entry.body.bounds()).collect();
    let along = |axis: usize| span_of(corners.iter().map(|corner| corner[axis]));
    (0..case.grid().dimensions()).map(along).collect()
}

pub fn mark(case: &Case, axes: [usize; 2], panel: &Panel) -> Option<Mark> {
    const PIXELS_PER_FACET: f64 = 4.0;
    const MOST_FACETS_PER_RADIUS: f64 = 40.0;
    let spacing = PIXELS_PER_FACET * length(panel.window[0]) / f64::from(panel.place.width);
    let skins = case.groups().iter().map(|group| {
        let shape = case.bodies()[group.bodies.start].body.shape();
        shape.tessellate(spacing.max(shape.radius() / MOST_FACETS_PER_RADIUS))
    });
    let skins: Vec<_> = skins.collect();
    let towards_viewer = DVec3::AXES[axes[0]].cross(DVec3::AXES[axes[1]]);
    let placed = case.bodies().iter().map(|entry| {
        let skin = &skins[entry.group];
        let points = skin.vertices.iter().map(|&vertex| entry.body.to_world(vertex));
        let seen = points.map(|at| DVec3::new(at[axes[0]], at[axes[1]], at.dot(towards_viewer)));
        (skin, seen.collect::<Vec<_>>())
    });
    if case.grid().dimensions() == 3 {
        let triangles = placed.flat_map(|(skin, points)| {
            skin.triangles.iter().map(move |corners| corners.map(|corner| points[corner as usize]))
        });
        return Some(bodies::shaded(panel, triangles));
    }
    let segments = placed.flat_map(|(skin, points)| {
        skin.segments.iter().map(move |ends| ends.map(|end| points[end as usize].truncate().into()))
    });
    bodies::outlined(panel, segments, Rule::Winding, 1.0)
}
