//! From loose triangles to closed shells that face outwards.

mod cracks;
mod duplicates;
mod edges;
mod patches;
mod report;
mod shells;
mod soup;

pub(crate) use edges::Edges;
pub(crate) use patches::Patches;
pub use report::Report;
pub(crate) use shells::Shells;
pub(crate) use soup::Soup;

use crate::MeshError;
use crate::bvh::bounds_of;
use crate::limits::{Budget, MIN_SIZE};

/// The widths of crack that are tried in turn, as fractions of the mesh's diagonal. The narrowest
/// that closes the mesh does the least harm to its small features.
const CRACK_WIDTHS: [f64; 5] = [1e-10, 1e-7, 1e-6, 1e-5, WIDEST_CRACK];
const WIDEST_CRACK: f64 = 1e-4;

/// Drops needless facets and closes what cracks it can.
pub(crate) fn mend(mut soup: Soup, report: &mut Report) -> Result<(Soup, Edges), MeshError> {
    report.degenerate_facets += soup.drop_collapsed();
    let [min, max] = bounds_of(soup.vertices.iter().copied());
    let size = min.distance(max);
    if !soup.triangles.is_empty() && size < MIN_SIZE {
        return Err(MeshError::TooSmall);
    }

    // Duplicates stay in the soup to the end: which of them are needed shows only once it is closed.
    let mut budget = Budget::for_items(soup.triangles.len());
    let (mut distinct, mut edges) = duplicates::sift(&soup);
    for width in CRACK_WIDTHS {
        for close in [cracks::weld, cracks::stitch] {
            let open: Vec<_> = edges.open().collect();
            if !open.is_empty() && close(&mut soup, &open, width * size, report, &mut budget)? {
                report.degenerate_facets += soup.drop_collapsed();
                (distinct, edges) = duplicates::sift(&soup);
            }
        }
    }
    if let Some(distinct) = distinct {
        report.duplicate_facets = soup.triangles.len() - distinct.len();
        soup.triangles = distinct;
    }
    if soup.triangles.is_empty() {
        return Err(MeshError::Empty);
    }
    if soup.drop_unused_vertices() {
        edges = Edges::new(&soup.triangles, soup.vertices.len());
    }
    Ok((soup, edges))
}
