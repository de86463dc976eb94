//! Making neighbouring facets agree in their winding.

use super::{Edges, Soup};
use crate::facets::Facets;
use crate::groups::Groups;
use crate::triangle::{self, sides};

/// Facets, grouped into the patches that ordinary edges of two facets connect.
#[derive(Debug, Clone)]
pub(crate) struct Patches {
    pub facets: Facets,
    pub edges: Edges,
    pub groups: Groups,
    /// Whether each facet now runs against the way it was given.
    pub turned: Vec<bool>,
    /// Sides that run the same way as their neighbour's, because the patch is one-sided.
    twisted: Vec<[u32; 2]>,
}

impl Patches {
    /// Winds each patch the way that most of its area was given.
    pub fn new(Soup { vertices, mut triangles }: Soup, mut edges: Edges) -> Self {
        let (mut turned, mut twisted) = (vec![false; triangles.len()], Vec::new());
        let groups = Groups::flood(triangles.len(), |facet, patch| {
            for (i, side) in sides(triangles[facet]).into_iter().enumerate() {
                let Some(other) = edges.across(facet, i) else { continue };
                let clash =
                    sides(triangles[other]).iter().fold(false, |any, &own| any | (own == side));
                if patch.join(other) && clash {
                    edges.turn(&mut triangles, other);
                    turned[other] = true;
                } else if clash {
                    twisted.push(side);
                }
            }
        });
        let mut patches =
            Self { facets: Facets::new(vertices, triangles), edges, groups, turned, twisted };
        if patches.turned.contains(&true) && patches.twisted.is_empty() {
            for patch in 0..patches.groups.len() {
                let votes = patches.groups.members(patch).iter().map(|&facet| {
                    let area = triangle::area(patches.facets.corners(facet as usize));
                    if patches.turned[facet as usize] { area } else { -area }
                });
                if votes.sum::<f64>() > 0.0 {
                    patches.turn(patch);
                }
            }
        }
        patches
    }

    pub fn turn(&mut self, patch: usize) {
        for &facet in self.groups.members(patch) {
            self.edges.turn(&mut self.facets.triangles, facet as usize);
            self.turned[facet as usize] ^= true;
        }
    }

    pub fn turned_count(&self) -> usize {
        self.turned.iter().filter(|&&turned| turned).count()
    }

    /// The same without the facets of some patches.
    pub fn without(self, unwanted: &[bool]) -> Self {
        let kept = || (0..self.facets.len()).filter(|&facet| !unwanted[self.groups.of(facet)]);
        let triangles = kept().map(|facet| self.facets.triangles[facet]).collect();
        let mut soup = Soup { vertices: self.facets.vertices.clone(), triangles };
        soup.drop_unused_vertices();
        let edges = Edges::new(&soup.triangles, soup.vertices.len());
        let mut rest = Self::new(soup, edges);
        rest.turned
            .iter_mut()
            .zip(kept())
            .for_each(|(turned, facet)| *turned ^= self.turned[facet]);
        rest
    }

    /// The sides that no side in the other direction cancels.
    pub fn boundary(&self) -> impl Iterator<Item = [u32; 2]> {
        let unmatched = self.edges.irregular().flat_map(|uses| {
            let net: i32 = uses.iter().map(|edge| edge.direction(&self.facets.triangles)).sum();
            let [low, high] = uses[0].ends;
            std::iter::repeat_n(
                if net > 0 { [low, high] } else { [high, low] },
                net.unsigned_abs() as usize,
            )
        });
        unmatched.chain(self.twisted.iter().copied())
    }
}
