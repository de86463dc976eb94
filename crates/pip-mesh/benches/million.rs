//! The time and the peak memory to load a million facets from binary and from text STL.

#[expect(dead_code, reason = "only the torus is needed here")]
#[path = "../tests/solids/shapes.rs"]
mod shapes;

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::process::Command;
use std::time::Instant;
use std::{env, io};

use pip_mesh::{Mesh, stl};

/// Names the file that this process is to load. Each load has a process, and so a peak, of its own.
const LOAD: &str = "PIP_MESH_LOAD";

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(path) = env::var_os(LOAD) {
        let start = Instant::now();
        let mesh = Mesh::read_stl(path)?;
        let (facets, seconds) = (mesh.triangles().len(), start.elapsed().as_secs_f64());
        let peak = peak_megabytes().map_or("unknown".into(), |peak| format!("{peak:.0} MB"));
        println!("{facets} facets read and built in {seconds:.2} s, peak memory {peak}");
        return Ok(());
    }

    let folder = tempfile::tempdir()?;
    let (binary, text) = (folder.path().join("binary.stl"), folder.path().join("text.stl"));
    let facets = || shapes::torus(708, 0.4, 0.08);
    stl::write(BufWriter::new(File::create(&binary)?), facets())?;
    write_text(BufWriter::new(File::create(&text)?), facets())?;
    for (format, path) in [("binary", binary), ("text", text)] {
        println!("{format} STL of {} MB:", fs::metadata(&path)?.len() / 1_000_000);
        if !Command::new(env::current_exe()?).env(LOAD, path).status()?.success() {
            return Err("the load failed".into());
        }
    }
    Ok(())
}

fn write_text(mut file: impl Write, facets: impl Iterator<Item = shapes::Facet>) -> io::Result<()> {
    writeln!(file, "solid torus")?;
    for facet in facets {
        writeln!(file, "  facet normal 0 0 0\n    outer loop")?;
        for vertex in facet {
            writeln!(file, "      vertex {:.8e} {:.8e} {:.8e}", vertex.x, vertex.y, vertex.z)?;
        }
        writeln!(file, "    endloop\n  endfacet")?;
    }
    writeln!(file, "endsolid torus")?;
    file.flush()
}

/// The most memory that this process has held, on Linux.
fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split("VmHWM:").nth(1)?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}
