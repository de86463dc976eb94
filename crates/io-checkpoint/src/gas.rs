//! The gas of one rank in a checkpoint.
//!
//! The block's nodes, x fastest, are cut into chunks that are packed and summed in parallel. Each
//! node is a tag byte, followed if need be by its density, momenta and energy, little-endian, in
//! the run's precision. Among several gases, its excess capacity and the mass of each per volume follow.
//! The file is these chunks and nothing else: its [`Part`] describes it.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use phi_map::{Block, Node};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// The start of a file's name. The rank follows.
pub const GAS: &str = "gas-";

const NODES_PER_CHUNK: usize = 4096;
/// Chunks in memory at once: some to write while as many are packed.
const MOST_CHUNKS_PER_BATCH: usize = 32;
const FEWEST_BATCHES: usize = 16;
const MOST_CHUNK_BYTES: usize = NODES_PER_CHUNK * (1 + size_of::<NodeValues>());

const SOLID: u8 = 0;
/// The same bits as the chunk's last gas node. Undisturbed gas so takes a byte for each node.
const REPEATED: u8 = 1;
const VALUES: u8 = 2;

/// Density, three momenta and energy, and then an excess capacity and the masses of four gases.
pub type NodeValues = [f64; 10];

/// What one rank's file holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    start: Node,
    end: Node,
    /// The length and the CRC-32 of each chunk.
    chunks: Vec<(u32, u32)>,
}

/// Which of the [`NodeValues`] are stored, and how.
#[derive(Clone)]
pub struct Packing {
    stored: Vec<usize>,
    is_single: bool,
}

impl Packing {
    /// For a grid with so many axes, in single or double precision, with so many `gases` beside the
    /// ambient one.
    pub fn new(dimensions: usize, is_single: bool, gases: usize) -> Self {
        let last = if gases == 0 { 4 } else { 5 + gases };
        Self { stored: (0..=dimensions).chain(4..=last).collect(), is_single }
    }

    fn pack<const N: usize>(
        &self,
        nodes: impl Iterator<Item = Option<[f64; N]>>,
        bytes: &mut Vec<u8>,
    ) {
        let mut last = None;
        for node in nodes {
            let Some(values) = node else {
                bytes.push(SOLID);
                continue;
            };
            let bits = values.map(f64::to_bits);
            // Arrays would be compared by a call, where the first value mostly settles it.
            if last.replace(bits).is_some_and(|last| last.iter().eq(&bits)) {
                bytes.push(REPEATED);
                continue;
            }
            bytes.push(VALUES);
            for value in self.stored.iter().map(|&index| values[index]) {
                match self.is_single {
                    true => bytes.extend_from_slice(&(value as f32).to_le_bytes()),
                    false => bytes.extend_from_slice(&value.to_le_bytes()),
                }
            }
        }
    }

    /// Takes one node's values off `bytes`, if they are there and possible.
    fn unpack(&self, bytes: &mut &[u8]) -> Option<NodeValues> {
        let mut values = NodeValues::default();
        for &index in &self.stored {
            values[index] = match self.is_single {
                true => f32::from_le_bytes(take(bytes)?).into(),
                false => f64::from_le_bytes(take(bytes)?),
            };
        }
        let is_gas = values[0] > 0.0 && values[4] > 0.0;
        (is_gas && values.iter().all(|value| value.is_finite())).then_some(values)
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

/// The nodes of one chunk of `block`.
fn nodes(block: Block, chunk: usize) -> impl Iterator<Item = Node> {
    let (Block { start, end }, [x, y, _], first) = (block, block.size(), chunk * NODES_PER_CHUNK);
    let offsets = [first % x, first / x % y, first / (x * y)];
    let onward = move |mut node: Node| {
        node[0] += 1;
        for axis in 0..2 {
            if node[axis] == end[axis] {
                (node[axis], node[axis + 1]) = (start[axis], node[axis + 1] + 1);
            }
        }
        node
    };
    let node = [0, 1, 2].map(|axis| start[axis] + offsets[axis] as i32);
    std::iter::successors(Some(node), move |&node| Some(onward(node)))
        .take(NODES_PER_CHUNK.min(block.len() - first))
}

/// The file of one rank's gas in the folder of a `checkpoint`.
pub fn gas_file(checkpoint: &Path, rank: usize) -> PathBuf {
    checkpoint.join(format!("{GAS}{rank}"))
}

impl Part {
    /// Writes the `conserved` values of the gas in `block`, to the disk itself if `durable`. They are
    /// the first of the [`NodeValues`], and at least those of the `packing`.
    pub fn write<const N: usize>(
        block: Block,
        conserved: impl Fn(Node) -> Option<[f64; N]> + Sync,
        packing: &Packing,
        path: &Path,
        durable: bool,
    ) -> io::Result<Self> {
        let count = block.len().div_ceil(NODES_PER_CHUNK);
        let batch = (count / FEWEST_BATCHES).clamp(1, MOST_CHUNKS_PER_BATCH);
        let pack = |chunk: usize, bytes: &mut Vec<u8>| {
            bytes.clear();
            packing.pack(nodes(block, chunk).map(&conserved), bytes);
            (bytes.len() as u32, crc32fast::hash(bytes))
        };
        let (file, mut chunks) = (File::create(path)?, Vec::new());
        let send = |ready: &[Vec<u8>]| ready.iter().try_for_each(|bytes| (&file).write_all(bytes));
        let (mut ready, mut next) = (Vec::new(), Vec::new());
        for first in (0..count).step_by(batch) {
            next.resize_with(batch.min(count - first), Vec::new);
            let tasks = next.par_iter_mut().enumerate();
            let tasks = tasks.map(|(index, bytes)| pack(first + index, bytes));
            rayon::join(|| send(&ready), || chunks.par_extend(tasks)).0?;
            std::mem::swap(&mut ready, &mut next);
        }
        send(&ready)?;
        if durable {
            file.sync_data()?;
        }
        Ok(Self { start: block.start, end: block.end, chunks })
    }

    /// The nodes that the file holds.
    pub fn block(&self) -> Block {
        Block { start: self.start, end: self.end }
    }

    /// Whether `parts` hold each node of `grid` once.
    pub fn tile(parts: &[Self], grid: Block) -> bool {
        let is_sound = |part: &Self| {
            let fits = |axis: usize| {
                (0..part.end[axis]).contains(&part.start[axis]) && part.end[axis] <= grid.end[axis]
            };
            (0..3).all(fits) && part.chunks.len() == part.block().len().div_ceil(NODES_PER_CHUNK)
        };
        let is_apart = |(index, part): (usize, &Self)| {
            parts[..index].iter().all(|other| other.block().intersection(&part.block()).is_empty())
        };
        parts.iter().all(is_sound)
            && parts.iter().enumerate().all(is_apart)
            && parts.iter().map(|part| part.block().len()).sum::<usize>() == grid.len()
    }

    /// Checks the file against its checksums.
    pub fn verify(&self, path: &Path) -> io::Result<()> {
        self.read(path, |_, _| Some(()))
    }

    /// Shows `accept` each node of the file with its values, if it is gas. It may find them impossible.
    pub fn load(
        &self,
        path: &Path,
        packing: &Packing,
        mut accept: impl FnMut(Node, Option<NodeValues>) -> bool,
    ) -> io::Result<()> {
        self.read(path, |chunk, mut bytes| {
            let mut last = None;
            for node in nodes(self.block(), chunk) {
                let values = match take(&mut bytes)? {
                    [SOLID] => None,
                    [REPEATED] => Some(last?),
                    [VALUES] => Some(*last.insert(packing.unpack(&mut bytes)?)),
                    _ => return None,
                };
                accept(node, values).then_some(())?;
            }
            bytes.is_empty().then_some(())
        })
    }

    fn read(
        &self,
        path: &Path,
        mut accept: impl FnMut(usize, &[u8]) -> Option<()>,
    ) -> io::Result<()> {
        let (mut file, mut buffer) = (File::open(path)?, vec![0; MOST_CHUNK_BYTES]);
        let expected: u64 = self.chunks.iter().map(|&(length, _)| u64::from(length)).sum();
        let found = file.metadata()?.len();
        if found != expected {
            return Err(io::Error::other(format!("it has {found} bytes, not {expected}")));
        }
        let impossible = || io::Error::other("it holds impossible values");
        for (chunk, &(length, checksum)) in self.chunks.iter().enumerate() {
            let bytes = buffer.get_mut(..length as usize).ok_or_else(impossible)?;
            file.read_exact(bytes)?;
            if crc32fast::hash(bytes) != checksum {
                return Err(io::Error::other("its checksum is wrong"));
            }
            accept(chunk, bytes).ok_or_else(impossible)?;
        }
        Ok(())
    }
}
