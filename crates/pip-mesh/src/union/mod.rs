//! The wall of the union of shells that touch, overlap or lie inside each other.
//!
//! A facet that others meet is split along the lines where they do, so that each piece is wholly
//! wall or wholly buried. The winding number on its two sides says which. Facets that nothing meets
//! share their fate with their neighbours, and one of them answers for all.

mod contacts;
mod split;

use glam::DVec3;

use crate::bvh::{bounds_of, overlap, padded};
use crate::facets::Facets;
use crate::groups::Groups;
use crate::limits::{Budget, Exhausted};
use crate::repair::{Patches, Shells, Soup};
use crate::{MeshError, Report, triangle};
use contacts::Contacts;

/// One facet in this many is probed to see whether a patch passes through itself.
const PROBE_STRIDE: usize = 32;
/// The fewest and the most such probes.
const PROBES: [usize; 2] = [64, 4096];
/// The work that comparing two facets is charged.
const CONTACT_COST: usize = 4;

/// The wall, unless it is the whole surface.
pub(crate) fn wall(
    surface: &Patches,
    shells: &Shells,
    report: &mut Report,
    budget: &mut Budget,
) -> Result<Option<Facets>, MeshError> {
    let facets = &surface.facets;
    let folded = passes_through_itself(surface);
    if !folded && surface.groups.len() == 1 {
        return Ok(None);
    }

    let mut met = vec![false; facets.len()];
    let mut whole = vec![true; facets.len()];
    let mut pieces = Vec::new();
    for facet in 0..facets.len() {
        let contacts = contacts_of(facet, surface, shells, folded, budget)?;
        if contacts.is_empty() {
            continue;
        }
        met[facet] = true;
        let (parts, mut exposed) = (contacts.pieces(budget)?, Vec::new());
        for part in &parts {
            if contacts.is_wall(facets, triangle::middle(part), budget)? {
                exposed.push(part);
            }
        }
        if exposed.len() < parts.len() {
            whole[facet] = false;
            report.buried_facets += usize::from(exposed.is_empty());
            report.trimmed_facets += usize::from(!exposed.is_empty());
            pieces.extend(exposed.into_iter().flat_map(|part| split::fan(part)));
        }
    }

    let regions = Groups::flood(facets.len(), |facet, region| {
        for other in (0..3).filter_map(|side| surface.edges.across(facet, side)) {
            if !met[facet] && !met[other] {
                region.join(other);
            }
        }
    });
    for region in regions.iter().filter(|region| !met[region[0] as usize]) {
        let corners = facets.largest(region);
        let step = triangle::normal(corners) * facets.tolerance.rounding;
        if !bounds_solid(facets, triangle::middle(&corners), step, budget)? {
            region.iter().for_each(|&facet| whole[facet as usize] = false);
            // A facet without area has no sides to probe, and is no reason to rebuild the wall.
            report.buried_facets += if step == DVec3::ZERO { 0 } else { region.len() };
        }
    }
    if report.buried_facets + report.trimmed_facets == 0 {
        return Ok(None);
    }

    let untouched =
        facets.iter().zip(whole).filter_map(|(corners, whole)| whole.then_some(corners));
    let mut wall = Soup::from_triangles(untouched.chain(pieces))?;
    wall.drop_collapsed();
    if wall.triangles.is_empty() {
        return Err(MeshError::Empty);
    }
    Ok(Some(Facets::new(wall.vertices, wall.triangles)))
}

/// Where the facets of other patches, or with `folded` all other facets, meet this one.
fn contacts_of(
    facet: usize,
    surface: &Patches,
    shells: &Shells,
    folded: bool,
    budget: &mut Budget,
) -> Result<Contacts, Exhausted> {
    let facets = &surface.facets;
    let bounds = padded(bounds_of(facets.corners(facet)), facets.tolerance.contact);
    let (patch, shell) = (surface.groups.of(facet), shells.facets.of(facet));
    let mut crowded =
        folded || surface.groups.members(patch).len() < shells.facets.members(shell).len();
    let mut work = shells.bvh.overlapping(bounds, |other| {
        crowded |= other != shell && overlap(bounds, shells.bounds[other]);
    });
    let mut contacts = Contacts::new(facets, facet);
    if crowded {
        let mut compared = 0;
        work += facets.overlapping(bounds, |other| {
            if other != facet && (folded || surface.groups.of(other) != patch) {
                contacts.add(other, facets.corners(other));
                compared += 1;
            }
        });
        work += CONTACT_COST * compared;
    }
    budget.spend(work)?;
    Ok(contacts)
}

/// Whether `point - step` is in the solid and `point + step` is not.
fn bounds_solid(
    facets: &Facets,
    point: DVec3,
    step: DVec3,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let [front, back] = [step, -step].map(|step| facets.winding(point + step, |_| true));
    budget.spend(front.work + back.work)?;
    Ok(front.number <= 0 && back.number > 0)
}

/// Whether any of a spread of facets is buried in its own patch, where that is closed by itself.
///
/// Comparing every facet with its neighbours would take longer than the rest of the build. A fold
/// too small for the probes to find stays part of the wall.
fn passes_through_itself(surface: &Patches) -> bool {
    let facets = &surface.facets;
    let mut closed = vec![true; surface.groups.len()];
    for edge in surface.edges.irregular().flatten() {
        closed[surface.groups.of(edge.facet as usize)] = false;
    }
    let probes = (facets.len() / PROBE_STRIDE).clamp(PROBES[0], PROBES[1]);
    let mut seen = vec![None; surface.groups.len()];
    (0..facets.len()).step_by(facets.len().div_ceil(probes)).any(|facet| {
        let (patch, corners) = (surface.groups.of(facet), facets.corners(facet));
        let step = triangle::normal(corners) * facets.tolerance.rounding;
        let [min, max] = bounds_of(corners);
        if !closed[patch] || triangle::area(corners) <= facets.tolerance.contact * min.distance(max)
        {
            return false;
        }
        let front = facets
            .winding(triangle::middle(&corners) + step, |other| surface.groups.of(other) == patch);
        // In front of a simple shell the winding is the same everywhere: 0, or -1 in a cavity.
        !front.touches
            && (front.number > 0 || *seen[patch].get_or_insert(front.number) != front.number)
    })
}
