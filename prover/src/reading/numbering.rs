//! Gives each short constant a number, with one visit to memory where the store needs three.
//!
//! Batches come in any order, so the numbers differ from run to run. They only tell the intake which constants are equal.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use prefetch_index::prefetch_index;

use super::key::Key;

/// What a constant has that is too long for a key.
pub(super) const UNNUMBERED: u32 = u32::MAX;

const FIRST_SLOTS: usize = 1 << 8;
/// How many of each eight slots may be taken.
const MOST_EIGHTHS: usize = 5;
/// Multiplying by this spreads a hash over its highest bits.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
/// The slots of so many keys are fetched from memory together.
const GROUP: usize = 32;
/// Most searches end within so many slots after their first.
const NEARBY: usize = 2;

/// Packed, since more than a third of it would otherwise be padding.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Slot {
    key: Key,
    number: u32,
}

/// A hash table with linear probing. The highest bits of a hash choose its slot, so growing moves through it in order.
pub(super) struct Numbering {
    /// Their number is a power of two.
    slots: Vec<Option<Slot>>,
    taken: usize,
    hasher: DefaultHashBuilder,
}

impl Numbering {
    pub(super) fn new() -> Self {
        Self {
            slots: vec![None; FIRST_SLOTS],
            taken: 0,
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// Adds the number of each of the `keys` to `numbers`.
    pub(super) fn number(&mut self, keys: &[Key], numbers: &mut Vec<u32>) {
        let mut homes = [0; GROUP];
        for group in keys.chunks(GROUP) {
            if (self.taken + GROUP) * 8 > self.slots.len() * MOST_EIGHTHS {
                self.grow();
            }
            for (home, &key) in homes.iter_mut().zip(group) {
                *home = self.approach(key);
            }
            numbers.extend(group.iter().zip(&homes).map(|(&key, &home)| self.number_of(key, home)));
        }
    }

    #[inline]
    fn number_of(&mut self, key: Key, home: usize) -> u32 {
        if key.long_index().is_some() {
            return UNNUMBERED;
        }
        let place = self.place(key, home);
        let slot = self.slots[place].get_or_insert_with(|| {
            let number = self.taken as u32;
            self.taken += 1;
            Slot { key, number }
        });
        slot.number
    }

    fn grow(&mut self) {
        let larger = vec![None; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger).into_iter().flatten() {
            let place = self.place(slot.key, self.home(slot.key));
            self.slots[place] = Some(slot);
        }
    }

    #[inline]
    fn home(&self, key: Key) -> usize {
        let hash = self.hasher.hash_one(key).wrapping_mul(SPREAD);
        (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize
    }

    /// The home of `key`, whose slots will soon be in the cache.
    #[inline]
    fn approach(&self, key: Key) -> usize {
        let home = self.home(key);
        prefetch_index(&self.slots, home);
        prefetch_index(&self.slots, home + NEARBY);
        home
    }

    /// The slot that has `key`, or else the free one that it would take.
    #[inline]
    fn place(&self, key: Key, home: usize) -> usize {
        let mut place = home;
        while let Some(Slot { key: other, .. }) = self.slots[place]
            && other != key
        {
            place = (place + 1) & (self.slots.len() - 1);
        }
        place
    }
}
