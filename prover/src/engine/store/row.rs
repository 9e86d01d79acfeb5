//! A set of term numbers: a sorted array when sparse, and a bit set when dense.

use either::Either;
use smallvec::SmallVec;

use super::bits;

/// A few term numbers, without an allocation.
pub(crate) type Values = SmallVec<[u32; 4]>;

#[derive(Clone, Debug)]
pub(crate) enum Row {
    Sparse(Values),
    /// Never empty.
    Dense(Box<[u64]>),
}

/// The longest sorted array, where a bit set has `words` words. The cap bounds the cost of one insertion.
#[inline]
fn sparse_limit(words: usize) -> usize {
    words.clamp(4, 4096)
}

impl Default for Row {
    fn default() -> Self {
        Self::Sparse(Values::new())
    }
}

impl Row {
    pub(crate) fn from_sorted(values: &[u32], words: usize) -> Self {
        if values.len() <= sparse_limit(words) {
            return Self::Sparse(Values::from_slice(values));
        }
        Self::Dense(spread(values, words))
    }

    pub(crate) fn from_bits(set: &[u64]) -> Self {
        Self::sparse_copy(set).unwrap_or_else(|| Self::Dense(set.into()))
    }

    pub(crate) fn to_bits(&self, words: usize) -> Box<[u64]> {
        match self {
            Self::Sparse(values) => spread(values, words),
            Self::Dense(set) => set.clone(),
        }
    }

    fn sparse_copy(set: &[u64]) -> Option<Self> {
        match bits::count(set) {
            count if count > sparse_limit(set.len()) => None,
            count => {
                let mut values = Values::with_capacity(count);
                bits::members(set).take(count).for_each(|value| values.push(value));
                Some(Self::Sparse(values))
            }
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Sparse(values) if values.is_empty())
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Sparse(values) => values.len(),
            Self::Dense(set) => bits::count(set),
        }
    }

    /// The work of reading it once.
    #[inline]
    pub(crate) fn weight(&self) -> usize {
        match self {
            Self::Sparse(values) => values.len(),
            Self::Dense(set) => set.len(),
        }
    }

    /// The memory that it holds besides its own size.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Sparse(values) if values.spilled() => values.capacity() * 4,
            Self::Sparse(_) => 0,
            Self::Dense(set) => set.len() * 8,
        }
    }

    #[inline]
    pub(crate) fn contains(&self, value: u32) -> bool {
        match self {
            Self::Sparse(values) => values.binary_search(&value).is_ok(),
            Self::Dense(set) => bits::contains(set, value),
        }
    }

    /// The members in ascending order.
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = u32> {
        match self {
            Self::Sparse(values) => Either::Left(values.iter().copied()),
            Self::Dense(set) => Either::Right(bits::members(set)),
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, value: u32, words: usize) {
        match self {
            Self::Dense(set) => bits::insert(set, value),
            Self::Sparse(values) => {
                if values.last().is_none_or(|&last| last < value) {
                    values.push(value);
                } else if let Err(place) = values.binary_search(&value) {
                    values.insert(place, value);
                }
                if values.len() > sparse_limit(words) {
                    *self = Self::Dense(spread(values, words));
                }
            }
        }
    }

    /// The members that `other` lacks.
    pub(crate) fn minus(&self, other: &Row) -> Row {
        match self {
            Self::Sparse(values) => Self::Sparse(match other {
                Self::Sparse(others) if others.len() > 8 * values.len() => {
                    select(values, |value| others.binary_search(&value).is_err())
                }
                Self::Sparse(others) => difference(values, others),
                Self::Dense(set) => select(values, |value| !bits::contains(set, value)),
            }),
            Self::Dense(set) => {
                let mut rest = set.clone();
                other.remove_from(&mut rest);
                Self::sparse_copy(&rest).unwrap_or(Self::Dense(rest))
            }
        }
    }

    pub(crate) fn remove_from(&self, set: &mut [u64]) {
        match self {
            Self::Sparse(values) => values.iter().for_each(|&value| bits::remove(set, value)),
            Self::Dense(own) => bits::and_not(set, own),
        }
    }

    pub(crate) fn union(&mut self, other: &Row, words: usize) {
        match (&*self, other) {
            (Self::Sparse(own), Self::Sparse(_)) if !own.is_empty() => self.add(&other.minus(self), words),
            _ => self.add(other, words),
        }
    }

    /// A union with a row that has no member in common with this one.
    pub(crate) fn add(&mut self, fresh: &Row, words: usize) {
        match (&mut *self, fresh) {
            (Self::Dense(set), Self::Dense(fresh)) => bits::or(set, fresh),
            (Self::Dense(set), Self::Sparse(fresh)) => fresh.iter().for_each(|&value| bits::insert(set, value)),
            (Self::Sparse(values), Self::Dense(fresh)) => {
                let mut set = fresh.clone();
                values.iter().for_each(|&value| bits::insert(&mut set, value));
                *self = Self::Dense(set);
            }
            (Self::Sparse(values), Self::Sparse(fresh)) => {
                merge(values, fresh);
                if values.len() > sparse_limit(words) {
                    *self = Self::Dense(spread(values, words));
                }
            }
        }
    }
}

/// The values that pass a test. Its outcome is hard to predict, so no branch depends on it.
#[inline]
fn select(values: &[u32], is_wanted: impl Fn(u32) -> bool) -> Values {
    let mut selected = Values::from_slice(values);
    let (slots, mut length) = (selected.as_mut_slice(), 0);
    for &value in values {
        slots[length] = value;
        length += usize::from(is_wanted(value));
    }
    selected.truncate(length);
    selected
}

/// The same for the `values` that are not among `others`, in one pass over both.
fn difference(values: &[u32], others: &[u32]) -> Values {
    let mut rest = Values::from_slice(values);
    let (slots, mut length, mut ours, mut theirs) = (rest.as_mut_slice(), 0, 0, 0);
    while let (Some(&value), Some(&other)) = (values.get(ours), others.get(theirs)) {
        slots[length] = value;
        length += usize::from(value < other);
        ours += usize::from(value <= other);
        theirs += usize::from(value >= other);
    }
    slots.copy_within(ours.., length);
    rest.truncate(length + values.len() - ours);
    rest
}

fn spread(values: &[u32], words: usize) -> Box<[u64]> {
    let mut set = vec![0; words].into_boxed_slice();
    values.iter().for_each(|&value| bits::insert(&mut set, value));
    set
}

/// Merges disjoint sorted arrays in place, from the back: value by value if their lengths are alike, or else in blocks.
fn merge(values: &mut Values, fresh: &[u32]) {
    let mut end = values.len();
    values.extend_from_slice(fresh);
    let values = values.as_mut_slice();
    if end == 0 || fresh.first() > Some(&values[end - 1]) {
        return;
    }
    if end < 16 * fresh.len() {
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
