//! What was found in a mesh, and what was done about it.

/// What was found in a mesh, and what was done about it.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Facets that were given.
    pub facets: usize,
    /// Closed shells, cavities included. Zero for a [`Surface`](crate::Surface).
    pub shells: usize,
    /// Shells that bound a cavity.
    pub cavities: usize,
    /// Edges that more than two facets share.
    pub non_manifold_edges: usize,
    /// Vertices that were moved onto a neighbour to close a crack.
    pub welded_vertices: usize,
    /// Edges that were split where a vertex of another facet lay on them.
    pub stitched_edges: usize,
    /// The widest gap that welding or stitching closed, in the units of the mesh.
    pub widest_crack: f64,
    /// Facets that were dropped because they have no area, or belong to a sheet of no thickness.
    pub degenerate_facets: usize,
    /// Facets that were dropped because they repeat another.
    pub duplicate_facets: usize,
    /// Facets whose winding was reversed.
    pub turned_facets: usize,
    /// Facets that lie wholly inside the solid, and so are no part of its wall.
    pub buried_facets: usize,
    /// Facets that lie partly inside the solid, and were cut back to its wall.
    pub trimmed_facets: usize,
}

impl Report {
    /// One phrase for each kind of repair that was made. Empty for a sound mesh.
    pub fn repairs(&self) -> Vec<String> {
        let cracks = format!("to close cracks up to {:.1e} wide", self.widest_crack);
        let facets = ["facet", "facets"];
        [
            ("welded", self.welded_vertices, ["vertex", "vertices"], cracks.as_str()),
            ("split", self.stitched_edges, ["edge", "edges"], "at T-junctions"),
            ("dropped", self.degenerate_facets, facets, "without area or thickness"),
            ("dropped", self.duplicate_facets, facets, "given more than once"),
            ("turned", self.turned_facets, facets, "that faced the wrong way"),
            ("left out", self.buried_facets, facets, "buried inside the solid"),
            ("trimmed", self.trimmed_facets, facets, "partly buried inside the solid"),
        ]
        .into_iter()
        .filter(|&(_, count, ..)| count > 0)
        .map(|(verb, count, noun, why)| {
            format!("{verb} {count} {} {why}", noun[usize::from(count > 1)])
        })
        .collect()
    }
}
