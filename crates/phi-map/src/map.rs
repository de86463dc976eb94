//! The map, and how to read it.

use crate::claims::Overlaps;
use crate::field::{Field, Phi};
use crate::footprint::Footprint;
use crate::layers::Layers;
use crate::window::Window;
use crate::{Block, Grid, MapError, Node, Options};

/// A touch involves a neighbour's first layer, which depends on the node beyond it.
const TOUCH_MARGIN: u32 = 2;

/// The field Φ: for each node the domain that it lies in, and how near another domain is.
///
/// Nodes go by their indices in the whole grid, wrapped as by [`Grid::wrap`]. The map depends only
/// on where the solids are now: not on how they came there, nor on the number of threads.
#[derive(Clone, Debug)]
pub struct PhiMap {
    pub(crate) grid: Grid,
    pub(crate) block: Block,
    pub(crate) layers: Layers,
    pub(crate) field: Field,
    pub(crate) overlaps: Overlaps,
    pub(crate) footprints: Vec<Footprint>,
    pub(crate) interfaces: Vec<Vec<Node>>,
}

impl PhiMap {
    /// A map that is all fluid until [`update`](Self::update) brings in the solids.
    pub fn new(grid: Grid, options: Options) -> Result<Self, MapError> {
        if !(1..=Phi::MAX_LAYER).contains(&options.layers) {
            return Err(MapError::Layers(options.layers));
        }
        let block = options.block.unwrap_or(grid.block());
        if block.intersection(&grid.block()) != block || block.size().contains(&0) {
            return Err(MapError::Block(block));
        }
        let margin = options.margin.max(options.layers).max(TOUCH_MARGIN);
        // An update looks at the neighbours of a changed node's neighbours.
        let reach = 2 * options.layers as i32;
        Ok(Self {
            field: Field::new(Window::new(&grid, block, margin, reach))?,
            layers: Layers::new(&options, grid.dimensions()),
            overlaps: Overlaps::default(),
            footprints: Vec::new(),
            interfaces: Vec::new(),
            grid,
            block,
        })
    }

    /// The whole grid.
    #[inline]
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The nodes that this map owns.
    #[inline]
    pub fn block(&self) -> Block {
        self.block
    }

    /// Whether `node` lies in the block or its margin, so that it can be asked about.
    #[inline]
    pub fn stores(&self, node: Node) -> bool {
        self.field.get(node).is_some()
    }

    /// 0 for a fluid node, and otherwise one more than the index of its body.
    ///
    /// # Panics
    /// Unless the map [`stores`](Self::stores) the node.
    #[inline]
    #[track_caller]
    pub fn domain(&self, node: Node) -> u32 {
        self.at(node).domain()
    }

    /// The smallest r for which the [`Stencil`](crate::Stencil) meets another domain, or 0 if none
    /// up to R does. The grid's ends are no change of domain.
    ///
    /// # Panics
    /// Unless the map [`stores`](Self::stores) the node.
    #[inline]
    #[track_caller]
    pub fn layer(&self, node: Node) -> u32 {
        self.at(node).layer()
    }

    /// Whether `node` lies in no body.
    ///
    /// # Panics
    /// Unless the map [`stores`](Self::stores) the node.
    #[inline]
    #[track_caller]
    pub fn is_fluid(&self, node: Node) -> bool {
        self.domain(node) == 0
    }

    /// The owned nodes of the body with this index that have a layer, x fastest: its ghost nodes.
    #[inline]
    pub fn interface(&self, body: usize) -> &[Node] {
        self.interfaces.get(body).map_or(&[], Vec::as_slice)
    }

    #[inline]
    #[track_caller]
    fn at(&self, node: Node) -> Phi {
        match self.field.get(node) {
            Some(phi) => phi,
            None => self.not_stored(node),
        }
    }

    #[cold]
    #[track_caller]
    fn not_stored(&self, node: Node) -> ! {
        panic!("node {node:?} lies outside {:?} and its margin", self.block)
    }
}
