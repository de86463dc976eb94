//! Which facets meet along which edges.

use crate::triangle::sides;

const NONE: u32 = u32::MAX;

/// One facet's use of an edge.
#[derive(Debug, Clone, Copy)]
pub(crate) struct EdgeUse {
    /// The vertices, the lower first.
    pub ends: [u32; 2],
    pub facet: u32,
}

impl EdgeUse {
    /// 1 if the facet runs from the first end to the second, else -1.
    pub fn direction(&self, triangles: &[[u32; 3]]) -> i32 {
        if sides(triangles[self.facet as usize]).contains(&self.ends) { 1 } else { -1 }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Edges {
    /// The facet across each side, where exactly two meet.
    across: Vec<[u32; 3]>,
    /// The uses of all other edges, sorted by edge.
    irregular: Vec<EdgeUse>,
}

impl Edges {
    pub fn new(triangles: &[[u32; 3]], vertices: usize) -> Self {
        // A counting sort by the lower vertex leaves only a few sides to compare with each other.
        let all_sides = || triangles.iter().flat_map(|&triangle| sides(triangle));
        let mut ends = vec![0_u32; vertices + 1];
        all_sides().for_each(|[a, b]| ends[a.min(b) as usize + 1] += 1);
        for vertex in 0..vertices {
            ends[vertex + 1] += ends[vertex];
        }
        let mut sorted = vec![(0, 0); 3 * triangles.len()];
        all_sides().enumerate().for_each(|(side, [a, b])| {
            let end = &mut ends[a.min(b) as usize];
            sorted[*end as usize] = (a.max(b), side as u32);
            *end += 1;
        });

        let (mut across, mut irregular) = (vec![[NONE; 3]; triangles.len()], Vec::new());
        let mut start = 0;
        for (low, &end) in (0..).zip(&ends[..vertices]) {
            let bucket = &mut sorted[start as usize..end as usize];
            bucket.sort_unstable_by_key(|&(high, side)| u64::from(high) << 32 | u64::from(side));
            for edge in bucket.chunk_by(|a, b| a.0 == b.0) {
                if let &[(_, first), (_, second)] = edge {
                    across.as_flattened_mut()[first as usize] = second / 3;
                    across.as_flattened_mut()[second as usize] = first / 3;
                } else {
                    let uses = edge
                        .iter()
                        .map(|&(high, side)| EdgeUse { ends: [low, high], facet: side / 3 });
                    irregular.extend(uses);
                }
            }
            start = end;
        }
        Self { across, irregular }
    }

    /// The facet across a side, if there is exactly one.
    #[inline]
    pub fn across(&self, facet: usize, side: usize) -> Option<usize> {
        let other = self.across[facet][side];
        (other != NONE).then_some(other as usize)
    }

    /// Reverses the winding of a facet.
    pub fn turn(&mut self, triangles: &mut [[u32; 3]], facet: usize) {
        triangles[facet].swap(1, 2);
        self.across[facet].swap(0, 2);
    }

    /// The uses of each edge that does not have exactly two.
    pub fn irregular(&self) -> impl Iterator<Item = &[EdgeUse]> {
        self.irregular.chunk_by(|a, b| a.ends == b.ends)
    }

    /// The edges that leave a facet without a partner.
    pub fn open(&self) -> impl Iterator<Item = [u32; 2]> {
        self.irregular().filter(|uses| uses.len() % 2 == 1).map(|uses| uses[0].ends)
    }
}
