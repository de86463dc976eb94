//! What a mesh is, for people and as JSON.

use std::fmt;

use pip_mesh::stl::Format;
use serde::Serialize;

use super::Shape;
use crate::check::figure;

type Point = [f64; 3];

/// The field names are those of the JSON. What only a solid has is null for an open mesh.
#[derive(Serialize)]
pub struct Description {
    format: &'static str,
    /// In the file.
    triangles: usize,
    /// After repair.
    wall_triangles: Option<usize>,
    closed: bool,
    open_edges: usize,
    open_edge: Option<[Point; 2]>,
    non_manifold_edges: usize,
    shells: Option<usize>,
    cavities: Option<usize>,
    min: Point,
    max: Point,
    area: f64,
    volume: Option<f64>,
    centroid: Option<Point>,
    inertia: Option<[Point; 3]>,
    repairs: Vec<String>,
}

impl Description {
    /// `notes` are the faults of the file itself.
    pub(super) fn new(shape: &Shape, format: Format, notes: Vec<String>) -> Self {
        let (solid, report, [min, max], area, open_edges) = match shape {
            Shape::Solid(mesh) => (Some(mesh), mesh.report(), mesh.bounds(), mesh.area(), &[][..]),
            Shape::Open(open) => {
                (None, open.report(), open.bounds(), open.area(), open.open_edges())
            }
        };
        Self {
            format: match format {
                Format::Binary => "binary",
                Format::Text => "text",
            },
            triangles: report.facets,
            wall_triangles: solid.map(|mesh| mesh.triangles().len()),
            closed: solid.is_some(),
            open_edges: open_edges.len(),
            open_edge: open_edges.first().map(|edge| edge.map(Point::from)),
            non_manifold_edges: report.non_manifold_edges,
            shells: solid.map(|_| report.shells),
            cavities: solid.map(|_| report.cavities),
            min: min.into(),
            max: max.into(),
            area,
            volume: solid.map(|mesh| mesh.volume()),
            centroid: solid.map(|mesh| mesh.centroid().into()),
            inertia: solid.map(|mesh| mesh.inertia().to_cols_array_2d()),
            repairs: [notes, report.repairs()].concat(),
        }
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = |label: &str, text: &str| writeln!(f, "  {label:<11}{text}");
        let size = [0, 1, 2].map(|axis| self.max[axis] - self.min[axis]);
        // Rounding noise in a coordinate that should be zero is not worth four digits.
        let noise = 1e-12 * size.iter().sum::<f64>();
        let place = |point: Point| {
            format!("({})", point.map(|x| figure(if x.abs() > noise { x } else { 0.0 })).join(", "))
        };

        line("triangles", &format!("{}, in {} STL", self.triangles, self.format))?;
        if let Some([from, to]) = self.open_edge {
            let (count, from, to) = (self.open_edges, place(from), place(to));
            line("closed", &format!("no: {count} open edges, one from {from} to {to}"))?;
            line("", "it cannot be a body until its holes are closed")?;
        } else {
            line("closed", "yes")?;
        }
        if let (Some(shells @ 2..), Some(cavities)) = (self.shells, self.cavities) {
            line("shells", &format!("{} solid, {cavities} hollow", shells - cavities))?;
        }
        if self.non_manifold_edges > 0 {
            line("edges", &format!("{} shared by more than two facets", self.non_manifold_edges))?;
        }
        let (min, max) = (place(self.min), place(self.max));
        line("size", &format!("{}, from {min} to {max}", size.map(figure).join(" × ")))?;
        line("area", &figure(self.area))?;
        if let (Some(volume), Some(centroid)) = (self.volume, self.centroid) {
            line("volume", &figure(volume))?;
            line("centroid", &place(centroid))?;
        }
        line("repairs", self.repairs.first().map_or("none", String::as_str))?;
        self.repairs.iter().skip(1).try_for_each(|repair| line("", repair))
    }
}
