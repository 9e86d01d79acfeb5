//! Symbols, and the table that gives each one id.

use std::num::NonZeroU32;
use std::ops::Range;

use super::index::Index;
use super::{TermId, narrow};

/// A symbol in a [`Terms`](crate::Terms) store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SymbolId(u32);

impl SymbolId {
    /// The symbol's position in its store, for use in tables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a symbol is written. `1`, `'1'` and `"1"` are three different constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    /// A Prolog atom, quoted or not.
    Name,
    /// A number, in its shortest decimal form.
    Number,
    /// A string in double quotes.
    Text,
}

/// A function or predicate symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol<'a> {
    /// The name, without quotes or escapes.
    pub name: &'a str,
    /// How it is written.
    pub kind: SymbolKind,
    /// The number of arguments.
    pub arity: usize,
}

impl<'a> Symbol<'a> {
    /// The empty list.
    pub const NIL: Self = Self::name("[]", 0);
    /// The constructor of `[Head|Tail]`.
    pub const CONS: Self = Self::name(".", 2);

    /// The ordinary symbol `name/arity`.
    pub const fn name(name: &'a str, arity: usize) -> Self {
        Self {
            name,
            kind: SymbolKind::Name,
            arity,
        }
    }
}

#[derive(Clone, Debug)]
struct Entry {
    /// Its place in `SymbolTable::names`.
    name: Range<u32>,
    kind: SymbolKind,
    arity: u32,
    /// The term that is just this symbol, if the store has it.
    constant: Option<TermId>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct SymbolTable {
    /// All the names, one after another.
    names: String,
    entries: Vec<Entry>,
    ids: Index<SymbolId>,
}

impl SymbolTable {
    #[inline]
    pub(super) fn get(&self, id: SymbolId) -> Symbol<'_> {
        let entry = &self.entries[id.index()];
        Symbol {
            name: &self.names[entry.name.start as usize..entry.name.end as usize],
            kind: entry.kind,
            arity: entry.arity as usize,
        }
    }

    #[inline]
    pub(super) fn find(&self, symbol: Symbol<'_>) -> Option<SymbolId> {
        self.ids.find(self.hash(symbol), |id| self.get(id) == symbol)
    }

    #[inline]
    fn hash(&self, symbol: Symbol<'_>) -> NonZeroU32 {
        self.ids.hash((symbol.name, symbol.arity as u32, symbol.kind as u8))
    }

    pub(super) fn prefetch<'s>(&self, symbols: impl Iterator<Item = Symbol<'s>>) {
        self.ids
            .prefetch(&Vec::from_iter(symbols.map(|symbol| self.hash(symbol))));
    }

    /// The id of a symbol, which is added if it is new.
    #[inline]
    pub(super) fn intern(&mut self, symbol: Symbol<'_>) -> SymbolId {
        let hash = self.hash(symbol);
        if let Some(id) = self.ids.find(hash, |id| self.get(id) == symbol) {
            return id;
        }
        let id = SymbolId(narrow(self.entries.len()));
        let start = narrow(self.names.len());
        self.names += symbol.name;
        let end = narrow(self.names.len());
        self.entries.push(Entry {
            name: start..end,
            kind: symbol.kind,
            arity: narrow(symbol.arity),
            constant: None,
        });
        self.ids.insert(hash, id);
        id
    }

    /// The term that is just this symbol, if the store has it.
    #[inline]
    pub(super) fn constant(&self, id: SymbolId) -> Option<TermId> {
        self.entries.get(id.index())?.constant
    }

    pub(super) fn set_constant(&mut self, id: SymbolId, term: TermId) {
        self.entries[id.index()].constant = Some(term);
    }
}
