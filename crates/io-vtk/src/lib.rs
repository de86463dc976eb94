#![doc = include_str!("../README.md")]

mod error;
mod extent;
mod grid;
mod grid_writer;
mod series;
mod surface;
mod value;
mod xml;

pub use error::Error;
pub use extent::Extent;
pub use grid::RectilinearGrid;
pub use grid_writer::GridWriter;
pub use series::Series;
pub use surface::Surface;
pub use value::Value;
