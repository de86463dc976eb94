//! Whether a given ambient pressure is one wherever a body starts.

use crate::case::Case;
use crate::diagnostic::{Result, rounded};
use crate::syntax::Value;

/// `value` is where the pressure is written.
pub(crate) fn check_ambient_pressure(case: &Case, value: Value<'_>) -> Result<()> {
    let [low, high] = case.grid().bounds();
    for entry in case.bodies() {
        let corners = entry.body.bounds().map(|corner| corner.clamp(low, high));
        let pressures = corners.map(|corner| case.ambient_pressure().at(corner));
        if let Some(&found) = pressures.iter().find(|p| !(0.0..f64::INFINITY).contains(*p)) {
            let (found, name) = (rounded(found), &entry.name);
            return Err(value.error(format!(
                "the pressure is {found} beside \"{name}\"; it must be finite, and 0 or more"
            )));
        }
    }
    Ok(())
}
