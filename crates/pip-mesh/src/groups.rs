//! Connected groups of items.

const UNSEEN: u32 = u32::MAX;

/// A partition of `0..count`.
#[derive(Debug, Clone)]
pub(crate) struct Groups {
    group_of: Vec<u32>,
    members: Vec<u32>,
    starts: Vec<usize>,
}

impl Groups {
    /// Grows each group from its lowest item. `spread` is called once with every item, and passes
    /// the item's neighbours to [`Groups::join`].
    pub fn flood(count: usize, mut spread: impl FnMut(usize, &mut Self)) -> Self {
        let mut groups = Self {
            group_of: vec![UNSEEN; count],
            members: Vec::with_capacity(count),
            starts: vec![0],
        };
        for seed in 0..count {
            let mut next = groups.members.len();
            if groups.join(seed) {
                while let Some(&item) = groups.members.get(next) {
                    spread(item as usize, &mut groups);
                    next += 1;
                }
                groups.starts.push(next);
            }
        }
        groups
    }

    /// The groups that some pairs of items make.
    pub fn linked(count: usize, pairs: impl IntoIterator<Item = [usize; 2]>) -> Self {
        let mut links: Vec<_> = pairs.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]).collect();
        links.sort_unstable();
        Self::flood(count, |item, groups| {
            let first = links.partition_point(|link| link[0] < item);
            for link in links[first..].iter().take_while(|link| link[0] == item) {
                groups.join(link[1]);
            }
        })
    }

    /// Adds an item to the group that is growing, unless it has one. Returns whether it was new.
    #[inline]
    pub fn join(&mut self, item: usize) -> bool {
        let new = self.group_of[item] == UNSEEN;
        if new {
            self.group_of[item] = self.len() as u32;
            self.members.push(item as u32);
        }
        new
    }

    /// These groups, merged as a partition of them says.
    pub fn merged(&self, by: &Self) -> Self {
        let mut merged = Self::flood(0, |_, _| {});
        merged.group_of = self.group_of.iter().map(|&group| by.group_of[group as usize]).collect();
        for groups in by.iter() {
            merged.members.extend(groups.iter().flat_map(|&group| self.members(group as usize)));
            merged.starts.push(merged.members.len());
        }
        merged
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn of(&self, item: usize) -> usize {
        self.group_of[item] as usize
    }

    pub fn members(&self, group: usize) -> &[u32] {
        &self.members[self.starts[group]..self.starts[group + 1]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len()).map(|group| self.members(group))
    }
}
