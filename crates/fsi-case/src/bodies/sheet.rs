//! Sheets and polylines. Each becomes a thin solid, so that it has a mass and collides like any other.

use glam::DVec3;
use pip_mesh::internal::bounds_of;
use pip_mesh::{Polygon, Surface, stl};
use rigid::Shape;

use crate::diagnostic::Result;
use crate::syntax::{Fields, Value};

/// A thickness of 0 is taken as this share of the diagonal of the shape's bounds.
const THINNEST: f64 = 1e-5;

/// Whether `shape` is a `Sheet` or a `Polyline` whose thickness is 0.
pub(crate) fn has_no_thickness(shape: Value<'_>) -> bool {
    matches!(shape.variant(), "Sheet" | "Polyline")
        && shape
            .peek("thickness")
            .is_none_or(|value| value.number().is_ok_and(|given| given == 0.0))
}

/// That of a sheet through `points`.
fn thickness(fields: &Fields<'_>, points: impl Iterator<Item = DVec3>) -> Result<f64> {
    let ([low, high], given) =
        (bounds_of(points), fields.optional("thickness", Value::non_negative)?);
    Ok(given.filter(|&given| given > 0.0).unwrap_or(THINNEST * low.distance(high)))
}

pub(super) fn read_polyline(value: Value<'_>) -> Result<Shape> {
    let fields = value.arguments(&["points", "thickness"])?;
    let list = fields.required("points")?;
    let points = list.list()?.iter().map(|point| point.vector(2)).collect::<Result<Vec<_>>>()?;
    if points.iter().all(|&point| point == points[0]) {
        return Err(list.error("a line needs at least two different points"));
    }
    let strip = Polygon::along(
        points.iter().map(|point| point.truncate()),
        thickness(&fields, points.iter().copied())?,
    );
    let help = "the line may not cross or touch itself, nor be too thick for its bends";
    Ok(Shape::polygon(strip.map_err(|error| value.error(error).help(help))?))
}

/// The `Sheet` at `value`, whose file has these `contents`.
pub(super) fn from_stl(
    value: Value<'_>,
    fields: &Fields<'_>,
    contents: stl::Contents,
    scale: f64,
) -> Result<Shape> {
    let facets: Vec<_> =
        contents.facets.iter().map(|corners| corners.map(|corner| scale * corner)).collect();
    let thickness = thickness(fields, facets.as_flattened().iter().copied())?;
    let solid = Surface::from_triangles(facets).and_then(|surface| surface.thickened(thickness));
    Ok(Shape::mesh(solid.map_err(|error| value.error(error))?))
}
