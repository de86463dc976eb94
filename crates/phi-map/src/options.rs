//! What a map holds.

use crate::Block;

/// The paper's condition Q: where a node of another domain must lie to put a node in layer r.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stencil {
    /// r nodes away along one axis. It serves equations without mixed derivatives.
    #[default]
    Lines,
    /// That, or r − 1 nodes away along each of two axes. Viscous terms need it.
    Diagonals,
}

/// The settings of a [`PhiMap`](crate::PhiMap). By default it owns the whole grid and marks three
/// layers, along lines, inside the bodies only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) stencil: Stencil,
    pub(crate) layers: u32,
    pub(crate) fluid_layers: bool,
    pub(crate) block: Option<Block>,
    pub(crate) margin: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { stencil: Stencil::Lines, layers: 3, fluid_layers: false, block: None, margin: 0 }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The form of the condition Q.
    pub fn stencil(self, stencil: Stencil) -> Self {
        Self { stencil, ..self }
    }

    /// The number of layers R, from 1 to 255.
    pub fn layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// Whether fluid nodes get layers too. Otherwise theirs is always 0.
    pub fn fluid_layers(self, fluid_layers: bool) -> Self {
        Self { fluid_layers, ..self }
    }

    /// The nodes that the map owns, where several maps share one grid.
    pub fn block(self, block: Block) -> Self {
        Self { block: Some(block), ..self }
    }

    /// How many nodes beyond the block, within the grid or through periodic edges, have a domain.
    ///
    /// A smaller margin is raised to R, and to 2, which the block's own layers and touching pairs
    /// depend on. Layers are complete up to `margin` − R nodes beyond the block.
    pub fn margin(self, margin: u32) -> Self {
        Self { margin, ..self }
    }
}
