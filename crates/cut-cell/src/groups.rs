//! Small sets that can be joined.

/// The numbers from 0, in groups. Each group goes by its lowest member.
#[derive(Default)]
pub(crate) struct Groups(Vec<usize>);

impl Groups {
    /// Starts again, with each of `count` numbers on its own.
    #[inline]
    pub(crate) fn reset(&mut self, count: usize) {
        self.0.clear();
        self.0.extend(0..count);
    }

    #[inline]
    pub(crate) fn of(&self, mut member: usize) -> usize {
        while self.0[member] != member {
            member = self.0[member];
        }
        member
    }

    #[inline]
    pub(crate) fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.of(a), self.of(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The lowest member of each group.
    #[inline]
    pub(crate) fn leaders(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&member| self.0[member] == member)
    }
}
