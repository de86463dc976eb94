//! Building and querying on one thread, beside parry3d-f64.
//!
//! Set `PIP_MESH_STL` to a folder to add its closed STL files to the generated meshes.

#[path = "../tests/solids/shapes.rs"]
mod shapes;

use std::hint::black_box;
use std::time::Duration;
use std::{env, fs};

use cpu_time::ThreadTime;
use criterion::{Criterion, SamplingMode};
use glam::DVec3;
use parry3d_f64::math::Vector;
use parry3d_f64::query::PointQuery;
use parry3d_f64::shape::{TriMesh, TriMeshFlags};
use pip_mesh::Mesh;

const POINTS: usize = 4096;

/// Points near the wall lie within this share of the diagonal: three cells of a grid of 150.
const NEAR: f64 = 0.02;

fn meshes() -> Vec<(String, Mesh)> {
    let generated = [
        ("tiled_box", shapes::tiled_box(DVec3::ZERO, DVec3::new(3.0, 2.0, 1.0), 28)),
        ("gear", shapes::gear(20)),
        ("torus", shapes::torus(123, 0.4, 0.08).collect()),
    ];
    let build = |(name, facets): (&str, _)| (name.into(), Mesh::from_triangles(facets).unwrap());
    let mut meshes: Vec<_> = generated.into_iter().map(build).collect();
    if let Some(folder) = env::var_os("PIP_MESH_STL") {
        let entries = fs::read_dir(folder).expect("PIP_MESH_STL names a folder");
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| path.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("stl")));
        paths.sort();
        for path in paths {
            match Mesh::read_stl(&path) {
                Ok(mesh) => meshes.push((path.file_stem().unwrap().display().to_string(), mesh)),
                Err(error) => eprintln!("skipping {error}"),
            }
        }
    }
    meshes
}

fn to_parry(points: &[DVec3]) -> Vec<Vector> {
    points.iter().map(|point| Vector::new(point.x, point.y, point.z)).collect()
}

/// Times pairs of routines, and keeps the rows of the final table.
struct Contest {
    criterion: Criterion,
    rows: Vec<String>,
}

impl Contest {
    /// Each routine does `count` things. Its time is the CPU time of criterion's fastest sample.
    fn run(&mut self, mesh: &str, task: &str, count: usize, routines: [&dyn Fn(); 2]) {
        let mut group = self.criterion.benchmark_group(format!("{mesh}/{task}"));
        group.sampling_mode(SamplingMode::Flat);
        let mut best = [f64::INFINITY; 2];
        for (i, name) in ["pip-mesh", "parry"].into_iter().enumerate() {
            group.bench_function(name, |bencher| {
                bencher.iter_custom(|repeats| {
                    let start = ThreadTime::now();
                    (0..repeats).for_each(|_| routines[i]());
                    let elapsed = start.elapsed();
                    best[i] = best[i].min(elapsed.as_secs_f64() / repeats as f64);
                    elapsed
                });
            });
        }
        group.finish();
        let [ours, parry] = best.map(|seconds| seconds * 1e9 / count as f64);
        if ours.is_finite() && parry.is_finite() {
            let ratio = parry / ours;
            self.rows.push(format!("| {mesh} | {task} | {ours:.0} | {parry:.0} | {ratio:.2} |"));
        }
    }

    fn compare(&mut self, name: &str, mesh: &Mesh) {
        // Both start from indexed triangles; parry needs its pseudonormals to tell the side.
        let (vertices, triangles) = (to_parry(mesh.vertices()), mesh.triangles());
        let build =
            || TriMesh::with_flags(vertices.clone(), triangles.to_vec(), TriMeshFlags::ORIENTED);
        let rebuild = || drop(black_box(Mesh::from_indexed(mesh.vertices(), triangles)));
        self.run(name, "build", triangles.len(), [&rebuild, &|| drop(black_box(build()))]);

        let parry = build().unwrap();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = || DVec3::new(rng.f64(), rng.f64(), rng.f64());
        let [min, max] = mesh.bounds();
        let boxed: Vec<_> = (0..POINTS).map(|_| min + (max - min) * random()).collect();
        let off_wall =
            |point| mesh.closest(point).point + (2.0 * random() - 1.0) * NEAR * min.distance(max);
        let near: Vec<_> = boxed.iter().map(off_wall).collect();
        for (place, ours) in [("", boxed), ("_near_wall", near)] {
            let theirs = to_parry(&ours);
            let distance = [&|| each(&ours, |point| mesh.signed_distance(point)), &|| {
                each(&theirs, |point| parry.distance_to_local_point(point, false))
            }] as [&dyn Fn(); 2];
            self.run(name, &format!("signed_distance{place}"), POINTS, distance);
            let contains = [&|| each(&ours, |point| mesh.contains(point)), &|| {
                each(&theirs, |point| parry.contains_local_point(point))
            }] as [&dyn Fn(); 2];
            self.run(name, &format!("contains{place}"), POINTS, contains);
        }
    }
}

fn each<P: Copy, T>(points: &[P], query: impl Fn(P) -> T) {
    for &point in points {
        black_box(query(black_box(point)));
    }
}

fn main() {
    let criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(700))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    let mut contest = Contest { criterion, rows: Vec::new() };
    for (name, mesh) in meshes() {
        contest.compare(&name, &mesh);
    }
    println!("\nNanoseconds a query, or a facet for `build`:\n");
    println!("| Mesh | Task | pip-mesh | parry | Times as fast |\n| --- | --- | --- | --- | --- |");
    println!("{}", contest.rows.join("\n"));
}
