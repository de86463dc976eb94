//! Shapes, and the STL files behind them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glam::DVec3;
use pip_mesh::{Mesh, Polygon, stl};
use rigid::{Geometry, Shape};

use super::sheet;
use crate::diagnostic::Result;
use crate::identity::digest;
use crate::syntax::{Fields, Value};
use crate::warnings::{Kind, Warnings};

/// Reads shapes. An STL file that several bodies name is read once.
pub(crate) struct Shapes<'a> {
    dimensions: usize,
    is_revolved: bool,
    folder: &'a Path,
    /// Shapes from a builder, which stand in its text as `Given(index)`.
    given: &'a [Shape],
    /// By path and the bits of the scale.
    loaded: HashMap<(PathBuf, u64), (Shape, String)>,
}

impl<'a> Shapes<'a> {
    pub fn new(grid: &phi_map::Grid, folder: &'a Path, given: &'a [Shape]) -> Self {
        let (dimensions, is_revolved) = (grid.dimensions(), grid.symmetry().is_some());
        Self { dimensions, is_revolved, folder, given, loaded: HashMap::new() }
    }

    /// The shape, and a line that differs if the shape does.
    pub(super) fn read(
        &mut self,
        value: Value<'_>,
        warnings: &mut Warnings,
    ) -> Result<(Shape, String)> {
        let radius = || value.arguments(&["radius"])?.required("radius")?.positive();
        let shape = match (value.variant(), self.dimensions) {
            ("Circle", 2) => Shape::circle(radius()?),
            ("Sphere", 2) if self.is_revolved => Shape::circle(radius()?),
            ("Sphere", 3) => Shape::sphere(radius()?),
            ("Box", _) => self.read_box(value)?,
            ("Polygon", 2) => read_polygon(value)?,
            ("Polyline", 2) => sheet::read_polyline(value)?,
            ("Sheet", 3) => self.read_sheet(value)?,
            ("Stl", 2 | 3) => return self.read_stl(value, warnings),
            ("Given", _) if !self.given.is_empty() => {
                self.given[value.argument("Given(0)")?.count(0..=self.given.len() - 1)?].clone()
            }
            _ => return Err(self.misfit(value)),
        };
        if shape.dimensions() != self.dimensions {
            let (shape, grid) = (shape.dimensions(), self.dimensions);
            return Err(value.error(format!("the shape is {shape}D, but the grid is {grid}D")));
        }
        let summary = summary(&shape);
        Ok((shape, summary))
    }

    fn misfit(&self, value: Value<'_>) -> crate::CaseError {
        let fitting: [&[&str]; 3] = [
            &["Box"],
            &["Circle", "Box", "Polygon", "Stl", "Polyline"],
            &["Sphere", "Box", "Stl", "Sheet"],
        ];
        let error = value.unknown(fitting[self.dimensions - 1]);
        if fitting.concat().contains(&value.variant()) {
            error.help(format!("a {}D case has no `{}`", self.dimensions, value.variant()))
        } else {
            error
        }
    }

    fn read_box(&self, value: Value<'_>) -> Result<Shape> {
        let size = value.arguments(&["size"])?.required("size")?;
        let size = size.vector_of(self.dimensions, Value::positive)?;
        Ok(match self.dimensions {
            1 => Shape::interval(size.x),
            2 => Shape::rectangle(size.truncate()),
            _ => Shape::cuboid(size),
        })
    }

    /// The field `path` of an STL, the file that it names, and the scale.
    fn file<'v>(&self, fields: &Fields<'v>) -> Result<(Value<'v>, PathBuf, f64)> {
        let written = fields.required("path")?;
        let path = written.file_in(self.folder)?;
        Ok((written, path, fields.optional("scale", Value::positive)?.unwrap_or(1.0)))
    }

    fn read_sheet(&self, value: Value<'_>) -> Result<Shape> {
        let fields = value.arguments(&["path", "scale", "thickness"])?;
        let (written, path, scale) = self.file(&fields)?;
        sheet::from_stl(
            value,
            &fields,
            stl::read(path).map_err(|error| written.error(error))?,
            scale,
        )
    }

    fn read_stl(&mut self, value: Value<'_>, warnings: &mut Warnings) -> Result<(Shape, String)> {
        let (written, path, scale) = self.file(&value.arguments(&["path", "scale"])?)?;
        let key = (path, scale.to_bits());
        if let Some(known) = self.loaded.get(&key) {
            return Ok(known.clone());
        }
        let mut mesh = Mesh::read_stl(&key.0).map_err(|error| written.error(error))?;
        let repairs = mesh.report().repairs();
        if !repairs.is_empty() {
            let message = format!("the mesh was repaired: {}", repairs.join("; "));
            warnings.add(Kind::RepairedMesh, written, message);
        }
        if scale != 1.0 {
            mesh = mesh.scaled(scale).map_err(|error| value.error(error))?;
        }
        let shape = if self.dimensions == 3 {
            Shape::mesh(mesh)
        } else {
            let [low, high] = mesh.bounds();
            Shape::polygon(mesh.cut(low.z.midpoint(high.z)).map_err(|error| value.error(error))?)
        };
        let summary = summary(&shape);
        Ok(self.loaded.entry(key).or_insert((shape, summary)).clone())
    }
}

fn read_polygon(value: Value<'_>) -> Result<Shape> {
    let corners = value.argument("Polygon([(0, 0), (1, 0), (0, 1)])")?.list()?;
    let corners = corners.iter().map(|corner| corner.vector(2).map(DVec3::truncate));
    let polygon = Polygon::new(corners.collect::<Result<Vec<_>>>()?);
    Ok(Shape::polygon(polygon.map_err(|error| value.error(error))?))
}

fn summary(shape: &Shape) -> String {
    match shape.geometry() {
        Geometry::Ball { radius } => format!("radius {radius}"),
        Geometry::Box { half_size } => format!("box {:?}", (2.0 * half_size).to_array()),
        Geometry::Polygon(polygon) => {
            let numbers = polygon.edges().iter().flatten().flat_map(|end| end.to_array());
            let digest = digest(numbers.flat_map(f64::to_le_bytes));
            format!("{} edges with digest {digest}", polygon.edges().len())
        }
        Geometry::Mesh(mesh) => {
            let corners = mesh.triangles().iter().flatten();
            let numbers = corners.flat_map(|&corner| mesh.vertices()[corner as usize].to_array());
            let digest = digest(numbers.flat_map(f64::to_le_bytes));
            format!("{} facets with digest {digest}", mesh.triangles().len())
        }
    }
}
