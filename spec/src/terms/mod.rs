//! Hash-consed terms: two terms of one store are equal just when their ids are.
//!
//! An atom such as `p(a)` is stored as a term whose symbol is the predicate.

mod index;
mod symbols;
mod walks;

use self::index::Index;
use self::symbols::SymbolTable;
pub use self::symbols::{Symbol, SymbolId, SymbolKind};

/// A term in a [`Terms`] store. A term's arguments have lower ids than the term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(u32);

impl TermId {
    /// The term's position in its store, for use in tables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The top of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term<'a> {
    /// A variable, by its number within its clause.
    Variable(u32),
    /// A symbol and its arguments. A constant has none.
    Apply(SymbolId, &'a [TermId]),
}

/// A [`Term`] as it is stored.
#[derive(Clone, Copy, Debug)]
enum Node {
    Variable(u32),
    /// Most terms have few arguments. Holding them here saves a visit to memory.
    Short {
        symbol: SymbolId,
        /// Only the first `arity` of these count.
        arguments: [TermId; SHORT],
        arity: u8,
        is_ground: bool,
    },
    Long {
        symbol: SymbolId,
        /// Where its arguments start and end in `Terms::arguments`.
        start: u32,
        end: u32,
        is_ground: bool,
    },
}

/// The most arguments of a [`Node::Short`].
const SHORT: usize = 2;

#[derive(Clone, Copy, Debug)]
struct Entry {
    node: Node,
    /// The first term that has this one as its newest argument.
    heir: Option<TermId>,
}

/// A store of terms and symbols. It only grows, so an id stays valid in every later clone.
//
// No term may be stored twice, so `find` must look wherever `add` files one. That is in just one of three places:
//
// - a constant, with its symbol;
// - an heir, with its newest argument;
// - any other term, in the hash table.
//
// Most terms are of the first two kinds, and are found in memory that has just been read.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    symbols: SymbolTable,
    entries: Vec<Entry>,
    /// The arguments of all long terms, one term after another.
    arguments: Vec<TermId>,
    /// The terms that are neither constants nor heirs.
    others: Index<TermId>,
}

impl Terms {
    /// The id of a symbol, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, symbol: Symbol<'_>) -> SymbolId {
        self.symbols.intern(symbol)
    }

    /// The id of a symbol, if the store has it.
    #[inline]
    pub fn find_symbol(&self, symbol: Symbol<'_>) -> Option<SymbolId> {
        self.symbols.find(symbol)
    }

    /// A hint that these `symbols` are about to be looked up. It changes no result.
    pub fn prefetch<'s>(&self, symbols: impl Iterator<Item = Symbol<'s>>) {
        self.symbols.prefetch(symbols);
    }

    /// The same for `terms`.
    pub fn prefetch_terms<'t>(&self, terms: impl Iterator<Item = Term<'t>>) {
        let hashes = Vec::from_iter(terms.map(|term| self.others.hash(term)));
        self.others.prefetch(&hashes);
    }

    /// The symbol that an id stands for.
    #[inline]
    pub fn symbol(&self, id: SymbolId) -> Symbol<'_> {
        self.symbols.get(id)
    }

    /// The variable with this number.
    pub fn variable(&mut self, number: u32) -> TermId {
        match self.find(Term::Variable(number)) {
            Some(id) => id,
            None => self.add(Node::Variable(number)),
        }
    }

    /// The term `symbol(arguments...)`.
    ///
    /// # Panics
    /// If the number of arguments is not the symbol's arity.
    pub fn apply(&mut self, symbol: SymbolId, arguments: &[TermId]) -> TermId {
        if let Some(id) = self.find(Term::Apply(symbol, arguments)) {
            return id;
        }
        assert_eq!(arguments.len(), self.symbol(symbol).arity, "wrong number of arguments");
        let is_ground = arguments.iter().all(|&argument| self.is_ground(argument));
        if arguments.len() <= SHORT {
            return self.add(Node::Short {
                symbol,
                arguments: std::array::from_fn(|place| arguments.get(place).copied().unwrap_or(TermId(0))),
                arity: arguments.len() as u8,
                is_ground,
            });
        }
        let start = narrow(self.arguments.len());
        self.arguments.extend_from_slice(arguments);
        let end = narrow(self.arguments.len());
        self.add(Node::Long {
            symbol,
            start,
            end,
            is_ground,
        })
    }

    /// The term `name(arguments...)`, for an ordinary name.
    pub fn build(&mut self, name: &str, arguments: &[TermId]) -> TermId {
        let symbol = self.intern(Symbol::name(name, arguments.len()));
        self.apply(symbol, arguments)
    }

    /// Adds a term that the store does not have.
    #[inline(always)]
    fn add(&mut self, node: Node) -> TermId {
        let id = TermId(narrow(self.entries.len()));
        self.entries.push(Entry { node, heir: None });
        if let Term::Apply(symbol, arguments) = self.get(id) {
            let Some(&newest) = arguments.iter().max() else {
                self.symbols.set_constant(symbol, id);
                return id;
            };
            let heir = &mut self.entries[newest.index()].heir;
            if heir.is_none() {
                *heir = Some(id);
                return id;
            }
        }
        self.others.insert(self.others.hash(self.get(id)), id);
        id
    }

    /// The id of a term, if the store has it.
    #[inline]
    pub fn find(&self, term: Term<'_>) -> Option<TermId> {
        if let Term::Apply(symbol, arguments) = term {
            let Some(newest) = arguments.iter().max() else {
                return self.symbols.constant(symbol);
            };
            // Without an heir, no term at all has that newest argument.
            let heir = self.entries.get(newest.index())?.heir?;
            if self.get(heir) == term {
                return Some(heir);
            }
        }
        self.others.find(self.others.hash(term), |id| self.get(id) == term)
    }

    /// The top of a term.
    #[inline]
    pub fn get(&self, id: TermId) -> Term<'_> {
        match &self.entries[id.index()].node {
            Node::Variable(number) => Term::Variable(*number),
            Node::Short {
                symbol,
                arguments,
                arity,
                ..
            } => Term::Apply(*symbol, &arguments[..usize::from(*arity)]),
            Node::Long { symbol, start, end, .. } => {
                Term::Apply(*symbol, &self.arguments[*start as usize..*end as usize])
            }
        }
    }

    /// The term's symbol, or `None` for a variable.
    #[inline]
    pub fn functor(&self, id: TermId) -> Option<SymbolId> {
        match self.entries[id.index()].node {
            Node::Variable(_) => None,
            Node::Short { symbol, .. } | Node::Long { symbol, .. } => Some(symbol),
        }
    }

    /// The term's arguments. A variable has none.
    #[inline]
    pub fn arguments(&self, id: TermId) -> &[TermId] {
        match self.get(id) {
            Term::Variable(_) => &[],
            Term::Apply(_, arguments) => arguments,
        }
    }

    /// Whether the term holds no variable.
    #[inline]
    pub fn is_ground(&self, id: TermId) -> bool {
        match self.entries[id.index()].node {
            Node::Variable(_) => false,
            Node::Short { is_ground, .. } | Node::Long { is_ground, .. } => is_ground,
        }
    }

    /// Every term of the store, arguments before the terms that hold them.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = TermId> + ExactSizeIterator + use<> {
        (0..narrow(self.entries.len())).map(TermId)
    }
}

/// An id that wrapped around would make two terms equal, so a store that large must stop the program.
fn narrow(length: usize) -> u32 {
    u32::try_from(length).expect("a term store holds fewer than 2^32 entries")
}
