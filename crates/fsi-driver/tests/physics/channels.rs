//! Threads that stand in for ranks.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};

use gas_flow::Transport;

pub struct Channels {
    rank: usize,
    to: Vec<Sender<Vec<u8>>>,
    from: Vec<Mutex<Receiver<Vec<u8>>>>,
}

impl Channels {
    pub fn join(count: usize) -> Vec<Self> {
        let mut all: Vec<_> =
            (0..count).map(|rank| Self { rank, to: Vec::new(), from: Vec::new() }).collect();
        for (sender, receiver) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
            let (to, from) = channel();
            all[sender].to.push(to);
            all[receiver].from.push(Mutex::new(from));
        }
        all
    }

    fn receive(&self, rank: usize) -> Vec<u8> {
        self.from[rank].lock().unwrap().recv().unwrap()
    }

    fn reduce<P: bytemuck::Pod>(&self, values: &mut [P], merge: fn(P, P) -> P) {
        let all = self.all_gather(bytemuck::cast_slice(values));
        let all = all.iter().map(|bytes| bytemuck::pod_collect_to_vec::<u8, P>(bytes));
        values.copy_from_slice(
            &all.reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| merge(a, b)).collect()).unwrap(),
        );
    }
}

impl Transport for Channels {
    fn rank(&self) -> usize {
        self.rank
    }

    fn count(&self) -> usize {
        self.to.len()
    }

    fn all_gather(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        self.to.iter().for_each(|to| to.send(bytes.to_vec()).unwrap());
        (0..self.count()).map(|rank| self.receive(rank)).collect()
    }

    fn max(&self, values: &mut [f64]) {
        self.reduce(values, f64::max);
    }

    fn sum(&self, values: &mut [i64]) {
        self.reduce(values, i64::wrapping_add);
    }

    fn exchange(
        &self,
        outgoing: &[(usize, &[u8])],
        incoming: &mut [(usize, &mut [u8])],
        meanwhile: &mut dyn FnMut(),
    ) {
        outgoing.iter().for_each(|(rank, bytes)| self.to[*rank].send(bytes.to_vec()).unwrap());
        meanwhile();
        incoming.iter_mut().for_each(|(rank, bytes)| bytes.copy_from_slice(&self.receive(*rank)));
    }
}
