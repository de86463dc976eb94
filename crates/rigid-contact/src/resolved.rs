//! The resolved model's step: split the bodies into islands that cannot reach each other, and move
//! each island by itself.

use std::sync::Arc;

use glam::DVec3;
use rigid::{Body, Load, Motion};
use serde::{Deserialize, Serialize};

use crate::{
    Obstacle, Settings,
    broad::{Candidate, candidates},
    collider::Collider,
    island::{Island, TOUCHING},
    narrow::Feature,
};

/// A long step is cut into at most this many strides, in which the fastest body moves at most
/// `STRIDE` times the radius of the smallest.
const MOST_STRIDES: usize = 1024;
const STRIDE: f64 = 0.5;
/// If an impact throws a body beyond the reach allowed for it, the stride is done again with the
/// next of these reaches, which are multiples of the fastest body's travel.
const REACHES: [f64; 3] = [1.0, 4.0, 16.0];

/// The force that a contact point carried last, from which the next solve starts.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WarmStart {
    pub key: (usize, Obstacle, Feature),
    pub force: DVec3,
}

/// What stays the same during one step.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    pub time: f64,
    pub dt: f64,
    pub loads: &'a [Load],
    pub settings: &'a Settings,
    pub colliders: &'a [Arc<Collider>],
}

impl Step<'_> {
    /// The load that the body feels.
    pub fn load(&self, index: usize, body: &Body) -> Load {
        let felt = self.loads.get(index).filter(|_| matches!(body.motion(), Motion::Free));
        felt.copied().unwrap_or_default()
    }

    /// Moves a body that touches nothing.
    fn fly(&self, index: usize, body: &mut Body) {
        body.advance(self.time, self.dt, self.load(index, body), self.settings.gravity);
    }

    /// Moves all bodies without contact.
    pub fn fly_all(&self, bodies: &mut [Body]) {
        bodies.iter_mut().enumerate().for_each(|(index, body)| self.fly(index, body));
        self.wrap(bodies);
    }

    /// Brings the bodies that crossed a periodic side back into the domain.
    fn wrap(&self, bodies: &mut [Body]) {
        for body in bodies.iter_mut().filter(|body| !matches!(body.motion(), Motion::Fixed)) {
            body.displace(self.settings.domain.wrapping(body.center()), DVec3::ZERO);
        }
    }

    /// Moves all bodies with contact. `warm_starts` is sorted by key.
    pub fn resolve(&self, bodies: &mut [Body], warm_starts: &mut Vec<WarmStart>) {
        let dynamic = bodies.iter().filter(|body| body.motion().is_dynamic());
        let stride =
            STRIDE * dynamic.map(|body| body.shape().radius()).fold(f64::INFINITY, f64::min);
        let travels = self.travels(bodies);
        let furthest = travels.iter().copied().fold(0.0, f64::max);
        if !(stride.is_finite() && self.dt > 0.0 && travels.iter().sum::<f64>().is_finite()) {
            return self.fly_all(bodies);
        }
        let count = ((furthest / stride).ceil() as usize).clamp(1, MOST_STRIDES);
        if count == 1 {
            return self.stride(bodies, &travels, warm_starts);
        }
        let dt = self.dt / count as f64;
        for index in 0..count {
            let part = Self { time: self.time + index as f64 * dt, dt, ..*self };
            // However absurd the speeds, the search for neighbours must stay local.
            let travels: Vec<_> =
                part.travels(bodies).iter().map(|travel| travel.min(4.0 * stride)).collect();
            part.stride(bodies, &travels, warm_starts);
        }
    }

    /// A bound on how far each body's surface moves if it touches nothing.
    fn travels(&self, bodies: &[Body]) -> Vec<f64> {
        let travel = |(index, body): (usize, &Body)| {
            let swing = self.colliders[index].swing();
            let speed =
                |body: &Body| body.velocity().length() + swing * body.angular_velocity().length();
            let mut later = body.clone();
            later.kick(self.load(index, body), self.settings.gravity, self.dt);
            later.follow_prescription(self.time + self.dt);
            speed(&later).max(speed(body)) * self.dt
        };
        bodies.iter().enumerate().map(travel).collect()
    }

    fn stride(&self, bodies: &mut [Body], travels: &[f64], warm_starts: &mut Vec<WarmStart>) {
        let furthest = travels.iter().copied().fold(0.0, f64::max);
        let start: Vec<_> = bodies.iter().map(Body::state).collect();
        let mut carried = Vec::new();
        for (attempt, factor) in REACHES.into_iter().enumerate() {
            if attempt > 0 {
                bodies.iter_mut().zip(&start).for_each(|(body, &state)| body.set_state(state));
                carried.clear();
            }
            let reach = |index: usize| {
                let pushed =
                    if bodies[index].motion().is_dynamic() { factor * furthest } else { 0.0 };
                travels[index] + pushed + TOUCHING * self.colliders[index].size
            };
            let reaches: Vec<_> = (0..bodies.len()).map(reach).collect();
            if self.move_islands(bodies, &reaches, warm_starts, &mut carried) {
                break;
            }
        }
        carried.sort_by_key(|warm_start| warm_start.key);
        *warm_starts = carried;
        self.wrap(bodies);
    }

    /// Returns whether every body stayed within its reach.
    fn move_islands(
        &self,
        bodies: &mut [Body],
        reaches: &[f64],
        warm_starts: &[WarmStart],
        carried: &mut Vec<WarmStart>,
    ) -> bool {
        let mut pairs =
            candidates(bodies, &self.settings.domain, reaches, |body| body.motion().is_dynamic());
        let labels = island_labels(bodies, &pairs);
        pairs.sort_by_key(|pair| (labels[pair.body], pair.body, pair.obstacle));
        let mut moved = vec![false; bodies.len()];
        let mut within_reach = true;
        let mut island = Island::new(self, bodies.len());
        for pairs in pairs.chunk_by(|a, b| labels[a.body] == labels[b.body]) {
            island.run(bodies, pairs, warm_starts);
            carried.extend_from_slice(island.warm_starts());
            for member in island.members().filter(|member| member.body.motion().is_dynamic()) {
                bodies[member.index].set_state(member.body.state());
                moved[member.index] = true;
                within_reach &= member.path <= reaches[member.index];
            }
        }
        for (index, body) in bodies.iter_mut().enumerate().filter(|(index, _)| !moved[*index]) {
            self.fly(index, body);
        }
        within_reach
    }
}

/// For each body, the lowest index among the dynamic bodies that `pairs` link it to.
fn island_labels(bodies: &[Body], pairs: &[Candidate]) -> Vec<usize> {
    fn root(parents: &mut [usize], mut index: usize) -> usize {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    }
    let mut parents: Vec<_> = (0..bodies.len()).collect();
    for pair in pairs {
        if let Obstacle::Body(other) = pair.obstacle
            && bodies[other].motion().is_dynamic()
        {
            let [a, b] = [pair.body, other].map(|index| root(&mut parents, index));
            parents[a.max(b)] = a.min(b);
        }
    }
    (0..bodies.len()).map(|index| root(&mut parents, index)).collect()
}
