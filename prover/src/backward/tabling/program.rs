//! The facts and rules that searches resolve with, and what they all keep about terms.

use std::cell::OnceCell;

use hornlocal_spec::{SymbolId, TermId, Terms};
use rustc_hash::FxHashMap;

use super::given::Given;
use crate::model::{Clause, Facts};

/// A predicate with more rules than this gets an index on each argument that a call has a ground term for.
const FEW: usize = 8;

/// The rules of one predicate, by their numbers.
struct Heads {
    all: Vec<u32>,
    columns: Vec<OnceCell<Column>>,
}

/// The same, by one argument of their heads.
#[derive(Clone, Default)]
struct Column {
    ground: FxHashMap<TermId, Vec<u32>>,
    /// Those in which it has a variable.
    open: Vec<u32>,
}

pub(crate) struct Program<'a> {
    pub(super) clauses: &'a [Clause],
    pub(super) given: Given<'a>,
    heads: FxHashMap<SymbolId, Heads>,
    /// The predicates of the rules that have premises or variables.
    derived: Vec<SymbolId>,
    /// The ground terms with lower ids are those of the problem.
    first_new: usize,
    /// For each term, how many of its symbols are not part of a term of the problem.
    sizes: Vec<u32>,
}

impl<'a> Program<'a> {
    /// `terms` is the store of the problem. The searches' store extends it.
    pub(crate) fn new(terms: &Terms, clauses: &'a [Clause], facts: &'a Facts) -> Self {
        let mut heads = FxHashMap::default();
        for (clause, number) in clauses.iter().zip(0..) {
            if let Some(predicate) = terms.functor(clause.head) {
                let of_predicate = heads.entry(predicate).or_insert_with(|| Heads {
                    all: Vec::new(),
                    columns: vec![OnceCell::new(); terms.symbol(predicate).arity],
                });
                of_predicate.all.push(number);
            }
        }
        let is_proper = |clause: &&Clause| !clause.premises.is_empty() || clause.variables() > 0;
        let proper = clauses.iter().filter(is_proper);
        let mut derived = Vec::from_iter(proper.filter_map(|clause| terms.functor(clause.head)));
        derived.sort_unstable();
        derived.dedup();
        Self {
            clauses,
            given: Given::new(terms, facts),
            heads,
            derived,
            first_new: terms.ids().len(),
            sizes: Vec::new(),
        }
    }

    pub(super) fn is_derived(&self, predicate: SymbolId) -> bool {
        self.derived.binary_search(&predicate).is_ok()
    }

    /// Some rules in order, among which are all whose heads unify with `call`.
    pub(super) fn rules(&self, terms: &Terms, call: TermId) -> Vec<u32> {
        let mut rules = self.agreeing(terms, call).concat();
        rules.sort_unstable();
        rules
    }

    /// A bound on the number of facts and heads that unify with `call`.
    pub(super) fn count_stated(&self, terms: &Terms, call: TermId) -> usize {
        let [equal, open] = self.agreeing(terms, call);
        self.given.count(terms, call) + equal.len() + open.len()
    }

    /// The rules that have the same term as `call` at one place, and those that have a variable in it.
    fn agreeing(&self, terms: &Terms, call: TermId) -> [&[u32]; 2] {
        let Some(Heads { all, columns }) = terms.functor(call).and_then(|predicate| self.heads.get(&predicate)) else {
            return [&[], &[]];
        };
        let arguments = terms.arguments(call).iter().copied().enumerate();
        let keys = arguments.filter(|&(_, argument)| all.len() > FEW && terms.is_ground(argument));
        let agreeing = keys.map(|(position, argument)| {
            let column = columns[position].get_or_init(|| Column::new(terms, all, position, self.clauses));
            let equal = column.ground.get(&argument).map_or(&[][..], Vec::as_slice);
            [equal, &column.open]
        });
        let fewest = agreeing.min_by_key(|[equal, open]| equal.len() + open.len());
        fewest.unwrap_or([&[], all])
    }

    pub(super) fn is_known(&self, terms: &Terms, term: TermId) -> bool {
        term.index() < self.first_new && terms.is_ground(term)
    }

    /// The number of new symbols that it takes to write `term`.
    pub(super) fn size(&mut self, terms: &Terms, term: TermId) -> u32 {
        let missing = terms.ids().len() - self.sizes.len();
        for id in Vec::from_iter(terms.ids().rev().take(missing)).into_iter().rev() {
            let below = terms.arguments(id).iter().map(|argument| self.sizes[argument.index()]);
            let is_free = terms.functor(id).is_none() || self.is_known(terms, id);
            let size = if is_free { 0 } else { below.fold(1, u32::saturating_add) };
            self.sizes.push(size);
        }
        self.sizes[term.index()]
    }
}

impl Column {
    fn new(terms: &Terms, rules: &[u32], position: usize, clauses: &[Clause]) -> Self {
        let mut column = Self::default();
        for &rule in rules {
            match terms.arguments(clauses[rule as usize].head)[position] {
                argument if terms.is_ground(argument) => column.ground.entry(argument).or_default().push(rule),
                _ => column.open.push(rule),
            }
        }
        column
    }
}
