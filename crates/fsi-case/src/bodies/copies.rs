//! The `repeat` field: copies of a body on a lattice, on a ring or at random.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3};
use phi_map::Block;
use rigid::Body;

use super::repeat::Copies;
use super::{CaseBody, motion, packing};
use crate::diagnostic::Result;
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

impl Copies<'_> {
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
