//! The pressure that sealed surfaces bear.

use glam::DVec3;

use crate::diagnostic::Result;
use crate::expression::Expression;
use crate::formula::AXIS_NAMES;
use crate::state::StateField;
use crate::syntax::{Fields, Value};

/// The ambient pressure at every point, in force per area.
#[derive(Clone, Debug)]
pub struct AmbientPressure(Expression);

impl AmbientPressure {
    pub(crate) const FIELD: &str = "ambient_pressure";

    pub(crate) fn read(case: &Fields<'_>, initial: &StateField, dimensions: usize) -> Result<Self> {
        let read = |value: Value<'_>| match Expression::read(value, &AXIS_NAMES[..dimensions])? {
            Expression::Constant(..0.0) => {
                Err(value.expected("an absolute pressure, of 0 or more"))
            }
            pressure => Ok(pressure),
        };
        let given = case.optional(Self::FIELD, read)?;
        Ok(Self(given.unwrap_or_else(|| initial.background_pressure().clone())))
    }

    /// The pressure at `point`. An expression may give any value away from the bodies.
    #[inline]
    pub fn at(&self, point: DVec3) -> f64 {
        self.0.at(&point.to_array())
    }
}
