//! What an island's contacts do at a stop: part overlaps, bounce, and carry load.

use glam::DVec3;
use impulse_collide::{Contact, Mover, impact, support};
use rigid::Load;

use super::{Island, Opening};
use crate::resolved::WarmStart;

/// Approach below this share of the island's greatest speed is noise, not an impact.
const NOISE: f64 = 1e-9;
/// When one impact is due, gaps below this share of the size count as closed. So noise does not
/// turn simultaneous impacts into a sequence, which would end differently.
const NEAR: f64 = 1e-4;
/// A contact rests if it closes no faster than the loads can make it in this many steps.
const RESTING_STEPS: f64 = 2.0;
/// Overlaps deeper than this share of the size are pushed back to half of it.
const SLOP: f64 = 5e-4;
/// Without loads nothing creeps, so the push, which alters angular momentum, can wait until this.
const UNLOADED_SLOP: f64 = 8e-3;
/// That push moves no surface further than this share of the island's greatest travel.
const PUSH: f64 = 0.25;

impl Island<'_> {
    fn greatest_speed(&self, movers: &[Mover]) -> f64 {
        let speeds = self
            .members
            .iter()
            .zip(movers)
            .map(|(member, at)| member.speed(at.velocity, at.angular_velocity));
        speeds.fold(0.0, f64::max)
    }

    /// The speed of approach below which contacts rest instead of bouncing; 0 without loads.
    pub(super) fn rest_speed(&self) -> f64 {
        let gains = self.members.iter().zip(self.now.iter().zip(&self.then)).map(
            |(member, (now, then))| {
                let turning = member.body.shape().radius()
                    * then.angular_velocity.distance(now.angular_velocity);
                then.velocity.distance(now.velocity) + turning
            },
        );
        RESTING_STEPS * gains.fold(0.0, f64::max)
    }

    /// Moves bodies out of deep overlaps, leaving their velocities. Returns whether any moved.
    pub(super) fn separate(&mut self, loaded: bool) -> bool {
        let share = if loaded { SLOP } else { UNLOADED_SLOP };
        let slop = |opening: &Opening| share * self.links[opening.link].size;
        if self.openings.iter().all(|opening| opening.gap >= -slop(opening)) {
            return false;
        }
        let limit = PUSH
            * self.step.dt
            * self.greatest_speed(&self.now).max(self.greatest_speed(&self.then));
        let near =
            self.contacts.iter().zip(&self.openings).filter(|(_, opening)| opening.gap < limit);
        let contacts: Vec<_> = near
            .map(|(contact, at)| {
                contact.with_material(0.0, 0.0).with_slack((at.gap + slop(at) / 2.0).max(-limit))
            })
            .collect();
        // The solver's velocities stand for displacements here.
        let still = |mover: &Mover| Mover {
            velocity: DVec3::ZERO,
            angular_velocity: DVec3::ZERO,
            ..*mover
        };
        let mut moves: Vec<_> = self.now.iter().map(still).collect();
        support(&mut moves, &contacts, &mut vec![DVec3::ZERO; contacts.len()]);
        let furthest = self.greatest_speed(&moves);
        if furthest == 0.0 {
            return false;
        }
        let scale = (limit / furthest).min(1.0);
        for (member, by) in self.members.iter_mut().zip(&moves) {
            member.body.displace(scale * by.velocity, scale * by.angular_velocity);
        }
        true
    }

    /// Resolves the impacts due within `window`. Returns whether there were any.
    pub(super) fn strike(&mut self, window: f64, rest_speed: f64) -> bool {
        let threshold = rest_speed.max(NOISE * self.greatest_speed(&self.now));
        let mut due = false;
        for (index, opening) in self.openings.iter().enumerate() {
            let contact = &self.contacts[index];
            let slack = self.slack(contact, opening, window);
            let approach = contact.approach(&self.now);
            due |= approach > slack + threshold;
            let near = opening.gap <= NEAR * self.links[opening.link].size;
            let takes_part =
                near && !(approach > threshold && self.passes(contact, opening, &self.now));
            self.contacts[index].slack = if takes_part { 0.0 } else { slack };
        }
        if due {
            impact(&mut self.now, &self.contacts, threshold);
            for (member, mover) in self.members.iter_mut().zip(&self.now) {
                member.body.set_velocities(mover.velocity, mover.angular_velocity);
            }
        }
        due
    }

    /// Finds the constant forces with which slow contacts stay apart for the time `left`, and adds
    /// their effect to `then`. The solve starts from `earlier`, or else from the last stop's forces.
    pub(super) fn bear(&mut self, left: f64, rest_speed: f64, earlier: Option<&[WarmStart]>) {
        if rest_speed == 0.0 {
            return;
        }
        let earlier = earlier.unwrap_or(&self.warm_starts);
        let (mut contacts, mut keys, mut impulses) = (Vec::new(), Vec::new(), Vec::new());
        for (contact, opening) in self.contacts.iter().zip(&mut self.openings) {
            let slow = || {
                opening.free <= rest_speed * self.step.dt
                    && contact.approach(&self.now) <= rest_speed
            };
            opening.resting = opening.free == 0.0 || slow();
        }
        for (contact, opening) in self.contacts.iter().zip(&self.openings) {
            if opening.resting {
                let pair = self.links[opening.link].candidate;
                let key = (pair.body, pair.obstacle, opening.feature);
                let found = earlier.binary_search_by_key(&key, |warm_start| warm_start.key);
                impulses.push(found.map_or(DVec3::ZERO, |index| left * earlier[index].force));
                // A gap may close over a whole step: over a short `left` its noise would be magnified.
                contacts.push(contact.with_slack(self.slack(contact, opening, self.step.dt)));
                keys.push(key);
            }
        }
        support(&mut self.then, &contacts, &mut impulses);

        self.members.iter_mut().for_each(|member| member.borne = Load::ZERO);
        self.warm_starts.clear();
        for ((Contact { movers, arms, .. }, key), impulse) in
            contacts.into_iter().zip(keys).zip(impulses)
        {
            if impulse == DVec3::ZERO {
                continue;
            }
            self.warm_starts.push(WarmStart { key, force: impulse / left });
            for (side, force) in [-impulse / left, impulse / left].into_iter().enumerate() {
                if let Some(member) = self.members.get_mut(movers[side]) {
                    member.borne = member.borne + Load { force, torque: arms[side].cross(force) };
                }
            }
        }
        self.warm_starts.sort_by_key(|warm_start| warm_start.key);
    }
}
