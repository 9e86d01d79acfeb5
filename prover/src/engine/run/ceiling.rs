//! The work that an attempt may do.

use crate::engine::compile::Kind;

/// Demand is narrow while it has no more than so many steps of routes for each term. A call counts as many steps.
pub(super) const BREADTH_PER_TERM: u64 = 4;
const BREADTH_PER_CALL: u64 = 64;

#[derive(Clone, Copy, Default)]
pub(super) struct Ceiling {
    pub(super) work: u64,
    /// It falls to this once demand has grown broader than what is left.
    pub(super) when_broad: u64,
    pub(super) breadth_left: u64,
}

/// How much broader demand gets by a fact of this kind.
#[inline]
pub(super) fn breadth(kind: Kind) -> u64 {
    match kind {
        Kind::Calls => BREADTH_PER_CALL,
        Kind::Route(_) => 1,
        Kind::Stated(_) | Kind::Piece | Kind::Aid => 0,
    }
}

impl Ceiling {
    pub(super) fn fixed(work: u64) -> Self {
        Self {
            work,
            when_broad: work,
            breadth_left: 0,
        }
    }

    pub(super) fn broaden(&mut self, breadth: u64) {
        match self.breadth_left.checked_sub(breadth) {
            Some(left) => self.breadth_left = left,
            None => *self = Self::fixed(self.work.min(self.when_broad)),
        }
    }
}
