//! The work that an attempt may do.

#[derive(Clone, Copy, Default)]
pub(super) struct Ceiling {
    pub(super) work: u64,
    /// It falls to this once there are more calls than are left.
    pub(super) after_many_calls: u64,
    pub(super) calls_left: u64,
}

impl Ceiling {
    pub(super) fn fixed(work: u64) -> Self {
        Self {
            work,
            after_many_calls: work,
            calls_left: 0,
        }
    }

    pub(super) fn count_calls(&mut self, calls: u64) {
        match self.calls_left.checked_sub(calls) {
            Some(left) => self.calls_left = left,
            None => *self = Self::fixed(self.work.min(self.after_many_calls)),
        }
    }
}
