//! Telling facets that were repeated by mistake from faces that two solids share.

use super::{Edges, Soup};
use crate::groups::Groups;

/// The triangles without needless copies, if there were any, and the edges of what is left.
///
/// Each connected group of copies is dropped unless that opens more edges than it closes.
pub(super) fn sift(soup: &Soup) -> (Option<Vec<[u32; 3]>>, Edges) {
    let edges = Edges::new(&soup.triangles, soup.vertices.len());
    let copies = copies(&soup.triangles, &edges);
    if copies.is_empty() {
        return (None, edges);
    }

    let copies_on_edges = || {
        edges.irregular().map(|uses| {
            let on_edge = uses.iter().filter_map(|edge| copies.binary_search(&edge.facet).ok());
            (on_edge.collect::<Vec<_>>(), uses.len() % 2 == 1)
        })
    };
    let pairs = copies_on_edges()
        .flat_map(|(on_edge, _)| (1..on_edge.len()).map(move |i| [on_edge[0], on_edge[i]]));
    let groups = Groups::linked(copies.len(), pairs);
    let mut edges_closed = vec![0; groups.len()];
    for (on_edge, open) in copies_on_edges().filter(|(on_edge, _)| on_edge.len() % 2 == 1) {
        edges_closed[groups.of(on_edge[0])] += if open { 1 } else { -1 };
    }

    let needless =
        |facet| copies.binary_search(&facet).is_ok_and(|i| edges_closed[groups.of(i)] >= 0);
    let kept = (0..).zip(&soup.triangles).filter(|&(facet, _)| !needless(facet));
    let kept: Vec<_> = kept.map(|(_, &triangle)| triangle).collect();
    let edges = Edges::new(&kept, soup.vertices.len());
    (Some(kept), edges)
}

/// The facets that have the same vertices as an earlier one, in order.
fn copies(triangles: &[[u32; 3]], edges: &Edges) -> Vec<u32> {
    let crowded = edges.irregular().filter(|uses| uses.len() > 2).flatten();
    let mut suspects: Vec<_> =
        crowded.map(|edge| (triangles[edge.facet as usize], edge.facet)).collect();
    suspects.iter_mut().for_each(|(vertices, _)| vertices.sort_unstable());
    suspects.sort_unstable();
    suspects.dedup();
    let repeats = suspects.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    let mut copies: Vec<_> = repeats.map(|pair| pair[1].1).collect();
    copies.sort_unstable();
    copies
}
