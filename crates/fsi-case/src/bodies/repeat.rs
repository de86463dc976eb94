//! What every way of placing copies starts from.

use glam::DVec3;
use rigid::Body;

use super::CaseBody;
use crate::diagnostic::{Result, rounded};
use crate::limits::MAX_BODIES;
use crate::syntax::{Fields, Value};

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
    pub position: DVec3,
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
}
