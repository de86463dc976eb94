//! Long checks for phield, run as `cargo xtask`.

use clap::Parser;

/// Long checks for phield.
///
/// Most build the release `phield` command and run it. Set PHIELD_BIN to check another binary.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the command that the other tasks run, and print its path
    Locate,
    /// Run the cases in cases/, and judge them against published and exact results
    Validate(xtask::validate::Args),
    /// Measure speed and memory against their targets
    Bench(xtask::bench::Args),
    /// Write cases/sphere.stl, which shock-sphere-stl.ron reads
    SphereStl,
    /// Play the frames of small runs in ParaView, check them and save screenshots
    Paraview(xtask::paraview::Args),
    /// Check that the libraries' public items are compatible with the last release
    Compat(xtask::compat::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Locate => println!("{}", xtask::Phield::locate()?.path().display()),
        Task::Validate(args) => xtask::validate::run(&args)?,
        Task::Bench(args) => xtask::bench::run(&args)?,
        Task::SphereStl => println!("{}", xtask::validate::write_sphere_stl()?.display()),
        Task::Paraview(args) => xtask::paraview::run(&args)?,
        Task::Compat(args) => xtask::compat::run(&args)?,
    }
    Ok(())
}
