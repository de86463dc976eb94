//! A fixed cylinder in a stream at Mach 0.1. Its diameter is 1.

mod domain;
mod shedding;
mod steady;

use anyhow::Result;

use self::domain::Domain;
pub use self::shedding::shedding;
pub use self::steady::{steady, steady_on_three_grids};
use crate::validate::measure::Curve;
use crate::validate::output::BodyRow;
use crate::validate::table::Digits::Fixed;
use crate::validate::table::{Row, Table};
use crate::validate::{Lab, Tier};

const RADIUS: f64 = 0.5;
const SPEED: f64 = 34.7;
const DENSITY: f64 = 1.176;
const DYNAMIC_PRESSURE: f64 = 0.5 * DENSITY * SPEED * SPEED;
const RESOLUTION: f64 = 30.0;
/// The ratio of spacings between the tiers, and between the grids of a convergence study.
const RATIO: f64 = 1.5;

/// The name of a quantity of a flow `F`, the digits that a study shows of it, and its value.
type Quantity<F> = (&'static str, usize, fn(&F) -> f64);

/// How much the tier coarsens the grid, and how much that widens the margins.
fn scales(lab: &Lab) -> (f64, f64) {
    let coarsening = lab.tier.pick(RATIO, 1.0);
    (coarsening, coarsening * coarsening)
}

/// The coefficient of a force against time, in diameters travelled by the stream.
fn coefficient(rows: &[BodyRow], force: fn(&BodyRow) -> f64) -> Curve {
    rows.iter().map(|row| (row.time * SPEED, force(row) / DYNAMIC_PRESSURE)).collect()
}

/// The flow in the wide domain beside those in `others`. Only the full tier has time for them.
fn compare_domains<F>(
    lab: &mut Lab,
    wide: &F,
    others: &[Domain],
    quantities: &[Quantity<F>],
    measure: impl Fn(&mut Lab, Domain) -> Result<F>,
) -> Result<Option<Table>> {
    if lab.tier == Tier::Coarse {
        return Ok(None);
    }
    let flows = others.iter().map(|&domain| Ok((domain.heading(), measure(lab, domain)?)));
    let flows = flows.collect::<Result<Vec<_>>>()?;
    let row = |&(name, digits, value): &Quantity<F>| {
        let row = Row::new(name, value(wide), Fixed(digits));
        flows.iter().fold(row, |row, (heading, flow)| row.beside(heading, value(flow)))
    };
    Ok(Some(Table::new(Domain::Wide.heading(), quantities.iter().map(row))))
}
