//! Impacts and resting contact, with all contacts of one instant solved together.

use glam::DVec3;

use crate::{Contact, Mover, cluster::Cluster, graph::Graph};

/// An impact may relax this many contacts over all its waves, and `WORK_PER_CONTACT` more for each
/// contact. A light body between two that are a million times heavier takes 4,400.
const WORK: usize = 100_000;
const WORK_PER_CONTACT: usize = 1000;

/// Changes the velocities of `movers` so that no contact closes faster than its slack plus
/// `rest_speed`. Returns whether any contact was struck.
///
/// The impact runs in waves. The contacts that approach, with the plastic ones linked to them,
/// compress together and then expand by their restitution. That may strike other contacts, which
/// make the next wave, so a blow travels down a chain. If the waves do not die out, as in a jam,
/// a plastic impact ends them.
///
/// Linear and angular momentum hold to round-off. Kinetic energy never rises, except by the work
/// of immovable movers, and holds if all contacts are elastic and smooth. The order of the
/// contacts matters only to round-off. Give a `rest_speed` above the velocities' round-off.
///
/// # Panics
///
/// If a contact names a mover that does not exist.
pub fn impact(movers: &mut [Mover], contacts: &[Contact], rest_speed: f64) -> bool {
    let is_struck = |index: usize, movers: &[Mover]| {
        let contact = &contacts[index];
        contact.approach(movers) > contact.slack + rest_speed && can_yield(contact, movers)
    };
    let mut wave: Vec<_> = (0..contacts.len()).filter(|&index| is_struck(index, movers)).collect();
    if wave.is_empty() {
        return false;
    }
    let (mut graph, mut cluster) = (Graph::new(movers, contacts), Cluster::new(movers.len()));
    let mut in_wave = vec![false; contacts.len()];
    let (mut linked, mut moved) = (Vec::new(), Vec::new());
    let budget = WORK + WORK_PER_CONTACT * contacts.len();
    while !wave.is_empty() {
        let last = cluster.work >= budget;
        wave.iter().for_each(|&index| in_wave[index] = true);
        let joins = |index: usize| {
            let Contact { restitution, slack, .. } = contacts[index];
            in_wave[index] || last || (restitution == 0.0 && slack <= 0.0)
        };
        let as_solved = |index: usize| match contacts[index] {
            contact if last => Contact { restitution: 0.0, ..contact },
            contact => contact.with_slack(0.0),
        };
        graph.next_round();
        for &seed in &wave {
            if graph.gather(seed, joins, &mut linked) {
                cluster.load(movers, linked.iter().map(|&index| (as_solved(index), DVec3::ZERO)));
                cluster.bounce();
                cluster.store(movers);
                moved.extend_from_slice(cluster.members());
            }
        }
        if last {
            break;
        }
        wave.drain(..).for_each(|index| in_wave[index] = false);
        let neighbours = moved.drain(..).flat_map(|mover| graph.contacts_of(mover));
        wave.extend(neighbours.filter(|&&index| is_struck(index, movers)));
        wave.sort_unstable();
        wave.dedup();
    }
    true
}

/// Changes the velocities of `movers` by the least impulses that keep every contact from closing
/// faster than its slack, with Coulomb friction and no bounce.
///
/// `impulses` has one entry for each contact: a guess on entry (zero, or the last step's result),
/// and on return the impulse on the contact's second mover.
///
/// # Panics
///
/// If a contact names a mover that does not exist, or `impulses` is shorter than `contacts`.
pub fn support(movers: &mut [Mover], contacts: &[Contact], impulses: &mut [DVec3]) {
    if contacts.is_empty() {
        return;
    }
    let (mut graph, mut cluster) = (Graph::new(movers, contacts), Cluster::new(movers.len()));
    let mut linked = Vec::new();
    for (seed, contact) in contacts.iter().enumerate() {
        if !can_yield(contact, movers) {
            impulses[seed] = DVec3::ZERO;
        } else if graph.gather(seed, |_| true, &mut linked) {
            cluster.load(movers, linked.iter().map(|&index| (contacts[index], impulses[index])));
            cluster.compress();
            cluster.store(movers);
            linked
                .iter()
                .zip(cluster.impulses())
                .for_each(|(&index, found)| impulses[index] = found);
        }
    }
}

fn can_yield(contact: &Contact, movers: &[Mover]) -> bool {
    contact.movers.iter().any(|&mover| movers[mover].inverse_mass > 0.0)
}
