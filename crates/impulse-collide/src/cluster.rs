//! The impulses of contacts that act on each other's bodies.
//!
//! The iteration is a projected Jacobi method with Nesterov's momentum. Every contact is updated
//! from the same velocities, so the order of contacts matters only to round-off, converged or not.

use glam::DVec3;

use crate::{Contact, Mover};

/// Clusters up to this many contacts are solved to round-off.
const SMALL: usize = 12;
/// The velocity error at which a small and a large cluster stop, relative to the approach.
const TOLERANCES: [f64; 2] = [1e-13, 1e-5];
/// Iterations times contacts that one solve may take, within `ITERATIONS`.
const WORK: usize = 100_000;
const ITERATIONS: [usize; 2] = [100, 20_000];
const ABSENT: usize = usize::MAX;

struct Row {
    /// With indices into the cluster's own movers.
    contact: Contact,
    /// On the second mover; the first gets the opposite.
    impulse: DVec3,
    /// Where the iteration looks next, or the start of a move of the impulse.
    other: DVec3,
    /// The normal impulse is at least this.
    floor: f64,
    /// Bounds on the velocity per unit impulse, along the normal and across it.
    mobility: [f64; 2],
}

/// A workspace for one linked set of contacts at a time.
pub(crate) struct Cluster {
    rows: Vec<Row>,
    /// The caller's index of each of the cluster's movers, and the inverse of that map.
    members: Vec<usize>,
    places: Vec<usize>,
    before: Vec<Mover>,
    after: Vec<Mover>,
    /// Linear and angular impulse on each mover.
    totals: Vec<[DVec3; 2]>,
    contact_counts: Vec<f64>,
    /// Contacts relaxed so far, over all iterations and sets.
    pub work: usize,
}

impl Cluster {
    pub fn new(mover_count: usize) -> Self {
        Self {
            rows: Vec::new(),
            members: Vec::new(),
            places: vec![ABSENT; mover_count],
            before: Vec::new(),
            after: Vec::new(),
            totals: Vec::new(),
            contact_counts: Vec::new(),
            work: 0,
        }
    }

    /// Takes up a set of contacts, each with a guess of its impulse.
    pub fn load(&mut self, movers: &[Mover], contacts: impl Iterator<Item = (Contact, DVec3)>) {
        self.members.drain(..).for_each(|member| self.places[member] = ABSENT);
        self.rows.clear();
        self.contact_counts.clear();
        for (mut contact, impulse) in contacts {
            for mover in &mut contact.movers {
                if self.places[*mover] == ABSENT {
                    self.places[*mover] = self.members.len();
                    self.members.push(*mover);
                    self.contact_counts.push(0.0);
                }
                *mover = self.places[*mover];
                self.contact_counts[*mover] += 1.0;
            }
            self.rows.push(Row {
                contact,
                impulse,
                other: impulse,
                floor: 0.0,
                mobility: [0.0; 2],
            });
        }
        self.before.clear();
        self.before.extend(self.members.iter().map(|&member| movers[member]));
        self.after.clone_from(&self.before);
        for row in &mut self.rows {
            row.mobility = mobility(&row.contact, &self.before, &self.contact_counts);
        }
    }

    /// The caller's indices of the movers.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The impulses, in the order of loading.
    pub fn impulses(&self) -> impl Iterator<Item = DVec3> {
        self.rows.iter().map(|row| row.impulse)
    }

    /// Hands the velocities under the present impulses back.
    pub fn store(&mut self, movers: &mut [Mover]) {
        self.apply(|row| row.impulse);
        self.members.iter().zip(&self.after).for_each(|(&member, &mover)| movers[member] = mover);
    }

    /// Finds the least impulses that stop all approach beyond the slack, with Coulomb friction.
    pub fn compress(&mut self) {
        let excess = |row: &Row| row.contact.approach(&self.before) - row.contact.slack;
        let approach = self.rows.iter().map(excess).fold(0.0, f64::max);
        if approach == 0.0 {
            self.rows.iter_mut().for_each(|row| row.impulse = DVec3::ZERO);
            return;
        }
        let speed =
            self.before.iter().map(|mover| mover.velocity.abs().max_element()).fold(0.0, f64::max);
        let relative = TOLERANCES[usize::from(self.rows.len() > SMALL)];
        let tolerance = relative * approach + 4.0 * f64::EPSILON * speed;

        self.rows.iter_mut().for_each(|row| row.other = row.impulse);
        let (mut run, mut least_error) = (0.0, f64::INFINITY);
        for _ in 0..(WORK / self.rows.len()).clamp(ITERATIONS[0], ITERATIONS[1]) {
            self.apply(|row| row.other);
            self.work += self.rows.len();
            let (mut error, mut uphill) = (0.0_f64, 0.0);
            for row in &mut self.rows {
                let next = row.relaxed(&self.after);
                let correction = row.velocity_of(next - row.other);
                error = error.max(correction.length_squared());
                uphill -= correction.dot(next - row.impulse);
                (row.other, row.impulse) = (row.impulse, next);
            }
            if error <= tolerance * tolerance {
                break;
            }
            // Friction has no potential, so momentum can also feed a growing oscillation.
            let restart = uphill > 0.0 || error > 100.0 * least_error;
            (run, least_error) =
                if restart { (0.0, error) } else { (run + 1.0, least_error.min(error)) };
            let momentum = run / (run + 3.0);
            for row in &mut self.rows {
                row.other = row.impulse + momentum * (row.impulse - row.other);
            }
        }
    }

    /// Compresses, then expands by Poisson's law. The impulses never add energy.
    pub fn bounce(&mut self) {
        self.work += 1;
        self.compress();
        self.rows.iter_mut().for_each(|row| row.other = DVec3::ZERO);
        let elastic = |row: &Row| row.contact.restitution == 1.0 && row.contact.friction == 0.0;
        if self.rows.iter().all(elastic) {
            // A reflection, which keeps the energy however well the iteration converged.
            let [_, slope, curvature] = self.energy_along_move();
            self.scale_move(if curvature > 0.0 { (-slope / curvature).max(0.0) } else { 0.0 });
            return;
        }
        self.stop_short_of_gain();
        if self.rows.iter().any(|row| row.contact.restitution > 0.0) {
            let compression: Vec<_> = self.impulses().collect();
            for row in &mut self.rows {
                let Contact { normal, restitution, .. } = row.contact;
                row.floor = (1.0 + restitution) * row.impulse.dot(normal);
                row.impulse *= 1.0 + restitution;
            }
            self.compress();
            self.rows.iter_mut().zip(compression).for_each(|(row, impulse)| row.other = impulse);
            self.stop_short_of_gain();
        }
    }

    /// Shortens the move from `other` to `impulse` to where the energy is what it was at first.
    fn stop_short_of_gain(&mut self) {
        let [start, slope, curvature] = self.energy_along_move();
        if start + slope + curvature > 0.0 && curvature > 0.0 {
            let root = (slope * slope - 4.0 * curvature * start).max(0.0).sqrt();
            self.scale_move(((root - slope) / (2.0 * curvature)).clamp(0.0, 1.0));
        }
    }

    /// The energy added by `other + s (impulse − other)`, as the coefficients of 1, s and s².
    /// The work of immovable movers does not count.
    fn energy_along_move(&mut self) -> [f64; 3] {
        let power = |rows: &[Row], movers: &[Mover], impulse: fn(&Row) -> DVec3| -> f64 {
            rows.iter().map(|row| impulse(row).dot(row.contact.relative_velocity(movers))).sum()
        };
        let start = |row: &Row| row.other;
        let step = |row: &Row| row.impulse - row.other;
        self.apply(start);
        let energy =
            (power(&self.rows, &self.before, start) + power(&self.rows, &self.after, start)) / 2.0;
        let slope = power(&self.rows, &self.after, step);
        self.apply(step);
        let twice_energy = |(mover, [linear, angular]): (&Mover, &[DVec3; 2])| {
            mover.inverse_mass * linear.length_squared()
                + angular.dot(mover.inverse_inertia * *angular)
        };
        [energy, slope, self.before.iter().zip(&self.totals).map(twice_energy).sum::<f64>() / 2.0]
    }

    fn scale_move(&mut self, factor: f64) {
        self.rows
            .iter_mut()
            .for_each(|row| row.impulse = row.other + factor * (row.impulse - row.other));
    }

    /// Sets `after` to the velocities under the given impulses.
    #[inline]
    fn apply(&mut self, impulse: impl Fn(&Row) -> DVec3) {
        self.totals.clear();
        self.totals.resize(self.before.len(), [DVec3::ZERO; 2]);
        for row in &self.rows {
            let impulse = impulse(row);
            for (side, push) in [-impulse, impulse].into_iter().enumerate() {
                let [linear, angular] = &mut self.totals[row.contact.movers[side]];
                *linear += push;
                *angular += row.contact.arms[side].cross(push);
            }
        }
        for ((after, before), &[linear, angular]) in
            self.after.iter_mut().zip(&self.before).zip(&self.totals)
        {
            after.velocity = before.velocity + before.inverse_mass * linear;
            after.angular_velocity = before.angular_velocity + before.inverse_inertia * angular;
        }
    }
}

impl Row {
    /// One projected step from `other`, under which the velocities are those of `movers`.
    #[inline]
    fn relaxed(&self, movers: &[Mover]) -> DVec3 {
        let Contact { normal, friction, slack, .. } = self.contact;
        let velocity = self.contact.relative_velocity(movers);
        let (parting, pressing) = (velocity.dot(normal), self.other.dot(normal));
        let push = (pressing - (parting + slack) / self.mobility[0]).max(self.floor);
        if friction == 0.0 || push == 0.0 {
            return push * normal;
        }
        let grip =
            self.other - pressing * normal - (velocity - parting * normal) / self.mobility[1];
        push * normal + grip.clamp_length_max(friction * push)
    }

    /// The change of velocity that the iteration reckons with for a change of impulse.
    #[inline]
    fn velocity_of(&self, impulse: DVec3) -> DVec3 {
        let [along, across] = self.mobility;
        across * impulse + (along - across) * impulse.dot(self.contact.normal) * self.contact.normal
    }
}

/// Bounds on a contact's velocity per unit impulse, along and across the normal, with each body's
/// mass split evenly among its contacts. The splitting is what makes Jacobi's method converge.
fn mobility(contact: &Contact, movers: &[Mover], contact_counts: &[f64]) -> [f64; 2] {
    let response = |impulse: DVec3| -> DVec3 {
        let of_side = |side: usize| {
            let (mover, arm) = (&movers[contact.movers[side]], contact.arms[side]);
            let spin = mover.inverse_inertia * arm.cross(impulse);
            contact_counts[contact.movers[side]] * (mover.inverse_mass * impulse + spin.cross(arm))
        };
        of_side(0) + of_side(1)
    };
    let to_normal = response(contact.normal);
    let along = to_normal.dot(contact.normal);
    if contact.friction == 0.0 {
        return [along; 2];
    }
    let (u, v) = contact.normal.any_orthonormal_pair();
    let (uu, uv, vv) = (response(u).dot(u), response(u).dot(v), response(v).dot(v));
    let across = uu.midpoint(vv) + ((uu - vv) / 2.0).hypot(uv);
    let coupling =
        to_normal.reject_from_normalized(contact.normal).length() / (along.sqrt() * across.sqrt());
    [along, across].map(|bound| bound * (1.0 + coupling))
}
