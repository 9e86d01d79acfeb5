//! Gives each short constant a number, with one visit to memory where the store needs three.
//!
//! Batches come in any order, so the numbers differ from run to run. They only tell the intake which constants are equal.

use std::hash::BuildHasher;
use std::sync::{Mutex, TryLockError};

use hashbrown::DefaultHashBuilder;
use prefetch_index::prefetch_index;

use super::batch::Batch;
use super::key::Key;

/// What a constant has that has no key.
pub(super) const UNNUMBERED: u32 = u32::MAX;

const FIRST_BUCKETS: usize = 1 << 4;
/// How many keys fit in a bucket, and how many it may have on average.
const SLOTS: usize = 3;
const MOST_TAKEN: usize = 2;
/// Multiplying by this spreads a hash over its highest bits.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
/// A thread takes the lock for so many keys, and fetches the bucket of each so many keys early.
const GROUP: usize = 1024;
const AHEAD: usize = 24;

/// One line of the cache.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Bucket {
    /// Those that are not taken are [`Key::NONE`].
    keys: [Key; SLOTS],
    numbers: [u32; SLOTS],
    taken: u32,
}

/// A hash table, in which a key is in the first bucket from its home on that had room for it.
struct Buckets {
    /// Their number is a power of two.
    buckets: Vec<Bucket>,
    count: usize,
}

/// All the threads share it.
pub(super) struct Numbering {
    buckets: Mutex<Buckets>,
    hasher: DefaultHashBuilder,
}

impl Bucket {
    /// No branch depends on which slot has the key, since that cannot be predicted.
    #[inline(always)]
    fn number_of(&self, key: Key) -> Option<u32> {
        let matches = (0..SLOTS).fold(0_u32, |bits, slot| bits | u32::from(self.keys[slot] == key) << slot);
        self.numbers.get(matches.trailing_zeros() as usize).copied()
    }

    /// Says whether there was room.
    #[inline(always)]
    fn add(&mut self, key: Key, number: u32) -> bool {
        let slot = self.taken as usize;
        if slot < SLOTS {
            (self.keys[slot], self.numbers[slot]) = (key, number);
            self.taken += 1;
        }
        slot < SLOTS
    }
}

impl Numbering {
    pub(super) fn new() -> Self {
        let buckets = Buckets {
            buckets: vec![Bucket::default(); FIRST_BUCKETS],
            count: 0,
        };
        Self {
            buckets: Mutex::new(buckets),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// Fills in the numbers of `batch`.
    pub(super) fn number(&self, batch: &mut Batch<'_>) {
        batch.numbers.resize(batch.constants.len(), UNNUMBERED);
        let (mut keys, mut hashes) = ([Key::NONE; GROUP], [0; GROUP]);
        for (constants, numbers) in batch.constants.chunks(GROUP).zip(batch.numbers.chunks_mut(GROUP)) {
            for ((&constant, key), place) in constants.iter().zip(&mut keys).zip(&mut hashes) {
                *key = Key::of(constant, batch.text);
                *place = hash(*key, &self.hasher);
            }
            // The wait is short. A thread that slept through it could wake on the other's core.
            let mut buckets = loop {
                match self.buckets.try_lock() {
                    Err(TryLockError::WouldBlock) => std::thread::yield_now(),
                    outcome => break outcome.expect("nothing fails under this lock"),
                }
            };
            while buckets.count + numbers.len() > buckets.buckets.len() * MOST_TAKEN {
                buckets.grow(&self.hasher);
            }
            buckets.number(&keys, &hashes[..numbers.len()], numbers);
        }
    }
}

#[inline(always)]
fn hash(key: Key, hasher: &DefaultHashBuilder) -> u64 {
    hasher.hash_one(key).wrapping_mul(SPREAD)
}

impl Buckets {
    /// There must be room for all the `keys`.
    fn number(&mut self, keys: &[Key], hashes: &[u64], numbers: &mut [u32]) {
        let (first, later) = hashes.split_at(hashes.len().min(AHEAD));
        first
            .iter()
            .for_each(|&hash| prefetch_index(&self.buckets, self.home(hash)));
        for (place, ((number, &key), &hash)) in numbers.iter_mut().zip(keys).zip(hashes).enumerate() {
            if let Some(&hash) = later.get(place) {
                prefetch_index(&self.buckets, self.home(hash));
            }
            if key != Key::NONE {
                *number = self.number_of(key, self.home(hash));
            }
        }
    }

    #[inline(always)]
    fn number_of(&mut self, key: Key, mut place: usize) -> u32 {
        loop {
            let (bucket, next) = (&mut self.buckets[place], self.count as u32);
            if let Some(number) = bucket.number_of(key) {
                return number;
            }
            if bucket.add(key, next) {
                self.count += 1;
                return next;
            }
            place = self.after(place);
        }
    }

    #[inline(never)]
    fn grow(&mut self, hasher: &DefaultHashBuilder) {
        let larger = vec![Bucket::default(); 2 * self.buckets.len()];
        for bucket in &std::mem::replace(&mut self.buckets, larger) {
            for (&key, &number) in bucket.keys.iter().zip(&bucket.numbers).take(bucket.taken as usize) {
                let mut place = self.home(hash(key, hasher));
                while !self.buckets[place].add(key, number) {
                    place = self.after(place);
                }
            }
        }
    }

    /// The highest bits of a hash choose its bucket, so growing moves through memory in order.
    #[inline(always)]
    fn home(&self, hash: u64) -> usize {
        (hash >> (u64::BITS - self.buckets.len().trailing_zeros())) as usize
    }

    #[inline(always)]
    fn after(&self, place: usize) -> usize {
        (place + 1) & (self.buckets.len() - 1)
    }
}
