//! Output and restart on several ranks, with threads standing in for them.

#[path = "../crates/fsi-driver/tests/physics/channels.rs"]
mod channels;

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use fsi_driver::run::{ErrorKind, Existing, Options, Run, RunError, Status, Summary};
use fsi_driver::{Case, Ranks};

use self::channels::Channels;
use crate::restart::CHAMBER;
use crate::results::{Frame, files, series};
use crate::support::Folder;

/// A stride and a box that leave some of 8 ranks without a piece, and others far from the next site.
const STRIDED: &str = r#"Case(
    format: 1,
    grid: (x: Uniform(from: 0, to: 1, cells: 40), y: Uniform(from: 0, to: 1, cells: 23), z: Uniform(from: 0, to: 1, cells: 21)),
    initial: (density: "1 + x*y", velocity: ("z*z", "x*x", "y*y"), pressure: 1),
    bodies: [(name: "b", shape: Box(size: (0.4, 0.4, 0.4)), position: (0.5, 0.5, 0.5), motion: Free, density: 9, angular_velocity: (1, 2, 3))],
    end_time: 0.12,
    output: (frames: 2, stride: (7, 1, 4), inside: Box(min: (0.1, 0.2, 0), max: (0.7, 1, 1))),
)"#;

pub fn on_ranks<T: Send>(count: usize, work: impl Fn(Ranks) -> T + Sync) -> Vec<T> {
    let on_rank = |link| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        pool.install(|| work(Ranks::new(Arc::new(link))))
    };
    std::thread::scope(|scope| {
        let start = |link| scope.spawn(move || on_rank(link));
        let threads: Vec<_> = Channels::join(count).into_iter().map(start).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

/// Resumes `case` on `count` ranks, of which the last asks to stop after `steps`.
pub fn resume(case: &Case, out: &Path, count: usize, steps: u64) -> Result<Summary, RunError> {
    let on_rank = |ranks: Ranks| {
        let is_last = ranks.rank() + 1 == count;
        let options = Options::new(out).existing(Existing::Resume).ranks(ranks);
        Run::open(case, &options)?.finish_with(|simulation| {
            let stop = is_last && simulation.steps() >= steps;
            if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    };
    let mut outcomes = on_ranks(count, on_rank);
    let gist = |outcome: &Result<Summary, _>| outcome.clone().map(|end| (end.status, end.steps));
    assert!(outcomes.iter().all(|outcome| gist(outcome) == gist(&outcomes[0])), "{outcomes:?}");
    outcomes.swap_remove(0)
}

#[test]
fn a_run_handed_between_any_numbers_of_ranks_has_the_same_results() {
    for (text, stages) in [
        (CHAMBER, [(4, 9), (3, 16), (1, 21), (8, u64::MAX)]),
        (STRIDED, [(8, 1), (1, 2), (3, 3), (4, u64::MAX)]),
    ] {
        let (case, folder): (Case, _) = (text.parse().unwrap(), Folder::new());
        let (alone, shared) = (folder.path("alone"), folder.path("shared"));
        resume(&case, &alone, 1, u64::MAX).unwrap();
        for (ranks, steps) in stages {
            let summary = resume(&case, &shared, ranks, steps).unwrap();
            let status = if steps == u64::MAX { Status::Done } else { Status::Interrupted };
            assert_eq!((summary.status, summary.ranks), (status, ranks));
            assert!(summary.traffic.bytes > 0);
        }

        let [whole, pieces] = [&alone, &shared].map(|out| series(&out.join("flow.pvd")));
        assert_eq!(whole.len(), pieces.len());
        assert!(pieces[0].1.ends_with(".pvtr"));
        for ((time, whole), (same_time, pieces)) in whole.into_iter().zip(pieces) {
            assert_eq!(time, same_time);
            assert!(
                Frame::read(&shared.join(&pieces)) == Frame::read(&alone.join(whole)),
                "{pieces}"
            );
        }
        let (expected, found) = (files(&alone), files(&shared));
        let is_shared =
            |name: &str| !["flow", "checkpoint", "summary"].iter().any(|s| name.starts_with(s));
        for (name, bytes) in expected.iter().filter(|(name, _)| is_shared(name)) {
            assert!(found[name] == *bytes, "{name} differs");
        }
    }
}

#[test]
fn a_fault_on_one_rank_reaches_all() {
    let case = CHAMBER.parse().unwrap();
    // A folder in the way of a file fails only the rank that writes it.
    for obstacle in ["checkpoint/0001.part/gas-2", "flow/0001-1.vtr.part", "bodies/0001.vtp.part"] {
        let folder = Folder::new();
        let out = folder.path("");
        let blocked = |options: &Options| {
            let run = Run::open(&case, options)?;
            folder.write(&format!("{obstacle}/file"), "");
            run.finish()
        };
        let errors = on_ranks(3, |ranks| blocked(&Options::new(&out).ranks(ranks).max_steps(30)));
        for error in errors.into_iter().map(Result::unwrap_err) {
            assert_eq!(error.kind(), ErrorKind::Io);
            assert!(error.to_string().contains(obstacle.trim_end_matches(".part")), "{error}");
        }
        assert_eq!(Summary::read(out).unwrap().status, Status::Failed);
    }
}

#[test]
fn all_ranks_fall_back_from_one_damaged_part() {
    let (case, folder) = (CHAMBER.parse().unwrap(), Folder::new());
    for steps in [2, 4] {
        resume(&case, &folder.path(""), 4, steps).unwrap();
    }
    folder.write("checkpoint/0002/gas-3", "");
    let summary = resume(&case, &folder.path(""), 2, 0).unwrap();
    assert_eq!(summary.steps, 2);
    assert!(summary.warnings.iter().any(|warning| warning.contains("gas-3")));
}

#[test]
fn a_frame_with_a_lost_piece_is_left_out_of_the_series() {
    let (case, folder) = (CHAMBER.parse().unwrap(), Folder::new());
    resume(&case, &folder.path(""), 3, 20).unwrap();
    folder.write("flow/0000-2.vtr", "");
    std::fs::remove_file(folder.path("flow/0001-1.vtr")).unwrap();
    let summary = resume(&case, &folder.path(""), 2, u64::MAX).unwrap();
    assert!(summary.warnings.iter().any(|warning| warning.contains("flow/0000.pvtr")));
    let frames = series(&folder.path("flow.pvd"));
    assert_eq!((frames.len(), &*frames[0].1), (5, "flow/0002.pvtr"));
}
