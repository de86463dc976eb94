//! The pressure that sealed surfaces bear.

use std::sync::Arc;

use glam::DVec3;

use crate::diagnostic::Result;
use crate::earlier::EarlierRun;
use crate::expression::Expression;
use crate::formula::AXIS_NAMES;
use crate::state::{Background, StateField};
use crate::syntax::{Fields, Value};

/// The ambient pressure at every point, in force per area.
#[derive(Clone, Debug)]
pub struct AmbientPressure(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Written(Expression),
    Earlier(Arc<EarlierRun>),
}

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
        Ok(Self(match (given, initial.background()) {
            (Some(pressure), _) => Origin::Written(pressure),
            (None, Background::Written(formula)) => Origin::Written(formula.pressure.clone()),
            (None, Background::Earlier(run)) => Origin::Earlier(run.clone()),
        }))
    }

    /// The pressure at `point`. An expression may give any value away from the bodies.
    #[inline]
    pub fn at(&self, point: DVec3) -> f64 {
        match &self.0 {
            Origin::Written(pressure) => pressure.at(&point.to_array()),
            Origin::Earlier(run) => run.ambient_pressure(point),
        }
    }
}
