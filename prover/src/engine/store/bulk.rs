//! Makes a whole table at once, by a counting sort. Its rows lie end to end.

use std::ops::Range;
use std::sync::Arc;

use super::database::WORTH_SHARING;
use super::layout::pick;
use super::lookup::Lookup;
use super::pool::Pool;
use super::repeats::drop_repeats;
use super::table::{ROW_CELLS, TERMS_PER_DIRECT_KEY};
use super::{Layout, Listing, Space, Table, bits};

/// A pass over all the terms is worth it if there is a fact for one term in so many.
const TERMS_PER_FACT: usize = TERMS_PER_DIRECT_KEY / 2;
/// A small table gets room for so many times its keys, so that lookups seldom collide, unless it has only a few facts.
const SPARE_ROOM: usize = 4;
const FEW_FACTS: usize = 64;
/// A thread sorts so many rows at a time.
const ROWS_PER_SHARE: usize = 4096;

impl Table {
    /// A table with no key, whose one row is the `facts` as they are. They have several columns.
    pub(super) fn of_records(facts: Vec<u32>, columns: usize, space: &Arc<Space>) -> Self {
        let mut table = Self::new(0, columns, space);
        if !facts.is_empty() {
            let length = i32::try_from(facts.len()).expect("a row has fewer than 2^31 cells");
            table.groups = vec![0, length as u32];
            (table.count, table.cells) = (1, facts.len() as u64);
            table.pool = Pool::packed(facts);
            table.settle_account();
        }
        table
    }

    /// A table with no key, whose one row is the set of the `values`.
    pub(super) fn of_values(mut values: Vec<u32>, space: &Arc<Space>) -> Self {
        let mut table = Self::new(0, 1, space);
        if !values.is_empty() {
            let (group, all) = (table.entry(&[]), 0..values.len());
            table.sort_rows(&mut values, &[all.end as u32]);
            let kept = table.adopt(group, &mut values, all, 0);
            table.keep(values, kept);
        }
        table
    }

    /// Drops the repeats from a table that [`Table::of_records`] has made.
    pub(super) fn drop_repeats(&mut self) {
        let mut facts = std::mem::take(&mut self.pool.cells);
        drop_repeats(&mut facts, self.record, &self.account.space.crew);
        *self = Self::of_records(facts, self.record, &self.account.space);
    }

    /// The facts of `source` in another `layout`.
    pub(crate) fn of(source: Listing<'_>, layout: &Layout) -> Self {
        let space = &source.table.account.space;
        let (mut table, facts) = (layout.table(space), source.table.facts() as usize);
        // The sort would need a cell for each fact, where a dense table has a bit.
        let is_dense = facts * size_of::<u32>() > 2 * source.table.bytes();
        match layout.key[..] {
            _ if is_dense && layout.values.len() == 1 => source.insert_into(&mut table, layout),
            [column] if facts * TERMS_PER_FACT >= space.values => table.sort_by_term(source, column, &layout.values),
            _ => table.sort_by_group(source, layout),
        }
        table.settle_account();
        table
    }

    fn sort_by_term(&mut self, source: Listing<'_>, column: usize, values: &[usize]) {
        let mut ends = vec![0; self.account.space.values];
        source.for_each(|fact| ends[fact[column] as usize] += 1);
        let keys = ends.iter().filter(|&&count| count > 0).count();
        let mut cells = vec![0; lay_out(&mut ends, values.len())];
        source.for_each(|fact| append(&mut cells, &mut ends[fact[column] as usize], fact, values));
        self.sort_rows(&mut cells, &ends);

        self.groups.reserve_exact(keys * (1 + ROW_CELLS));
        let (mut start, mut kept) = (0, 0);
        for (slot, key) in ends.iter_mut().zip(0..) {
            let end = std::mem::take(slot) as usize;
            if end > start {
                self.groups.extend([key, 0, 0]);
                self.count += 1;
                *slot = self.count as u32;
                kept += self.adopt(self.count - 1, &mut cells, start..end, kept);
                start = end;
            }
        }
        self.lookup = Lookup::Direct(ends);
        self.keep(cells, kept);
    }

    fn sort_by_group(&mut self, source: Listing<'_>, layout: &Layout) {
        let (mut ends, mut groups) = (Vec::new(), Vec::with_capacity(source.table.facts() as usize));
        source.pour(self, layout, |table, key, _| {
            let group = table.entry(key);
            ends.resize(table.count, 0);
            ends[group] += 1;
            groups.push(group as u32);
        });
        if matches!(self.lookup, Lookup::Hashed(_)) && groups.len() >= FEW_FACTS && !self.is_worth_warming() {
            self.make_room_for(SPARE_ROOM * self.count);
        }
        let (mut cells, mut done) = (vec![0; lay_out(&mut ends, self.record)], 0);
        source.for_each(|fact| {
            append(&mut cells, &mut ends[groups[done] as usize], fact, &layout.values);
            done += 1;
        });
        self.sort_rows(&mut cells, &ends);

        let (mut start, mut kept) = (0, 0);
        for (group, end) in ends.into_iter().enumerate() {
            kept += self.adopt(group, &mut cells, start..end as usize, kept);
            start = end as usize;
        }
        self.keep(cells, kept);
    }

    /// Sorts those rows that will be arrays of values. They lie end to end in the `cells`, and have these `ends`.
    fn sort_rows(&self, mut cells: &mut [u32], ends: &[u32]) {
        if self.record > 1 {
            return;
        }
        let (space, is_large, mut first) = (&self.account.space, cells.len() as u64 > WORTH_SHARING, 0);
        let shares = ends.chunks(ROWS_PER_SHARE).map(|ends| {
            let start = std::mem::replace(&mut first, ends[ends.len() - 1]);
            (
                cells
                    .split_off_mut(..(first - start) as usize)
                    .expect("the rows are in the cells"),
                start,
                ends,
            )
        });
        space.crew.for_each(is_large, shares, |(cells, first, ends)| {
            let mut start = 0;
            for end in ends.iter().map(|&end| (end - first) as usize) {
                if (2..=space.longest_array).contains(&(end - start)) {
                    cells[start..end].sort_unstable();
                }
                start = end;
            }
        });
    }

    /// Makes a `range` of the `cells` the row of a group, once they are sorted.
    ///
    /// What it needs of them moves to `start`, and it says how much.
    #[inline]
    fn adopt(&mut self, group: usize, cells: &mut [u32], range: Range<usize>, start: usize) -> usize {
        let (head, space) = (self.head(group), &self.account.space);
        let row = &mut cells[range.clone()];
        let length = if self.record > 1 || row.len() == 1 {
            row.len()
        } else if row.len() <= space.longest_array {
            without_repeats(row)
        } else {
            let set = bits::spread(row, space.words);
            let count = bits::count(&set);
            if count > space.longest_array {
                self.cells += count as u64;
                self.set_dense(head, set, count);
                return 0;
            }
            row.iter_mut()
                .zip(bits::members(&set))
                .for_each(|(cell, value)| *cell = value);
            count
        };
        self.cells += length as u64;
        self.groups[head + 1] = length as u32;
        if length == 1 {
            self.groups[head] = row[0];
            return 0;
        }
        self.groups[head] = start as u32;
        if start != range.start {
            cells.copy_within(range.start..range.start + length, start);
        }
        length
    }

    fn keep(&mut self, mut cells: Vec<u32>, length: usize) {
        cells.truncate(length);
        if length < cells.capacity() / 2 {
            cells.shrink_to_fit();
        }
        self.pool = Pool::packed(cells);
    }
}

/// Turns the number of records in each row into its start, and returns the number of all the cells.
fn lay_out(counts: &mut [u32], record: usize) -> usize {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total as u32) as usize * record;
    }
    assert!(i32::try_from(total).is_ok(), "a sorted table has fewer than 2^31 cells");
    total
}

#[inline(always)]
fn append(cells: &mut [u32], end: &mut u32, fact: &[u32], columns: &[usize]) {
    match *columns {
        [column] => cells[*end as usize] = fact[column],
        _ => pick(fact, columns, &mut cells[*end as usize..]),
    }
    *end += columns.len() as u32;
}

/// Returns how many values are left at the start of `row`, which is sorted and not empty.
#[inline]
fn without_repeats(row: &mut [u32]) -> usize {
    let mut length = 1;
    for place in 1..row.len() {
        row[length] = row[place];
        length += usize::from(row[length] != row[length - 1]);
    }
    length
}
