//! Where an earlier run lies on the grid of a case.

use glam::DVec3;
use phi_map::{Grid, Symmetry};

use crate::diagnostic::Result;
use crate::symmetry::check_along_axis;
use crate::syntax::{Fields, Value};

#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    /// Where the run's origin goes.
    pub origin: DVec3,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// Each of its axes is the case's.
    Straight,
    /// Its x is the distance from the origin.
    Sphere,
    /// Its x is the distance from the line along this unit vector.
    Cylinder(DVec3),
    /// Its x runs along this unit vector, and its y is the distance from that line.
    Revolved(DVec3),
}

impl Form {
    /// The run's axis that is this `axis` of the grid `onto`, if there is one.
    pub fn own_axis(self, axis: usize, onto: &Grid) -> Option<usize> {
        let is_radius = onto.symmetry().is_some() && axis == 1;
        match self {
            Self::Straight => Some(axis),
            Self::Cylinder(_) if is_radius => Some(0),
            Self::Revolved(_) if is_radius => Some(1),
            _ => None,
        }
    }

    /// Whether it is a cylinder along this `axis` of the grid.
    pub fn is_constant_along(self, axis: usize) -> bool {
        matches!(self, Self::Cylinder(along) if along.abs() == DVec3::AXES[axis])
    }
}

impl Placement {
    /// From the `fields` of the `FromRun` at `value`, for a run on the grid `from`.
    pub fn read(value: Value<'_>, fields: &Fields<'_>, from: &Grid, onto: &Grid) -> Result<Self> {
        let origin = fields.optional("at", |at| {
            let origin = at.vector(onto.dimensions())?;
            check_along_axis(at, origin, onto).map(|()| origin)
        })?;
        let kinds = [from, onto].map(|grid| (grid.symmetry(), grid.dimensions()));
        let axis = |usual: DVec3| {
            fields
                .optional("axis", |it| it.direction(onto.dimensions()))
                .map(|it| it.unwrap_or(usual))
        };
        let (axial, spherical) = (Some(Symmetry::Axial), Some(Symmetry::Spherical));
        let (form, has_axis) = match kinds {
            [(None, few), (None, more)] if few <= more => (Form::Straight, false),
            [(None, 1), (_, 2)] => (Form::Straight, false),
            [a, b] if a == b && a.1 == 1 => (Form::Straight, false),
            [a, b] if a == b => match axis(DVec3::X)? {
                DVec3::X => (Form::Straight, true),
                DVec3::NEG_X => (Form::Revolved(DVec3::NEG_X), true),
                _ => {
                    return Err(fields
                        .required("axis")?
                        .expected("a direction along x, the axis of this case"));
                }
            },
            [a, b] if a.0 == spherical && (b == (axial, 2) || b.1 == 3) => (Form::Sphere, false),
            [a, (None, 2)] if a == (axial, 1) => (Form::Cylinder(DVec3::Z), false),
            [a, (_, 2)] if a == (axial, 1) => (Form::Cylinder(DVec3::X), false),
            [a, (_, 3)] if a == (axial, 1) => (Form::Cylinder(axis(DVec3::Z)?), true),
            [a, (_, 3)] if a == (axial, 2) => (Form::Revolved(axis(DVec3::X)?), true),
            _ => {
                let [from, onto] = kinds.map(|(symmetry, axes)| {
                    symmetry.map_or(format!("plain {axes}D"), |it| format!("{axes}D `{it:?}`"))
                });
                let error = value.error(format!("a {from} run does not fit on a {onto} grid, which has a symmetry that its flow lacks"));
                return Err(error.help(
                    "a spherical or 2D axial run goes into 3D, or into 2D with `symmetry: Axial`",
                ));
            }
        };
        match fields.get("axis").filter(|_| !has_axis) {
            Some(axis) => Err(axis.error("that run has no axis to be turned here")),
            None => Ok(Self { origin: origin.unwrap_or_default(), form }),
        }
    }

    /// The run's coordinates for `point`, and the directions of its three axes there.
    #[inline]
    pub fn locate(&self, point: DVec3) -> (DVec3, [DVec3; 3]) {
        let (offset, none) = (point - self.origin, DVec3::ZERO);
        let radial = |vector: DVec3| (vector.length(), vector.normalize_or_zero());
        let outwards =
            |(radius, direction): (f64, DVec3)| (radius * DVec3::X, [direction, none, none]);
        match self.form {
            Form::Straight => (offset, DVec3::AXES),
            Form::Sphere => outwards(radial(offset)),
            Form::Cylinder(axis) => outwards(radial(offset.reject_from_normalized(axis))),
            Form::Revolved(axis) => {
                let (radius, direction) = radial(offset.reject_from_normalized(axis));
                (DVec3::new(offset.dot(axis), radius, 0.0), [axis, direction, none])
            }
        }
    }
}
