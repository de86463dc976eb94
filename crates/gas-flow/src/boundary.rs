//! A boundary condition in its place on the grid.

use std::ops::Range;

use gas_model::internal::{Gases, Halo, Parcel, halo_state, profile};
use glam::DVec3;
use phi_map::{Block, Node};

use crate::error::flaw_at;
use crate::flow::Domain;
use crate::{Breakdown, Edge, Precision, Process};

/// A boundary condition, for the part of its edge that one rank holds.
pub(crate) struct Boundary {
    condition: Edge,
    gases: Gases,
    axis: usize,
    outward: DVec3,
    /// The potential drop from each of the three nodes inside to its mirror image.
    drops: [f64; 3],
    /// The last cell's width over the axis's length.
    fineness: f64,
    /// The edge's nodes, with a rim of one, and the state given for each.
    face: Block,
    given: Vec<Parcel>,
}

impl Domain {
    /// Applies each `condition` that is given for the low (0) or high (1) side of an axis, at this
    /// `time`. Collective.
    pub(crate) fn place_boundaries(
        &mut self,
        time: f64,
        condition: impl Fn(&Self, [usize; 2]) -> Option<Edge>,
    ) -> Result<(), Breakdown> {
        let place = |face: usize| {
            let (axis, side) = (face / 2, face % 2);
            if let Some(condition) = condition(self, [axis, side]) {
                self.boundaries[axis][side] = Boundary::new(self, condition, [axis, side], time)?;
            }
            Ok(())
        };
        let flaw = (0..6).try_for_each(place).err();
        Breakdown::first_on(self.partition.ranks(), flaw).map_or(Ok(()), Err)
    }

    /// Brings the edges of `axes` that change in time to `time`. Collective.
    pub(crate) fn follow_schedules(
        &mut self,
        axes: Range<usize>,
        time: f64,
    ) -> Result<(), Breakdown> {
        if self.schedules[axes.clone()].as_flattened().iter().all(Option::is_none) {
            return Ok(());
        }
        self.place_boundaries(time, |domain, [axis, side]| {
            let schedule = domain.schedules[axis][side].as_ref().filter(|_| axes.contains(&axis));
            schedule.map(|condition_at| condition_at(time))
        })
    }
}

impl Boundary {
    /// The boundary on the low (0) or high (1) side of the rank's block, if the domain ends there.
    fn new(
        domain: &Domain,
        condition: Edge,
        [axis, side]: [usize; 2],
        time: f64,
    ) -> Result<Option<Self>, Breakdown> {
        let Domain { partition, gases, gravity, feeds, .. } = domain;
        let grid = partition.grid();
        let Some(line) = grid.axes().get(axis) else { return Ok(None) };
        if line.is_periodic() || partition.neighbour(axis, side).is_some() {
            return Ok(None);
        }
        let (last, sign) = [(0, -1), (line.cells() as i32 - 1, 1)][side];
        let mut face = partition.block().grown(1, grid.dimensions());
        (face.start[axis], face.end[axis]) = (last, last + 1);
        let mut given = Vec::new();
        if let Some(profile) = profile(&condition) {
            let [low, high] = grid.bounds();
            for node in face.nodes() {
                let mut position = grid.position(grid.wrap(node).unwrap_or(node)).clamp(low, high);
                position[axis] = line.bounds()[side];
                let fed = feeds[axis][side].as_ref().map(|feed| feed(position, time));
                let parcel =
                    Parcel { state: profile(position), composition: fed.unwrap_or_default() };
                if let Some(flaw) = flaw_at(position, &parcel, Precision::F64) {
                    return Err(flaw);
                }
                given.push(parcel);
            }
        }
        let span =
            |depth: i32| line.node(last + sign * (depth + 1)) - line.node(last - sign * depth);
        Ok(Some(Self {
            condition,
            gases: *gases,
            axis,
            outward: DVec3::AXES[axis] * f64::from(sign),
            drops: [0, 1, 2].map(|depth| gravity[axis] * span(depth)),
            fineness: line.width(last) / line.length(),
            face,
            given,
        }))
    }

    pub(crate) fn is_wall(&self) -> bool {
        self.condition.is_wall()
    }

    /// Whether all nodes beyond the edge are alike.
    pub(crate) fn is_uniform(&self) -> bool {
        !self.is_wall() && self.drops[0] == 0.0
    }

    /// How deep inside lies the node that sets the one `depth` beyond; both count from 0.
    pub(crate) fn source_depth(&self, depth: usize) -> usize {
        if self.is_wall() { depth } else { 0 }
    }

    /// The state `depth` beyond the edge, on the line through `node`, from that of its source.
    #[inline]
    pub(crate) fn beyond(
        &self,
        inside: Parcel,
        node: Node,
        depth: usize,
        process: Process,
    ) -> Parcel {
        let Self { outward, fineness, drops, .. } = *self;
        let conducts = process == Process::Diffusion;
        let halo = Halo { outward, drop: drops[depth], first_drop: drops[0], fineness, conducts };
        halo_state(&self.condition, &self.gases, halo, inside, || self.given(node))
    }

    /// The state just beyond the edge's face at `node`, from that just inside.
    pub(crate) fn across(&self, inside: Parcel, node: Node) -> Parcel {
        let Self { outward, fineness, .. } = *self;
        let halo = Halo { outward, drop: 0.0, first_drop: 0.0, fineness, conducts: false };
        halo_state(&self.condition, &self.gases, halo, inside, || self.given(node))
    }

    fn given(&self, mut node: Node) -> Parcel {
        node[self.axis] = self.face.start[self.axis];
        let [i, j, k] = [0, 1, 2].map(|a| (node[a] - self.face.start[a]) as usize);
        let [nx, ny, _] = self.face.size();
        self.given[i + nx * (j + ny * k)]
    }
}
