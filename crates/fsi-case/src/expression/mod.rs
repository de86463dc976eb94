//! Arithmetic in quotes, of position or of time.

mod parser;
mod tables;
mod tree;

pub(crate) use tables::Tables;
pub(crate) use tree::Expression;

use crate::diagnostic::Result;
use crate::syntax::Value;

impl Expression {
    /// A number, or an expression of `variables` in quotes.
    pub fn read(value: Value<'_>, variables: &[&str]) -> Result<Self> {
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

    /// A vector of `count` expressions; the other components are 0.
    pub fn read_vector(value: Value<'_>, count: usize, variables: &[&str]) -> Result<[Self; 3]> {
        let mut vector = Self::ZEROS;
        for (slot, component) in vector.iter_mut().zip(value.components(count)?) {
            *slot = Self::read(component, variables)?;
        }
        Ok(vector)
    }
}
