//! A set of term numbers: a sorted array when sparse, and a bit set when dense.

use either::Either;
use smallvec::SmallVec;

use super::bits;

/// A few term numbers, without an allocation.
pub(crate) type Values = SmallVec<[u32; 4]>;

/// If one array is so many times as long as another, it is searched rather than read through.
const LOPSIDED: usize = 64;
/// If it is so many times as long, a merge moves its values in blocks.
const LOPSIDED_MERGE: usize = 16;
/// So many values of an array are compared with one value at once.
const BLOCK: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Row<'a> {
    /// In a table whose records have several columns, this is those records, in no order.
    Sparse(&'a [u32]),
    /// With the number of its members.
    Dense(&'a [u64], usize),
}

impl<'a> Row<'a> {
    pub(crate) const EMPTY: Self = Self::Sparse(&[]);

    #[inline]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Sparse(values) => values.len(),
            Self::Dense(_, count) => count,
        }
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The work of reading it once.
    #[inline]
    pub(crate) fn weight(self) -> usize {
        match self {
            Self::Sparse(values) => values.len(),
            Self::Dense(set, _) => set.len().div_ceil(bits::WORDS_PER_UNIT),
        }
    }

    #[inline]
    pub(crate) fn contains(self, value: u32) -> bool {
        match self {
            Self::Sparse(values) => values.binary_search(&value).is_ok(),
            Self::Dense(set, _) => bits::contains(set, value),
        }
    }

    /// The members in ascending order.
    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = u32> + use<'a> {
        match self {
            Self::Sparse(values) => Either::Left(values.iter().copied()),
            Self::Dense(set, _) => Either::Right(bits::members(set)),
        }
    }
}

/// Room for the result of an operation on rows.
#[derive(Clone, Default)]
pub(crate) struct Scratch {
    values: Vec<u32>,
    earlier_values: Vec<u32>,
    set: Vec<u64>,
}

impl Scratch {
    /// The members of both rows. It costs about the weight of the lighter one.
    #[inline(always)]
    pub(crate) fn intersect<'a>(&'a mut self, one: Row<'a>, other: Row<'a>, work: &mut usize) -> Row<'a> {
        let (values, other) = match (one, other) {
            (Row::Dense(one, _), Row::Dense(other, _)) => {
                *work += one.len().div_ceil(bits::WORDS_PER_UNIT);
                one.clone_into(&mut self.set);
                bits::and(&mut self.set, other);
                return Row::Dense(&self.set, bits::count(&self.set));
            }
            (Row::Sparse(long), Row::Sparse(short)) if short.len() < long.len() => (short, one),
            (Row::Sparse(values), other) | (other, Row::Sparse(values)) => (values, other),
        };
        *work += values.len();
        self.filter::<true>(values, other)
    }

    /// The same for several rows.
    pub(crate) fn intersect_all(&mut self, rows: &mut [Row<'_>], work: &mut usize) -> Row<'_> {
        rows.sort_unstable_by_key(|row| (matches!(row, Row::Dense(..)), row.len()));
        *work += rows.len() + rows[0].weight();
        match rows[0] {
            Row::Sparse(values) => {
                let mut length = self.filter_several::<true>(values, rows[1]).len();
                for &other in &rows[2..] {
                    let earlier = std::mem::replace(&mut self.values, std::mem::take(&mut self.earlier_values));
                    length = self.filter_several::<true>(&earlier[..length], other).len();
                    self.earlier_values = earlier;
                }
                Row::Sparse(&self.values[..length])
            }
            Row::Dense(set, _) => {
                set.clone_into(&mut self.set);
                for other in &rows[1..] {
                    if let Row::Dense(other, _) = other {
                        bits::and(&mut self.set, other);
                    }
                }
                Row::Dense(&self.set, bits::count(&self.set))
            }
        }
    }

    /// The members of `row` that `other` lacks.
    #[inline(always)]
    pub(crate) fn minus<'a>(&'a mut self, row: Row<'a>, other: Row<'_>) -> Row<'a> {
        match row {
            _ if other.is_empty() => row,
            Row::Sparse(values) => self.filter::<false>(values, other),
            Row::Dense(set, _) => {
                set.clone_into(&mut self.set);
                remove_all(&mut self.set, other);
                Row::Dense(&self.set, bits::count(&self.set))
            }
        }
    }

    /// The values that are in `other`, or those that are not.
    #[inline(always)]
    fn filter<'a, const IS_IN: bool>(&'a mut self, values: &'a [u32], other: Row<'_>) -> Row<'a> {
        match *values {
            [only] if other.contains(only) == IS_IN => Row::Sparse(values),
            [] | [_] => Row::EMPTY,
            _ => Row::Sparse(self.filter_several::<IS_IN>(values, other)),
        }
    }

    fn filter_several<const IS_IN: bool>(&mut self, values: &[u32], other: Row<'_>) -> &[u32] {
        if self.values.len() < values.len() {
            self.values.resize(values.len(), 0);
        }
        let kept = &mut self.values[..];
        match other {
            Row::Dense(set, _) => select(values, kept, |value| bits::contains(set, value) == IS_IN),
            Row::Sparse(others) if others.len() > LOPSIDED * values.len() => {
                select(values, kept, |value| others.binary_search(&value).is_ok() == IS_IN)
            }
            Row::Sparse(others) => {
                let mut blocks = Blocks::new(others);
                select(values, kept, |value| blocks.contains(value) == IS_IN)
            }
        }
    }
}

/// Looks up ascending values in a sorted array, with a few vector instructions for each.
struct Blocks<'a> {
    block: [u32; BLOCK],
    /// The block ends before this place.
    end: usize,
    values: &'a [u32],
}

impl<'a> Blocks<'a> {
    #[inline(always)]
    fn new(values: &'a [u32]) -> Self {
        // No term has the largest number.
        let padded = || std::array::from_fn(|place| values.get(place).copied().unwrap_or(u32::MAX));
        Self {
            block: values.first_chunk().copied().unwrap_or_else(padded),
            end: BLOCK,
            values,
        }
    }

    #[inline(always)]
    fn contains(&mut self, value: u32) -> bool {
        while self.end < self.values.len() && self.values[self.end - 1] < value {
            self.end = self.values.len().min(self.end + BLOCK);
            self.block.copy_from_slice(&self.values[self.end - BLOCK..self.end]);
        }
        self.block.iter().fold(false, |is_in, &each| is_in | (each == value))
    }
}

pub(super) fn remove_all(set: &mut [u64], row: Row<'_>) {
    match row {
        Row::Sparse(values) => values.iter().for_each(|&value| bits::remove(set, value)),
        Row::Dense(other, _) => bits::and_not(set, other),
    }
}

/// Copies the values that pass a test to the start of `kept`. Its outcome is hard to predict, so no branch depends on it.
#[inline(always)]
fn select<'k>(values: &[u32], kept: &'k mut [u32], mut is_wanted: impl FnMut(u32) -> bool) -> &'k [u32] {
    let mut length = 0;
    for &value in values {
        kept[length] = value;
        length += usize::from(is_wanted(value));
    }
    &kept[..length]
}

/// Puts a new value into a sorted array that has room for it at its end.
#[inline]
pub(super) fn insert(values: &mut [u32], value: u32) {
    if values.len() > LOPSIDED_MERGE {
        return merge(values, &[value]);
    }
    let mut carried = value;
    if let [older @ .., last] = values {
        older
            .iter_mut()
            .for_each(|cell| (*cell, carried) = (carried.min(*cell), carried.max(*cell)));
        *last = carried;
    }
}

/// Merges `fresh` into a sorted array that has room for it at its end, and none of its values. That goes from the back:
/// value by value if their lengths are alike, or else in blocks.
#[inline]
pub(super) fn merge(values: &mut [u32], fresh: &[u32]) {
    let mut end = values.len() - fresh.len();
    if end == 0 || fresh.first() > Some(&values[end - 1]) {
        return values[end..].copy_from_slice(fresh);
    }
    if end < LOPSIDED_MERGE * fresh.len() {
        let mut left = fresh.len();
        while left > 0 && end > 0 {
            let (old, new) = (values[end - 1], fresh[left - 1]);
            values[end + left - 1] = old.max(new);
            end -= usize::from(old > new);
            left -= usize::from(old <= new);
        }
        return values[..left].copy_from_slice(&fresh[..left]);
    }
    for (before, &value) in fresh.iter().enumerate().rev() {
        let place = values[..end].partition_point(|&old| old < value);
        values.copy_within(place..end, place + before + 1);
        values[place + before] = value;
        end = place;
    }
}
