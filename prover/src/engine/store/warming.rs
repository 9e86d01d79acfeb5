//! Finding a row takes up to three cache misses, one after another. For a batch of keys, they can overlap.

use prefetch_index::prefetch_index;

use super::lookup::{BATCH, Lookup, hash};
use super::{Row, Table};

/// A table with fewer groups is likely to be in a near cache.
const MANY_GROUPS: usize = 4096;

impl Table {
    #[inline(always)]
    pub(crate) fn is_worth_warming(&self) -> bool {
        self.count >= MANY_GROUPS
    }

    /// Has the processor fetch the rows of the first [`BATCH`] of some keys. It changes nothing.
    #[inline]
    pub(crate) fn warm<'k>(&self, keys: impl Iterator<Item = &'k [u32]>) {
        let (mut places, mut count) = ([0; BATCH], 0);
        let (cells, mask) = self.lookup.cells();
        for (place, key) in places.iter_mut().zip(keys) {
            *place = match self.lookup {
                Lookup::Direct(_) => key[0],
                Lookup::Hashed(_) => hash(key) & mask,
            } as usize;
            prefetch_index(cells, *place);
            count += 1;
        }
        // A slot may be another key's, and an empty one leads to the first group. That only wastes a fetch.
        for place in &mut places[..count] {
            *place = self.head(((cells[*place] & mask) as usize).saturating_sub(1));
            prefetch_index(&self.groups, *place);
        }
        for &head in &places[..count] {
            let start = if self.groups[head + 1] > 1 {
                self.groups[head]
            } else {
                0
            };
            prefetch_index(&self.pool.cells, start as usize);
        }
    }

    /// Has `take` put each group of another table into this one.
    #[inline]
    pub(super) fn absorb(&mut self, other: &Self, mut take: impl FnMut(&mut Self, &[u32], Row<'_>)) {
        if matches!(&self.lookup, Lookup::Hashed(slots) if self.width > 0 && !slots.has_room_for(other.len())) {
            self.make_room_for(self.count + other.len());
        }
        for group in 0..other.len() {
            if group % BATCH == 0 && other.len() > 1 && self.is_worth_warming() {
                self.warm((group..other.len()).map(|later| other.group(later).0));
            }
            let (key, row) = other.group(group);
            take(self, key, row);
        }
    }
}
