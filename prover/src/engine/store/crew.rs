//! The threads of a run. The calling thread is one of them, so no work waits for another to wake.

use std::num::NonZeroUsize;
use std::sync::{Mutex, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// More threads than this only cost memory.
const MOST_THREADS: usize = 256;

pub(crate) struct Crew {
    threads: Option<NonZeroUsize>,
    /// The other threads, made on first use. It is `None` if none is wanted, or the system refuses them.
    others: OnceLock<Option<ThreadPool>>,
}

impl Crew {
    /// The default is a thread for each core.
    pub(super) fn new(threads: Option<NonZeroUsize>) -> Self {
        let others = OnceLock::new();
        Self { threads, others }
    }

    fn others(&self) -> Option<&ThreadPool> {
        let start = || {
            let threads = self.threads.or_else(|| std::thread::available_parallelism().ok())?;
            let others = threads.get().min(MOST_THREADS) - 1;
            (others > 0).then(|| ThreadPoolBuilder::new().num_threads(others).build().ok())?
        };
        self.others.get_or_init(start).as_ref()
    }

    pub(crate) fn len(&self) -> usize {
        1 + self.others().map_or(0, ThreadPool::current_num_threads)
    }

    /// Does some `work` on each of the `items`. The threads take them in their order, if sharing `is_worth_it`.
    #[inline]
    pub(crate) fn for_each<Item>(
        &self,
        is_worth_it: bool,
        items: impl ExactSizeIterator<Item = Item> + Send,
        work: impl Fn(Item) + Sync,
    ) {
        let Some(Some(others)) = (is_worth_it && items.len() > 1).then(|| self.others()) else {
            return items.for_each(work);
        };
        let (helpers, items) = (others.current_num_threads().min(items.len() - 1), Mutex::new(items));
        let next = || items.lock().expect("nothing fails under this lock").next();
        let take_all = || std::iter::from_fn(next).for_each(&work);
        others.in_place_scope(|scope| {
            (0..helpers).for_each(|_| scope.spawn(|_| take_all()));
            take_all();
        });
    }
}
