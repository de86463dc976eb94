//! What can be judged only once the whole case has been read.

mod ambient;
mod overlap;
mod placement;
mod skin;
mod thickness;
mod thin_parts;

pub(crate) use ambient::check_ambient_pressure;
pub(crate) use overlap::check_overlaps;
pub(crate) use placement::warn_of_misfits;
pub(crate) use thin_parts::warn_of_thin_parts;
