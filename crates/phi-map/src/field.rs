//! Φ itself: one integer per stored node.

use crate::window::Window;
use crate::{MapError, Node};

/// A node's domain in the low bits and its layer above them. Plain fluid is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Phi(u32);

impl Phi {
    const DOMAIN_BITS: u32 = 24;
    pub const MAX_DOMAIN: u32 = (1 << Self::DOMAIN_BITS) - 1;
    pub const MAX_LAYER: u32 = u32::MAX >> Self::DOMAIN_BITS;

    #[inline]
    pub fn new(body: Option<usize>, layer: u32) -> Self {
        Self(body.map_or(0, |body| body as u32 + 1) | layer << Self::DOMAIN_BITS)
    }

    #[inline]
    pub fn domain(self) -> u32 {
        self.0 & Self::MAX_DOMAIN
    }

    #[inline]
    pub fn layer(self) -> u32 {
        self.0 >> Self::DOMAIN_BITS
    }

    #[inline]
    pub fn body(self) -> Option<usize> {
        (self.domain() as usize).checked_sub(1)
    }

    /// The body whose interface the node belongs to.
    #[inline]
    pub fn interface(self) -> Option<usize> {
        self.body().filter(|_| self.layer() > 0)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub window: Window,
    pub values: Vec<Phi>,
}

impl Field {
    /// All fluid. The pages that no body ever reaches are never touched.
    pub fn new(window: Window) -> Result<Self, MapError> {
        let size = window.size();
        let values = bytemuck::allocation::try_zeroed_vec(size.iter().product())
            .map_err(|()| MapError::Memory(size))?;
        Ok(Self { window, values })
    }

    #[inline]
    pub fn get(&self, node: Node) -> Option<Phi> {
        self.values.get(self.window.slot(node)).copied()
    }
}
