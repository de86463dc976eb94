//! Saving a simulation, and going on from there with the same bits.

use gas_flow::GasState;
use glam::DVec3;
use phi_map::Node;
use rigid::{Load, Velocities};
use rigid_contact::WorldState;
use serde::{Deserialize, Serialize};

use super::step_loads::StepLoads;
use super::walls::{Cut, Walls};
use super::{SetupError, Simulation, Statistics};

/// All of a simulation's state but the gas at the nodes. It is the same on every rank.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    time: f64,
    steps: u64,
    initial_mass: f64,
    statistics: Statistics,
    world: WorldState,
    bodies: Vec<Coupling>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cut_cells: Option<CutCells>,
}

/// What `CutCell` walls add.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct CutCells {
    walls: cut_walls::internal::Saved,
    /// For each body, the linear acceleration and then the angular one.
    supports: Vec<[[f64; 3]; 2]>,
    /// The mean force and torque on each body over the last step, and its length.
    mean_loads: Vec<[[f64; 3]; 2]>,
    last_step: f64,
}

/// What passes between one body and the gas.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Coupling {
    /// Force, then torque.
    load: [[f64; 3]; 2],
    external_load: [[f64; 3]; 2],
    mean_density: f64,
    mean_pressure: f64,
    #[serde(default, skip_serializing_if = "are_unknown")]
    edge_pressures: EdgePressures,
}

type EdgePressures = [[Option<f64>; 2]; 3];

fn are_unknown(pressures: &EdgePressures) -> bool {
    pressures.as_flattened().iter().all(Option::is_none)
}

impl Snapshot {
    /// The simulated time.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The number of steps since time 0.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    fn is_possible(&self) -> bool {
        let possible = |body: &Coupling| {
            body.load.iter().chain(&body.external_load).flatten().all(|value| value.is_finite())
                && [body.mean_density, body.mean_pressure]
                    .iter()
                    .chain(body.edge_pressures.as_flattened().iter().flatten())
                    .all(|&value| value > 0.0 && value.is_finite())
        };
        self.time >= 0.0
            && self.time.is_finite()
            && self.steps < u64::MAX / 2
            && self.bodies.iter().all(possible)
            && self.cut_cells.iter().all(|CutCells { supports, mean_loads, last_step, .. }| {
                (0.0..f64::INFINITY).contains(last_step)
                    && [supports, mean_loads].iter().all(|pairs| {
                        pairs.len() == self.bodies.len()
                            && pairs.iter().flatten().flatten().all(|value| value.is_finite())
                    })
            })
    }
}

impl Simulation {
    /// With [`Self::conserved`] and any [`Self::constituents`] at every node, all that a restart needs. Collective under `CutCell`
    /// walls.
    pub fn snapshot(&self) -> Snapshot {
        let arrays = |load: Load| [load.force.to_array(), load.torque.to_array()];
        let coupling = |body: usize| Coupling {
            load: arrays(self.loads[body]),
            external_load: arrays(self.external_loads[body]),
            mean_density: self.walls.mean_gas(body).density,
            mean_pressure: self.walls.mean_gas(body).pressure,
            edge_pressures: match &self.walls {
                Walls::GhostCell(immersed) => immersed.edge_pressures(body),
                Walls::CutCell(_) => EdgePressures::default(),
            },
        };
        Snapshot {
            time: self.time,
            steps: self.steps,
            initial_mass: self.initial_mass,
            statistics: Statistics { seconds: Default::default(), ..self.statistics },
            world: self.world.state(),
            bodies: (0..self.loads.len()).map(coupling).collect(),
            cut_cells: match &self.walls {
                Walls::GhostCell(_) => None,
                Walls::CutCell(Cut { walls, supports, last_step, .. }) => Some(CutCells {
                    mean_loads: last_step.means.iter().copied().map(arrays).collect(),
                    last_step: last_step.duration,
                    walls: walls.save(),
                    supports: supports
                        .iter()
                        .map(|at| [at.linear.into(), at.angular.into()])
                        .collect(),
                }),
            },
        }
    }

    /// Goes to a snapshot of the same case. Then give every gas node its values with
    /// [`Self::set_conserved`]. Collective.
    pub fn restore(&mut self, snapshot: Snapshot) -> Result<(), SetupError> {
        if snapshot.bodies.len() != self.loads.len() {
            return Err(SetupError::Snapshot("it has another number of bodies"));
        }
        if !snapshot.is_possible() {
            return Err(SetupError::Snapshot("it holds an impossible value"));
        }
        if snapshot.cut_cells.is_some() && !matches!(self.walls, Walls::CutCell(_)) {
            return Err(SetupError::Snapshot("it has other walls"));
        }
        self.world.restore(snapshot.world)?;
        self.walls.remap(&mut self.flow, self.world.bodies())?;
        let load =
            |[force, torque]: [[f64; 3]; 2]| Load { force: force.into(), torque: torque.into() };
        if let Walls::CutCell(cut) = &mut self.walls {
            let saved = snapshot.cut_cells.as_ref();
            (cut.walls.restore(&mut self.flow, self.world.bodies(), saved.map(|it| &it.walls)))
                .map_err(|_| SetupError::Snapshot("its cut cells are not those of its bodies"))?;
            let support = |body: usize| {
                let [linear, angular] = saved.map(|it| it.supports[body]).unwrap_or_default();
                Velocities { linear: linear.into(), angular: angular.into() }
            };
            cut.supports = (0..self.loads.len()).map(support).collect();
            let mean =
                |body: usize| saved.map_or(snapshot.bodies[body].load, |it| it.mean_loads[body]);
            cut.last_step = StepLoads {
                means: (0..self.loads.len()).map(mean).map(load).collect(),
                duration: saved.map_or(0.0, |it| it.last_step),
            };
            let near =
                self.flow.view().partition().block().nodes().filter(|&at| cut.walls.is_near(at));
            cut.edited = saved.is_none().then(|| near.collect());
        }
        for (body, saved) in snapshot.bodies.into_iter().enumerate() {
            (self.loads[body], self.external_loads[body]) =
                (load(saved.load), load(saved.external_load));
            if let Walls::GhostCell(immersed) = &mut self.walls {
                immersed.set_edge_pressures(body, saved.edge_pressures);
                immersed.set_mean_gas(
                    body,
                    GasState::new(saved.mean_density, DVec3::ZERO, saved.mean_pressure),
                );
            }
        }
        (self.time, self.steps) = (snapshot.time, snapshot.steps);
        (self.initial_mass, self.statistics) = (snapshot.initial_mass, snapshot.statistics);
        Ok(())
    }

    /// The exact values at a node of this rank's: density, momenta along x, y and z, and total
    /// energy, per volume. `None` in a body and on other ranks.
    #[inline]
    pub fn conserved(&self, node: Node) -> Option<[f64; 5]> {
        self.flow.conserved(node).or_else(|| self.in_cut_cell(node))
    }

    /// The values at a node of this rank's that lies in the gas of a cut cell.
    fn in_cut_cell(&self, node: Node) -> Option<[f64; 5]> {
        let is_shown = matches!(self.walls, Walls::CutCell(_))
            && self.block().contains(node)
            && self.map().is_fluid(node);
        is_shown.then(|| {
            let mut values = [[0.0; 5]];
            self.flow.view().read(&[node], &mut values);
            values[0]
        })
    }

    /// Restores what [`Self::conserved`] gave, or changes it. Other ranks' nodes are ignored.
    ///
    /// Cut cells take their nodes' new values when the next step begins, unless [`Self::restore`] has
    /// just given them their own.
    #[inline]
    pub fn set_conserved(&mut self, node: Node, values: [f64; 5]) {
        if self.is_near_cut_cells(node) && self.conserved(node).is_some_and(|old| old != values) {
            self.note_edit(node);
        }
        self.flow.set_conserved(node, values);
    }

    /// What several gases add to [`Self::conserved`], exactly: by how much 1/(γ − 1) exceeds that of the
    /// ambient gas, and then the mass per volume of each of [`Case::gases`](crate::Case::gases). The rest is 0.
    pub fn constituents(&self, node: Node) -> Option<[f64; 5]> {
        self.conserved(node).and_then(|_| self.flow.view().constituents(node))
    }

    /// Restores that, or changes it. It must follow [`Self::set_conserved`], which keeps a node's mass
    /// fractions. In a single gas it does nothing.
    #[inline]
    pub fn set_constituents(&mut self, node: Node, values: [f64; 5]) {
        if self.flow.view().gases().others().is_empty() {
            return;
        }
        if self.is_near_cut_cells(node) && self.constituents(node).is_some_and(|old| old != values)
        {
            self.note_edit(node);
        }
        self.flow.set_constituents(node, values);
    }

    #[inline]
    fn is_near_cut_cells(&self, node: Node) -> bool {
        self.cut_walls().is_some_and(|walls| walls.is_near(node))
    }

    fn note_edit(&mut self, node: Node) {
        if let Walls::CutCell(Cut { edited: Some(edited), .. }) = &mut self.walls {
            edited.push(node);
        }
    }
}
