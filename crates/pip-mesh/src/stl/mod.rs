//! Reading and writing STL files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Mesh, MeshError, Point3};

/// Why a file gave no mesh.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
#[non_exhaustive]
pub struct Error {
    /// The file.
    pub path: PathBuf,
    /// What is wrong with it.
    pub cause: Cause,
}

/// What is wrong with an STL file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// It could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Its facets make no solid.
    #[error(transparent)]
    Mesh(#[from] MeshError),
}

impl Mesh {
    /// Reads a binary or text STL file.
    pub fn read_stl(path: impl AsRef<Path>) -> Result<Self, Error> {
        let read = || -> Result<Self, Cause> {
            let mut file = io::Cursor::new(std::fs::read(&path)?);
            let facets = stl_io::create_stl_reader(&mut file)?.collect::<io::Result<Vec<_>>>()?;
            Ok(Self::from_triangles(facets.iter().map(|f| f.vertices.map(|v| v.0)))?)
        };
        read().map_err(|cause| Error { path: path.as_ref().into(), cause })
    }
}

/// Writes facets as binary STL, which holds single precision.
pub fn write<P: Point3>(
    mut writer: impl Write,
    facets: impl IntoIterator<Item = [P; 3]>,
) -> io::Result<()> {
    let narrow = |v: glam::DVec3| stl_io::Vector::new(v.as_vec3().to_array());
    let facets = facets.into_iter().map(|facet| {
        let [a, b, c] = facet.map(P::to_dvec3);
        let normal = narrow((b - a).cross(c - a).normalize_or_zero());
        stl_io::Triangle { normal, vertices: [a, b, c].map(narrow) }
    });
    stl_io::write_stl(&mut writer, facets.collect::<Vec<_>>().iter())
}
