//! The field Φ of rigid bodies.

use gas_flow::{GasView, REACH, Ranks};
use glam::DVec3;
use phi_map::{Changes, MapError, Options, PhiMap, Solid, Stencil, Touch};
use rigid::Body;

use crate::stencil::LAYERS;

/// A body, as the map sees it.
struct Mapped<'a>(&'a Body);

impl Solid for Mapped<'_> {
    fn bounds(&self) -> [DVec3; 2] {
        self.0.bounds()
    }

    #[inline]
    fn signed_distance(&self, point: DVec3) -> f64 {
        self.0.signed_distance(point)
    }

    #[inline]
    fn contains(&self, point: DVec3) -> bool {
        self.0.contains(point)
    }
}

/// A map of this rank's block of `gas` and a margin around it, with no body yet. Collective.
pub fn empty_map(gas: GasView) -> Result<PhiMap, MapError> {
    let partition = gas.partition();
    let stencil = if gas.gas().is_viscous() { Stencil::Diagonals } else { Stencil::Lines };
    let options = Options::new()
        .stencil(stencil)
        .layers(LAYERS as u32)
        .block(partition.block())
        .margin(REACH as u32 + 1);
    let map = partition.ranks().all(PhiMap::new(partition.grid().clone(), options).ok());
    map.ok_or(MapError::Memory(partition.block().size()))
}

/// Follows those of `bodies` that have `moved`, or are new.
pub fn update_map(map: &mut PhiMap, bodies: &[Body], moved: &[bool]) -> Result<Changes, MapError> {
    map.update(&bodies.iter().map(Mapped).collect::<Vec<_>>(), moved)
}

/// The pairs of bodies that touch on the map of any rank. Collective.
pub fn touching(map: &PhiMap, ranks: &Ranks) -> Vec<Touch> {
    let encode =
        |Touch { first, second, offsets: [x, y, z], .. }| [first as i64, second as i64, x, y, z];
    let own: Vec<_> = map.touching().into_iter().map(encode).collect();
    let all = ranks.all_gather(bytemuck::cast_slice(&own)).concat();
    let decode =
        |[first, second, x, y, z]: [i64; 5]| Touch::new(first as usize, second as usize, [x, y, z]);
    Touch::merge(bytemuck::pod_collect_to_vec(&all).into_iter().map(decode))
}
