//! A map from keys of a fixed width to rows. A key with its row is a group, and groups stay in the order of their arrival.

use std::sync::Arc;

use super::lookup::{BATCH, Lookup, Slots, hash, is_same};
use super::pool::Pool;
use super::row::{insert, merge};
use super::space::Account;
use super::{Row, Scratch, Space, Values, bits};

/// After a key come two cells: where its row starts, and its length. A row of one value has that value as its start.
pub(super) const ROW_CELLS: usize = 2;
/// Set in the length of a row that is a bit set.
const DENSE: u32 = 1 << 31;
/// A table has an entry for every term once one term in so many is a key.
pub(super) const TERMS_PER_DIRECT_KEY: usize = 32;

/// Two threads may fill neighbouring tables, which must then share no line of the cache.
#[derive(Clone)]
#[repr(align(64))]
pub(crate) struct Table {
    /// The number of columns in a key, and in a record of a row. Rows are sets only if a record has one.
    pub(super) width: usize,
    pub(super) record: usize,
    pub(super) groups: Vec<u32>,
    pub(super) count: usize,
    pub(super) pool: Pool,
    dense: Vec<Box<[u64]>>,
    pub(super) lookup: Lookup,
    /// The sum of the rows' lengths.
    pub(super) cells: u64,
    pub(super) account: Account,
}

impl Table {
    pub(crate) fn new(width: usize, record: usize, space: &Arc<Space>) -> Self {
        Self {
            width,
            record,
            groups: Vec::new(),
            count: 0,
            pool: Pool::default(),
            dense: Vec::new(),
            lookup: Lookup::Hashed(Slots::default()),
            cells: 0,
            account: Account::new(space),
        }
    }

    /// The number of groups.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub(crate) fn record_width(&self) -> usize {
        self.record
    }

    /// The number of records in all the rows.
    #[inline]
    pub(crate) fn facts(&self) -> u64 {
        match self.record {
            1 => self.cells,
            record => self.cells / record as u64,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let dense = self.dense.len() * self.account.space.words * size_of::<u64>();
        size_of_val(&self.groups[..]) + size_of_val(&self.pool.cells[..]) + dense + self.lookup.bytes()
    }

    #[inline]
    pub(super) fn settle_account(&mut self) {
        self.account.hold(self.bytes());
    }

    /// Where the cells that describe the row of a group are.
    #[inline(always)]
    pub(super) fn head(&self, group: usize) -> usize {
        group * (self.width + ROW_CELLS) + self.width
    }

    #[inline(always)]
    fn key(&self, group: usize) -> &[u32] {
        &self.groups[group * (self.width + ROW_CELLS)..][..self.width]
    }

    #[inline(always)]
    fn row_at(&self, head: usize) -> Row<'_> {
        let cells = &self.groups[head..head + ROW_CELLS];
        match (cells[0] as usize, cells[1]) {
            (_, length @ (0 | 1)) => Row::Sparse(&cells[..length as usize]),
            (start, length) if length & DENSE == 0 => Row::Sparse(&self.pool.cells[start..start + length as usize]),
            (set, length) => Row::Dense(&self.dense[set], (length & !DENSE) as usize),
        }
    }

    #[inline(always)]
    pub(crate) fn group(&self, group: usize) -> (&[u32], Row<'_>) {
        (self.key(group), self.row_at(self.head(group)))
    }

    #[inline]
    pub(crate) fn groups(&self) -> impl Iterator<Item = (&[u32], Row<'_>)> {
        (0..self.len()).map(|group| self.group(group))
    }

    /// The groups in the order of their keys.
    pub(crate) fn sorted_groups(&self) -> impl Iterator<Item = (&[u32], Row<'_>)> {
        let mut order = Values::from_iter(0..self.len() as u32);
        order.sort_unstable_by_key(|&group| self.key(group as usize));
        order.into_iter().map(|group| self.group(group as usize))
    }

    #[inline(always)]
    fn find(&self, key: &[u32]) -> Option<usize> {
        match &self.lookup {
            _ if key.is_empty() => (self.count > 0).then_some(0),
            Lookup::Direct(groups) => (groups[key[0] as usize] as usize).checked_sub(1),
            Lookup::Hashed(slots) => slots.find(hash(key), |group| is_same(key, self.key(group))).ok(),
        }
    }

    /// It is empty if the key is not there.
    #[inline(always)]
    pub(crate) fn row(&self, key: &[u32]) -> Row<'_> {
        self.find(key).map_or(Row::EMPTY, |group| self.row_at(self.head(group)))
    }

    /// The group of a key. If that is new, its row is empty, and the caller must fill it.
    #[inline(always)]
    pub(super) fn entry(&mut self, key: &[u32]) -> usize {
        self.find(key).unwrap_or_else(|| self.open(key))
    }

    #[inline]
    fn open(&mut self, key: &[u32]) -> usize {
        let group = self.count;
        key.iter().for_each(|&cell| self.groups.push(cell));
        self.groups.extend_from_slice(&[0; ROW_CELLS]);
        self.count += 1;
        match &mut self.lookup {
            _ if key.is_empty() => {}
            Lookup::Direct(groups) => groups[key[0] as usize] = self.count as u32,
            Lookup::Hashed(slots) if slots.has_room_for(self.count) => slots.add(hash(key), group),
            Lookup::Hashed(_) => self.make_room_for(2 * group + 1),
        }
        self.settle_account();
        group
    }

    /// Gives the table a new lookup, which is large enough for so many groups.
    #[cold]
    pub(super) fn make_room_for(&mut self, groups: usize) {
        let terms = self.account.space.values;
        if self.width == 1 && groups * TERMS_PER_DIRECT_KEY >= terms {
            let mut direct = vec![0; terms];
            (0..self.count).for_each(|group| direct[self.key(group)[0] as usize] = group as u32 + 1);
            self.lookup = Lookup::Direct(direct);
        } else {
            let mut slots = Slots::with_room_for(groups);
            for group in 0..self.count {
                if group + BATCH < self.count {
                    slots.warm(hash(self.key(group + BATCH)));
                }
                slots.add(hash(self.key(group)), group);
            }
            self.lookup = Lookup::Hashed(slots);
        }
    }

    /// Lengthens a sparse row, and returns it with the new cells at its end.
    #[inline(always)]
    fn lengthen(&mut self, head: usize, more: usize) -> &mut [u32] {
        let (start, length) = (self.groups[head], self.groups[head + 1] as usize);
        let new_length = length + more;
        self.groups[head + 1] = new_length as u32;
        self.cells += more as u64;
        let new_start = match length {
            0 if more == 1 => return &mut self.groups[head..=head],
            0 | 1 => {
                let new_start = self.pool.allocate(new_length);
                self.pool.cells[new_start] = start;
                new_start
            }
            _ => self.pool.grow(start as usize, length, new_length),
        };
        self.groups[head] = new_start as u32;
        self.settle_account();
        &mut self.pool.cells[new_start..new_start + new_length]
    }

    pub(super) fn set_dense(&mut self, head: usize, set: Box<[u64]>, count: usize) {
        self.groups[head] = self.dense.len() as u32;
        self.groups[head + 1] = count as u32 | DENSE;
        self.dense.push(set);
        self.settle_account();
    }

    /// The bit set of a row, which becomes one if it is sparse.
    #[inline]
    fn dense_mut(&mut self, head: usize) -> &mut [u64] {
        if let Row::Sparse(values) = self.row_at(head) {
            let (set, count) = (bits::spread(values, self.account.space.words), values.len());
            if count > 1 {
                self.pool.release(self.groups[head] as usize, count);
            }
            self.set_dense(head, set, count);
        }
        &mut self.dense[self.groups[head] as usize]
    }

    #[inline]
    fn count_in_dense(&mut self, head: usize, added: usize) {
        self.groups[head + 1] += added as u32;
        self.cells += added as u64;
    }

    /// Adds values that the row lacks.
    #[inline]
    fn add_at(&mut self, head: usize, fresh: Row<'_>) {
        match fresh {
            Row::Sparse(&[value]) if self.groups[head + 1] == 0 => self.lengthen(head, 1)[0] = value,
            _ => self.merge_at(head, fresh),
        }
    }

    fn merge_at(&mut self, head: usize, fresh: Row<'_>) {
        // The length of a dense row is past any limit.
        let stays_sparse = self.groups[head + 1] as usize + fresh.len() <= self.account.space.longest_array;
        match fresh {
            Row::Sparse(&[value]) if stays_sparse => return insert(self.lengthen(head, 1), value),
            Row::Sparse(values) if stays_sparse => return merge(self.lengthen(head, values.len()), values),
            Row::Dense(set, count) if stays_sparse => {
                return merge(
                    self.lengthen(head, count),
                    &Vec::from_iter(bits::members(set).take(count)),
                );
            }
            Row::Sparse(values) => {
                let set = self.dense_mut(head);
                values.iter().for_each(|&value| bits::insert(set, value));
            }
            Row::Dense(set, _) => bits::or(self.dense_mut(head), set),
        }
        self.count_in_dense(head, fresh.len());
    }

    /// Adds values that the row of `key` is known to lack, or records of several columns.
    #[inline]
    pub(crate) fn add(&mut self, key: &[u32], fresh: Row<'_>) {
        if fresh.is_empty() {
            return;
        }
        let group = self.entry(key);
        let head = self.head(group);
        match fresh {
            Row::Sparse(records) if self.record > 1 => {
                let row = self.lengthen(head, records.len());
                let end = row.len() - records.len();
                row[end..].copy_from_slice(records);
            }
            _ => self.add_at(head, fresh),
        }
    }

    /// Says whether the value is new.
    #[inline]
    pub(crate) fn insert(&mut self, key: &[u32], value: u32) -> bool {
        let group = self.entry(key);
        let head = self.head(group);
        let is_new = !self.row_at(head).contains(value);
        if is_new {
            self.add_at(head, Row::Sparse(&[value]));
        }
        is_new
    }

    /// A record of several columns must be new.
    #[inline]
    pub(super) fn add_record(&mut self, key: &[u32], record: &[u32]) {
        match *record {
            [value] => _ = self.insert(key, value),
            _ => self.add(key, Row::Sparse(record)),
        }
    }

    #[inline]
    pub(crate) fn union(&mut self, key: &[u32], other: Row<'_>, scratch: &mut Scratch) {
        if other.is_empty() {
            return;
        }
        let group = self.entry(key);
        let head = self.head(group);
        match (self.row_at(head), other) {
            (Row::Sparse([]), _) => self.add_at(head, other),
            (Row::Dense(..), Row::Dense(set, _)) => {
                let added = bits::or_counting(self.dense_mut(head), set);
                self.count_in_dense(head, added);
            }
            (own, _) => match scratch.minus(other, own) {
                fresh if fresh.is_empty() => {}
                fresh => self.add_at(head, fresh),
            },
        }
    }

    /// A union with a row that is not empty. What is new is also added to `news`.
    ///
    /// `spread` may hold the row as a bit set. A dense row then gets dense news, and one vector loop updates both.
    #[inline]
    pub(crate) fn union_noting(
        &mut self,
        key: &[u32],
        (other, spread): (Row<'_>, Option<&[u64]>),
        news: &mut Table,
        scratch: &mut Scratch,
    ) {
        let group = self.entry(key);
        let head = self.head(group);
        let spread = spread.filter(|_| matches!(self.row_at(head), Row::Dense(..)));
        if let Some(spread) = spread
            && let Some(noted) = news.find(key).map(|group| news.head(group))
        {
            let added = bits::or_noting(self.dense_mut(head), spread, news.dense_mut(noted));
            self.count_in_dense(head, added);
            return news.count_in_dense(noted, added);
        }
        let other = spread.map_or(other, |set| Row::Dense(set, other.len()));
        let fresh = scratch.minus(other, self.row_at(head));
        if !fresh.is_empty() {
            self.add_at(head, fresh);
            news.add(key, fresh);
        }
    }

    /// Sorts the records of each row, which have two columns.
    pub(crate) fn sort_pairs(&mut self) {
        for group in 0..self.count {
            let head = self.head(group);
            let cells = &mut self.pool.cells[self.groups[head] as usize..][..self.groups[head + 1] as usize];
            cells.as_chunks_mut::<2>().0.sort_unstable();
        }
    }

    /// Keeps the memory, and takes time only for the groups that there were.
    #[inline]
    pub(crate) fn clear(&mut self) {
        match &mut self.lookup {
            _ if self.count == 0 => return,
            Lookup::Hashed(slots) => slots.clear(self.count),
            Lookup::Direct(groups) => {
                let keys = self.groups.iter().step_by(1 + ROW_CELLS);
                keys.for_each(|&key| groups[key as usize] = 0);
            }
        }
        self.groups.clear();
        self.pool.clear();
        self.dense.clear();
        (self.count, self.cells) = (0, 0);
    }

    /// Clears the table, and frees its memory.
    pub(crate) fn reset(&mut self) {
        *self = Self::new(self.width, self.record, &self.account.space);
    }
}
