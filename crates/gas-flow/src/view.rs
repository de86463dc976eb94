//! Reading the gas at and between nodes.

use gas_model::internal::{Composition, Constituents, Parcel};
use glam::DVec3;
use phi_map::{Block, Node};
use weno::LANES;

use crate::components::Conserved;
use crate::field::{Field, Scalar, specialise};
use crate::flow::Domain;
use crate::{Gas, GasState, Imports, Partition};

/// The gas as it stands, in this rank's block and at the nodes of some [`Imports`].
#[derive(Clone, Copy)]
pub struct GasView<'a> {
    pub(crate) domain: &'a Domain,
    pub(crate) field: &'a Field,
    pub(crate) imports: Option<&'a Imports>,
}

impl<'a> GasView<'a> {
    /// Fetches the present values of `imports`, and gives a view that includes them. Collective.
    pub fn with(self, imports: &'a mut Imports) -> Self {
        imports.fetch(self);
        self.including(imports)
    }

    /// A view that includes `imports` as they were last fetched.
    pub fn including(self, imports: &'a Imports) -> Self {
        Self { imports: Some(imports), ..self }
    }

    /// The kind of gas.
    #[inline]
    pub fn gas(&self) -> &'a Gas {
        &self.domain.gases.ambient
    }

    /// The body force per mass.
    #[inline]
    pub fn gravity(&self) -> DVec3 {
        self.domain.gravity
    }

    /// Whether the domain's low (`end` 0) or high (1) edge along `axis` is a wall.
    #[inline]
    #[doc(hidden)]
    pub fn is_wall(&self, axis: usize, end: usize) -> bool {
        self.domain.walls[axis][end]
    }

    /// The grid and its blocks.
    #[inline]
    pub fn partition(&self) -> &'a Partition {
        &self.domain.partition
    }

    /// The state at `node`, which may lie past a periodic edge. In a body it has no meaning.
    ///
    /// `None` if the node is neither this rank's nor imported.
    pub fn get(&self, node: Node) -> Option<GasState> {
        specialise!(self.field, |T, D, N| Some(self.conserved::<T, N>(node)?.state(self.gases())))
    }

    /// Likewise, with what its gas is made of.
    #[doc(hidden)]
    pub fn parcel(&self, node: Node) -> Option<Parcel> {
        specialise!(self.field, |T, D, N| Some(self.conserved::<T, N>(node)?.parcel(self.gases())))
    }

    /// That, exactly as it is stored.
    #[doc(hidden)]
    pub fn constituents(&self, node: Node) -> Option<Constituents> {
        specialise!(self.field, |T, D, N| Some(self.conserved::<T, N>(node)?.constituents))
    }

    /// Fills `states` from every `stride`-th node along x, from `first` on. It gives `None` for a node
    /// that the sweeps do not update: one in a body, or outside this rank's block.
    #[doc(hidden)]
    pub fn read_row(&self, first: Node, stride: usize, states: &mut [Option<GasState>]) {
        let Domain { layout, marks, gases, .. } = self.domain;
        let start = [layout.block.start[0], first[1], first[2]];
        if !layout.block.contains(start) {
            return states.fill(None);
        }
        let (row, offset) = (layout.find(start).0, (first[0] - start[0]) as usize);
        specialise!(self.field, |T, D, N| {
            for (number, state) in states.iter_mut().enumerate() {
                let i = offset.wrapping_add(number * stride);
                let (column, lane) = (i / LANES, i % LANES);
                let is_gas = i < layout.size[0] && marks[row + column].solid >> lane & 1 == 0;
                *state = is_gas.then(|| self.field.read::<T, N>((row + column, lane)).state(gases));
            }
        })
    }

    /// Like [`Self::get`] for each of `nodes`, but faster.
    #[doc(hidden)]
    pub fn get_three(&self, nodes: [Node; 3]) -> Option<[GasState; 3]> {
        specialise!(self.field, |T, D, N| {
            let mut states = [GasState::default(); 3];
            for (state, node) in states.iter_mut().zip(nodes) {
                *state = self.conserved::<T, N>(node)?.state(self.gases());
            }
            Some(states)
        })
    }

    #[inline(always)]
    pub(crate) fn conserved<T: Scalar, const N: usize>(&self, node: Node) -> Option<Conserved<N>> {
        let layout = &self.domain.layout;
        let node =
            if layout.block.contains(node) { node } else { self.partition().grid().wrap(node)? };
        if layout.block.contains(node) {
            Some(self.field.read::<T, N>(layout.find(node)))
        } else {
            self.imports?.get(node, self.field.components())
        }
    }

    /// Multilinear interpolation in `cell`, which is one or two nodes wide along each axis, at
    /// `offset` (−½ to ½) from its middle. It is exact for constant gas and the same in a mirror.
    pub fn interpolate(&self, cell: Block, offset: DVec3) -> Option<GasState> {
        specialise!(self.field, |T, D, N| self.interpolate_as::<T, D, N>(cell, offset))
    }

    /// Likewise, with what the gas is made of.
    #[doc(hidden)]
    pub fn interpolate_parcel(&self, cell: Block, offset: DVec3) -> Option<Parcel> {
        let state = self.interpolate(cell, offset)?;
        if self.gases().others().is_empty() {
            return Some(state.into());
        }
        let (first, size) = (self.constituents(cell.start)?, cell.size());
        let constituents = cell.nodes().try_fold(first, |sum, node| {
            let weight = |axis: usize| match size[axis] {
                1 => 1.0,
                _ => 0.5 + if node[axis] > cell.start[axis] { offset[axis] } else { -offset[axis] },
            };
            let (own, weight) = (self.constituents(node)?, weight(0) * weight(1) * weight(2));
            Some(std::array::from_fn(|m| sum[m] + weight * (own[m] - first[m])))
        })?;
        Some(Parcel { state, composition: Composition::of(constituents, state.density) })
    }

    fn interpolate_as<T: Scalar, const D: usize, const N: usize>(
        &self,
        cell: Block,
        offset: DVec3,
    ) -> Option<GasState> {
        let layout = &self.domain.layout;
        let ends = [cell.start, [cell.end[0] - 1, cell.end[1] - 1, cell.end[2] - 1]];
        let mut states = [GasState::default(); 8];
        if layout.block.contains(ends[0]) && layout.block.contains(ends[1]) {
            let along_x = [layout.find(ends[0]), layout.find([ends[1][0], ends[0][1], ends[0][2]])];
            let pitch = |axis: usize| (ends[1][axis] - ends[0][axis]) as usize * layout.pitch[axis];
            for bits in 0..1 << D {
                let (index, lane) = along_x[bits & 1];
                let index = index + (bits >> 1 & 1) * pitch(1) + (bits >> 2) * pitch(2);
                states[bits] = self.field.read::<T, N>((index, lane)).state(self.gases());
            }
        } else {
            for bits in 0..1 << D {
                states[bits] = self.get([0, 1, 2].map(|axis| ends[bits >> axis & 1][axis]))?;
            }
        }
        for axis in (0..D).rev() {
            for bits in 0..1 << axis {
                let (low, high) = (states[bits], states[bits + (1 << axis)]);
                let middle = GasState {
                    density: 0.5 * (low.density + high.density),
                    velocity: 0.5 * (low.velocity + high.velocity),
                    pressure: 0.5 * (low.pressure + high.pressure),
                };
                states[bits] = middle.shifted(offset[axis], low, high);
            }
        }
        Some(states[0])
    }
}
