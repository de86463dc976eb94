//! What a power cut may cost, and what a restart makes of the files that it leaves.

use std::fs;

use crate::restart::{run, unbroken};
use crate::results::{series, summary};
use crate::support::Folder;

fn listed(folder: &Folder, name: &str) -> Vec<String> {
    series(&folder.path(name)).into_iter().map(|(_, file)| file).collect()
}

#[test]
fn a_frame_without_its_end_is_left_out_of_the_series() {
    let damages: [fn(&mut Vec<u8>); 3] =
        [Vec::clear, |bytes| bytes.truncate(bytes.len() - 5), |bytes| bytes[100..].fill(0)];
    for damage in damages {
        let folder = unbroken(&["--max-steps=20"]);
        for name in ["out/flow/0001.vtr", "out/bodies/0000.vtp"] {
            let mut bytes = fs::read(folder.path(name)).unwrap();
            damage(&mut bytes);
            folder.write(name, bytes);
        }
        for steps in ["--max-steps=22", "--max-steps=999"] {
            run(&folder, &["--resume", steps]).fails(0, &["2 of the earlier", "bodies/0000.vtp"]);
        }
        let [flow, bodies] = ["out/flow.pvd", "out/bodies.pvd"].map(|name| listed(&folder, name));
        assert_eq!((flow.len(), bodies.len()), (6, 6));
        assert_eq!((&*flow[1], &*bodies[0]), ("flow/0002.vtr", "bodies/0001.vtp"));
    }
}

#[test]
fn the_loss_of_rows_is_told_by_every_later_restart() {
    let folder = unbroken(&["--max-steps=4"]);
    fs::remove_file(folder.path("out/probes.csv")).unwrap();
    for steps in ["--max-steps=8", "--max-steps=12"] {
        run(&folder, &["--resume", steps]).fails(0, &["were lost from probes.csv"]);
        assert_eq!(summary(&folder.path("out"))["warnings"].as_array().unwrap().len(), 1);
    }
}

/// Linux refuses to sync `/dev/null`, so a link to it shows whether, and when, a file is synced.
#[cfg(target_os = "linux")]
mod syncs {
    use std::ops::ControlFlow;
    use std::path::Path;

    use fsi_driver::run::{Options, Run};

    use super::*;
    use crate::pieces::{on_ranks, resume};
    use crate::restart::CHAMBER;

    fn make_unsyncable(path: &Path) {
        let _ = fs::remove_file(path);
        std::os::unix::fs::symlink("/dev/null", path).unwrap();
    }

    #[test]
    fn results_are_synced_before_the_checkpoint_that_lists_them() {
        let case = CHAMBER.parse().unwrap();
        for (ranks, file) in [
            (1, "flow/0000.vtr"),
            (1, "bodies/0000.vtp"),
            (1, "preview/0000.bin"),
            (1, "flow.pvd"),
            (1, "bodies.pvd"),
            (3, "flow/0000.pvtr"),
            (3, "flow/0000-0.vtr"),
            (3, "flow/0000-2.vtr"),
        ] {
            let folder = Folder::new();
            let errors = on_ranks(ranks, |ranks| {
                let options = Options::new(folder.path("")).ranks(ranks);
                let outcome = Run::open(&case, &options).unwrap().finish_with(|simulation| {
                    if simulation.ranks().rank() == 0 {
                        make_unsyncable(&folder.path(file));
                    }
                    ControlFlow::Break(())
                });
                outcome.err().map(|error| error.to_string())
            });
            assert!(errors.iter().all(|error| error.as_ref().is_some_and(|e| e.contains(file))));
            assert!(!folder.path("checkpoint/0001").exists(), "{file}");
        }
    }

    #[test]
    fn the_pieces_of_ranks_that_have_left_are_synced_too() {
        let (case, folder) = (CHAMBER.parse().unwrap(), Folder::new());
        let options = |ranks| Options::new(folder.path("")).ranks(ranks).max_steps(2);
        on_ranks(3, |ranks| Run::open(&case, &options(ranks)).unwrap().finish().unwrap());
        make_unsyncable(&folder.path("flow/0000-2.vtr"));
        let error = resume(&case, &folder.path(""), 2, 4).unwrap_err();
        assert!(error.to_string().contains("flow/0000-2.vtr"), "{error}");
    }

    #[test]
    fn a_synced_checkpoint_gives_way_only_to_another() {
        for file in ["checkpoint/0002/gas-9", "flow/0001.vtr"] {
            let (case, folder) = (CHAMBER.parse().unwrap(), Folder::with_case(CHAMBER));
            resume(&case, &folder.path("out"), 1, 2).unwrap();
            run(&folder, &["--resume", "--max-steps=20"]).succeeds();
            make_unsyncable(&folder.path("out").join(file));
            run(&folder, &["--resume", "--max-steps=22"]).fails(1, &[file]);
            assert!(folder.path("out/checkpoint/0001/state").exists());
        }
    }
}
