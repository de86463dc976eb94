//! Gathering patches into closed shells, and turning solids outwards and cavities inwards.

use glam::DVec3;

use super::{Patches, Report};
use crate::MeshError;
use crate::bvh::{Bvh, bounds_of, padded};
use crate::groups::Groups;
use crate::limits::{Budget, Exhausted};
use crate::moments::signed_volume;
use crate::triangle;

/// How many facets of a shell are tried to see whether it lies inside another.
const NESTING_SAMPLES: usize = 128;

/// The work that building the patches again is charged, for each facet.
const REBUILD_COST: usize = 50;

/// The closed parts of a surface.
pub(crate) struct Shells {
    /// The patches of each shell.
    patches: Groups,
    /// The facets of each shell.
    pub facets: Groups,
    pub bounds: Vec<[DVec3; 2]>,
    /// Over `bounds`.
    pub bvh: Bvh,
}

impl Shells {
    /// Orients a surface that has no open edges.
    pub fn orient(
        mut surface: Patches,
        report: &mut Report,
        budget: &mut Budget,
    ) -> Result<(Patches, Self), MeshError> {
        loop {
            let shells = Self::new(&surface);
            let mut unwanted = shells.reconcile(&mut surface, budget)?;
            if !unwanted.contains(&true) {
                if let Some([vertex, _]) = surface.boundary().next() {
                    return Err(MeshError::OneSided(surface.facets.vertices[vertex as usize]));
                }
                let volume = |facets: &[u32]| {
                    signed_volume(
                        facets.iter().map(|&facet| surface.facets.corners(facet as usize)),
                    )
                };
                let volumes: Vec<_> = shells.facets.iter().map(volume).collect();
                if !volumes.contains(&0.0) {
                    report.shells = volumes.len();
                    report.cavities = shells.face_outwards(&mut surface, &volumes, budget)?;
                    return Ok((surface, shells));
                }
                unwanted = (0..unwanted.len())
                    .map(|patch| volumes[shells.patches.of(patch)] == 0.0)
                    .collect();
            }
            if !unwanted.contains(&false) {
                return Err(MeshError::Empty);
            }
            let before = surface.facets.len();
            budget.spend(REBUILD_COST * before)?;
            surface = surface.without(&unwanted);
            report.degenerate_facets += before - surface.facets.len();
        }
    }

    /// Joins the patches that need each other to close an edge.
    fn new(surface: &Patches) -> Self {
        let mut pairs = Vec::new();
        for uses in surface.edges.irregular() {
            let mut patches: Vec<_> =
                uses.iter().map(|edge| surface.groups.of(edge.facet as usize)).collect();
            patches.sort_unstable();
            let unpaired = patches.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
            let unpaired: Vec<_> = unpaired.map(|same| same[0]).collect();
            pairs.extend(unpaired.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        let patches = Groups::linked(surface.groups.len(), pairs);
        let facets = surface.groups.merged(&patches);
        let bounds_of_shell = |shell: &[u32]| match facets.len() {
            1 => surface.facets.bounds,
            _ => bounds_of(shell.iter().flat_map(|&facet| surface.facets.corners(facet as usize))),
        };
        let bounds: Vec<_> = facets.iter().map(bounds_of_shell).collect();
        let bvh = Bvh::new(surface.facets.bounds, bounds.iter().copied());
        Self { patches, facets, bounds, bvh }
    }

    /// Where the patches of a shell disagree about its inside, winds them by the even-odd rule.
    /// Returns, for each patch, whether it then has the same on both sides.
    fn reconcile(
        &self,
        surface: &mut Patches,
        budget: &mut Budget,
    ) -> Result<Vec<bool>, Exhausted> {
        let mut unbalanced = vec![false; self.patches.len()];
        for uses in surface.edges.irregular() {
            let shell_of = |facet: u32| self.facets.of(facet as usize);
            let mut flows: Vec<_> = uses
                .iter()
                .map(|edge| (shell_of(edge.facet), edge.direction(&surface.facets.triangles)))
                .collect();
            flows.sort_unstable();
            for shell in flows.chunk_by(|a, b| a.0 == b.0) {
                unbalanced[shell[0].0] |= shell.iter().map(|flow| flow.1).sum::<i32>() != 0;
            }
        }

        let mut idle = vec![false; surface.groups.len()];
        for (shell, patches) in
            self.patches.iter().enumerate().filter(|(_, patches)| patches.len() > 1)
        {
            let mut windings = Vec::new();
            for &patch in patches {
                let corners = surface.facets.largest(surface.groups.members(patch as usize));
                let step = triangle::normal(corners) * surface.facets.tolerance.contact;
                let [front, back] = [step, -step].map(|step| {
                    surface.facets.winding(triangle::middle(&corners) + step, |facet| {
                        self.facets.of(facet) == shell
                    })
                });
                budget.spend(front.work + back.work)?;
                windings.push([front.number, back.number]);
            }
            let any =
                |sign: i32| windings.as_flattened().iter().any(|number| number.signum() == sign);
            if unbalanced[shell] || (any(1) && any(-1)) {
                for (&patch, [front, back]) in patches.iter().zip(windings) {
                    idle[patch as usize] = (front - back) % 2 == 0;
                    if front % 2 != 0 {
                        surface.turn(patch as usize);
                    }
                }
            }
        }
        Ok(idle)
    }

    /// Turns the shells that are inside out, and returns the number of cavities.
    ///
    /// A cavity lies wholly inside a solid, and was given with the opposite winding. A shell that
    /// was given with the same winding is a part buried in another.
    fn face_outwards(
        &self,
        surface: &mut Patches,
        volumes: &[f64],
        budget: &mut Budget,
    ) -> Result<usize, Exhausted> {
        let inverted = |shell: usize| volumes[shell] < 0.0;
        let mut cavity = vec![false; volumes.len()];
        if (1..volumes.len()).any(|shell| inverted(shell) != inverted(0)) {
            let mut largest_first: Vec<_> = (0..volumes.len()).collect();
            largest_first.sort_by(|&a, &b| volumes[b].abs().total_cmp(&volumes[a].abs()));
            for shell in largest_first {
                let parent = self.parent(surface, shell, volumes, budget)?;
                cavity[shell] = parent
                    .is_some_and(|parent| !cavity[parent] && inverted(parent) != inverted(shell));
            }
        }
        for shell in (0..volumes.len()).filter(|&shell| inverted(shell) != cavity[shell]) {
            self.patches.members(shell).iter().for_each(|&patch| surface.turn(patch as usize));
        }
        Ok(cavity.iter().filter(|&&cavity| cavity).count())
    }

    /// The smallest shell that holds the whole of this one.
    fn parent(
        &self,
        surface: &Patches,
        shell: usize,
        volumes: &[f64],
        budget: &mut Budget,
    ) -> Result<Option<usize>, Exhausted> {
        let [min, max] = self.bounds[shell];
        let mut candidates = Vec::new();
        budget.spend(self.bvh.overlapping([min, max], |other| {
            let around = padded(self.bounds[other], surface.facets.tolerance.rounding);
            let larger = volumes[other].abs() > volumes[shell].abs() * (1.0 + 1e-6);
            if larger && around[0].cmple(min).all() && around[1].cmpge(max).all() {
                candidates.push(other);
            }
        }))?;
        candidates.sort_by(|&a, &b| volumes[a].abs().total_cmp(&volumes[b].abs()));

        let members = self.facets.members(shell);
        let samples =
            members.iter().step_by(members.len().div_ceil(NESTING_SAMPLES)).flat_map(|&facet| {
                let corners = surface.facets.corners(facet as usize);
                corners.into_iter().chain([triangle::middle(&corners)])
            });
        for other in candidates {
            let mut work = 0;
            let holds = samples.clone().all(|point| {
                let winding = surface.facets.winding(point, |facet| self.facets.of(facet) == other);
                work += winding.work;
                winding.touches || winding.number != 0
            });
            budget.spend(work)?;
            if holds {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }
}
