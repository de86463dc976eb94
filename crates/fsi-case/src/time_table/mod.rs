//! A quantity that a file gives at some times.

mod csv;
mod reader;

pub(crate) use self::reader::TimeTables;

/// At least one row of a time and a value. The times do not fall.
#[derive(Debug)]
pub(crate) struct TimeTable(Vec<[f64; 2]>);

impl TimeTable {
    /// Linear between the rows, and held beyond them. Two rows of one time make a jump.
    pub fn at(&self, time: f64) -> f64 {
        let next = self.0.partition_point(|row| row[0] <= time);
        let [[start, from], [end, to]] =
            [next.saturating_sub(1), next.min(self.0.len() - 1)].map(|row| self.0[row]);
        if end > start { from + (time - start) / (end - start) * (to - from) } else { from }
    }

    /// The time and the value of the row with the least value.
    pub fn least(&self) -> [f64; 2] {
        self.0
            .iter()
            .copied()
            .fold(self.0[0], |least, row| if row[1] < least[1] { row } else { least })
    }
}
