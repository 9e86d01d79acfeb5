//! A set of term numbers: a sorted array when sparse, and a bit set when dense.

use either::Either;
use smallvec::SmallVec;

use super::bits;

/// A few term numbers, without an allocation.
pub(crate) type Values = SmallVec<[u32; 4]>;

/// If one array is so many times as long as another, it is searched rather than read through.
const LOPSIDED: usize = 8;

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
    set: Vec<u64>,
}

impl Scratch {
    /// The members of `first` that are in all the `others`. It costs about the weight of `first`, which should be the
    /// lightest. If that is dense, all must be.
    #[inline]
    pub(crate) fn intersect<'a>(&'a mut self, first: Row<'a>, others: &[Row<'_>]) -> Row<'a> {
        match first {
            _ if others.is_empty() => first,
            Row::Sparse(values) => {
                self.load(values);
                others.iter().for_each(|&other| self.retain::<true>(other));
                Row::Sparse(&self.values)
            }
            Row::Dense(set, _) => {
                set.clone_into(&mut self.set);
                for other in others {
                    if let Row::Dense(other, _) = other {
                        bits::and(&mut self.set, other);
                    }
                }
                Row::Dense(&self.set, bits::count(&self.set))
            }
        }
    }

    /// The members of `row` that `other` lacks.
    #[inline]
    pub(crate) fn minus(&mut self, row: Row<'_>, other: Row<'_>) -> Row<'_> {
        match row {
            Row::Sparse(values) => {
                self.load(values);
                self.retain::<false>(other);
                Row::Sparse(&self.values)
            }
            Row::Dense(set, _) => {
                set.clone_into(&mut self.set);
                remove_all(&mut self.set, other);
                Row::Dense(&self.set, bits::count(&self.set))
            }
        }
    }

    #[inline]
    fn load(&mut self, values: &[u32]) {
        self.values.clear();
        self.values.extend_from_slice(values);
    }

    /// Keeps the values that are in `other`, or those that are not.
    #[inline]
    fn retain<const IS_IN: bool>(&mut self, other: Row<'_>) {
        match other {
            Row::Dense(set, _) => select(&mut self.values, |value| bits::contains(set, value) == IS_IN),
            Row::Sparse(others) if others.len() > LOPSIDED * self.values.len() => {
                select(&mut self.values, |value| others.binary_search(&value).is_ok() == IS_IN);
            }
            Row::Sparse(others) => select_by_merging::<IS_IN>(&mut self.values, others),
        }
    }
}

pub(super) fn remove_all(set: &mut [u64], row: Row<'_>) {
    match row {
        Row::Sparse(values) => values.iter().for_each(|&value| bits::remove(set, value)),
        Row::Dense(other, _) => bits::and_not(set, other),
    }
}

/// Keeps the values that pass a test. Its outcome is hard to predict, so no branch depends on it.
#[inline]
pub(super) fn select(values: &mut Vec<u32>, mut is_wanted: impl FnMut(u32) -> bool) {
    let mut length = 0;
    for place in 0..values.len() {
        let value = values[place];
        values[length] = value;
        length += usize::from(is_wanted(value));
    }
    values.truncate(length);
}

/// The same for being among `others`, or not, in one pass over both.
#[inline]
fn select_by_merging<const IS_IN: bool>(values: &mut Vec<u32>, others: &[u32]) {
    let (mut length, mut ours, mut theirs) = (0, 0, 0);
    while let (Some(&value), Some(&other)) = (values.get(ours), others.get(theirs)) {
        values[length] = value;
        length += usize::from(if IS_IN { value == other } else { value < other });
        ours += usize::from(value <= other);
        theirs += usize::from(value >= other);
    }
    if !IS_IN {
        values.copy_within(ours.., length);
        length += values.len() - ours;
    }
    values.truncate(length);
}

/// Merges `fresh` into a sorted array that has room for it at its end, and none of its values. That goes from the back:
/// value by value if their lengths are alike, or else in blocks.
#[inline]
pub(super) fn merge(values: &mut [u32], fresh: &[u32]) {
    let mut end = values.len() - fresh.len();
    if end == 0 || fresh.first() > Some(&values[end - 1]) {
        return values[end..].copy_from_slice(fresh);
    }
    if end < 2 * LOPSIDED * fresh.len() {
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
