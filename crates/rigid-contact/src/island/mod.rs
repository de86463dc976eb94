//! Moving bodies that may touch each other through one step, from stop to stop.
//!
//! At a stop the island finds its contact points, resolves impacts, finds the forces of resting contact,
//! and moves under those forces and its loads until the next contact point closes.

mod member;
mod response;

use glam::DVec3;
use impulse_collide::{Contact, Mover};
use rigid::Body;

use self::member::Member;
use crate::{
    Obstacle,
    broad::Candidate,
    narrow::{self, Bend, ContactPoint, Feature, Placed},
    resolved::{Step, WarmStart},
};

/// Gaps below this share of the size are closed.
pub(crate) const TOUCHING: f64 = 1e-8;
/// Faceted surfaces are searched to this share of the size, and move no further between stops.
const RANGE: f64 = 5e-3;
/// Turning facets can close a gap sooner than foreseen, so a long approach ends at this share.
const AIM: f64 = 0.98;
/// However fast they are, they need at most this many stops in a step.
const MOST_SEARCHES: f64 = 32.0;
/// Impacts count as simultaneous within this share of the step, at exact stops and at the rest.
const WINDOWS: [f64; 2] = [1e-7, 0.125];
/// An island's exact stops times its pairs come to this, within `EXACT_STOPS`.
const EXACT_WORK: usize = 400;
const EXACT_STOPS: [usize; 2] = [2, 48];
const ABSENT: usize = usize::MAX;

/// A candidate pair within the island.
struct Link {
    candidate: Candidate,
    /// Indices of members. A wall has the index after the last member.
    ends: [usize; 2],
    size: f64,
    restitution: f64,
    friction: f64,
    /// How far the pair can close before it touches at a contact point that is not known.
    clearance: f64,
}

/// What the island knows of a contact, beyond what the impulse solver does.
struct Opening {
    link: usize,
    feature: Feature,
    bend: Option<Bend>,
    /// Negative where the surfaces overlap.
    gap: f64,
    /// The gap less the distance that counts as touching, and at least 0.
    free: f64,
    /// Whether it is in resting contact until the next stop.
    resting: bool,
}

/// A workspace for one island at a time.
pub(crate) struct Island<'a> {
    step: &'a Step<'a>,
    members: Vec<Member<'a>>,
    /// The member that each of the world's bodies is.
    places: Vec<usize>,
    links: Vec<Link>,
    contacts: Vec<Contact>,
    openings: Vec<Opening>,
    contact_points: Vec<ContactPoint>,
    /// The members now, and as they would be at the end of the step; then the walls.
    now: Vec<Mover>,
    then: Vec<Mover>,
    warm_starts: Vec<WarmStart>,
}

impl<'a> Island<'a> {
    pub fn new(step: &'a Step<'a>, body_count: usize) -> Self {
        Self {
            step,
            members: Vec::new(),
            places: vec![ABSENT; body_count],
            links: Vec::new(),
            contacts: Vec::new(),
            openings: Vec::new(),
            contact_points: Vec::new(),
            now: Vec::new(),
            then: Vec::new(),
            warm_starts: Vec::new(),
        }
    }

    pub fn members(&self) -> impl Iterator<Item = &Member<'a>> {
        self.members.iter()
    }

    /// The forces of resting contact at the last stop.
    pub fn warm_starts(&self) -> &[WarmStart] {
        &self.warm_starts
    }

    /// Moves copies of the bodies that `pairs` name through the step.
    pub fn run(&mut self, bodies: &[Body], pairs: &[Candidate], warm_starts: &[WarmStart]) {
        self.gather(bodies, pairs);
        let Step { time, dt, .. } = *self.step;
        let exact_stops = (EXACT_WORK / pairs.len()).clamp(EXACT_STOPS[0], EXACT_STOPS[1]);
        let mut left = dt;
        let mut rest_speed = 0.0;
        // After the exact stops each move takes at least a fixed share of the step.
        for stop in 0.. {
            let now = time + (dt - left);
            self.look_ahead(now, left);
            self.find_contacts(left);
            if stop == 0 {
                rest_speed = self.rest_speed();
                if self.separate(rest_speed > 0.0) {
                    self.look_ahead(now, left);
                    self.find_contacts(left);
                }
            }
            let window = left.min(dt * WINDOWS[usize::from(stop >= exact_stops)]);
            if self.strike(window, rest_speed) {
                self.look_ahead(now, left);
            }
            self.bear(left, rest_speed, (stop == 0).then_some(warm_starts));
            let until_impact = self.time_to_impact(left).max(window);
            let until_search = self.time_to_search().max(dt / MOST_SEARCHES);
            let span = until_impact.min(until_search);
            // A sliver of the step is not worth a stop.
            let last = span >= left - dt * WINDOWS[0];
            for member in &mut self.members {
                member.travel(now, if last { left } else { span });
            }
            if last {
                break;
            }
            left -= span;
        }
    }

    fn gather(&mut self, bodies: &[Body], pairs: &[Candidate]) {
        self.members.drain(..).for_each(|member| self.places[member.index] = ABSENT);
        self.links.clear();
        self.warm_starts.clear();
        for &candidate in pairs {
            let other = match candidate.obstacle {
                Obstacle::Body(other) => other,
                Obstacle::Wall { .. } => candidate.body,
            };
            let ends = [candidate.body, other].map(|index| {
                if self.places[index] == ABSENT {
                    self.places[index] = self.members.len();
                    self.members.push(Member::new(self.step, index, &bodies[index]));
                }
                self.places[index]
            });
            let [a, b] = ends.map(|end| &self.members[end]);
            self.links.push(Link {
                candidate,
                ends,
                size: a.collider.size.min(b.collider.size),
                restitution: a.body.restitution().midpoint(b.body.restitution()),
                friction: a.body.friction().midpoint(b.body.friction()),
                clearance: f64::INFINITY,
            });
        }
        for link in self.links.iter_mut().filter(|link| link.ends[0] == link.ends[1]) {
            link.ends[1] = self.members.len();
        }
    }

    /// Sets `now`, and sets `then` to the velocities that the loads alone give after `left`.
    fn look_ahead(&mut self, time: f64, left: f64) {
        self.now.clear();
        self.then.clear();
        for member in &mut self.members {
            let [now, then] = member.look_ahead(time, left);
            self.now.push(now);
            self.then.push(then);
        }
        self.now.push(Mover::default());
        self.then.push(Mover::default());
    }

    /// A bound on the speed at which any gap of a link closes during the rest of the step.
    fn closing_speed(&self, link: &Link) -> f64 {
        let speed = |movers: &[Mover]| {
            let [a, b] = link.ends.map(|end| &movers[end]);
            let swing =
                |end| self.members.get(end).map_or(0.0, |member: &Member| member.collider.swing());
            let turning = swing(link.ends[0]) * a.angular_velocity.length()
                + swing(link.ends[1]) * b.angular_velocity.length();
            a.velocity.distance(b.velocity) + turning
        };
        speed(&self.now).max(speed(&self.then))
    }

    fn find_contacts(&mut self, left: f64) {
        self.contacts.clear();
        self.openings.clear();
        for index in 0..self.links.len() {
            let link = &self.links[index];
            let range = (RANGE * link.size)
                .max(self.closing_speed(link) * left.min(self.step.dt / MOST_SEARCHES));
            let placed = |end: usize, shift| {
                let Member { body, collider, .. } = &self.members[link.ends[end]];
                Placed { body, collider, shift }
            };
            let first = placed(0, DVec3::ZERO);
            let (clearance, other_center) = match link.candidate.obstacle {
                Obstacle::Body(_) => {
                    let second = placed(1, link.candidate.shift);
                    (
                        narrow::between_bodies(first, second, range, &mut self.contact_points),
                        second.center(),
                    )
                }
                Obstacle::Wall { axis, end } => {
                    let wall = self.step.settings.domain.wall(axis, end);
                    (
                        narrow::with_wall(first, wall, range, &mut self.contact_points),
                        first.center(),
                    )
                }
            };
            let is_along_x = self.step.settings.is_along_x;
            let found = self.contact_points.drain(..);
            let found = found.filter_map(|at| if is_along_x { at.along_x() } else { Some(at) });
            for ContactPoint { point, normal, gap, feature, bend } in found {
                let (arms, friction) = match is_along_x {
                    true => ([DVec3::ZERO; 2], 0.0),
                    false => ([point - first.center(), point - other_center], link.friction),
                };
                let contact = Contact::new(link.ends, arms, normal);
                self.contacts.push(contact.with_material(link.restitution, friction));
                let free = (gap - TOUCHING * link.size).max(0.0);
                self.openings.push(Opening {
                    link: index,
                    feature,
                    bend,
                    gap,
                    free,
                    resting: false,
                });
            }
            self.links[index].clearance = clearance;
        }
    }

    /// Whether a ball would pass the contact point by if it kept the velocities of `movers`.
    fn passes(&self, contact: &Contact, opening: &Opening, movers: &[Mover]) -> bool {
        opening.bend.is_some_and(|bend| {
            let [first, second] = [0, 1].map(|side| {
                let end = contact.movers[side];
                let spin_matters = self.members[end].collider.ball().is_none();
                movers[end].velocity_at(if spin_matters { contact.arms[side] } else { DVec3::ZERO })
            });
            let room = opening.gap + TOUCHING * self.links[opening.link].size;
            bend.passes(second - first, contact.normal, room)
        })
    }

    /// The speed at which a contact point may close for the time `span` without resistance.
    fn slack(&self, contact: &Contact, opening: &Opening, span: f64) -> f64 {
        let (slack, approach) = (opening.free / span, contact.approach(&self.now));
        if approach > slack && self.passes(contact, opening, &self.now) { approach } else { slack }
    }

    /// When the first open contact point closes, with velocities that go evenly from `now` to `then`.
    fn time_to_impact(&self, left: f64) -> f64 {
        let mut first = left;
        for (contact, opening) in self.contacts.iter().zip(&self.openings) {
            if opening.resting || opening.free == 0.0 {
                continue;
            }
            let speed = contact.approach(&self.now);
            let acceleration = (contact.approach(&self.then) - speed) / left;
            let mean_speed =
                speed.midpoint((speed * speed + 2.0 * acceleration * opening.gap).sqrt());
            let passes = |movers| self.passes(contact, opening, movers);
            if opening.gap < mean_speed * first && !(passes(&self.now) && passes(&self.then)) {
                let link = &self.links[opening.link];
                let rough =
                    link.clearance.is_finite() && opening.gap > (1.0 - AIM) * RANGE * link.size;
                first = if rough { AIM } else { 1.0 } * opening.gap / mean_speed;
            }
        }
        first
    }

    /// When a pair may first touch at a contact point that is not known yet.
    fn time_to_search(&self) -> f64 {
        let faceted = self.links.iter().filter(|link| link.clearance.is_finite());
        faceted.map(|link| link.clearance / self.closing_speed(link)).fold(f64::INFINITY, f64::min)
    }
}
