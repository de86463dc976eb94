//! Bodies, from their entries in the file to every placed copy.

mod bins;
mod copies;
mod entry;
mod motion;
mod packing;
mod repeat;
mod revolution;
mod shape;
mod sheet;

use std::collections::HashSet;

use glam::DQuat;
use phi_map::Grid;
use rigid::{Body, Motion};

pub(crate) use bins::Bins;
pub(crate) use entry::nodes_across;
pub use entry::{CaseBody, Group, Wall};
pub(crate) use shape::Shapes;
pub(crate) use sheet::has_no_thickness;

use crate::Gas;
use crate::diagnostic::Result;
use crate::identity::Identity;
use crate::syntax::{Fields, Value};
use crate::time_table::TimeTables;
use crate::warnings::{Kind, Warnings};

const FIELDS: [&str; 15] = [
    "name",
    "shape",
    "position",
    "rotation",
    "motion",
    "density",
    "mass",
    "velocity",
    "angular_velocity",
    "fluid_force_from",
    "wall",
    "temperature",
    "restitution",
    "friction",
    "repeat",
];

/// Reads the entries of `bodies`, one after the other.
pub(crate) struct BodyReader<'a, 'f> {
    pub grid: &'a Grid,
    pub gas: &'a Gas,
    pub end_time: f64,
    pub shapes: Shapes<'a>,
    pub tables: &'a mut TimeTables<'f>,
    pub warnings: &'a mut Warnings,
    pub identity: &'a mut Identity,
}

impl BodyReader<'_, '_> {
    pub fn read(mut self, entries: &[Value<'_>]) -> Result<(Vec<CaseBody>, Vec<Group>)> {
        let (mut bodies, mut groups, mut names) = (Vec::new(), Vec::new(), HashSet::new());
        for &entry in entries {
            let fields = entry.fields(&FIELDS)?;
            let original = self.read_original(entry, &fields, groups.len())?;
            let (first, name) = (bodies.len(), original.name.clone());
            match fields.get("repeat") {
                None => bodies.push(original),
                Some(repeat) => {
                    let copies = copies::read(repeat, &fields, &original.body, &bodies)?;
                    bodies.extend(copies.into_iter().enumerate().map(|(index, body)| CaseBody {
                        name: format!("{name}.{index}"),
                        body,
                        ..original.clone()
                    }));
                }
            }
            repeat::check_total(entry, bodies.len() as f64)?;
            if self.grid.symmetry_along(1).is_some() {
                for member in &mut bodies[first..] {
                    revolution::revolve(&mut member.body, entry, &fields, self.warnings)?;
                }
            }
            let members = &bodies[first..];
            members.iter().try_for_each(|m| m.body.check()).map_err(|error| entry.error(error))?;
            let copy_names = members.iter().map(|member| &member.name).filter(|n| **n != name);
            if let Some(taken) =
                [&name].into_iter().chain(copy_names).find(|&n| !names.insert(n.clone()))
            {
                return Err(fields
                    .required("name")?
                    .error(format!("two bodies are named \"{taken}\"")));
            }
            let across = members.iter().map(|m| entry::nodes_across(&m.body, self.grid));
            let nodes_across = across.map(|sides| sides[0]).fold(f64::INFINITY, f64::min);
            groups.push(Group {
                name,
                bodies: first..bodies.len(),
                nodes_across,
                site: entry.site(),
            });
        }
        let order: Vec<_> = groups.iter().map(|group| group.name.as_str()).collect();
        self.identity.add("bodies", format!("[{}]", order.join(", ")));
        Ok((bodies, groups))
    }

    /// The body that an entry describes, before any copies are made.
    fn read_original(
        &mut self,
        entry: Value<'_>,
        fields: &Fields<'_>,
        group: usize,
    ) -> Result<CaseBody> {
        let dimensions = self.grid.dimensions();
        let name = fields.required("name")?.name()?;
        let (shape, shape_summary) = self.shapes.read(fields.required("shape")?, self.warnings)?;
        let position = fields.optional("position", |value| value.vector(dimensions))?;
        let rotation = fields.optional("rotation", |value| motion::rotation(value, dimensions))?;
        let restitution = fields.optional("restitution", |value| {
            value.number_that("a number from 0 to 1", |e| (0.0..=1.0).contains(&e))
        })?;
        let body = Body::new(shape)
            .placed(position.unwrap_or_default(), rotation.unwrap_or(DQuat::IDENTITY))
            .with_restitution(restitution.unwrap_or(1.0))
            .with_friction(fields.optional("friction", Value::non_negative)?.unwrap_or(0.0));
        let body = motion::read(body, entry, fields, self.end_time, self.tables)?;
        revolution::check_motion(&body, fields, self.grid)?;

        let walls = [("Slip", Wall::Slip), ("NoSlip", Wall::NoSlip)];
        let usual_wall = if self.gas.is_viscous() { Wall::NoSlip } else { Wall::Slip };
        let original = CaseBody {
            name,
            group,
            body,
            wall: fields.optional("wall", |value| value.choice(&walls))?.unwrap_or(usual_wall),
            temperature: fields.optional("temperature", Value::positive)?,
            fluid_force_from: fields
                .optional("fluid_force_from", Value::non_negative)?
                .unwrap_or(0.0),
        };
        self.warn_of_idle_fields(fields, &original);
        self.record(fields, &original, shape_summary);
        Ok(original)
    }

    fn warn_of_idle_fields(&mut self, fields: &Fields<'_>, original: &CaseBody) {
        let free = matches!(original.body.motion(), Motion::Free);
        let idle = [
            ("density", fields.get("motion").is_none(), "the body is fixed; add `motion: Free`"),
            ("mass", fields.get("motion").is_none(), "the body is fixed; add `motion: Free`"),
            ("fluid_force_from", !free, "the body is not `Free`"),
            ("friction", self.grid.symmetry().is_some(), "solids of revolution collide without it"),
            ("temperature", !self.gas.is_viscous(), "an inviscid gas conducts no heat"),
        ];
        for (name, is_idle, why) in idle {
            if let Some(value) = fields.get(name).filter(|_| is_idle) {
                let message = format!("this has no effect, as {why}");
                self.warnings.add(Kind::IdleField(name), value, message);
            }
        }
    }

    fn record(&mut self, fields: &Fields<'_>, original: &CaseBody, shape_summary: String) {
        let mut add = |field: &str, value: String| {
            self.identity.add(format!("bodies.{}.{field}", original.name), value);
        };
        add("shape", shape_summary);
        add("wall", format!("{:?}", original.wall));
        add("motion", fields.get("motion").map_or("Fixed".into(), Value::canonical));
        add("restitution", original.body.restitution().to_string());
        add("friction", original.body.friction().to_string());
        add("fluid_force_from", original.fluid_force_from.to_string());
        for field in [
            "position",
            "rotation",
            "density",
            "mass",
            "velocity",
            "angular_velocity",
            "temperature",
            "repeat",
        ] {
            if let Some(value) = fields.get(field) {
                add(field, value.canonical());
            }
        }
    }
}
