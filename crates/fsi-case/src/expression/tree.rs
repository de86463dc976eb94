//! A parsed expression, and its value.

use std::array::from_fn;
use std::sync::Arc;

use crate::time_table::TimeTable;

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
    /// With the index of the variable that is the time.
    Table(Arc<TimeTable>, usize),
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
    pub const ZEROS: [Self; 3] = [const { Self::Constant(0.0) }; 3];

    pub fn constant(&self) -> Option<f64> {
        if let Self::Constant(number) = *self { Some(number) } else { None }
    }

    /// The value for these values of the variables. Leaves cost no call.
    #[inline]
    pub fn at(&self, variables: &[f64]) -> f64 {
        match *self {
            Self::Constant(number) => number,
            Self::Variable(index) => variables[index],
            _ => self.branch_at(variables),
        }
    }

    fn branch_at(&self, variables: &[f64]) -> f64 {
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
            Self::Table(table, time) => table.at(variables[*time]),
            Self::Constant(_) | Self::Variable(_) => self.at(variables),
        }
    }

    /// The values at `N` places, for which `variable` gives each variable. They share the walk
    /// through the tree.
    pub fn at_each<const N: usize>(&self, variable: &impl Fn(usize) -> [f64; N]) -> [f64; N] {
        match self {
            Self::Constant(number) => [*number; N],
            Self::Variable(index) => variable(*index),
            Self::Table(table, time) => variable(*time).map(|time| table.at(time)),
            Self::Unary(function, argument) => argument.at_each(variable).map(function),
            Self::Chain(first, rest) => {
                rest.iter().fold(first.at_each(variable), |left, (operator, right)| {
                    let right = right.at_each(variable);
                    from_fn(|place| operator.apply(left[place], right[place]))
                })
            }
            Self::If(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| part.at_each(variable));
                from_fn(|place| if test[place] != 0.0 { then[place] } else { otherwise[place] })
            }
        }
    }

    /// One bit for each variable that it depends on.
    pub fn variables(&self) -> u8 {
        match self {
            Self::Constant(_) => 0,
            Self::Variable(index) | Self::Table(_, index) => 1 << index,
            Self::Unary(_, argument) => argument.variables(),
            Self::Chain(first, rest) => {
                rest.iter().fold(first.variables(), |bits, (_, right)| bits | right.variables())
            }
            Self::If(parts) => parts.iter().fold(0, |bits, part| bits | part.variables()),
        }
    }

    pub(super) fn through(self, function: fn(f64) -> f64) -> Self {
        match self {
            Self::Constant(number) => Self::Constant(function(number)),
            _ => Self::Unary(function, Box::new(self)),
        }
    }

    pub fn then(self, operator: Operator, right: Self) -> Self {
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
