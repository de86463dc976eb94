//! Which contacts act on the same movable body.

use crate::{Contact, Mover};

pub(crate) struct Graph<'a> {
    contacts: &'a [Contact],
    /// Where each mover's contacts start in `incident`. Immovable movers pass nothing on, and
    /// have none.
    starts: Vec<usize>,
    incident: Vec<usize>,
    /// The round in which each contact was last gathered.
    gathered: Vec<usize>,
    /// The round in which each mover's contacts were last searched.
    searched: Vec<usize>,
    round: usize,
}

impl<'a> Graph<'a> {
    pub fn new(movers: &[Mover], contacts: &'a [Contact]) -> Self {
        let ends = || {
            let all =
                contacts.iter().enumerate().flat_map(|(i, c)| c.movers.map(|mover| (mover, i)));
            all.filter(|&(mover, _)| movers[mover].inverse_mass > 0.0)
        };
        let mut starts = vec![0; movers.len() + 1];
        ends().for_each(|(mover, _)| starts[mover] += 1);
        for mover in 0..movers.len() {
            starts[mover + 1] += starts[mover];
        }
        let mut incident = vec![0; starts[movers.len()]];
        for (mover, contact) in ends() {
            starts[mover] -= 1;
            incident[starts[mover]] = contact;
        }
        let (gathered, searched) = (vec![0; contacts.len()], vec![0; movers.len()]);
        Self { contacts, starts, incident, gathered, searched, round: 1 }
    }

    /// The contacts on `mover`, if it is movable.
    pub fn contacts_of(&self, mover: usize) -> &[usize] {
        &self.incident[self.starts[mover]..self.starts[mover + 1]]
    }

    /// Lets every contact be gathered again.
    pub fn next_round(&mut self) {
        self.round += 1;
    }

    /// Sets `found` to `seed` and all that is linked to it by contacts that `join`.
    /// Returns false if `seed` was already gathered in this round.
    pub fn gather(
        &mut self,
        seed: usize,
        join: impl Fn(usize) -> bool,
        found: &mut Vec<usize>,
    ) -> bool {
        let round = self.round;
        let first_visit = |mark: &mut usize| std::mem::replace(mark, round) != round;
        found.clear();
        if first_visit(&mut self.gathered[seed]) {
            found.push(seed);
        }
        let mut next = 0;
        while let Some(&contact) = found.get(next) {
            next += 1;
            for mover in self.contacts[contact].movers {
                if first_visit(&mut self.searched[mover]) {
                    let others = &self.incident[self.starts[mover]..self.starts[mover + 1]];
                    found.extend(
                        others.iter().filter(|&&i| join(i) && first_visit(&mut self.gathered[i])),
                    );
                }
            }
        }
        !found.is_empty()
    }
}
