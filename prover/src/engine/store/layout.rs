//! Which columns of a predicate a table holds, and the way from its groups back to facts.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{BATCH, Row, Space, Table};

/// A fact, or some of its columns.
pub(crate) type Cells = SmallVec<[u32; 8]>;

/// Both lists are in ascending order. If some column is in neither, the table is a projection and has one value column.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Layout {
    pub(crate) key: Vec<usize>,
    pub(crate) values: Vec<usize>,
}

impl Layout {
    /// The key is all the columns that are not `values`.
    pub(crate) fn full(columns: usize, values: Vec<usize>) -> Self {
        let key = (0..columns).filter(|column| !values.contains(column)).collect();
        Self { key, values }
    }

    /// The rows are the last column.
    pub(crate) fn primary(columns: usize) -> Self {
        Self::full(columns, vec![columns - 1])
    }

    pub(crate) fn columns(&self) -> usize {
        self.key.len() + self.values.len()
    }

    pub(crate) fn table(&self, space: &Arc<Space>) -> Table {
        Table::new(self.key.len(), self.values.len(), space)
    }
}

/// Copies some `columns` of a fact.
#[inline(always)]
pub(super) fn pick(fact: &[u32], columns: &[usize], picked: &mut [u32]) {
    for (cell, &column) in picked.iter_mut().zip(columns) {
        *cell = fact[column];
    }
}

/// Copies `cells` into some `columns` of a fact.
#[inline(always)]
pub(super) fn place(cells: &[u32], columns: &[usize], fact: &mut [u32]) {
    for (&cell, &column) in cells.iter().zip(columns) {
        fact[column] = cell;
    }
}

/// A table that is no projection, with its layout.
#[derive(Clone, Copy)]
pub(crate) struct Listing<'a> {
    pub(crate) table: &'a Table,
    pub(crate) layout: &'a Layout,
}

impl Listing<'_> {
    #[inline(always)]
    pub(crate) fn for_each(self, mut visit: impl FnMut(&[u32])) {
        let Layout { key, values } = self.layout;
        if let (Row::Sparse(facts), []) = (self.keyless_row(), &key[..]) {
            return facts.chunks_exact(values.len()).for_each(visit);
        }
        let mut fact = Cells::from_elem(0, self.layout.columns());
        let fact = fact.as_mut_slice();
        for (cells, row) in self.table.groups() {
            place(cells, key, fact);
            match row {
                Row::Sparse(records) if values.len() > 1 => {
                    for record in records.chunks_exact(values.len()) {
                        place(record, values, fact);
                        visit(fact);
                    }
                }
                _ => {
                    for value in row.iter() {
                        fact[values[0]] = value;
                        visit(fact);
                    }
                }
            }
        }
    }

    #[inline]
    fn keyless_row(&self) -> Row<'_> {
        match self.layout.key.is_empty() {
            true => self.table.row(&[]),
            false => Row::EMPTY,
        }
    }

    /// Hands each fact to `take`, as a key and a record of a table that has another `layout`.
    #[inline]
    pub(super) fn pour(self, table: &mut Table, layout: &Layout, mut take: impl FnMut(&mut Table, &[u32], &[u32])) {
        let (width, columns) = (layout.key.len(), layout.columns());
        let mut flush = |batch: &[u32]| {
            let facts = batch.chunks_exact(columns).map(|cells| cells.split_at(width));
            if batch.len() > columns && table.is_worth_warming() {
                table.warm(facts.clone().map(|(key, _)| key));
            }
            facts.for_each(|(key, record)| take(table, key, record));
        };
        let mut batch = Cells::from_elem(0, columns * BATCH.min(self.table.facts() as usize));
        let (batch, mut end) = (batch.as_mut_slice(), 0);
        self.for_each(|fact| {
            pick(fact, &layout.key, &mut batch[end..]);
            pick(fact, &layout.values, &mut batch[end + width..]);
            end += columns;
            if end == batch.len() {
                flush(&batch[..std::mem::take(&mut end)]);
            }
        });
        flush(&batch[..end]);
    }

    /// Adds the facts to a table that has another `layout`, one at a time. Records of several columns must be new there.
    #[inline]
    pub(crate) fn insert_into(self, table: &mut Table, layout: &Layout) {
        self.pour(table, layout, Table::add_record);
    }
}
