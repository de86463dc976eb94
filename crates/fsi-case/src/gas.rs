//! The `gas` and `gases` sections.

use gas_model::internal::{Gases, MOST_GASES};
use gas_model::{Gas, Viscosity};

use crate::diagnostic::{Result, alternatives, nearest, rounded};
use crate::identity::Identity;
use crate::syntax::{Fields, Value};
use crate::warnings::{Kind, Warnings};

pub(crate) const OTHERS: &str = "gases";
/// In characters. An [`Identity`] keeps so many in full.
const LONGEST_NAME: usize = 30;
const FIELDS: [&str; 5] = ["name", "gamma", "gas_constant", "prandtl", "viscosity"];

/// The gases of a case.
#[derive(Clone, Debug)]
pub(crate) struct NamedGases {
    pub all: Gases,
    /// Of all but the ambient one.
    pub names: Vec<String>,
}

impl NamedGases {
    pub fn read(case: &Fields<'_>, warnings: &mut Warnings) -> Result<Self> {
        let ambient = read_laws(&case.section("gas", &FIELDS[1..])?, Gas::default())?;
        let (mut names, mut others) = (Vec::new(), Vec::new());
        for entry in case.list(OTHERS)? {
            let fields = entry.fields(&FIELDS)?;
            let (name, gas) = (fields.required("name")?, read_laws(&fields, ambient)?);
            if names.contains(&name.name()?) {
                return Err(name.error("this name is used twice"));
            }
            if name.name()?.chars().count() > LONGEST_NAME {
                return Err(name.expected(format!(
                    "at most {LONGEST_NAME} characters, as columns are named after it"
                )));
            }
            if gas.is_viscous() != ambient.is_viscous() {
                let error =
                    fields.required("viscosity")?.error("either all gases are viscous or none is");
                return Err(error.help("give `gas` and each of `gases` a viscosity, or none"));
            }
            if gas.gamma != ambient.gamma && fields.get("gas_constant").is_none() {
                let constant = rounded(ambient.gas_constant);
                let message = format!(
                    "this gas has no `gas_constant`, so its temperatures go by the ambient one, {constant}"
                );
                warnings.add(Kind::BorrowedLaw, entry, message);
            }
            names.push(name.name()?);
            others.push(gas);
        }
        match Gases::new(ambient, &others) {
            Some(all) => Ok(Self { all, names }),
            None => Err(case.list(OTHERS)?[MOST_GASES]
                .error(format!("over the limit of {MOST_GASES} gases beside the ambient one"))),
        }
    }

    /// The index of the gas whose name is at `value`.
    pub fn find(&self, value: Value<'_>) -> Result<usize> {
        let name = value.text()?;
        let names = Vec::from_iter(self.names.iter().map(String::as_str));
        names.iter().position(|&known| known == name).ok_or_else(|| {
            let help = match nearest(&name, names.iter().copied()) {
                Some(known) => format!("did you mean \"{known}\"?"),
                None if names.is_empty() => {
                    format!("list it under `{OTHERS}`; the ambient gas needs no name")
                }
                None => format!(
                    "`{OTHERS}` has {}; the ambient gas needs no name",
                    alternatives(&names)
                ),
            };
            value.error(format!("the gas \"{name}\" is unknown")).help(help)
        })
    }

    /// Enters them all.
    pub fn record(&self, identity: &mut Identity) {
        record_laws(identity, "gas", &self.all.ambient);
        for (index, (name, gas)) in self.names.iter().zip(self.all.others()).enumerate() {
            identity.add(format!("{OTHERS}[{index}].name"), name);
            record_laws(identity, &format!("{OTHERS}[{index}]"), gas);
        }
    }

    /// For each of the other gases of the run with this `identity`, its index here. The error is the cause.
    pub fn find_those_of(&self, identity: &Identity) -> Result<Vec<usize>, String> {
        let check = |entry: &str, label: &str, gas: &Gas| {
            let (theirs, gamma) =
                (identity.get(&format!("{entry}.gamma")).unwrap_or_default(), gas.gamma);
            match theirs.parse() == Ok(gamma) {
                true => Ok(()),
                false => Err(format!(
                    "that run's {label} has a gamma of {theirs}, and this one's is {gamma}"
                )),
            }
        };
        check("gas", "gas", &self.all.ambient)?;
        let entries = (0..MOST_GASES).map(|index| format!("{OTHERS}[{index}]"));
        let named =
            entries.map_while(|entry| Some((identity.get(&format!("{entry}.name"))?, entry)));
        let find = |(name, entry): (&str, String)| {
            let index = self.names.iter().position(|own| own == name);
            let index = index
                .ok_or(format!("that run has the gas \"{name}\", which `{OTHERS}` lacks here"))?;
            check(&entry, &format!("gas \"{name}\""), &self.all.others()[index]).map(|()| index)
        };
        named.map(find).collect()
    }
}

/// What the `fields` leave open is as in `gas`.
fn read_laws(fields: &Fields<'_>, mut gas: Gas) -> Result<Gas> {
    let gamma = |value: Value<'_>| value.number_that("a number over 1", |gamma| gamma > 1.0);
    gas.gamma = fields.optional("gamma", gamma)?.unwrap_or(gas.gamma);
    gas.gas_constant =
        fields.optional("gas_constant", Value::positive)?.unwrap_or(gas.gas_constant);
    gas.prandtl = fields.optional("prandtl", Value::positive)?.unwrap_or(gas.prandtl);
    gas.viscosity = fields.optional("viscosity", viscosity)?.unwrap_or(gas.viscosity);
    Ok(gas)
}

fn record_laws(identity: &mut Identity, entry: &str, gas: &Gas) {
    let viscosity = match gas.viscosity {
        Viscosity::Inviscid => "Inviscid".into(),
        Viscosity::Constant(viscosity) => format!("Constant({viscosity})"),
        Viscosity::Sutherland { coefficient, temperature } => {
            format!("Sutherland(coefficient: {coefficient}, temperature: {temperature})")
        }
    };
    identity.add(format!("{entry}.gamma"), gas.gamma);
    identity.add(format!("{entry}.gas_constant"), gas.gas_constant);
    identity.add(format!("{entry}.prandtl"), gas.prandtl);
    identity.add(format!("{entry}.viscosity"), viscosity);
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
