//! Gives the constants of a batch their terms.
//!
//! The time goes into waiting for memory. So a group is looked up at once, where the waits can overlap. The new ones go
//! into the store only in their turn, which decides their ids.

use std::hint::black_box;
use std::ops::Range;

use hornlocal_spec::{Symbol, SymbolKind, TermId, Terms};
use prefetch_index::prefetch_index;

use super::batch::Batch;
use super::key::Key;
use super::numbering::UNNUMBERED;

/// The memory that so many constants visit stays in the nearest caches.
const GROUP: usize = 256;

#[derive(Clone, Copy)]
enum Found {
    Term(TermId),
    /// An index into [`Lookup::missing`].
    Missing(u32),
}

/// A constant whose term was not known when its group was looked up.
struct Missing {
    number: u32,
    /// Its place in [`Lookup::names`].
    name: Range<usize>,
    kind: SymbolKind,
}

#[derive(Default)]
pub(super) struct Lookup {
    terms_by_number: Vec<Option<TermId>>,
    /// The places in the batch of the current group.
    group: Range<usize>,
    /// One for each of them.
    found: Vec<Found>,
    missing: Vec<Missing>,
    names: String,
}

impl Missing {
    #[inline]
    fn symbol<'n>(&self, names: &'n str) -> Symbol<'n> {
        let (name, kind) = (&names[self.name.clone()], self.kind);
        Symbol { name, kind, arity: 0 }
    }
}

impl Lookup {
    pub(super) fn begin_batch(&mut self) {
        self.group = 0..0;
    }

    #[inline(never)]
    fn look_up_group(&mut self, batch: &Batch<'_>, start: usize, terms: &Terms) {
        self.group = start..batch.constants.len().min(start + GROUP);
        for &number in batch.numbers[self.group.end..].iter().take(GROUP) {
            prefetch_index(&self.terms_by_number, number as usize);
        }
        let mut names = std::mem::take(&mut self.names).into_bytes();
        names.clear();
        self.missing.clear();
        self.found.clear();
        let constants = batch.numbers[self.group.clone()].iter().zip(&batch.constants[start..]);
        self.found.extend(constants.map(|(&number, &key)| {
            if let Some(&Some(term)) = self.terms_by_number.get(number as usize) {
                return Found::Term(term);
            }
            let start = names.len();
            let kind = spell(key, batch, &mut names);
            let name = start..names.len();
            self.missing.push(Missing { number, name, kind });
            Found::Missing(self.missing.len() as u32 - 1)
        }));
        if batch.has_nested_terms() {
            self.prefetch_found(terms);
        }
        self.names = String::from_utf8(names).expect("names are text");
        terms.prefetch(&Vec::from_iter(
            self.missing.iter().map(|each| each.symbol(&self.names)),
        ));
    }

    /// To find a compound term, the store starts from what it has about the arguments.
    fn prefetch_found(&self, terms: &Terms) {
        let is_ground = |found: &&Found| matches!(**found, Found::Term(term) if terms.is_ground(term));
        black_box(self.found.iter().filter(is_ground).count());
    }

    /// The term of the constant at this `place` of `batch`. Places must be asked for in ascending order.
    #[inline]
    pub(super) fn term(&mut self, batch: &Batch<'_>, place: usize, terms: &mut Terms) -> TermId {
        if place >= self.group.end {
            self.look_up_group(batch, place, terms);
        }
        match self.found[place - self.group.start] {
            Found::Term(term) => term,
            Found::Missing(index) => self.intern(index as usize, terms),
        }
    }

    #[inline(never)]
    fn intern(&mut self, index: usize, terms: &mut Terms) -> TermId {
        let missing = &self.missing[index];
        let symbol = terms.intern(missing.symbol(&self.names));
        let term = terms.apply(symbol, &[]);
        if missing.number != UNNUMBERED {
            let number = missing.number as usize;
            if self.terms_by_number.len() <= number {
                self.terms_by_number.resize(number + GROUP, None);
            }
            self.terms_by_number[number] = Some(term);
        }
        term
    }
}

/// Adds the name of a constant of `batch` to `names`, and returns its kind.
#[inline]
fn spell(key: Key, batch: &Batch<'_>, names: &mut Vec<u8>) -> SymbolKind {
    let Some(index) = key.long_index() else {
        return key.spell(names);
    };
    let (name, kind) = &batch.long_constants[index];
    names.extend_from_slice(name.as_bytes());
    *kind
}
