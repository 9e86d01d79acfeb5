//! Rows on their way into a table. They wait until no other thread uses that, or until there are enough to look up at once.

use super::{BATCH, Row, Scratch, Table};

/// The same row may come again and again, so the list of a [`Log`] ends at about so many cells.
const LONGEST_LIST: usize = 1 << 17;

/// Sparse rows with their keys, which have one width.
#[derive(Default)]
pub(crate) struct List {
    /// For each row, its key, its length and its values.
    cells: Vec<u32>,
    rows: usize,
}

impl List {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.rows
    }

    #[inline]
    pub(crate) fn push(&mut self, key: &[u32], values: &[u32]) {
        key.iter().for_each(|&cell| self.cells.push(cell));
        self.cells.push(values.len() as u32);
        match *values {
            [only] => self.cells.push(only),
            _ => self.cells.extend_from_slice(values),
        }
        self.rows += 1;
    }

    #[inline]
    pub(crate) fn rows(&self, width: usize) -> impl Iterator<Item = (&[u32], &[u32])> + Clone {
        let mut cells = &self.cells[..];
        std::iter::from_fn(move || {
            let (key, later) = cells.split_at_checked(width)?;
            let (&length, later) = later.split_first()?;
            let values;
            (values, cells) = later.split_at(length as usize);
            Some((key, values))
        })
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.cells.clear();
        self.rows = 0;
    }

    /// Adds the rows to a table, in their order.
    pub(crate) fn replay(&self, table: &mut Table, scratch: &mut Scratch) {
        let mut rows = self.rows(table.width);
        for _ in 0..self.rows.div_ceil(BATCH) {
            if table.is_worth_warming() {
                table.warm(rows.clone().map(|(key, _)| key));
            }
            let batch = rows.by_ref().take(BATCH);
            batch.for_each(|(key, values)| table.union(key, Row::Sparse(values), scratch));
        }
    }
}

/// Any rows.
pub(crate) struct Log {
    list: List,
    /// The later rows, from the first that is dense or has no room in the list.
    rest: Table,
}

impl Log {
    /// The table must be empty.
    pub(crate) fn new(rest: Table) -> Self {
        let list = List::default();
        Self { list, rest }
    }

    #[inline]
    pub(crate) fn push(&mut self, key: &[u32], row: Row<'_>, scratch: &mut Scratch) {
        match row {
            Row::Sparse([]) => {}
            Row::Sparse(values) if self.rest.is_empty() && self.list.cells.len() < LONGEST_LIST => {
                self.list.push(key, values);
            }
            _ => self.rest.union(key, row, scratch),
        }
    }

    /// Leaves the table as if the rows had gone straight there.
    pub(crate) fn replay(&self, table: &mut Table, scratch: &mut Scratch) {
        self.list.replay(table, scratch);
        table.absorb(&self.rest, |table, key, row| table.union(key, row, scratch));
    }
}
