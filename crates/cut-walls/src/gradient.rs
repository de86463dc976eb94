//! Gradients in the near cells.

use glam::DVec3;
use rigid::Velocities;

use crate::band::Physics;
use crate::mesh::{Cell, Mesh, Wall};
use crate::mixture::{EXCESS, VOLUME};
use crate::values::{DENSITY, PRESSURE, Primitive, Values};

/// A face may pass the values around it by this share of the state, so that smooth extremes are not
/// clipped. That is also where the gas at a wall mostly is.
const SLACK: f64 = 0.01;
/// Density and pressure change by at most this share over a spacing.
const STEEPEST: f64 = 2.0 / 3.0;
/// An extrapolated density or pressure below this share of the cell's own is not believed.
const LEAST_SHARE: f64 = 0.2;

/// With this, a whole cell at a wall gets the gradient of the parabola through its neighbour.
const STEADINESS: f64 = 0.125;

/// The derivatives of some values along each axis.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gradient<const N: usize>(pub(crate) [Values<N>; 3]);

impl<const N: usize> Gradient<N> {
    /// The change over `offset`.
    #[inline(always)]
    pub(crate) fn over(&self, offset: DVec3) -> Values<N> {
        offset.x * self.0[0] + offset.y * self.0[1] + offset.z * self.0[2]
    }

    /// Adds `change` for each unit of `direction`.
    #[inline(always)]
    pub(crate) fn add_outer(&mut self, direction: DVec3, change: Values<N>) {
        (0..3).for_each(|axis| self.0[axis] += direction[axis] * change);
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, factor: f64, other: &Self) {
        (0..3).for_each(|axis| self.0[axis] += factor * other.0[axis]);
    }

    #[inline(always)]
    pub(crate) fn map(&self, change: impl Fn(Values<N>) -> Values<N>) -> Self {
        Self([change(self.0[0]), change(self.0[1]), change(self.0[2])])
    }

    /// The least-squares gradient in a near cell, of the values that `at` gives for each cell.
    #[inline(always)]
    pub(crate) fn fitted(mesh: &Mesh, cell: usize, mut at: impl FnMut(usize) -> Values<N>) -> Self {
        let (own, mut sums) = (at(cell), Self::default());
        for (to, link) in mesh.neighbours(cell) {
            sums.add_outer(link.weight * link.reach, at(to) - own);
        }
        let matrix = &mesh.cells[cell].to_gradient;
        Self([sums.over(matrix.x_axis), sums.over(matrix.y_axis), sums.over(matrix.z_axis)])
    }

    /// Turns the velocity's gradient towards that which has this `change` from the centroid of `cell`
    /// to its `wall`.
    #[inline(always)]
    pub(crate) fn lean_on(&mut self, cell: &Cell, wall: &Wall, change: DVec3) {
        let (height, spacing) =
            (wall.offset.dot(wall.normal).max(0.0), (wall.normal * cell.widths).length());
        let share = wall.area / cell.wall_area.max(cell.volume / spacing);
        let lean = share * height / (height * height + STEADINESS * spacing * spacing);
        if lean > 0.0 {
            self.add_outer(
                lean * wall.normal,
                Values::new(0.0, change - self.over(wall.offset).vector(), 0.0),
            );
        }
    }

    /// That of the gas, limited after Barth and Jespersen (AIAA paper 89-0366).
    #[inline(always)]
    pub(crate) fn limited(
        mesh: &Mesh,
        physics: &Physics,
        motions: &[Velocities],
        cell: usize,
        at: impl Fn(usize) -> Primitive<N>,
    ) -> Self {
        let (own, near) = (at(cell), &mesh.cells[cell]);
        if near.slope_share == 0.0 {
            return Self::default();
        }
        let mut bounds = [own; 2];
        let mut gradient = Self::fitted(mesh, cell, |other| {
            let values = own.brought_to(physics, at(other));
            bounds = widened(bounds, values);
            values
        });
        for wall in mesh.walls_of(cell).iter().filter(|_| physics.gases.ambient.is_viscous()) {
            let surface = &physics.surfaces[wall.owner as usize];
            if surface.sticks {
                let held =
                    own.with_vector(surface.velocity(&motions[wall.owner as usize], wall.lever));
                bounds = widened(bounds, held);
                // Blended among cells of unequal girth, a lean would grow if the steps are short.
                if mesh.grid().symmetry().is_none() {
                    gradient.lean_on(near, wall, held.vector() - own.vector());
                }
            }
        }
        let rooms = rooms(physics, own, bounds);
        // Mostly there is room for the change to any corner of the cell.
        let most = gradient.map(Values::abs).over(0.5 * near.widths + near.centroid.abs());
        let mut shares = Values([1.0; N]);
        if (0..5).any(|index| most[index] > lesser(rooms[0][index], rooms[1][index])) {
            shares = shares_within(rooms, gradient.reached(mesh, cell));
        }
        for index in [DENSITY, PRESSURE] {
            let slopes =
                DVec3::new(gradient.0[0][index], gradient.0[1][index], gradient.0[2][index]);
            let (squared, most) = ((slopes * near.widths).length_squared(), STEEPEST * own[index]);
            if squared > most * most {
                shares[index] = shares[index].min(most / squared.sqrt());
            }
        }
        let shares = near.slope_share * shared_by_the_gases(shares);
        let mut gradient = gradient.map(|slopes| slopes.zip(shares, |slope, share| slope * share));
        if Values::<N>::IS_MIXED {
            let mut bounds = [Values::ZERO; 2];
            let mixing = Self::fitted(mesh, cell, |other| {
                let mixing = own.mixing(physics, at(other) - own);
                bounds = widened(bounds, mixing.apart());
                mixing
            });
            if bounds != [Values::ZERO; 2] {
                let thinning = shares[DENSITY] * most[DENSITY] / own[DENSITY];
                let reached = mixing.map(Values::apart).reached(mesh, cell);
                gradient.add(
                    near.slope_share * mixing_share(physics, own, thinning, bounds, reached),
                    &mixing,
                );
            }
        }
        gradient
    }

    /// With as much of its mixing as leaves a true mixture as far as `extent` from this `state`.
    #[inline(always)]
    pub(crate) fn within_mixtures(
        mut self,
        physics: &Physics,
        state: Values<N>,
        extent: DVec3,
    ) -> Self {
        let mixing = self.map(|change| state.mixing(physics, change));
        self.add(-1.0, &mixing);
        let thinning = self.map(Values::abs).over(extent)[DENSITY] / state[DENSITY];
        let most = mixing.map(|change| change.apart().abs()).over(extent);
        self.add(least_share_within(state.mixing_rooms(physics, thinning), [-most, most]), &mixing);
        self
    }

    /// The least and the greatest change to the faces of a near cell.
    #[inline(always)]
    fn reached(&self, mesh: &Mesh, cell: usize) -> [Values<N>; 2] {
        let changes = mesh.links(cell).iter().map(|link| self.over(link.to_face));
        changes.fold([Values::ZERO; 2], widened)
    }
}

/// The slope in a whole cell of this `width`, limited likewise, from the gas in it and in its two
/// neighbours on a line, which are `span` apart.
#[inline]
pub(crate) fn limited_slope<const N: usize>(
    physics: &Physics,
    [before, own, after]: [Primitive<N>; 3],
    span: f64,
    width: f64,
) -> Primitive<N> {
    let alike = [own.brought_to(physics, before), own.brought_to(physics, after)];
    let slope = span.recip() * (alike[1] - alike[0]);
    let (change, bounds) =
        ((0.5 * width * slope).abs(), widened(widened([own; 2], alike[0]), alike[1]));
    let shares = shared_by_the_gases(shares_within(rooms(physics, own, bounds), [-change, change]));
    let slope = slope.zip(shares, |slope, share| slope * share);
    if !Values::<N>::IS_MIXED {
        return slope;
    }
    let (mixings, thinning) =
        ([before - alike[0], after - alike[1]], shares[DENSITY] * change[DENSITY] / own[DENSITY]);
    let mixing = span.recip() * (mixings[1] - mixings[0]);
    let (change, bounds) = (
        (0.5 * width * mixing).apart().abs(),
        mixings.map(Values::apart).into_iter().fold([Values::ZERO; 2], widened),
    );
    slope + mixing_share(physics, own, thinning, bounds, [-change, change]) * mixing
}

/// The `shares`, with that of the density for all that a mixture adds.
#[inline(always)]
fn shared_by_the_gases<const N: usize>(mut shares: Values<N>) -> Values<N> {
    (VOLUME..N).for_each(|index| shares[index] = shares[DENSITY]);
    shares
}

/// How much of the mixing that is `reached` from `own` keeps within the `bounds` of that around it.
#[inline(always)]
fn mixing_share<const N: usize>(
    physics: &Physics,
    own: Primitive<N>,
    thinning: f64,
    bounds: [Primitive<N>; 2],
    reached: [Primitive<N>; 2],
) -> f64 {
    let (rooms, mut slack) =
        (own.mixing_rooms(physics, thinning), Values([physics.noise * own[DENSITY]; N]));
    slack[EXCESS] = physics.noise;
    let rooms = [rooms[0].zip(slack - bounds[0], lesser), rooms[1].zip(bounds[1] + slack, lesser)];
    least_share_within(rooms, reached)
}

/// The share that suits all values; see [`shares_within`].
#[inline(always)]
fn least_share_within<const N: usize>(rooms: [Values<N>; 2], reached: [Values<N>; 2]) -> f64 {
    shares_within(rooms, reached).0.into_iter().fold(1.0, lesser)
}

#[inline(always)]
fn widened<const N: usize>([low, high]: [Values<N>; 2], values: Values<N>) -> [Values<N>; 2] {
    [low.zip(values, lesser), high.zip(values, greater)]
}

/// By how much a face may lie below and above `own`, if the values around it have these `bounds`.
#[inline(always)]
fn rooms<const N: usize>(
    physics: &Physics,
    own: Primitive<N>,
    bounds: [Primitive<N>; 2],
) -> [Primitive<N>; 2] {
    let slack = SLACK * own.with_vector(DVec3::splat(own.sound_speed(physics)));
    [own - bounds[0] + slack, bounds[1] - own + slack]
}

/// How much of the least and the greatest change that is `reached` fits into the `rooms`.
#[inline(always)]
fn shares_within<const N: usize>(
    rooms: [Primitive<N>; 2],
    reached: [Primitive<N>; 2],
) -> Values<N> {
    let share = |room: f64, needed: f64| if needed > room { room / needed } else { 1.0 };
    rooms[0].zip(-reached[0], share).zip(rooms[1].zip(reached[1], share), lesser)
}

/// `own` plus `change`, unless that leaves hardly any gas.
#[inline(always)]
pub(crate) fn extrapolated<const N: usize>(
    physics: &Physics,
    own: Primitive<N>,
    change: Primitive<N>,
) -> Primitive<N> {
    let values = own + change;
    let holds = |index: usize| values[index] > LEAST_SHARE * own[index];
    if holds(DENSITY) && holds(PRESSURE) { values.mended(physics).unwrap_or(values) } else { own }
}

// Unlike `f64::min` and `f64::max`, these are one instruction.

#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
