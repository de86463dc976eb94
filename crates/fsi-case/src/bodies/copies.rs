//! The `repeat` field: copies of a body on a lattice, on a ring or at random.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3};
use phi_map::Block;
use rigid::Body;

use super::{CaseBody, motion, packing};
use crate::diagnostic::{Result, rounded};
use crate::limits::MAX_BODIES;
use crate::syntax::{Fields, Value};

/// The copies of `original`, whose entry has these `fields`. `earlier` bodies are listed before it.
pub(super) fn read(
    repeat: Value<'_>,
    fields: &Fields<'_>,
    original: &Body,
    earlier: &[CaseBody],
) -> Result<Vec<Body>> {
    let dimensions = original.shape().dimensions();
    let position = fields.optional("position", |v| v.vector(dimensions))?.unwrap_or_default();
    let copies = Copies { repeat, original, position, earlier };
    match repeat.variant() {
        "" => copies.on_lattice(),
        "Ring" => copies.on_ring(),
        "Random" => match fields.get("position") {
            Some(position) => {
                Err(position.error("a `Random` packing chooses the positions itself"))
            }
            None => packing::read(&copies, fields.get("rotation").is_none()),
        },
        _ => Err(repeat.unknown(&["(count: …, pitch: …)", "Ring", "Random"])),
    }
}

pub(super) fn check_total(value: Value<'_>, bodies: f64) -> Result<()> {
    if bodies > MAX_BODIES as f64 {
        let bodies = rounded(bodies);
        return Err(value.error(format!("{bodies} bodies are over the limit of {MAX_BODIES}")));
    }
    Ok(())
}

pub(super) struct Copies<'a> {
    pub repeat: Value<'a>,
    pub original: &'a Body,
    position: DVec3,
    pub earlier: &'a [CaseBody],
}

impl Copies<'_> {
    /// The field `count`, which has so many `components`; the others are 1.
    pub fn count(&self, fields: &Fields<'_>, components: usize) -> Result<[usize; 3]> {
        let whole = |n: f64| n >= 1.0 && n.fract() == 0.0;
        let count = fields.required("count")?;
        let counts = count
            .vector_of(components, |value| value.number_that("a whole number, 1 or more", whole))?
            .max(DVec3::ONE);
        check_total(count, counts.element_product() + self.earlier.len() as f64)?;
        Ok(counts.to_array().map(|count| count as usize))
    }

    fn on_lattice(&self) -> Result<Vec<Body>> {
        let dimensions = self.original.shape().dimensions();
        let fields = self.repeat.fields(&["count", "pitch"])?;
        let end = self.count(&fields, dimensions)?.map(|count| count as i32);
        let pitch = fields.required("pitch")?.vector(dimensions)?;
        let copy = |index: [i32; 3]| {
            self.original.clone().at(self.position + pitch * DVec3::from(index.map(f64::from)))
        };
        Ok(Block { start: [0; 3], end }.nodes().map(copy).collect())
    }

    fn on_ring(&self) -> Result<Vec<Body>> {
        let dimensions = self.original.shape().dimensions();
        if dimensions == 1 {
            return Err(motion::cannot_turn(self.repeat));
        }
        let fields = self.repeat.arguments(&["count", "radius", "axis"])?;
        let [count, ..] = self.count(&fields, 1)?;
        let axis = motion::axis(&fields, dimensions)?;
        let towards = if axis.abs() == DVec3::X { DVec3::Y } else { DVec3::X };
        let spoke = towards.reject_from_normalized(axis).normalize();
        let spoke = spoke * fields.required("radius")?.positive()?;
        let copy = |index: usize| {
            let turn = DQuat::from_axis_angle(axis, TAU * index as f64 / count as f64);
            let orientation = turn * self.original.orientation();
            self.original.clone().placed(self.position + turn * spoke, orientation)
        };
        Ok((0..count).map(copy).collect())
    }
}
