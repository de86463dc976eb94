//! Keeping the copies of near cells in step with their originals.

use bytemuck::Pod;
use gas_flow::Ranks;

use super::Mesh;

#[derive(Default)]
pub(super) struct Halo {
    /// Each copy, past a periodic edge, of a cell of our own, and that cell.
    images: Vec<[usize; 2]>,
    peers: Vec<usize>,
    /// For each peer, our copies of its cells, and our cells that it has copies of.
    wanted: Vec<Vec<usize>>,
    owed: Vec<Vec<usize>>,
}

impl Halo {
    /// Collective.
    pub(super) fn new(mesh: &Mesh) -> Self {
        let (partition, peers) = (&mesh.partition, mesh.partition.neighbours());
        let original =
            |[i, j, k, number]: [i32; 4]| mesh.near_at([i, j, k]).start + number as usize;
        let (mut images, mut wanted) = (Vec::new(), vec![Vec::new(); peers.len()]);
        let mut names = vec![Vec::new(); peers.len()];
        for (copy, _) in mesh.cells.iter().enumerate().filter(|(_, cell)| !cell.is_ours) {
            let node = mesh.nodes[copy];
            let Some([i, j, k]) = mesh.grid().wrap(node) else { continue };
            let name = [i, j, k, (copy - mesh.near_at(node).start) as i32];
            match partition.owner(node).and_then(|owner| peers.binary_search(&owner).ok()) {
                None => images.push([copy, original(name)]),
                Some(peer) => {
                    wanted[peer].push(copy);
                    names[peer].push(name);
                }
            }
        }
        let asked = partition.ranks().swap_unknown(&peers, &names).into_iter();
        let owed = asked.map(|names| names.into_iter().map(original).collect()).collect();
        Self { images, peers, wanted, owed }
    }

    pub(super) fn share<T: Pod>(&self, ranks: &Ranks, values: &mut [T]) {
        let count = values.len();
        let listed = |cells: &Vec<usize>| {
            Vec::from_iter(cells.iter().take_while(|&&cell| cell < count).map(|&cell| values[cell]))
        };
        let outgoing: Vec<_> = self.owed.iter().map(listed).collect();
        let mut incoming: Vec<_> = self.wanted.iter().map(listed).collect();
        ranks.swap(&self.peers, &outgoing, &mut incoming);
        for (copies, received) in self.wanted.iter().zip(incoming) {
            copies.iter().zip(received).for_each(|(&copy, value)| values[copy] = value);
        }
        for &[copy, original] in self.images.iter().take_while(|[copy, _]| *copy < count) {
            values[copy] = values[original];
        }
    }
}
