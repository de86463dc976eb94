//! Indexed triangles, with equal vertices merged.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};

use glam::DVec3;

use crate::limits::{MAX_FACETS, in_range};
use crate::{MeshError, Point3};

const UNSET: u32 = u32::MAX;

#[derive(Debug, Clone)]
pub(crate) struct Soup {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Soup {
    pub fn from_triangles<P: Point3>(
        facets: impl IntoIterator<Item = [P; 3]>,
    ) -> Result<Self, MeshError> {
        let facets = facets.into_iter();
        let mut merger = Merger::new(facets.size_hint().0)?;
        for [a, b, c] in facets {
            let triangle = [merger.index(a)?, merger.index(b)?, merger.index(c)?];
            merger.soup.triangles.push(triangle);
            check_count(merger.soup.triangles.len())?;
        }
        Ok(merger.soup)
    }

    pub fn from_indexed<P: Point3>(
        vertices: &[P],
        triangles: &[[u32; 3]],
    ) -> Result<Self, MeshError> {
        let mut merger = Merger::new(triangles.len())?;
        let mut merged = vec![UNSET; vertices.len()];
        for (facet, mut triangle) in triangles.iter().copied().enumerate() {
            for index in &mut triangle {
                let Some(slot) = merged.get_mut(*index as usize) else {
                    return Err(MeshError::BadIndex { facet, index: *index });
                };
                if *slot == UNSET {
                    *slot = merger.index(vertices[*index as usize])?;
                }
                *index = *slot;
            }
            merger.soup.triangles.push(triangle);
        }
        Ok(merger.soup)
    }

    /// Drops the facets that use a vertex twice, and returns their number.
    pub fn drop_collapsed(&mut self) -> usize {
        let before = self.triangles.len();
        self.triangles.retain(|[a, b, c]| a != b && b != c && c != a);
        let dropped = before - self.triangles.len();
        if dropped > 0 {
            self.drop_unused_vertices();
        }
        dropped
    }

    /// Returns whether there were any.
    pub fn drop_unused_vertices(&mut self) -> bool {
        let mut renumbered = vec![UNSET; self.vertices.len()];
        self.triangles.as_flattened().iter().for_each(|&vertex| renumbered[vertex as usize] = 0);
        if !renumbered.contains(&UNSET) {
            return false;
        }
        let mut kept = Vec::new();
        for (index, &vertex) in
            renumbered.iter_mut().zip(&self.vertices).filter(|(i, _)| **i != UNSET)
        {
            *index = kept.len() as u32;
            kept.push(vertex);
        }
        self.vertices = kept;
        self.renumber(&renumbered);
        true
    }

    pub fn renumber(&mut self, new_index: &[u32]) {
        for vertex in self.triangles.as_flattened_mut() {
            *vertex = new_index[*vertex as usize];
        }
    }
}

fn check_count(facets: usize) -> Result<(), MeshError> {
    if facets > MAX_FACETS { Err(MeshError::TooManyFacets) } else { Ok(()) }
}

/// Numbers vertices in the order of their first use.
struct Merger {
    soup: Soup,
    seen: HashMap<Bits, u32, Mixer>,
}

impl Merger {
    fn new(facets: usize) -> Result<Self, MeshError> {
        check_count(facets)?;
        let vertices = facets / 2 + 2;
        Ok(Self {
            soup: Soup {
                vertices: Vec::with_capacity(vertices),
                triangles: Vec::with_capacity(facets),
            },
            seen: HashMap::with_capacity_and_hasher(
                vertices,
                Mixer(RandomState::new().hash_one(0)),
            ),
        })
    }

    #[inline]
    fn index(&mut self, vertex: impl Point3) -> Result<u32, MeshError> {
        // Adding zero turns -0 into 0.
        let vertex = vertex.to_dvec3() + 0.0;
        if !in_range(vertex) {
            let facet = self.soup.triangles.len();
            return Err(MeshError::BadVertex { facet, vertex: vertex.to_array() });
        }
        Ok(*self.seen.entry(Bits(vertex.to_array().map(f64::to_bits))).or_insert_with(|| {
            self.soup.vertices.push(vertex);
            self.soup.vertices.len() as u32 - 1
        }))
    }
}

#[derive(PartialEq, Eq)]
struct Bits([u64; 3]);

impl Hash for Bits {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|&word| state.write_u64(word));
    }
}

/// A seeded hash of one multiplication a word, several times faster here than the standard one.
#[derive(Clone, Copy)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl BuildHasher for Mixer {
    type Hasher = Self;

    fn build_hasher(&self) -> Self {
        *self
    }
}
