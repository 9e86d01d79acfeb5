//! A set of columns.

use super::{Argument, Atom};

/// Some of an atom's first 64 columns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Columns(u64);

impl Columns {
    pub(super) const NONE: Self = Self(0);
    pub(super) const FIRST: Self = Self(1);
    pub(super) const MOST: usize = u64::BITS as usize;

    pub(super) fn of(arity: usize, is_in: impl Fn(usize) -> bool) -> Self {
        let columns = (0..arity.min(Self::MOST)).filter(|&column| is_in(column));
        Self(columns.map(|column| 1 << column).sum())
    }

    pub(crate) fn has(self, column: usize) -> bool {
        column < Self::MOST && self.0 >> column & 1 == 1
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The arguments of an atom in these columns.
    pub(super) fn pick(self, atom: &Atom) -> Vec<Argument> {
        let columns = (0..atom.arguments.len()).filter(|&column| self.has(column));
        columns.map(|column| atom.arguments[column]).collect()
    }
}
