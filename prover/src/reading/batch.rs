//! The facts of one chunk, as instructions that build their terms in the order in which the trusted parser would.

use std::borrow::Cow;

use hornlocal_spec::{Symbol, SymbolKind};
use rustc_hash::FxHashMap;

use super::key::Key;

/// Puts the next constants on a stack, and then applies a functor to the top of it.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// Where those constants end in [`Batch::constants`].
    pub(super) constants_end: u32,
    /// An index into [`Batch::functors`].
    pub(super) functor: u32,
}

/// A text that reads as a ground compound term, if the sentence before it really ends at `start`.
#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub(super) start: u32,
    /// The offset after its full stop.
    pub(super) end: u32,
    /// Where its steps end in [`Batch::steps`]. The last of them has the predicate.
    pub(super) steps_end: u32,
}

/// How far the constants and the steps of a batch go.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) constants: usize,
    pub(super) steps: usize,
}

/// The constants and the steps of each fact follow those of the one before.
#[derive(Default)]
pub(super) struct Batch<'a> {
    pub(super) facts: Vec<Fact>,
    pub(super) steps: Vec<Step>,
    pub(super) constants: Vec<Key>,
    /// The number of each, once the scan is over.
    pub(super) numbers: Vec<u32>,
    /// The constants that no key can hold.
    pub(super) long_constants: Vec<(Cow<'a, str>, SymbolKind)>,
    pub(super) functors: Vec<Symbol<'a>>,
    functor_numbers: FxHashMap<(&'a str, usize), u32>,
    /// The last functor with a short name, by its key and arity, and its number.
    recent: Option<(Key, usize, u32)>,
}

impl<'a> Batch<'a> {
    /// Empties it, and keeps its memory.
    pub(super) fn clear(&mut self) {
        self.facts.clear();
        self.truncate(Extent::default());
        self.numbers.clear();
        self.long_constants.clear();
        self.functors.clear();
        self.functor_numbers.clear();
        self.recent = None;
    }

    pub(super) fn has_nested_terms(&self) -> bool {
        self.steps.len() > self.facts.len()
    }

    pub(super) fn extent(&self) -> Extent {
        Extent {
            constants: self.constants.len(),
            steps: self.steps.len(),
        }
    }

    /// Forgets a sentence that has been given up.
    pub(super) fn truncate(&mut self, extent: Extent) {
        self.constants.truncate(extent.constants);
        self.steps.truncate(extent.steps);
    }

    pub(super) fn push_long(&mut self, name: Cow<'a, str>, kind: SymbolKind) {
        self.constants.push(Key::long(self.long_constants.len()));
        self.long_constants.push((name, kind));
    }

    #[inline]
    pub(super) fn apply(&mut self, name: &'a str, arity: usize) {
        let functor = self.number(name, arity);
        self.push_step(functor);
    }

    /// The same for a name that has a `key`. That is quicker in a run of facts of one predicate.
    #[inline(always)]
    pub(super) fn apply_short(&mut self, key: Key, name: &'a str, arity: usize) {
        let functor = match self.recent {
            Some((own_key, own_arity, number)) if (own_key, own_arity) == (key, arity) => number,
            _ => self.number(name, arity),
        };
        self.recent = Some((key, arity, functor));
        self.push_step(functor);
    }

    #[inline(always)]
    fn push_step(&mut self, functor: u32) {
        let constants_end = self.constants.len() as u32;
        self.steps.push(Step { constants_end, functor });
    }

    #[inline]
    fn number(&mut self, name: &'a str, arity: usize) -> u32 {
        match self.functor_numbers.get(&(name, arity)) {
            Some(&number) => number,
            None => self.add_functor(name, arity),
        }
    }

    #[cold]
    fn add_functor(&mut self, name: &'a str, arity: usize) -> u32 {
        let number = self.functors.len() as u32;
        self.functors.push(Symbol::name(name, arity));
        self.functor_numbers.insert((name, arity), number);
        number
    }
}
