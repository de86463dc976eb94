//! Files are read back with vtkio.

mod destinations;
mod grids;
mod series;
mod surfaces;

/// Every character that XML treats specially, and some that are not ASCII.
const AWKWARD: &str = r#"ρ <"a" & 'b'>"#;
