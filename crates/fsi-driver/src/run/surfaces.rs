//! The bodies' surfaces, as frames and as outlines.

use std::fs::File;
use std::path::Path;

use fsi_case::Case;
use glam::DVec3;
use io_vtk::Surface;
use phi_map::Grid;
use rigid::{Body, Shape, Tessellation};

use super::error::Result;
use super::folder;
use super::team::Team;
use crate::Simulation;

/// How far apart the points of a shape's surface are in output: as the finest nodes, unless that
/// would make millions of them.
pub(super) fn drawing_spacing(shape: &Shape, grid: &Grid) -> f64 {
    let most_per_radius = if shape.dimensions() == 3 { 128.0 } else { 8192.0 };
    grid.min_width().max(shape.radius() / most_per_radius)
}

/// The facets of all bodies. Copies share theirs.
pub(super) struct Surfaces<'a> {
    case: &'a Case,
    skins: Vec<Tessellation>,
}

impl<'a> Surfaces<'a> {
    pub fn new(case: &'a Case) -> Self {
        let shapes =
            case.groups().iter().map(|group| case.bodies()[group.bodies.start].body.shape());
        let skins = shapes.map(|shape| shape.tessellate(drawing_spacing(shape, case.grid())));
        Self { case, skins: skins.collect() }
    }

    fn skin(&self, body: usize) -> &Tessellation {
        &self.skins[self.case.bodies()[body].group]
    }

    /// Writes one frame of all bodies. Collective.
    pub fn write(&self, simulation: &Simulation, path: &Path) -> Result {
        let bodies = simulation.bodies();
        let (mut places, mut segments, mut triangles) = (Vec::new(), Vec::new(), Vec::new());
        for (index, body) in bodies.iter().enumerate() {
            let (skin, first) = (self.skin(index), places.len() as u32);
            places.extend(skin.vertices.iter().map(|&vertex| (index, body.to_world(vertex))));
            segments.extend(skin.segments.iter().map(|ends| ends.map(|end| first + end)));
            triangles.extend(skin.triangles.iter().map(|ends| ends.map(|end| first + end)));
        }
        let stresses = simulation.wall_stress(&places);
        let write = |file: &mut File| {
            let points = column(&places, |(_, point)| point.to_array());
            let surface = match self.case.grid().dimensions() {
                3 => Surface::triangles(&points, &triangles),
                _ => Surface::lines(&points, &segments),
            };
            let velocity = |&(body, at): &(usize, DVec3)| bodies[body].velocity_at(at).to_array();
            surface?
                .point_data("body", &column(&places, |&(body, _)| body as u32 + 1))?
                .point_data("velocity", &column(&places, velocity))?
                .point_data("pressure", &column(&stresses, |stress| stress.pressure))?
                .point_data("shear", &column(&stresses, |stress| stress.shear.to_array()))?
                .write(file)
        };
        simulation.ranks().lead(|| folder::replace(path, write))
    }

    /// Where the surfaces meet the plane along `axes` that lies at `offset`, as segments in it.
    pub fn outlines(&self, bodies: &[Body], axes: [usize; 2], offset: f64) -> Vec<[[f32; 2]; 2]> {
        let (normal, mut outlines) = (3 - axes[0] - axes[1], Vec::new());
        let mut add = |ends: [DVec3; 2]| outlines.push(ends.map(|end| axes.map(|a| end[a] as f32)));
        for (index, body) in bodies.iter().enumerate() {
            let [low, high] = body.bounds();
            if !(low[normal]..=high[normal]).contains(&offset) && body.shape().dimensions() == 3 {
                continue;
            }
            let facets = self.skin(index);
            let points: Vec<_> = facets.vertices.iter().map(|&at| body.to_world(at)).collect();
            facets.segments.iter().for_each(|ends| add(ends.map(|end| points[end as usize])));
            let triangles =
                facets.triangles.iter().map(|ends| ends.map(|end| points[end as usize]));
            triangles.filter_map(|corners| cut(corners, normal, offset)).for_each(&mut add);
        }
        outlines
    }
}

/// The segment in which a triangle crosses the plane at `offset` along `axis`.
fn cut([a, b, c]: [DVec3; 3], axis: usize, offset: f64) -> Option<[DVec3; 2]> {
    let mut crossings = [(a, b), (b, c), (c, a)]
        .into_iter()
        .filter(|(from, to)| (from[axis] < offset) != (to[axis] < offset))
        .map(|(from, to)| from.lerp(to, (offset - from[axis]) / (to[axis] - from[axis])));
    Some([crossings.next()?, crossings.next()?])
}

fn column<T, V>(rows: &[T], value: impl Fn(&T) -> V) -> Vec<V> {
    rows.iter().map(value).collect()
}
