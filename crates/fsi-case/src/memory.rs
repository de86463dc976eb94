//! The memory that a run needs, and the memory that there is.

use std::fmt;
use std::fs;
use std::path::Path;

use phi_map::Grid;
use rigid::Body;

use crate::diagnostic::{CaseError, Result};
use crate::numerics::{Numerics, Precision};
use crate::syntax::Value;

/// Rows along x are padded to a multiple of this many nodes.
const ROW_PADDING: f64 = 16.0;
const MAP_AND_FLAG_BYTES: f64 = 4.0 + 1.0;
/// A body with its name, in the case and in the solver. Every rank holds every body.
const BODY_BYTES: f64 = 1024.0;

/// For each cut cell with the whole ones near it, by the number of axes: at rest, and with the two
/// meshes of moving bodies.
const CUT_CELL_BYTES: [[f64; 2]; 3] = [[2e3, 4e3], [3e3, 6e3], [4e3, 8e3]];

/// An amount of memory. It displays with a decimal prefix, as `1.9 GB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNITS: [&str; 7] = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];
        let power = self.0.max(1).ilog10() / 3;
        let amount = self.0 as f64 / 1000f64.powi(power as i32);
        let over = if self.0 == u64::MAX { "over " } else { "" };
        let decimals = usize::from(power > 0 && amount < 100.0);
        write!(f, "{over}{amount:.decimals$} {}", UNITS[power as usize])
    }
}

impl Bytes {
    /// The memory that this process can still take: the least of what the machine has available
    /// and what its control groups allow. `None` on systems other than Linux.
    pub fn available() -> Option<Self> {
        available_under(Path::new("/")).map(Self)
    }
}

/// The factor on the bytes of a cut cell, by the number of constituents, up to three.
const MIXED_CUT_CELLS: [f64; 4] = [1.0, 1.0, 1.2, 1.4];

/// What the memory of a run depends on.
#[derive(Clone, Debug)]
pub(crate) struct Footprint {
    /// Along each axis. Floating point cannot overflow on an absurd grid.
    pub cells: Vec<f64>,
    pub numerics: Numerics,
    /// What several gases add to the values of a node.
    pub constituents: usize,
    pub bodies: usize,
    /// Roughly how many cells the bodies cut, if their walls do that, and whether any of them moves.
    pub cut_cells: (f64, bool),
}

impl Footprint {
    /// The memory of one of `ranks` processes, if they share the grid in slabs.
    pub fn per_rank(&self, ranks: usize) -> Bytes {
        let mut cells = self.cells.clone();
        if let Some(longest) = cells.iter_mut().max_by(|a, b| a.total_cmp(b)) {
            *longest = (*longest / ranks.max(1) as f64).ceil();
        }
        let row = (cells[0] / ROW_PADDING).ceil() * ROW_PADDING;
        let nodes = row * cells[1..].iter().product::<f64>();
        let number = match self.numerics.precision {
            Precision::F64 => size_of::<f64>(),
            Precision::F32 => size_of::<f32>(),
        };
        let copies_of_the_state = if self.numerics.scheme.is_split() { 2.0 } else { 3.0 };
        let node = copies_of_the_state * ((cells.len() + 2 + self.constituents) * number) as f64
            + MAP_AND_FLAG_BYTES;
        let walls = self.of_cut_cells() / ranks.max(1) as f64;
        Bytes((nodes * node + self.bodies as f64 * BODY_BYTES + walls) as u64)
    }

    /// The bytes that the cut cells of all ranks take.
    fn of_cut_cells(&self) -> f64 {
        let (count, moves) = self.cut_cells;
        count
            * CUT_CELL_BYTES[self.cells.len() - 1][usize::from(moves)]
            * MIXED_CUT_CELLS[self.constituents.min(3)]
    }

    /// Refuses the `grid` if `ranks_here` of `ranks` shares do not fit in `available`.
    pub fn check(
        &self,
        grid: Value<'_>,
        [ranks, ranks_here]: [usize; 2],
        available: Option<Bytes>,
    ) -> Result<()> {
        let needed = Bytes(self.per_rank(ranks).0.saturating_mul(ranks_here as u64));
        let Some(available) = available.filter(|&available| available < needed) else {
            return Ok(());
        };
        let size: Vec<_> = self.cells.iter().map(|&n| crate::diagnostic::rounded(n)).collect();
        let bodies =
            if self.bodies > 1 { format!(" and {} bodies", self.bodies) } else { "".into() };
        let message = format!(
            "{} nodes{bodies} need {needed} of memory, but {available} is available",
            size.join(" × ")
        );
        let help = match self.numerics.precision {
            _ if self.of_cut_cells() > 0.5 * self.per_rank(1).0 as f64 => {
                "coarsen the grid, or take `walls: GhostCell`, which need far less"
            }
            Precision::F64 => "coarsen the grid, or halve the need with `precision: F32`",
            Precision::F32 => "coarsen the grid",
        };
        Err(CaseError::Memory(Box::new(grid.diagnostic(message))).help(help))
    }
}

/// Roughly how many cells of `grid` the surface of `body` cuts, where it starts.
pub(crate) fn cells_cut(body: &Body, grid: &Grid) -> f64 {
    let (dimensions, area) = (grid.dimensions(), body.shape().area());
    let ([low, high], bounds) = (grid.bounds(), body.bounds());
    let [start, end] = bounds.map(|corner| corner.clamp(low, high));
    let on_grid = (0..dimensions).map(|axis| (end - start)[axis] / (bounds[1] - bounds[0])[axis]);
    let spacing = grid.widths(grid.locate(start.midpoint(end))).max_element();
    // A slanted surface cuts up to half as many cells again as a level one.
    1.5 * area * on_grid.product::<f64>() / spacing.powi(dimensions as i32 - 1)
}

/// The files in which one version of control groups keeps its memory accounts.
struct Accounts {
    mount: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// Entries of `memory.stat` for the page cache, which gives way when memory is asked for.
    cache: [&'static str; 2],
}

const VERSION_1: Accounts = Accounts {
    mount: "sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    cache: ["total_inactive_file", "total_active_file"],
};

const VERSION_2: Accounts = Accounts {
    mount: "sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    cache: ["inactive_file", "active_file"],
};

fn available_under(root: &Path) -> Option<u64> {
    let machine =
        entry(&root.join("proc/meminfo"), "MemAvailable:").map(|kibibytes| kibibytes << 10);
    let memberships = fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let groups = memberships.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let accounts = match controllers {
            "" => VERSION_2,
            _ if controllers.split(',').any(|name| name == "memory") => VERSION_1,
            _ => return None,
        };
        // A batch system sets its limit on a group further up.
        (Path::new(group.trim_start_matches('/')).ancestors())
            .filter_map(|group| accounts.room(&root.join(accounts.mount).join(group)))
            .min()
    });
    groups.chain(machine).min()
}

impl Accounts {
    fn room(&self, group: &Path) -> Option<u64> {
        let number = |file| fs::read_to_string(group.join(file)).ok()?.trim().parse::<u64>().ok();
        let stat = group.join("memory.stat");
        let cache: u64 = self.cache.iter().filter_map(|key| entry(&stat, key)).sum();
        let used = number(self.usage).unwrap_or(0).saturating_sub(cache);
        Some(number(self.limit)?.saturating_sub(used))
    }
}

/// The number after `key` in a file of `key number` lines.
fn entry(file: &Path, key: &str) -> Option<u64> {
    fs::read_to_string(file).ok()?.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        (words.next()? == key).then(|| words.next()?.parse().ok())?
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        available_under(root.path())
    }

    const MACHINE: (&str, &str) = ("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:  8000 kB\n");

    #[test]
    fn without_a_limit_the_machine_decides() {
        assert_eq!(available_with(&[]), None);
        let unlimited =
            [MACHINE, ("proc/self/cgroup", "0::/"), ("sys/fs/cgroup/memory.max", "max")];
        assert_eq!(available_with(&unlimited), Some(8000 * 1024));
    }

    #[test]
    fn a_parent_group_limits_and_its_cache_gives_way() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "5000\n"),
            ("sys/fs/cgroup/job/memory.current", "3000\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 1\ninactive_file 700\nactive_file 300\n"),
        ];
        assert_eq!(available_with(&files), Some(3000));
    }

    #[test]
    fn version_1_groups_limit_too() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "5:cpu:/\n4:memory:/not/mounted\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
        ];
        assert_eq!(available_with(&files), Some(4000));
    }
}
