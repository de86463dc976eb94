//! The tables that a case names.

use std::path::Path;

use super::TimeTable;
use super::csv::Columns;
use crate::diagnostic::Result;
use crate::identity::{Identity, digest};
use crate::limits::MAX_FILE_BYTES;
use crate::syntax::{Site, Value, read_bytes};
use crate::warnings::{Kind, Warnings};

/// Units that people log in, and that a case in SI would take for their base unit.
const SCALED_UNITS: &str = "ms µs μs us ns min h kpa mpa hpa bar barg mbar atm psi psia psig °c °f c f mm/s km/h rpm °/s deg/s";

/// Reads tables, and keeps what the case must note of them.
pub(crate) struct TimeTables<'a> {
    folder: &'a Path,
    /// A name for each, and a line that differs if its numbers do.
    summaries: Vec<[String; 2]>,
    scaled_units: Vec<(Site, String)>,
}

impl<'a> TimeTables<'a> {
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, summaries: Vec::new(), scaled_units: Vec::new() }
    }

    /// Reads `Table(path, column)`.
    pub fn read(&mut self, value: Value<'_>) -> Result<TimeTable> {
        let fields = value.arguments(&["path", "column"])?;
        let (written, column) = (fields.required("path")?, fields.required("column")?.name()?);
        let path = written.file_in(self.folder)?;
        let bytes = read_bytes(&path, MAX_FILE_BYTES, "a table").map_err(|it| written.error(it))?;
        let Columns { rows, units } = Columns::read(&bytes, &column)
            .map_err(|mistake| value.error(format!("{}: {mistake}", path.display())))?;
        let is_scaled = |unit: &String| SCALED_UNITS.split(' ').any(|it| it == unit.to_lowercase());
        self.scaled_units.extend(units.into_iter().filter(is_scaled).map(|it| (value.site(), it)));
        let numbers = rows.as_flattened().iter().flat_map(|number| (number + 0.0).to_le_bytes());
        self.summaries.push([
            format!("column {column:?} of {}", written.text()?),
            format!("{} rows with digest {}", rows.len(), digest(numbers)),
        ]);
        Ok(TimeTable(rows))
    }

    pub fn note(self, identity: &mut Identity, warnings: &mut Warnings) {
        self.summaries.into_iter().for_each(|[name, summary]| identity.add(name, summary));
        for (site, unit) in self.scaled_units {
            let message =
                format!("the table's numbers are taken as they are, and not converted from {unit}");
            warnings.add(Kind::TableUnits, site.value(), message);
        }
    }
}
