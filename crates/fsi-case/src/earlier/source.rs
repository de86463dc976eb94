//! The gas of an earlier run, from its last checkpoint.

use std::fs;
use std::path::{Path, PathBuf};

use gas_model::GasState as State;
use gas_model::internal::{Composition, Gases, Parcel};
use glam::DVec3;
use io_checkpoint::internal::{NodeValues, Packing, Part, SHELF, STATE, decode, gas_file};
use phi_map::{Grid, Node};
use serde::Deserialize;

use crate::formula::is_flawed;
use crate::gas::NamedGases;
use crate::identity::{Identity, digest};
use crate::memory::Bytes;
use crate::{grid, symmetry};

/// What is needed of a checkpoint's state.
#[derive(Deserialize)]
struct Saved {
    identity: Identity,
    progress: Option<Progress>,
    parts: Vec<Part>,
}

#[derive(Deserialize)]
struct Progress {
    summary: Times,
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) struct Times {
    pub time: f64,
    pub end_time: f64,
}

#[derive(Debug)]
pub(super) struct Source {
    pub grid: Grid,
    /// With x running fastest. A node in a body has the gas that lies nearest.
    states: Vec<State>,
    /// Likewise, or none if it had only the ambient gas.
    compositions: Vec<Composition>,
    /// Whether each lies in a body, and not beside the gas.
    is_buried: Vec<bool>,
    pub times: Times,
    /// If its case had it as one number.
    pub ambient_pressure: Option<f64>,
}

impl Source {
    /// From the output `folder`, for a case with these `gases`. The error is the cause.
    pub fn read(folder: &Path, gases: &NamedGases) -> Result<Self, String> {
        let checkpoint = last_checkpoint(folder)?;
        let unreadable = |file: &Path, cause: &dyn std::fmt::Display| {
            format!("cannot read {}: {cause}", file.display())
        };
        let file = checkpoint.join(STATE);
        let bytes = fs::read(&file).map_err(|cause| unreadable(&file, &cause))?;
        let Saved { identity, progress, parts } =
            decode(&bytes).map_err(|cause| unreadable(&file, &cause))?;
        let times = progress.ok_or("that run has saved nothing beyond its start")?.summary;
        let places = gases.find_those_of(&identity)?;
        let grid = grid::recorded_in(&identity).filter(|grid| Part::tile(&parts, grid.block()));
        let grid = grid.ok_or_else(|| unreadable(&file, &"its grid cannot be told"))?;
        let grid = grid.revolved(symmetry::recorded_in(&identity));
        let (count, mixed) = (grid.block().len(), usize::from(!places.is_empty()));
        let node_bytes = (size_of::<State>() + mixed * size_of::<Composition>() + 2) as u64;
        let needed = Bytes(node_bytes.saturating_mul(count as u64));
        if let Some(available) = Bytes::available().filter(|&available| available < needed) {
            return Err(format!(
                "that run's gas needs {needed} of memory, but {available} is available"
            ));
        }
        let packing = Packing::new(
            grid.dimensions(),
            identity.get("numerics.precision") == Some("F32"),
            places.len(),
        );
        let ambient_pressure = ambient_pressure(&identity);
        let mut source = Self {
            grid,
            states: vec![State::default(); count],
            compositions: vec![Composition::default(); mixed * count],
            is_buried: vec![true; count],
            times,
            ambient_pressure,
        };
        for (rank, part) in parts.iter().enumerate() {
            let file = gas_file(&checkpoint, rank);
            let enter = |node, values: Option<_>| {
                values.is_none_or(|values| source.enter(node, values, &gases.all, &places))
            };
            part.load(&file, &packing, enter).map_err(|cause| unreadable(&file, &cause))?;
        }
        if !source.is_buried.contains(&false) {
            return Err("that run holds no gas".into());
        }
        source.fill_bodies();
        Ok(source)
    }

    /// Returns whether the conserved values are those of gas. Its own gases have these `places` among `gases`.
    fn enter(&mut self, node: Node, values: NodeValues, gases: &Gases, places: &[usize]) -> bool {
        let [density, x, y, z, energy, constituents @ ..] = values;
        let (index, momentum, theirs) =
            (self.index(node), DVec3::new(x, y, z), Composition::of(constituents, density));
        let velocity = momentum / density;
        let pressure =
            (gases.gamma(theirs.excess_capacity) - 1.0) * (energy - 0.5 * momentum.dot(velocity));
        (self.states[index], self.is_buried[index]) =
            (State::new(density, velocity, pressure), false);
        if let Some(composition) = self.compositions.get_mut(index) {
            composition.excess_capacity = theirs.excess_capacity;
            places
                .iter()
                .zip(theirs.bounded_fractions())
                .for_each(|(&place, fraction)| composition.fractions[place] = fraction);
        }
        !is_flawed(&self.at(node).0)
    }

    /// Gives the nodes in bodies the mean of their neighbours, layer by layer.
    fn fill_bodies(&mut self) {
        let (whole, mut is_empty) = (self.grid.block(), self.is_buried.clone());
        let around = move |node: Node| {
            let beside = (0..6).map(move |face| {
                let mut other = node;
                other[face / 2] += [-1, 1][face % 2];
                other
            });
            beside.filter(move |&other| whole.contains(other))
        };
        let mut layer = Vec::from_iter(whole.nodes().filter(|&node| is_empty[self.index(node)]));
        for depth in 0.. {
            let mean = |&node: &Node| {
                let known = around(node).map(|at| self.index(at)).filter(|&at| !is_empty[at]);
                let mut known = known.map(|at| (self.states[at], at));
                let (first, source) = known.next()?;
                let add = |mean: State, ((state, _), count): ((State, usize), u8)| {
                    mean.shifted(f64::from(count).recip(), mean, state)
                };
                Some((
                    node,
                    known.zip(2..).fold(first, add),
                    self.compositions.get(source).copied(),
                ))
            };
            let filled: Vec<_> = layer.iter().filter_map(mean).collect();
            for &(node, state, composition) in &filled {
                let index = self.index(node);
                composition
                    .into_iter()
                    .for_each(|composition| self.compositions[index] = composition);
                (self.states[index], is_empty[index], self.is_buried[index]) =
                    (state, false, depth > 0);
            }
            layer = filled
                .iter()
                .flat_map(|&(node, ..)| around(node))
                .filter(|&at| is_empty[self.index(at)])
                .collect();
            layer.sort_unstable();
            layer.dedup();
            if layer.is_empty() {
                break;
            }
        }
    }

    #[inline]
    fn index(&self, node: Node) -> usize {
        let [x, y, _] = self.grid.block().size();
        node[0] as usize + x * (node[1] as usize + y * node[2] as usize)
    }

    /// The gas at `node`, and whether that lies deep in a body.
    #[inline]
    pub fn at(&self, node: Node) -> (Parcel, bool) {
        let index = self.index(node);
        let composition = self.compositions.get(index).copied().unwrap_or_default();
        (Parcel { state: self.states[index], composition }, self.is_buried[index])
    }

    /// A line that differs if its grid or its gas does.
    pub fn summary(&self) -> String {
        let numbers = |state: &State| {
            [state.density, state.pressure].into_iter().chain(state.velocity.to_array())
        };
        let nodes = self.grid.axes().iter().flat_map(|axis| axis.nodes().iter().copied());
        let bytes = self
            .states
            .iter()
            .flat_map(numbers)
            .chain(nodes)
            .chain(self.compositions.iter().flat_map(|it| it.constituents(1.0)))
            .flat_map(f64::to_le_bytes);
        format!("t = {} with digest {}", self.times.time, digest(bytes))
    }
}

fn last_checkpoint(folder: &Path) -> Result<PathBuf, String> {
    folder.metadata().map_err(|cause| format!("cannot read {}: {cause}", folder.display()))?;
    let entries = fs::read_dir(folder.join(SHELF)).into_iter().flatten().flatten();
    let numbered = entries
        .filter_map(|entry| Some((entry.file_name().to_str()?.parse::<u32>().ok()?, entry.path())));
    let last = numbered.max().map(|(_, path)| path);
    last.ok_or_else(|| format!("{} is no output folder with a checkpoint", folder.display()))
}

fn ambient_pressure(identity: &Identity) -> Option<f64> {
    let of_initial = || {
        let initial = identity.get("initial").filter(|initial| initial.starts_with('('))?;
        initial.split_once("pressure: ")?.1.split([',', ')']).next()
    };
    identity.get("ambient_pressure").or_else(of_initial)?.parse().ok()
}
