//! Finds an id by what it stands for: a hash table with linear probing.

use std::hash::{BuildHasher, Hash};
use std::hint::black_box;
use std::num::NonZeroU32;

use hashbrown::DefaultHashBuilder;

const FIRST_SLOTS: usize = 16;
/// Multiplying by this spreads a hash over its highest bits.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// An id is filed with the hash of its key, in the first free slot from the home of that hash on. None is ever removed.
#[derive(Clone, Debug)]
pub(super) struct Index<Id> {
    /// Their number is a power of two, and a quarter at least are free.
    slots: Vec<Option<(NonZeroU32, Id)>>,
    taken: usize,
    hasher: DefaultHashBuilder,
}

impl<Id: Copy> Default for Index<Id> {
    fn default() -> Self {
        Self {
            slots: vec![None; FIRST_SLOTS],
            taken: 0,
            hasher: DefaultHashBuilder::default(),
        }
    }
}

impl<Id: Copy> Index<Id> {
    /// The id that has been filed under a key with this `hash`. Keys can share a hash, so `has_key` decides.
    #[inline]
    pub(super) fn find(&self, hash: NonZeroU32, has_key: impl Fn(Id) -> bool) -> Option<Id> {
        let mut place = self.home(hash);
        loop {
            let (own, id) = self.slots[place]?;
            if own == hash && has_key(id) {
                return Some(id);
            }
            place = self.after(place);
        }
    }

    /// Files `id` under a key that the index does not have.
    #[inline]
    pub(super) fn insert(&mut self, hash: NonZeroU32, id: Id) {
        self.taken += 1;
        if self.taken > self.slots.len() / 4 * 3 {
            self.grow();
        }
        self.put(hash, id);
    }

    /// Reads the homes of `hashes`, and so has them cached. No read waits for another.
    pub(super) fn prefetch(&self, hashes: &[NonZeroU32]) {
        let homes = hashes.iter().map(|&hash| self.slots[self.home(hash)]);
        black_box(homes.filter(Option::is_some).count());
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![None; 2 * self.slots.len()];
        for (hash, id) in std::mem::replace(&mut self.slots, larger).into_iter().flatten() {
            self.put(hash, id);
        }
    }

    #[inline]
    fn put(&mut self, hash: NonZeroU32, id: Id) {
        let mut place = self.home(hash);
        while self.slots[place].is_some() {
            place = self.after(place);
        }
        self.slots[place] = Some((hash, id));
    }

    #[inline]
    pub(super) fn hash(&self, key: impl Hash) -> NonZeroU32 {
        let spread = self.hasher.hash_one(key).wrapping_mul(SPREAD);
        NonZeroU32::MIN | (spread >> u32::BITS) as u32
    }

    /// Homes are in the order of their hashes, so growing moves through memory in order.
    #[inline]
    fn home(&self, hash: NonZeroU32) -> usize {
        ((u64::from(hash.get()) * self.slots.len() as u64) >> u32::BITS) as usize
    }

    #[inline]
    fn after(&self, place: usize) -> usize {
        (place + 1) & (self.slots.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_share_a_hash_keep_their_own_ids_as_the_index_grows() {
        let (mut index, ids) = (Index::default(), 0..4 * FIRST_SLOTS);
        // The home of this hash is the last slot, so the search goes round the end too.
        let hash = NonZeroU32::MAX;
        ids.clone().for_each(|id| index.insert(hash, id));
        for id in ids.clone() {
            assert_eq!(index.find(hash, |other| other == id), Some(id));
        }
        assert_eq!(index.find(hash, |other| other == ids.end), None);
    }
}
