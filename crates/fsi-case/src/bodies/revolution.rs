//! Bodies in a case with a symmetry. Each is the solid that its part at a positive radius sweeps.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use phi_map::Grid;
use rigid::{Body, Geometry};

use crate::diagnostic::Result;
use crate::symmetry::check_along_axis;
use crate::syntax::{Fields, Value};
use crate::warnings::{Kind, Warnings};

/// A body that reaches across the axis by other than its radius is lopsided, beyond this share of that.
const LOPSIDED: f64 = 0.01;

/// Refuses what would move the `body` of an entry with these `fields` off the symmetry of `grid`.
pub(super) fn check_motion(body: &Body, fields: &Fields<'_>, grid: &Grid) -> Result<()> {
    let Some(motion) = fields.get("motion").filter(|_| grid.symmetry().is_some()) else {
        return Ok(());
    };
    if grid.dimensions() == 1 && body.motion().is_dynamic() {
        let error = motion
            .error("a body is a tube or a shell about the centre here, so it cannot move freely");
        return Err(error.help("give it a `Prescribed` radial velocity, or use a 2D grid"));
    }
    if grid.dimensions() == 1 {
        return Ok(());
    }
    fields.optional("velocity", |value| check_along_axis(value, body.velocity(), grid))?;
    let radial = motion.peek("velocity").map(|value| value.components(2)).transpose()?;
    let spins = [motion.peek("angular_velocity"), fields.get("angular_velocity")];
    let mut others = spins.into_iter().flatten().chain(radial.map(|components| components[1]));
    match others.find(|value| value.number().ok() != Some(0.0)) {
        Some(value) => Err(value.expected("0, as a solid of revolution moves only along its axis")),
        None => Ok(()),
    }
}

/// Gives a `body` of `entry` on an axial grid the mass of its solid of revolution.
pub(super) fn revolve(
    body: &mut Body,
    entry: Value<'_>,
    fields: &Fields<'_>,
    warnings: &mut Warnings,
) -> Result<()> {
    let [low, high] = body.tight_bounds().map(|corner| corner.y);
    if high <= 0.0 {
        return Err(entry
            .error("this body lies wholly below the axis, where the radius y would be negative"));
    }
    if low < -LOPSIDED * high && (low + high).abs() > LOPSIDED * high {
        let message =
            "this body is not centred on the axis, and only its part above y = 0 is revolved";
        warnings.add(Kind::Lopsided, entry, message);
    }
    if fields.get("mass").is_none() {
        let density = body.density() * swept_volume(body) / body.shape().volume();
        *body = body.clone().with_density(density);
    }
    Ok(())
}

fn swept_volume(body: &Body) -> f64 {
    if let Geometry::Ball { radius } = *body.shape().geometry() {
        let (height, sine) = (body.center().y, (body.center().y / radius).clamp(-1.0, 1.0));
        let cosine = (1.0 - sine * sine).sqrt();
        let area = radius * radius * (FRAC_PI_2 + sine.asin() + sine * cosine);
        return TAU * (height * area + 2.0 / 3.0 * (radius * cosine).powi(3));
    }
    let outline = body.shape().tessellate(f64::INFINITY);
    let frustum = |ends: &[u32; 2]| {
        let [from, to] = ends.map(|end| body.to_world(outline.vertices[end as usize]));
        let [a, b] = [from.y.max(0.0), to.y.max(0.0)];
        let above = if from.y == to.y { 1.0 } else { (b - a) / (to.y - from.y) };
        PI / 3.0 * (a * a + a * b + b * b) * above * (to.x - from.x)
    };
    outline.segments.iter().map(frustum).sum::<f64>().abs()
}
