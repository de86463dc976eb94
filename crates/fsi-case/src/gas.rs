//! The `gas` section.

use gas_model::{Gas, Viscosity};

use crate::diagnostic::Result;
use crate::syntax::{Fields, Value};

pub(crate) fn read(case: &Fields<'_>) -> Result<Gas> {
    let fields = case.section("gas", &["gamma", "gas_constant", "prandtl", "viscosity"])?;
    let mut gas = Gas::default();
    let gamma = |value: Value<'_>| value.number_that("a number over 1", |gamma| gamma > 1.0);
    gas.gamma = fields.optional("gamma", gamma)?.unwrap_or(gas.gamma);
    gas.gas_constant =
        fields.optional("gas_constant", Value::positive)?.unwrap_or(gas.gas_constant);
    gas.prandtl = fields.optional("prandtl", Value::positive)?.unwrap_or(gas.prandtl);
    gas.viscosity = fields.optional("viscosity", viscosity)?.unwrap_or(gas.viscosity);
    Ok(gas)
}

fn viscosity(value: Value<'_>) -> Result<Viscosity> {
    match value.variant() {
        "Inviscid" => value.arguments(&[]).map(|_| Viscosity::Inviscid),
        "Constant" => {
            let viscosity = value.argument("Constant(1.8e-5)")?.non_negative()?;
            Ok(if viscosity == 0.0 { Viscosity::Inviscid } else { Viscosity::Constant(viscosity) })
        }
        "Sutherland" => {
            let law = value.arguments(&["coefficient", "temperature"])?;
            Ok(Viscosity::Sutherland {
                coefficient: law.optional("coefficient", Value::positive)?.unwrap_or(1.458e-6),
                temperature: law.optional("temperature", Value::non_negative)?.unwrap_or(110.4),
            })
        }
        _ => Err(value.unknown(&["Inviscid", "Constant", "Sutherland"])),
    }
}
