//! Arithmetic in quotes, of position or of time.

mod parser;

use crate::diagnostic::Result;
use crate::syntax::Value;

/// A parsed expression. Its constant parts are already worked out.
#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Constant(f64),
    /// An index into the names given to [`Expression::read`].
    Variable(usize),
    Unary(fn(f64) -> f64, Box<Self>),
    /// Operations applied from left to right. A long sum is one chain, not a deep tree.
    Chain(Box<Self>, Vec<(Operator, Self)>),
    /// The second part where the first is not zero, and else the third.
    If(Box<[Self; 3]>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Call(fn(f64, f64) -> f64),
}

impl Operator {
    #[inline]
    fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Call(function) => function(left, right),
        }
    }
}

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

    pub const ZEROS: [Self; 3] = [const { Self::Constant(0.0) }; 3];

    pub fn constant(&self) -> Option<f64> {
        if let Self::Constant(number) = *self { Some(number) } else { None }
    }

    /// The value for these values of the variables. Leaves cost no call.
    #[inline]
    pub fn at(&self, variables: &[f64; 3]) -> f64 {
        match *self {
            Self::Constant(number) => number,
            Self::Variable(index) => variables[index],
            _ => self.branch_at(variables),
        }
    }

    fn branch_at(&self, variables: &[f64; 3]) -> f64 {
        match self {
            Self::Unary(function, argument) => function(argument.at(variables)),
            Self::Chain(first, rest) => {
                rest.iter().fold(first.at(variables), |left, (operator, right)| {
                    operator.apply(left, right.at(variables))
                })
            }
            Self::If(parts) => {
                parts[if parts[0].at(variables) != 0.0 { 1 } else { 2 }].at(variables)
            }
            Self::Constant(_) | Self::Variable(_) => self.at(variables),
        }
    }

    fn through(self, function: fn(f64) -> f64) -> Self {
        match self {
            Self::Constant(number) => Self::Constant(function(number)),
            _ => Self::Unary(function, Box::new(self)),
        }
    }

    fn then(self, operator: Operator, right: Self) -> Self {
        match (self, right) {
            (Self::Constant(left), Self::Constant(right)) => {
                Self::Constant(operator.apply(left, right))
            }
            (Self::Chain(first, mut rest), right) => {
                rest.push((operator, right));
                Self::Chain(first, rest)
            }
            (left, right) => Self::Chain(Box::new(left), vec![(operator, right)]),
        }
    }
}
