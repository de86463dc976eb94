//! How a body is turned at the start, and what moves it.

use glam::{DQuat, DVec3};
use rigid::{Body, Motion, Velocities};

use super::sheet::has_no_thickness;
use crate::diagnostic::{CaseError, Result, rounded};
use crate::expression::{Expression, trial_times};
use crate::syntax::{Fields, Value};
use crate::time_table::TimeTables;

pub(super) fn rotation(value: Value<'_>, dimensions: usize) -> Result<DQuat> {
    if dimensions == 1 {
        return Err(cannot_turn(value));
    }
    let fields = value.fields(&["degrees", "axis"])?;
    let angle = fields.required("degrees")?.number()?.to_radians();
    Ok(DQuat::from_axis_angle(axis(&fields, dimensions)?, angle))
}

/// The optional field `axis` of a rotation.
pub(super) fn axis(fields: &Fields<'_>, dimensions: usize) -> Result<DVec3> {
    let read = |value: Value<'_>| match value.direction(3) {
        Ok(axis) if dimensions == 3 || axis.abs() == DVec3::Z => Ok(axis),
        Err(error) if dimensions == 3 => Err(error),
        _ => Err(value.error("in 2D a body can only turn about z").help("leave `axis` out")),
    };
    Ok(fields.optional("axis", read)?.unwrap_or(DVec3::Z))
}

pub(super) fn cannot_turn(value: Value<'_>) -> CaseError {
    value.error("nothing can turn in a 1D case")
}

/// The components of an angular velocity: x, y and z in 3D, but only z in 2D.
fn angular_components(value: Value<'_>, dimensions: usize) -> Result<Vec<(usize, Value<'_>)>> {
    match dimensions {
        1 => Err(cannot_turn(value)),
        2 => match value.components(1) {
            Ok(only) => Ok(vec![(2, only[0])]),
            Err(_) => Err(value.expected("a single value, as a 2D body turns about z")),
        },
        _ => Ok(value.components(3)?.into_iter().enumerate().collect()),
    }
}

/// `body` with the motion, density and velocities of its `entry`.
pub(super) fn read(
    body: Body,
    entry: Value<'_>,
    fields: &Fields<'_>,
    end_time: f64,
    tables: &mut TimeTables,
) -> Result<Body> {
    let dimensions = body.shape().dimensions();
    let read_motion = |value: Value<'_>| match value.variant() {
        "Fixed" => value.arguments(&[]).map(|_| Motion::Fixed),
        "Free" => value.arguments(&[]).map(|_| Motion::Free),
        "Ballistic" => value.arguments(&[]).map(|_| Motion::Ballistic),
        "Prescribed" => prescribed(value, dimensions, end_time, tables),
        _ => Err(value.unknown(&["Fixed", "Free", "Ballistic", "Prescribed"])),
    };
    let motion = fields.optional("motion", read_motion)?.unwrap_or(Motion::Fixed);
    let density = density(&body, &motion, entry, fields)?;
    let linear = fields.optional("velocity", |value| value.vector(dimensions))?.unwrap_or_default();
    let mut angular = DVec3::ZERO;
    if let Some(value) = fields.get("angular_velocity") {
        for (axis, component) in angular_components(value, dimensions)? {
            angular[axis] = component.number()?;
        }
    }
    for (name, start) in [("velocity", linear), ("angular_velocity", angular)] {
        if start != DVec3::ZERO && !motion.is_dynamic() {
            let error =
                fields.required(name)?.error(format!("a `{motion:?}` body would ignore this"));
            let help = format!("write `motion: Free`, or `motion: Prescribed({name}: …)`");
            return Err(error.help(help));
        }
    }
    Ok(body
        .with_motion(motion)
        .with_density(density)
        .with_velocity(linear)
        .with_angular_velocity(angular))
}

/// As it is given, or from the mass. A body that needs none gets 1.
fn density(body: &Body, motion: &Motion, entry: Value<'_>, fields: &Fields<'_>) -> Result<f64> {
    match (fields.get("density"), fields.get("mass")) {
        (Some(_), Some(mass)) => Err(mass.error("give a `density` or a `mass`, not both")),
        (None, Some(mass)) => Ok(mass.positive()? / body.shape().volume()),
        (Some(density), None)
            if motion.is_dynamic() && has_no_thickness(fields.required("shape")?) =>
        {
            Err(density
                .error("a sheet of no thickness has no volume")
                .help("give it a `mass`, or a `thickness`"))
        }
        (Some(density), None) => density.positive(),
        (None, None) if motion.is_dynamic() => {
            Err(entry.error(format!("a `{motion:?}` body needs a `density` or a `mass`")))
        }
        (None, None) => Ok(1.0),
    }
}

fn prescribed(
    value: Value<'_>,
    dimensions: usize,
    end_time: f64,
    tables: &mut TimeTables,
) -> Result<Motion> {
    let fields = value.arguments(&["velocity", "angular_velocity"])?;
    let (mut linear, mut angular) = (Expression::ZEROS, Expression::ZEROS);
    if let Some(value) = fields.get("velocity") {
        for (axis, component) in value.components(dimensions)?.into_iter().enumerate() {
            linear[axis] = of_time(component, end_time, tables)?;
        }
    }
    if let Some(value) = fields.get("angular_velocity") {
        for (axis, component) in angular_components(value, dimensions)? {
            angular[axis] = of_time(component, end_time, tables)?;
        }
    }
    Ok(Motion::prescribed(move |time| {
        let at = |vector: &[Expression; 3]| vector.each_ref().map(|e| e.at(&[time; 3])).into();
        Velocities { linear: at(&linear), angular: at(&angular) }
    }))
}

fn of_time(value: Value<'_>, end_time: f64, tables: &mut TimeTables) -> Result<Expression> {
    let expression = Expression::read_timed(value, &["t"], tables)?;
    match trial_times(end_time).find(|&time| !expression.at(&[time; 3]).is_finite()) {
        Some(time) => Err(value.error(format!("this is not finite at t = {}", rounded(time)))),
        None => Ok(expression),
    }
}
