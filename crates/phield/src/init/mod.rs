//! `phield init`: the built-in examples.

mod capsule;

use std::fs::{self, File};
use std::io::{self, Write};

use clap::ValueEnum;

use crate::failure::Failure;
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  phield init            List the examples
  phield init cylinder   Write cylinder.ron into this folder";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The example to write into the current folder; without it, all are listed
    example: Option<Example>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Example {
    /// Sod's shock tube (1D)
    ShockTube,
    /// A cylinder sheds vortices at Re 100 (2D, viscous)
    Cylinder,
    /// A Mach 3 wedge scatters a bed of discs (2D, collisions)
    Wedge,
    /// A blast throws two rings of particles (2D, collisions)
    Blast,
    /// A shock throws a capsule that is read from an STL file (3D)
    Capsule,
    /// A cone at Mach 2 (axial symmetry)
    Cone,
    /// A tank whose pressure comes from a table starts a nozzle (axial symmetry)
    Nozzle,
    /// A charge of a given energy bursts in free air (spherical symmetry)
    Charge,
    /// That blast goes on beside the ground and a wall (3D, from another run)
    NearField,
    /// A shock meets a cylinder of helium (2D, two gases)
    Helium,
}

impl Example {
    /// The example's name, and what it shows.
    fn label(self) -> (String, String) {
        let value = self.to_possible_value().unwrap_or_default();
        (value.get_name().into(), value.get_help().map(ToString::to_string).unwrap_or_default())
    }

    /// The names and contents of its files, the case first.
    fn files(self) -> io::Result<Vec<(String, Vec<u8>)>> {
        let case = match self {
            Self::ShockTube => include_str!("shock-tube.ron"),
            Self::Cylinder => include_str!("cylinder.ron"),
            Self::Wedge => include_str!("wedge.ron"),
            Self::Blast => include_str!("blast.ron"),
            Self::Capsule => include_str!("capsule.ron"),
            Self::Cone => include_str!("cone.ron"),
            Self::Nozzle => include_str!("nozzle.ron"),
            Self::Charge => include_str!("charge.ron"),
            Self::NearField => include_str!("near-field.ron"),
            Self::Helium => include_str!("helium.ron"),
        };
        let mut files = vec![(format!("{}.ron", self.label().0), case.into())];
        match self {
            Self::Capsule => files.push(("capsule.stl".into(), capsule::stl()?)),
            Self::Nozzle => files.push(("nozzle.csv".into(), include_str!("nozzle.csv").into())),
            Self::NearField => files.extend(Self::Charge.files()?),
            _ => {}
        }
        Ok(files)
    }
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let Some(example) = args.example else {
        return terminal::print(listing());
    };
    let files = example.files().map_err(Failure::system)?;
    // A case that this one goes on from may have been written already.
    let is_there =
        |(name, contents): &(String, Vec<u8>)| fs::read(name).is_ok_and(|it| it == *contents);
    let earlier = files.get(1).map(|file| file.0.clone()).filter(|name| name.ends_with(".ron"));
    let files = Vec::from_iter(
        files.into_iter().filter(|file| earlier.as_ref() != Some(&file.0) || !is_there(file)),
    );
    let names: Vec<_> = files.iter().map(|(name, _)| name.as_str()).collect();
    if let Some(taken) = names.iter().find(|name| fs::symlink_metadata(name).is_ok()) {
        let advice = "move it away, or use another folder";
        return Err(Failure::bad_input(format!("{taken} exists already; {advice}")));
    }
    write_all_or_none(&files)?;
    let case = names[0];
    let written = names.join(" and ");
    let first = earlier.map(|earlier| format!("\n  phield run {earlier}")).unwrap_or_default();
    terminal::tell(format!(
        "Wrote {written}. Next:{first}\n  phield check {case}\n  phield run {case}"
    ));
    Ok(())
}

fn listing() -> String {
    let lines = Example::value_variants().iter().map(|example| {
        let (name, about) = example.label();
        format!("  {name:<12}{about}\n")
    });
    format!(
        "`phield init NAME` writes one of these into this folder:\n{}",
        String::from_iter(lines)
    )
}

/// A half-written example would block the next try, so a failure removes what was made.
fn write_all_or_none(files: &[(String, Vec<u8>)]) -> Result<(), Failure> {
    let mut made = Vec::new();
    for (name, contents) in files {
        let written = File::create_new(name).and_then(|mut file| {
            made.push(name);
            file.write_all(contents)
        });
        if let Err(error) = written {
            made.iter().for_each(|name| drop(fs::remove_file(name)));
            return Err(Failure::system(format!("cannot write {name}: {error}")));
        }
    }
    Ok(())
}
