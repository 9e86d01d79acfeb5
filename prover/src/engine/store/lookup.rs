//! Finds the number of a key. The keys themselves are in the table, next to their rows.
//!
//! A general hash table would visit its control bytes, then its bucket, then the key. Here a slot holds both a number
//! and the rest of a hash, which saves one of three cache misses.

use prefetch_index::prefetch_index;

/// So many keys are looked up together, so that their cache misses overlap.
pub(crate) const BATCH: usize = 32;
/// At least this many slots for each key, which keeps the runs of linear probing short.
const SLOTS_PER_KEY: usize = 2;
const FEWEST_SLOTS: usize = 8;
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline(always)]
pub(super) fn hash(key: &[u32]) -> u32 {
    let mix = |hash: u64, &value: &u32| (hash.rotate_left(26) ^ u64::from(value)).wrapping_mul(MULTIPLIER);
    let hash = key.iter().fold(0, mix);
    ((hash ^ hash >> 32).wrapping_mul(MULTIPLIER) >> 32) as u32
}

/// Comparing in line is faster than a call for keys this short.
#[inline(always)]
pub(super) fn is_same(key: &[u32], other: &[u32]) -> bool {
    key.iter().zip(other).all(|(ours, theirs)| ours == theirs)
}

/// Each is 0, or else a number plus 1 in its low bits and a hash in the others. Their count is a power of two.
#[derive(Clone, Default)]
pub(super) struct Slots(Vec<u32>);

impl Slots {
    pub(super) fn with_room_for(keys: usize) -> Self {
        Self(vec![0; (keys * SLOTS_PER_KEY).next_power_of_two().max(FEWEST_SLOTS)])
    }

    #[inline]
    pub(super) fn has_room_for(&self, keys: usize) -> bool {
        keys * SLOTS_PER_KEY <= self.0.len()
    }

    /// Has the processor fetch the first slot of a hash.
    #[inline]
    pub(super) fn warm(&self, hash: u32) {
        prefetch_index(&self.0, hash as usize & self.0.len().wrapping_sub(1));
    }

    /// The number with this hash that passes the test, or else the slot where it belongs.
    #[inline(always)]
    pub(super) fn find(&self, hash: u32, is_it: impl Fn(usize) -> bool) -> Result<usize, usize> {
        let mask = self.0.len().wrapping_sub(1) as u32;
        let mut place = hash & mask;
        loop {
            let slot = self.0.get(place as usize).copied().unwrap_or(0);
            if slot == 0 {
                return Err(place as usize);
            }
            let number = (slot & mask) as usize - 1;
            if (slot ^ hash) & !mask == 0 && is_it(number) {
                return Ok(number);
            }
            place = (place + 1) & mask;
        }
    }

    #[inline]
    pub(super) fn fill(&mut self, place: usize, hash: u32, number: usize) {
        let mask = self.0.len() as u32 - 1;
        self.0[place] = hash & !mask | (number as u32 + 1);
    }

    /// Adds a number that is not there. There must be room.
    #[inline]
    pub(super) fn add(&mut self, hash: u32, number: usize) {
        if let Err(place) = self.find(hash, |_| false) {
            self.fill(place, hash, number);
        }
    }

    /// It takes no longer than adding the `keys` did.
    #[inline]
    pub(super) fn clear(&mut self, keys: usize) {
        match self.0.len() > FEWEST_SLOTS * (keys + 1) {
            true => *self = Self::with_room_for(keys),
            false => self.0.fill(0),
        }
    }
}

#[derive(Clone)]
pub(super) enum Lookup {
    Hashed(Slots),
    /// For keys of one column: for each term, 0 or else a number plus 1.
    Direct(Vec<u32>),
}

impl Lookup {
    /// With the bits of a cell that hold a number plus 1.
    #[inline]
    pub(super) fn cells(&self) -> (&[u32], u32) {
        match self {
            Self::Hashed(Slots(cells)) => (cells, (cells.len() as u32).wrapping_sub(1)),
            Self::Direct(cells) => (cells, u32::MAX),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let (Self::Hashed(Slots(cells)) | Self::Direct(cells)) = self;
        size_of_val(&cells[..])
    }
}
