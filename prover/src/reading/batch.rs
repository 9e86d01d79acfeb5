//! The facts of one chunk, as instructions that build their terms in the order in which the trusted parser would.

use hornlocal_spec::{Symbol, SymbolKind};
use rustc_hash::FxHashMap;

use super::constant::Constant;

/// How many functors can be found without hashing their names.
const RECENT: usize = 32;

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
    /// It is 1, unless this stands for a whole [run](super::runs). That has one step, with the constants of all its facts.
    pub(super) rows: u32,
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
    /// The text of the whole source.
    pub(super) text: &'a str,
    pub(super) facts: Vec<Fact>,
    pub(super) steps: Vec<Step>,
    pub(super) constants: Vec<Constant>,
    /// The number of each, once the scan is over.
    pub(super) numbers: Vec<u32>,
    /// The names that the text does not have as they stand, one after another.
    pub(super) respelt: String,
    pub(super) functors: Vec<Symbol<'a>>,
    functor_numbers: FxHashMap<(&'a str, usize), u32>,
    /// The numbers of some functors that were used lately, each in the place that [`recent_place`] gives it.
    recent: [u32; RECENT],
}

impl<'a> Batch<'a> {
    /// Empties it for a chunk of `text`, and keeps its memory.
    pub(super) fn begin(&mut self, text: &'a str) {
        self.text = text;
        self.facts.clear();
        self.truncate(Extent::default());
        self.numbers.clear();
        self.respelt.clear();
        self.functors.clear();
        self.functor_numbers.clear();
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

    /// Adds a constant whose `name` may or may not be borrowed from the text.
    #[inline]
    pub(super) fn push_constant(&mut self, name: &str, kind: SymbolKind) {
        let start = name.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let constant = if start < self.text.len() {
            Constant::written(start..start + name.len(), kind)
        } else {
            let start = self.respelt.len();
            self.respelt += name;
            Constant::respelt(start..self.respelt.len(), kind)
        };
        self.constants.push(constant);
    }

    /// The symbol of the constant at this `place`.
    #[inline]
    pub(super) fn symbol(&self, place: usize) -> Symbol<'_> {
        let constant = self.constants[place];
        let names = if constant.is_respelt() {
            &self.respelt
        } else {
            self.text
        };
        let (name, kind) = (&names[constant.name()], constant.kind());
        Symbol { name, kind, arity: 0 }
    }

    /// Adds a step that applies a functor.
    #[inline(always)]
    pub(super) fn apply(&mut self, name: &'a str, arity: usize) {
        let place = recent_place(name, arity);
        let is_it = |recent: &Symbol<'_>| recent.arity == arity && recent.name == name;
        if !self.functors.get(self.recent[place] as usize).is_some_and(is_it) {
            self.recent[place] = self.number(name, arity);
        }
        self.push_step(self.recent[place]);
    }

    #[inline(always)]
    pub(super) fn push_step(&mut self, functor: u32) {
        let constants_end = self.constants.len() as u32;
        self.steps.push(Step { constants_end, functor });
    }

    #[inline(never)]
    fn number(&mut self, name: &'a str, arity: usize) -> u32 {
        *self.functor_numbers.entry((name, arity)).or_insert_with(|| {
            self.functors.push(Symbol::name(name, arity));
            self.functors.len() as u32 - 1
        })
    }
}

#[inline(always)]
fn recent_place(name: &str, arity: usize) -> usize {
    let last = name.bytes().last().map_or(0, usize::from);
    (last + name.len() + arity) % RECENT
}
