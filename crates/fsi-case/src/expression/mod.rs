//! Arithmetic in quotes, of position or of time.

mod parser;
mod tables;
mod tree;

pub(crate) use tables::Tables;
pub(crate) use tree::{Expression, Operator};

use crate::diagnostic::Result;
use crate::syntax::Value;
use crate::time_table::TimeTables;

impl Expression {
    /// A number, or an expression of `variables` in quotes.
    pub fn read(value: Value<'_>, variables: &[&str]) -> Result<Self> {
        if value.variant() == "Table" {
            return Err(value.error(
                "a `Table` goes by the time, so it serves only edges and prescribed motion",
            ));
        }
        if !value.is_text() {
            let error = |_| value.expected("a finite number, or an expression in quotes");
            return value.number().map(Self::Constant).map_err(error);
        }
        let expression = parser::parse(&value.text()?, variables).map_err(|mistake| {
            let error = value.error(mistake.message);
            if let Some(help) = mistake.help { error.help(help) } else { error }
        })?;
        match expression {
            Self::Constant(number) if !number.is_finite() => Err(value.expected("a finite value")),
            _ => Ok(expression),
        }
    }

    /// Likewise, or a `Table`, if the last of the `variables` is the time.
    pub fn read_timed(
        value: Value<'_>,
        variables: &[&str],
        tables: &mut TimeTables,
    ) -> Result<Self> {
        match value.variant() {
            "Table" => Ok(Self::Table(tables.read(value)?.into(), variables.len() - 1)),
            _ => Self::read(value, variables),
        }
    }
}

/// The times at which an expression of time is tried in a run that lasts until `end_time`.
pub(crate) fn trial_times(end_time: f64) -> impl Iterator<Item = f64> {
    const INTERVALS: u32 = 1024;
    (0..=INTERVALS).map(move |index| f64::from(index) / f64::from(INTERVALS) * end_time)
}
