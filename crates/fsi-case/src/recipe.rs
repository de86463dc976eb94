//! What some gas is made of, as it is written: a name, or mass fractions.

use gas_model::internal::{Composition, Gases, MOST_GASES};

use crate::diagnostic::{CaseError, Result, rounded_to};
use crate::expression::{Expression, Operator};
use crate::gas::NamedGases;
use crate::syntax::{Site, Value};

/// Fractions that are meant to add up to 1 may miss it by this much.
const ROUND_OFF: f64 = 1e-12;

/// The default is the ambient gas.
#[derive(Clone, Debug)]
pub(crate) enum Recipe {
    Constant(Composition),
    Varying(Box<Fractions>),
}

#[derive(Clone, Debug)]
pub(crate) struct Fractions {
    each: [Expression; MOST_GASES],
    gases: Gases,
    site: Site,
}

impl Default for Recipe {
    fn default() -> Self {
        Self::Constant(Composition::default())
    }
}

impl Recipe {
    /// From `"name"` or `{"name": fraction, …}`. `read` reads each fraction.
    pub fn read(
        value: Value<'_>,
        gases: &NamedGases,
        mut read: impl FnMut(Value<'_>) -> Result<Expression>,
    ) -> Result<Self> {
        let mut each = [const { None }; MOST_GASES];
        if value.is_text() {
            each[gases.find(value)?] = Some(Expression::Constant(1.0));
        } else {
            let expected = || {
                value.expected(r#"a name in quotes, or mass fractions as in `{"helium": 0.72}`"#)
            };
            for (name, written) in value.entries().ok_or_else(expected)? {
                let (index, fraction) = (gases.find(name)?, read(written)?);
                if fraction.constant().is_some_and(|fraction| !(0.0..=1.0).contains(&fraction)) {
                    return Err(written.expected("a mass fraction from 0 to 1"));
                }
                if each[index].replace(fraction).is_some() {
                    return Err(name.error("this gas is given twice"));
                }
            }
        }
        let each = each.map(|fraction| fraction.unwrap_or(Expression::Constant(0.0)));
        let recipe =
            Self::Varying(Box::new(Fractions { each, gases: gases.all, site: value.site() }));
        if recipe.variables() != 0 {
            return Ok(recipe);
        }
        recipe.refusal(&[], "").map_or_else(|| Ok(Self::Constant(recipe.at(&[]))), Err)
    }

    /// See [`Expression::variables`].
    pub fn variables(&self) -> u8 {
        match self {
            Self::Constant(_) => 0,
            Self::Varying(it) => {
                it.each.iter().fold(0, |bits, fraction| bits | fraction.variables())
            }
        }
    }

    #[inline]
    pub fn at(&self, variables: &[f64]) -> Composition {
        match self {
            Self::Constant(composition) => *composition,
            Self::Varying(it) => {
                it.gases.mixed(it.each.each_ref().map(|fraction| fraction.at(variables)))
            }
        }
    }

    /// That of the mixture of these `gases`.
    pub fn gas_constant(&self, gases: &Gases) -> Expression {
        let Self::Varying(fractions) = self else {
            return Expression::Constant(gases.gas_constant(&self.at(&[])));
        };
        let ambient = gases.ambient.gas_constant;
        fractions.each.iter().zip(gases.others()).fold(
            Expression::Constant(ambient),
            |sum, (fraction, gas)| {
                let excess = Expression::Constant(gas.gas_constant - ambient);
                sum.then(Operator::Add, fraction.clone().then(Operator::Multiply, excess))
            },
        )
    }

    /// The mistake, if the fractions cannot be at the `place` with these `variables`.
    pub fn refusal(&self, variables: &[f64], place: &str) -> Option<CaseError> {
        let (Self::Varying(fractions), composition) = (self, self.at(variables)) else {
            return None;
        };
        let message = match stray(&composition)? {
            rest if rest == composition.rest() => {
                format!(
                    "the mass fractions add up to {}{place}; that must not be over 1",
                    rounded_to(13, 1.0 - rest)
                )
            }
            fraction => format!(
                "a mass fraction is {}{place}; it must be from 0 to 1",
                rounded_to(6, fraction)
            ),
        };
        Some(fractions.site.value().error(message))
    }
}

/// The first fraction that is negative or no number, with that of the ambient gas last.
#[inline]
pub(crate) fn stray(composition: &Composition) -> Option<f64> {
    composition
        .fractions
        .into_iter()
        .chain([composition.rest()])
        .find(|fraction| !(-ROUND_OFF..).contains(fraction))
}
