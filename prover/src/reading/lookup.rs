//! Gives the constants of a batch their terms.
//!
//! The time goes into waiting for memory. So a group is looked at in advance, where the waits can overlap. A new constant
//! goes into the store only in its turn, which decides its id.

use std::hint::black_box;
use std::ops::Range;

use hornlocal_spec::{TermId, Terms};

use super::batch::Batch;
use super::numbering::UNNUMBERED;

/// The memory that so many constants visit stays in the nearest caches.
const GROUP: usize = 256;

#[derive(Default)]
pub(super) struct Lookup {
    terms_by_number: Vec<Option<TermId>>,
    /// The place in the batch at which the current group ends.
    group_end: usize,
}

impl Lookup {
    pub(super) fn begin_batch(&mut self) {
        self.group_end = 0;
    }

    /// Has the memory cached that the constants from `start` on will need.
    #[inline(never)]
    fn begin_group(&mut self, batch: &Batch<'_>, start: usize, terms: &Terms) {
        self.group_end = batch.numbers.len().min(start + GROUP);
        let (mut missing, mut count) = ([0; GROUP], 0);
        for place in start..self.group_end {
            missing[count] = place;
            count += usize::from(self.known(batch.numbers[place]).is_none());
        }
        terms.prefetch(missing[..count].iter().map(|&place| batch.symbol(place)));
        if batch.has_nested_terms() {
            // To find a compound term, the store starts from what it has about the arguments.
            let known = batch.numbers[start..self.group_end]
                .iter()
                .filter_map(|&number| self.known(number));
            black_box(known.filter(|&term| terms.is_ground(term)).count());
        }
    }

    #[inline(always)]
    pub(super) fn known(&self, number: u32) -> Option<TermId> {
        self.terms_by_number.get(number as usize).copied().flatten()
    }

    /// Adds the terms of the constants at these `places` of `batch` to a `list`.
    #[inline(always)]
    pub(super) fn push_terms(
        &mut self,
        batch: &Batch<'_>,
        places: Range<usize>,
        terms: &mut Terms,
        list: &mut Vec<TermId>,
    ) {
        let numbers = batch.numbers[places.clone()].iter().zip(places);
        list.extend(numbers.map(|(&number, place)| {
            if place >= self.group_end {
                self.begin_group(batch, place, terms);
            }
            self.known(number).unwrap_or_else(|| self.intern(batch, place, terms))
        }));
    }

    #[inline(never)]
    fn intern(&mut self, batch: &Batch<'_>, place: usize, terms: &mut Terms) -> TermId {
        let symbol = terms.intern(batch.symbol(place));
        let term = terms.apply(symbol, &[]);
        if batch.numbers[place] != UNNUMBERED {
            let number = batch.numbers[place] as usize;
            if self.terms_by_number.len() <= number {
                self.terms_by_number.resize(number + GROUP, None);
            }
            self.terms_by_number[number] = Some(term);
        }
        term
    }
}
