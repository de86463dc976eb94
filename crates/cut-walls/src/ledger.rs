//! The volume of gas that moving walls leave each fragment.
//!
//! The grid is cut once a step, but its walls move all the time. So a fragment keeps an account of
//! volume, which a wall's displacement adds to. Volume is then conserved like mass, and is handed on
//! with the gas that fills it. Gas that moves with a wall stays exactly as it is, however roughly
//! the geometry is known.
//!
//! A fragment's *capacity* is the part of its volume that its state stands for. The rest, which may be
//! negative, is *held*, with gas of its own. Settling brings that gas to the fragment's state, and
//! redistributes the difference.

use bytemuck::{Pod, Zeroable};
use gas_flow::internal::Register;
use glam::DVec3;

use crate::band::{Band, Physics};
use crate::lists::tabulate;
use crate::mesh::{Cell, Mesh};
use crate::sums::largest;
use crate::values::{Conserved, Values};

/// A capacity is at least this share of the fragment's volume on the grid.
const LEAST_CAPACITY: f64 = 0.5;
/// A fragment owes at most this share of the volume before its walls. Above 1, settling is unstable.
const MOST_OWED: f64 = 0.7;
/// How often volume is evened out between neighbours along a wall, each time.
const EVENING_PASSES: usize = 2;
/// It is up to this often while some fragment has more than [`MOST_EXCESS`].
const MOST_EVENING_PASSES: usize = 16;
/// A share of a cell. At the free rim of a moving sheet a little volume goes from one side to the other
/// at each step. Unless it is sent back fast enough, it piles up in a hollow and makes settling unstable.
const MOST_EXCESS: f64 = 0.25;
/// A wall with less than this many spacings of gas before it takes less of that volume.
const FULL_DEPTH: f64 = 1.0 / 3.0;

/// Only a packed struct can be both generic and plain data.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub(crate) struct Account<const N: usize> {
    pub(crate) capacity: f64,
    pub(crate) held_volume: f64,
    /// A part of that volume, and its gas, which are not really there: the fragment's padding, and any
    /// volume that it owes beyond what its neighbourhood could make up.
    pub(crate) loan_volume: f64,
    pub(crate) loan: Conserved<N>,
}

impl<const N: usize> Account<N> {
    /// For a `cell` that is full of gas in this `state`.
    pub(crate) fn new(cell: &Cell, state: Conserved<N>) -> Self {
        Self {
            capacity: cell.volume,
            held_volume: 0.0,
            loan_volume: cell.padding,
            loan: cell.padding * state,
        }
    }

    /// The part of the capacity that gravity pulls on.
    pub(crate) fn weighing_volume(&self) -> f64 {
        (self.capacity - self.loan_volume).max(0.0)
    }

    fn true_volume(&self) -> f64 {
        self.capacity + self.held_volume - self.loan_volume
    }

    /// What its volume has beyond that of `cell` on the grid, once it has gained what is `to_come`.
    fn excess(&self, cell: &Cell, to_come: f64) -> f64 {
        self.true_volume() + to_come - (cell.volume - cell.padding)
    }

    /// Borrows gas in this `state`, or pays some back, until the loan has this `volume`. Returns the
    /// gas that the fragment gains by that.
    fn borrow_up_to(&mut self, volume: f64, state: Conserved<N>) -> Conserved<N> {
        let more = volume - self.loan_volume;
        let borrowed = if more >= 0.0 { more * state } else { more / self.loan_volume * self.loan };
        (self.held_volume, self.loan_volume, self.loan) =
            (self.held_volume + more, volume, self.loan + borrowed);
        borrowed
    }
}

impl<const N: usize> Band<N> {
    /// The volume that each fragment gains as the bodies take a `share` of their `paths`.
    pub(crate) fn swept(&self, paths: &[[DVec3; 2]], share: f64) -> Vec<f64> {
        tabulate(self.mesh.fragments(), |fragment| share * self.swept_in(fragment, paths))
    }

    /// The same for one near cell, and the whole of the `paths`.
    pub(crate) fn swept_in(&self, cell: usize, paths: &[[DVec3; 2]]) -> f64 {
        let moving = self.mesh.walls_of(cell).iter().filter_map(|wall| {
            let [shift, turn] = paths.get(wall.owner as usize)?;
            Some(wall.area * (wall.normal.dot(*shift) + wall.moment.dot(*turn)))
        });
        moving.sum()
    }

    pub(crate) fn credit(&mut self, volumes: &[f64]) {
        self.accounts
            .iter_mut()
            .zip(volumes)
            .for_each(|(account, &volume)| account.held_volume += volume);
    }

    /// Evens out the volume that the fragments have beyond that on the grid, once they have gained
    /// what is still `to_come`, and sets their capacities. Collective.
    pub(crate) fn even_out(&mut self, to_come: &[f64]) {
        let Self { mesh, accounts, depths, stock, .. } = self;
        let (count, rate) = (mesh.fragments(), 0.5 / (mesh.grid().dimensions().max(2) - 1) as f64);
        let mut rooms = tabulate(count, |fragment| {
            let cell = &mesh.cells[fragment];
            let depth = depths[fragment].min(FULL_DEPTH / cell.per_widths().max_element());
            cell.wall_area * depth + cell.padding
        });
        mesh.share(&mut rooms);
        mesh.share(&mut stock.states[..count]);
        for pass in 0..MOST_EVENING_PASSES {
            mesh.share(accounts);
            if pass >= EVENING_PASSES && worst_excess(mesh, accounts, to_come) < MOST_EXCESS {
                break;
            }
            let levels = tabulate(count, |at| {
                accounts[at].excess(&mesh.cells[at], to_come[at])
                    / rooms[at].max(f64::MIN_POSITIVE.sqrt())
            });
            let received = tabulate(count, |fragment| {
                let (mut volume, mut content) = (0.0, Conserved::ZERO);
                for (to, _) in
                    mesh.neighbours(fragment).filter(|&(to, _)| to < count && rooms[to] > 0.0)
                {
                    let conductance =
                        rate * (rooms[fragment] * rooms[to] / (rooms[fragment] + rooms[to]));
                    let flow = conductance * (levels[to] - levels[fragment]);
                    volume += flow;
                    content += flow * stock.states[if flow > 0.0 { to } else { fragment }];
                }
                (volume, content)
            });
            for (fragment, (volume, content)) in received.into_iter().enumerate() {
                accounts[fragment].held_volume += volume;
                stock.held[fragment] += content;
            }
        }
        for (fragment, account) in accounts.iter_mut().enumerate() {
            let (cell, state) = (&mesh.cells[fragment], stock.states[fragment]);
            let least = LEAST_CAPACITY * cell.volume;
            let needed = least - MOST_OWED * backing(mesh, fragment) - account.true_volume();
            let borrowed = account.borrow_up_to(needed.max(cell.padding), state);
            let taken = account.held_volume.max(least - account.capacity);
            (account.capacity, account.held_volume) =
                (account.capacity + taken, account.held_volume - taken);
            stock.held[fragment] += borrowed - taken * state;
        }
        mesh.share(accounts);
        self.weigh();
    }

    /// Brings the held gas to each fragment's state. The rim must be as it is in `gas`. Collective.
    pub(crate) fn settle(&mut self, physics: &Physics, gas: &mut Register) {
        let mut stock = std::mem::take(&mut self.stock);
        for (fragment, (held, gain)) in stock.held.iter_mut().zip(&mut self.gains).enumerate() {
            let kept = self.accounts[fragment].held_volume * stock.states[fragment];
            (*gain, *held) = (*held - kept, kept);
        }
        self.redistribute(physics, &mut stock, gas, physics.blending());
        self.mesh.share(&mut stock.states);
        self.stock = stock;
    }
}

/// The largest [`Account::excess`], either way, as a share of its cell. Collective.
fn worst_excess<const N: usize>(mesh: &Mesh, accounts: &[Account<N>], to_come: &[f64]) -> f64 {
    let shares = mesh.own_fragments.iter().map(|&at| at as usize).map(|at| {
        accounts[at].excess(&mesh.cells[at], to_come[at]).abs() / mesh.cells[at].whole_volume()
    });
    largest(mesh.partition.ranks(), shares.fold(0.0, f64::max))
}

/// The share of the volume around a fragment that lies before its own walls, with every capacity at
/// its least.
fn backing(mesh: &Mesh, fragment: usize) -> f64 {
    let sizes = |(at, share): (usize, f64)| {
        let Cell { volume, wall_area, .. } = mesh.cells[at];
        share
            * Values([
                if at < mesh.fragments() { LEAST_CAPACITY * volume } else { volume },
                wall_area,
            ])
    };
    let Values([volume, area]) = mesh.surroundings(fragment).map(sizes).sum();
    volume * mesh.cells[fragment].wall_area / area.max(f64::MIN_POSITIVE)
}
