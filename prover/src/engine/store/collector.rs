//! The union of many rows. A repeated value costs one bit test, and a few values cost no pass over the whole bit set.

use super::row::remove_all;
use super::{Row, bits};

/// Sorting a value takes about as long as looking through so many words.
const WORDS_PER_SORTED_VALUE: usize = 8;
/// Searching for a value takes about as long as clearing so many bits.
const BITS_PER_SEARCH: usize = 8;

pub(crate) struct Collector {
    set: Vec<u64>,
    /// The members of `set`, unless a dense row has gone into it.
    members: Vec<u32>,
    is_dense: bool,
}

impl Collector {
    pub(crate) fn new(words: usize) -> Self {
        Self {
            set: vec![0; words],
            members: Vec::new(),
            is_dense: false,
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.members.is_empty() && !self.is_dense
    }

    #[inline]
    pub(crate) fn contains(&self, value: u32) -> bool {
        bits::contains(&self.set, value)
    }

    #[inline]
    pub(crate) fn insert(&mut self, value: u32) {
        if !self.contains(value) {
            bits::insert(&mut self.set, value);
            self.members.push(value);
        }
    }

    #[inline]
    pub(crate) fn extend(&mut self, row: Row<'_>) {
        match row {
            Row::Sparse(values) if self.is_dense => values.iter().for_each(|&value| bits::insert(&mut self.set, value)),
            Row::Sparse(&[value]) => self.insert(value),
            Row::Sparse(values) => self.extend_sparse(values),
            Row::Dense(_, 0) => {}
            Row::Dense(set, _) => {
                bits::or(&mut self.set, set);
                self.is_dense = true;
            }
        }
    }

    /// Whether a value is new is hard to predict, so no branch depends on it.
    #[inline]
    fn extend_sparse(&mut self, values: &[u32]) {
        let mut length = self.members.len();
        self.members.extend_from_slice(values);
        for &value in values {
            self.members[length] = value;
            length += usize::from(!bits::contains(&self.set, value));
            bits::insert(&mut self.set, value);
        }
        self.members.truncate(length);
    }

    /// The work of [`Collector::drain`].
    #[inline]
    pub(crate) fn weight(&self) -> usize {
        match self.is_dense {
            true => self.set.len(),
            false => self.members.len(),
        }
    }

    /// Hands over the members that `known` lacks, and is then empty.
    #[inline]
    pub(crate) fn drain<T>(&mut self, known: Row<'_>, take: impl FnOnce(Row<'_>) -> T) -> T {
        let result = if self.is_dense || self.members.len() * WORDS_PER_SORTED_VALUE > self.set.len() {
            self.drain_set(known, take)
        } else {
            self.keep_unknown(known);
            self.members.sort_unstable();
            take(Row::Sparse(&self.members))
        };
        self.members.clear();
        result
    }

    fn drain_set<T>(&mut self, known: Row<'_>, take: impl FnOnce(Row<'_>) -> T) -> T {
        remove_all(&mut self.set, known);
        let count = bits::count(&self.set);
        let result = if count > self.set.len() {
            take(Row::Dense(&self.set, count))
        } else {
            self.members.clear();
            self.members.extend(bits::members(&self.set).take(count));
            take(Row::Sparse(&self.members))
        };
        self.set.fill(0);
        self.is_dense = false;
        result
    }

    /// Leaves the set empty, and in `members` those that `known` lacks.
    #[inline]
    fn keep_unknown(&mut self, known: Row<'_>) {
        let is_read_through = matches!(known, Row::Sparse(all) if all.len() < BITS_PER_SEARCH * self.members.len());
        let Self { set, members, .. } = self;
        if is_read_through {
            remove_all(set, known);
        }
        let mut length = 0;
        for place in 0..members.len() {
            let value = members[place];
            members[length] = value;
            length += usize::from(bits::contains(set, value) && (is_read_through || !known.contains(value)));
            bits::remove(set, value);
        }
        members.truncate(length);
    }
}
