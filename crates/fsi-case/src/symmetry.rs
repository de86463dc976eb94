//! Cases that are revolved about an axis or a centre.

use glam::DVec3;
use phi_map::{Grid, Symmetry};

use crate::diagnostic::Result;
use crate::formula::AXIS_NAMES;
use crate::identity::Identity;
use crate::syntax::{Fields, Value};

pub(crate) const FIELD: &str = "symmetry";
const SYMMETRIES: [(&str, Symmetry); 2] =
    [("Axial", Symmetry::Axial), ("Spherical", Symmetry::Spherical)];

/// The plane `grid`, with any symmetry that the case gives it.
pub(crate) fn revolve(case: &Fields<'_>, grid: Grid) -> Result<Grid> {
    let Some(value) = case.get(FIELD) else { return Ok(grid) };
    let (symmetry, radial) = (value.choice(&SYMMETRIES)?, grid.dimensions() - 1);
    let (name, line) = (AXIS_NAMES[radial], &grid.axes()[radial]);
    if radial > usize::from(symmetry == Symmetry::Axial) {
        let help = "`Axial` takes x along the axis and y as the radius, or only the radius x; `Spherical` takes only that";
        return Err(value
            .error(format!("a grid with {} axes cannot have this symmetry", radial + 1))
            .help(help));
    }
    if line.bounds()[0] < 0.0 {
        let start = case.required("grid")?.peek(name).and_then(|axis| axis.peek("from"));
        let message = format!("{name} is the radius here, and a radius cannot be negative");
        return Err(start.unwrap_or(value).error(message).help("write `from: 0`"));
    }
    if line.is_periodic() {
        return Err(case
            .required("boundaries")?
            .error(format!("{name} is the radius here, so it cannot be periodic")));
    }
    let grid = grid.revolved(Some(symmetry));
    case.optional("gravity", |value| check_along_axis(value, value.vector(radial + 1)?, &grid))?;
    Ok(grid)
}

/// Whether the low (`end` 0) or high edge along `axis` is the axis or the centre of a symmetry.
pub(crate) fn is_axis(grid: &Grid, [axis, end]: [usize; 2]) -> bool {
    grid.symmetry_along(axis).is_some() && grid.axes()[axis].bounds()[end] == 0.0
}

/// Refuses the `vector` at `value` if the symmetry of `grid` would make it point every way.
pub(crate) fn check_along_axis(value: Value<'_>, vector: DVec3, grid: &Grid) -> Result<()> {
    let radial = grid.dimensions() - 1;
    if grid.symmetry().is_some() && vector[radial] != 0.0 {
        let name = AXIS_NAMES[radial];
        return Err(value.error(format!(
            "this would break the symmetry, as {name} is the radius; it must be 0 along {name}"
        )));
    }
    Ok(())
}

/// That of the case with this `identity`.
pub(crate) fn recorded_in(identity: &Identity) -> Option<Symmetry> {
    SYMMETRIES.into_iter().find(|&(name, _)| identity.get(FIELD) == Some(name)).map(|(_, it)| it)
}
