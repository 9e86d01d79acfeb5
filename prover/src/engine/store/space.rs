//! What all the tables of a run share: the number of terms, the threads, and the account of memory and time.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::crew::Crew;
use super::{Row, bits};
use crate::budget::{Budget, Exhausted};

/// Units of work between two looks at the clock. A unit takes some nanoseconds.
const CHECK_INTERVAL: u64 = 1 << 15;
const UNCOUNTED: u64 = u64::MAX;
/// A table tells the shared account of its growth in steps of this size, so that threads seldom meet there.
const CHARGE_STEP: usize = 1024;
/// A row is a bit set once it has more members than that has words. These bounds on the length of a sorted array keep
/// an insertion cheap, and a bit set from being nearly empty.
const SHORT_ARRAY: usize = 4;
const LONG_ARRAY: usize = 4096;
const MOST_WORDS_PER_MEMBER: usize = 16;

pub(crate) struct Space {
    /// The number of values that a column can take. It is at least 1, since a proposition is stored as `p(0)`.
    pub(crate) values: usize,
    /// The length of a bit set of values.
    pub(crate) words: usize,
    pub(crate) longest_array: usize,
    /// The number of rounds so far.
    pub(crate) rounds: AtomicUsize,
    pub(crate) crew: Crew,
    terms: usize,
    everything: Vec<u64>,
    bytes: AtomicUsize,
    /// The units of work that are left, if they are counted at all.
    effort: AtomicU64,
    /// The work of this attempt that the meters have told of, and how much it may do.
    attempted: AtomicU64,
    ceiling: AtomicU64,
    budget: Budget,
}

impl Space {
    pub(crate) fn new(terms: usize, threads: Option<NonZeroUsize>, budget: Budget) -> Arc<Self> {
        let (values, words) = (terms.max(1), terms.max(1).div_ceil(64));
        let mut everything = vec![u64::MAX; words];
        (terms..words * 64).for_each(|value| bits::remove(&mut everything, value as u32));
        Arc::new(Self {
            values,
            words,
            longest_array: words.clamp(SHORT_ARRAY, LONG_ARRAY).max(words / MOST_WORDS_PER_MEMBER),
            rounds: 0.into(),
            terms,
            everything,
            crew: Crew::new(threads),
            bytes: 0.into(),
            effort: UNCOUNTED.into(),
            attempted: 0.into(),
            ceiling: UNCOUNTED.into(),
            budget,
        })
    }

    /// All the terms.
    #[inline]
    pub(crate) fn everything(&self) -> Row<'_> {
        Row::Dense(&self.everything, self.terms)
    }

    pub(crate) fn charge(&self, bytes: usize) {
        self.bytes.fetch_add(bytes, Relaxed);
    }

    /// Forgets all other charges. No [`Account`] may hold any.
    pub(crate) fn restart_account(&self, bytes: usize) {
        self.bytes.store(bytes, Relaxed);
    }

    pub(crate) fn refund(&self, bytes: usize) {
        self.bytes.fetch_sub(bytes, Relaxed);
    }

    /// Ends the run after so many more units of work, or never. Only on one thread is that always at the same point.
    pub(crate) fn allow(&self, effort: Option<u64>) {
        self.effort.store(effort.unwrap_or(UNCOUNTED), Relaxed);
    }

    pub(crate) fn effort_left(&self) -> u64 {
        self.effort.load(Relaxed)
    }

    pub(crate) fn start_attempt(&self) {
        self.attempted.store(0, Relaxed);
    }

    /// The attempt ends with [`Exhausted::Steps`] some time after it has done more work than this.
    pub(crate) fn set_ceiling(&self, ceiling: u64) {
        self.ceiling.store(ceiling, Relaxed);
    }

    pub(crate) fn is_past_ceiling(&self) -> bool {
        self.effort_left() > 0 && self.attempted.load(Relaxed) > self.ceiling.load(Relaxed)
    }

    /// The number of a round that starts now.
    #[inline]
    pub(crate) fn next_round(&self) -> u32 {
        let round = self.rounds.load(Relaxed);
        self.rounds.store(round + 1, Relaxed);
        round as u32
    }

    #[cold]
    fn spend(&self, work: u64) -> Result<(), Exhausted> {
        let left = self.effort_left();
        if left != UNCOUNTED {
            self.effort.store(left.saturating_sub(work), Relaxed);
        }
        if left < work || self.attempted.fetch_add(work, Relaxed) + work > self.ceiling.load(Relaxed) {
            return Err(Exhausted::Steps);
        }
        self.check()
    }

    #[cold]
    pub(crate) fn check(&self) -> Result<(), Exhausted> {
        let (bytes, rounds) = (self.bytes.load(Relaxed), self.rounds.load(Relaxed));
        self.budget
            .report(|| format!("{} terms, round {rounds}, {} MB", self.values, bytes >> 20));
        self.budget.check(bytes)
    }
}

/// The memory of one structure. It counts towards the limit until this is dropped.
pub(crate) struct Account {
    pub(super) space: Arc<Space>,
    charged: usize,
}

impl Account {
    pub(crate) fn new(space: &Arc<Space>) -> Self {
        Self {
            space: space.clone(),
            charged: 0,
        }
    }

    /// Notes that the structure has reached this size.
    #[inline]
    pub(crate) fn hold(&mut self, bytes: usize) {
        if bytes > self.charged + CHARGE_STEP {
            self.space.charge(bytes - self.charged);
            self.charged = bytes;
        }
    }
}

impl Clone for Account {
    fn clone(&self) -> Self {
        let mut account = Self::new(&self.space);
        account.hold(self.charged);
        account
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        if self.charged > 0 {
            self.space.refund(self.charged);
        }
    }
}

/// One thread's count of its work, which looks at the limits now and then. It shares no line of the cache with another's.
#[repr(align(128))]
pub(crate) struct Meter {
    space: Arc<Space>,
    work: u64,
    next_check: u64,
}

impl Meter {
    pub(crate) fn new(space: &Arc<Space>) -> Self {
        Self {
            space: space.clone(),
            work: 0,
            next_check: CHECK_INTERVAL,
        }
    }

    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<(), Exhausted> {
        self.work += work as u64;
        if self.work < self.next_check {
            return Ok(());
        }
        let done = self.work + CHECK_INTERVAL - self.next_check;
        self.next_check = self.work + CHECK_INTERVAL;
        self.space.spend(done)
    }

    /// A meter for a part of the work, which another thread may do.
    pub(crate) fn apart(&self) -> Self {
        Self::new(&self.space)
    }

    /// Counts the work of such a part, of which that has told already.
    pub(crate) fn include(&mut self, part: &Self) {
        self.work += part.work;
        self.next_check += part.work;
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }
}
