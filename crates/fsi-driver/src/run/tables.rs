//! The CSV files of a run, and what goes into their rows.

use std::collections::BTreeMap;
use std::path::Path;

use fsi_case::Case;
use gas_flow::Totals;
use gas_model::internal::Parcel;
use glam::DVec3;

use super::error::Result;
use super::surfaces::drawing_spacing;
use super::table::{Label, Row, Table};
use crate::Simulation;

/// One of the CSV files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sheet {
    Bodies,
    Probes,
    Totals,
    Lines,
    Surfaces,
}

impl Sheet {
    pub const ALL: [Self; 5] =
        [Self::Bodies, Self::Probes, Self::Totals, Self::Lines, Self::Surfaces];

    pub fn file(self) -> &'static str {
        match self {
            Self::Bodies => "bodies.csv",
            Self::Probes => "probes.csv",
            Self::Totals => "totals.csv",
            Self::Lines => "lines.csv",
            Self::Surfaces => "surfaces.csv",
        }
    }

    fn header(self, case: &Case) -> String {
        let columns = match self {
            Self::Bodies => "time,body,x,y,z,qw,qx,qy,qz,u,v,w,wx,wy,wz,fx,fy,fz,tx,ty,tz",
            Self::Probes => "time,probe,density,u,v,w,pressure,temperature",
            Self::Totals => "time,mass,momentum_x,momentum_y,momentum_z,energy,wall_mass",
            Self::Lines => "time,line,distance,x,y,z,density,u,v,w,pressure,temperature",
            Self::Surfaces => "time,body,x,y,z,nx,ny,nz,area,pressure,shear_x,shear_y,shear_z",
        };
        let for_each_gas = match self {
            Self::Probes | Self::Lines => Some("fraction"),
            Self::Totals => Some("mass"),
            Self::Bodies | Self::Surfaces => None,
        };
        let labels = for_each_gas.iter().flat_map(|kind| {
            case.gases().map(move |(name, _)| Label::new(&format!("{kind}_{name}")))
        });
        labels.fold(columns.into(), |header, label| format!("{header},{}", label.0))
    }

    fn is_wanted(self, case: &Case) -> bool {
        match self {
            Self::Bodies | Self::Probes | Self::Totals => true,
            Self::Lines => !case.output().lines.is_empty(),
            Self::Surfaces => !case.output().surfaces.is_empty(),
        }
    }
}

/// The length in bytes of each file, by name.
pub(super) type Lengths = BTreeMap<String, u64>;

/// The CSV files. Methods that sample the gas are collective; their errors are this rank's alone.
pub(super) struct Tables<'a> {
    case: &'a Case,
    /// Empty on all ranks but the leading one.
    files: BTreeMap<Sheet, Table>,
    body_labels: Vec<Label>,
    probe_labels: Vec<Label>,
    probe_points: Vec<DVec3>,
}

impl<'a> Tables<'a> {
    /// Tables that write nothing until they are opened.
    pub fn new(case: &'a Case) -> Self {
        let probes = &case.output().probes;
        Self {
            case,
            files: BTreeMap::new(),
            body_labels: case.bodies().iter().map(|body| Label::new(&body.name)).collect(),
            probe_labels: probes.iter().map(|probe| Label::new(&probe.name)).collect(),
            probe_points: probes.iter().map(|probe| probe.at).collect(),
        }
    }

    /// Opens the files, cut back to `lengths`, and names those that are shorter.
    pub fn open(&mut self, folder: &Path, lengths: &Lengths) -> Result<Vec<String>> {
        let mut shortened = Vec::new();
        for sheet in Sheet::ALL {
            let (path, keep) = (folder.join(sheet.file()), lengths.get(sheet.file()).copied());
            if keep.is_none() && !sheet.is_wanted(self.case) {
                super::folder::remove(&path)?;
                continue;
            }
            let (table, is_whole) = Table::open(path, &sheet.header(self.case), keep.unwrap_or(0))?;
            if !is_whole {
                shortened.push(sheet.file().into());
            }
            self.files.insert(sheet, table);
        }
        Ok(shortened)
    }

    pub fn lengths(&self) -> Lengths {
        self.files.iter().map(|(sheet, table)| (sheet.file().into(), table.len())).collect()
    }

    pub fn flush(&mut self) -> Result {
        self.files.values_mut().map(Table::flush).fold(Ok(()), Result::and)
    }

    pub fn sync(&self) -> Result {
        self.files.values().try_for_each(Table::sync)
    }

    /// Adds a row for each body and each probe.
    pub fn add_rows(&mut self, simulation: &Simulation) -> Result {
        let (time, case) = (simulation.time(), self.case);
        if !self.probe_points.is_empty() {
            let (states, labels) =
                (simulation.probe_parcels(&self.probe_points), &self.probe_labels);
            append(&mut self.files, Sheet::Probes, time, states.len(), |probe, row| {
                gas_cells(row.label(&labels[probe]), states[probe], case);
            })?;
        }
        let (bodies, loads, labels) = (simulation.bodies(), simulation.loads(), &self.body_labels);
        append(&mut self.files, Sheet::Bodies, time, bodies.len(), |index, row| {
            let (state, load) = (bodies[index].state(), loads[index]);
            let [x, y, z, w] = state.orientation.to_array();
            row.label(&labels[index]).numbers(state.center.to_array()).numbers([w, x, y, z]);
            let vectors = [state.velocity, state.angular_velocity, load.force, load.torque];
            row.numbers(components(vectors));
        })
    }

    pub fn add_totals(&mut self, time: f64, totals: Totals, wall_mass: f64) -> Result {
        let gases = self.case.gases().len();
        append(&mut self.files, Sheet::Totals, time, 1, |_, row| {
            row.numbers([totals.mass]).numbers(totals.momentum.to_array());
            row.numbers([totals.energy, wall_mass])
                .numbers(totals.gas_masses.into_iter().take(gases));
        })
    }

    /// Adds the samples along each line and over each chosen surface.
    pub fn add_profiles(&mut self, simulation: &Simulation) -> Result {
        let (time, case) = (simulation.time(), self.case);
        // A failed write must not keep this rank from the collective calls that follow.
        let mut outcome = Ok(());
        for line in &case.output().lines {
            let (states, label) = (simulation.probe_parcels(&line.points), Label::new(&line.name));
            let fill = |index: usize, row: &mut Row<'_>| {
                let point = line.points[index];
                row.label(&label).numbers([point.distance(line.points[0])]);
                gas_cells(row.numbers(point.to_array()), states[index], case);
            };
            outcome = outcome
                .and_then(|()| append(&mut self.files, Sheet::Lines, time, states.len(), fill));
        }
        for &index in &case.output().surfaces {
            let body = &simulation.bodies()[index];
            let (grid, shape) = (case.grid(), body.shape());
            let mut samples = shape.surface_samples(drawing_spacing(shape, grid));
            // Only the part of a section at a positive radius is revolved.
            samples.retain(|at| {
                grid.symmetry().is_none() || body.to_world(at.point)[grid.dimensions() - 1] > 0.0
            });
            let points: Vec<_> =
                samples.iter().map(|at| (index, body.to_world(at.point))).collect();
            let (stresses, label) = (simulation.wall_stress(&points), &self.body_labels[index]);
            let fill = |at: usize, row: &mut Row<'_>| {
                let normal = body.rotation() * samples[at].normal;
                row.label(label).numbers(components([points[at].1, normal]));
                row.numbers([
                    samples[at].area * grid.girth(points[at].1, 0.0),
                    stresses[at].pressure,
                ]);
                row.numbers(stresses[at].shear.to_array());
            };
            outcome = outcome
                .and_then(|()| append(&mut self.files, Sheet::Surfaces, time, points.len(), fill));
        }
        outcome
    }
}

fn append(
    files: &mut BTreeMap<Sheet, Table>,
    sheet: Sheet,
    time: f64,
    count: usize,
    fill: impl Fn(usize, &mut Row<'_>) + Sync,
) -> Result {
    files.get_mut(&sheet).map_or(Ok(()), |table| table.append(time, count, fill))
}

fn components<const N: usize>(vectors: [DVec3; N]) -> impl Iterator<Item = f64> {
    vectors.into_iter().flat_map(|vector| vector.to_array())
}

/// `density,u,v,w,pressure,temperature` and any fractions, or as many empty cells.
fn gas_cells(row: &mut Row<'_>, parcel: Option<Parcel>, case: &Case) {
    match parcel {
        Some(parcel @ Parcel { state, composition }) => row
            .numbers([state.density])
            .numbers(state.velocity.to_array())
            .numbers([state.pressure, case.all_gases().of(&parcel).temperature(&state)])
            .numbers(composition.bounded_fractions().into_iter().take(case.gases().len())),
        None => row.blanks(6 + case.gases().len()),
    };
}
