//! The given facts of a problem, as rows of arguments. Their atoms need not be in any store.

use hornlocal_spec::{Problem, SymbolId, TermId};
use rustc_hash::FxHashMap;

/// Some facts of one predicate, which may repeat.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub(crate) predicate: SymbolId,
    pub(crate) count: usize,
    /// The arguments of each fact, one fact after another.
    pub(crate) arguments: Vec<TermId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    /// A predicate may have several entries.
    pub(crate) tables: Vec<Rows>,
}

impl Rows {
    pub(crate) fn new(predicate: SymbolId) -> Self {
        Self {
            predicate,
            count: 0,
            arguments: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, arguments: &[TermId]) {
        self.count += 1;
        self.arguments.extend_from_slice(arguments);
    }

    /// The arguments of each fact.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[TermId]> {
        let arity = self.arguments.len().checked_div(self.count).unwrap_or(0);
        (0..self.count).map(move |row| &self.arguments[row * arity..][..arity])
    }
}

impl Facts {
    pub(crate) fn of(problem: &Problem) -> Self {
        let terms = problem.terms();
        let (mut tables, mut places) = (Vec::<Rows>::new(), FxHashMap::default());
        for &atom in problem.facts() {
            let predicate = terms.functor(atom).expect("a fact is not a variable");
            let place = *places.entry(predicate).or_insert(tables.len());
            if place == tables.len() {
                tables.push(Rows::new(predicate));
            }
            tables[place].push(terms.arguments(atom));
        }
        Self { tables }
    }

    /// The arguments of all the facts, with repeats.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = TermId> {
        self.tables.iter().flat_map(|rows| &rows.arguments).copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.tables.iter().map(|rows| rows.count).sum()
    }
}
