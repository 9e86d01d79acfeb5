//! The terms of a problem, numbered from 0, with the tables that take them apart and put them together.

use hornlocal_spec::{SymbolId, Term, TermId, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::model::Facts;

const ABSENT: u32 = u32::MAX;

/// A function symbol that occurs in a pattern, and so has a table.
pub(crate) struct Function {
    pub(crate) symbol: SymbolId,
    /// Its terms, in ascending order.
    pub(crate) terms: Vec<u32>,
    /// The place of its first argument. Each argument of each function is a place.
    pub(crate) first_place: u32,
}

/// An occurrence of a term as an argument.
#[derive(Clone, Copy, Default)]
pub(crate) struct Use {
    pub(crate) place: u32,
    pub(crate) parent: u32,
}

pub(crate) struct Universe<'a> {
    pub(crate) store: &'a Terms,
    /// The term with each number. Arguments have lower numbers than their terms.
    pub(crate) ids: Vec<TermId>,
    pub(crate) functions: Vec<Function>,
    numbers: Vec<u32>,
    function_of_symbol: FxHashMap<SymbolId, u32>,
    /// For each term, its function and the start of its arguments. Like `use_starts`, it is empty if there is no function.
    tops: Vec<(u32, u32)>,
    arguments: Vec<u32>,
    use_starts: Vec<u32>,
    uses: Vec<Use>,
}

impl<'a> Universe<'a> {
    /// The ground subterms of `more`, and of the arguments of `atoms` and `facts`.
    pub(crate) fn new(store: &'a Terms, atoms: impl Iterator<Item = TermId>, facts: &Facts, more: &[TermId]) -> Self {
        let mut is_used = vec![false; store.ids().len()];
        atoms
            .flat_map(|atom| store.arguments(atom))
            .chain(facts.tables.iter().flat_map(|rows| &rows.arguments))
            .chain(more)
            .for_each(|term| is_used[term.index()] = true);
        let (mut ids, mut functions, mut function_of_symbol) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut places = 0;
        for id in store.ids().rev() {
            if !is_used[id.index()] {
                continue;
            }
            store
                .arguments(id)
                .iter()
                .for_each(|argument| is_used[argument.index()] = true);
            if store.is_ground(id) {
                ids.push(id);
            } else if let Term::Apply(symbol, arguments) = store.get(id) {
                function_of_symbol.entry(symbol).or_insert_with(|| {
                    functions.push(Function {
                        symbol,
                        terms: Vec::new(),
                        first_place: places,
                    });
                    places += arguments.len() as u32;
                    functions.len() as u32 - 1
                });
            }
        }
        ids.reverse();
        let mut numbers = vec![ABSENT; store.ids().len()];
        for (id, number) in ids.iter().zip(0..) {
            numbers[id.index()] = number;
        }
        let (tops, arguments, use_starts, uses) = Default::default();
        let mut universe = Self {
            store,
            ids,
            functions,
            numbers,
            function_of_symbol,
            tops,
            arguments,
            use_starts,
            uses,
        };
        if !universe.functions.is_empty() {
            universe.list_arguments();
            universe.list_uses();
        }
        universe
    }

    fn list_arguments(&mut self) {
        self.tops.reserve_exact(self.ids.len());
        for (&id, number) in self.ids.iter().zip(0..) {
            let function = self
                .store
                .functor(id)
                .and_then(|symbol| self.function_of_symbol.get(&symbol))
                .copied();
            self.tops
                .push((function.unwrap_or(ABSENT), self.arguments.len() as u32));
            if let Some(function) = function {
                self.functions[function as usize].terms.push(number);
                self.arguments.extend(
                    self.store
                        .arguments(id)
                        .iter()
                        .map(|argument| self.numbers[argument.index()]),
                );
            }
        }
    }

    /// A counting sort, which leaves the uses of each term ordered by place.
    fn list_uses(&mut self) {
        let mut starts = vec![0u32; self.ids.len() + 2];
        self.arguments
            .iter()
            .for_each(|&argument| starts[argument as usize + 2] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        self.uses = vec![Use::default(); self.arguments.len()];
        for function in &self.functions {
            for position in 0..self.store.symbol(function.symbol).arity as u32 {
                for &parent in &function.terms {
                    let argument = self.arguments[(self.tops[parent as usize].1 + position) as usize];
                    let next = &mut starts[argument as usize + 1];
                    self.uses[*next as usize] = Use {
                        place: function.first_place + position,
                        parent,
                    };
                    *next += 1;
                }
            }
        }
        self.use_starts = starts;
    }

    /// Roughly the memory of these tables and of the store behind them.
    pub(crate) fn bytes(&self) -> usize {
        self.numbers.len() * 40 + self.ids.len() * 20 + self.arguments.len() * 12
    }

    /// The number of one of the problem's terms.
    #[inline]
    pub(crate) fn number(&self, term: TermId) -> u32 {
        self.numbers[term.index()]
    }

    /// The function of a symbol that occurs in a pattern.
    pub(crate) fn function(&self, symbol: SymbolId) -> u32 {
        self.function_of_symbol[&symbol]
    }

    /// The function at the top of a term, or a number that no function has.
    #[inline]
    pub(crate) fn function_of(&self, term: u32) -> u32 {
        self.tops.get(term as usize).map_or(ABSENT, |&(function, _)| function)
    }

    /// The arguments of a term that has a function of this arity at its top.
    #[inline]
    pub(crate) fn arguments(&self, term: u32, arity: usize) -> &[u32] {
        &self.arguments[self.tops[term as usize].1 as usize..][..arity]
    }

    #[inline]
    pub(crate) fn uses(&self, term: u32) -> &[Use] {
        match self.use_starts.get(term as usize..) {
            Some(&[start, end, ..]) => &self.uses[start as usize..end as usize],
            _ => &[],
        }
    }

    /// The uses of a term at a place.
    #[inline]
    pub(crate) fn uses_at(&self, term: u32, place: u32) -> &[Use] {
        let uses = self.uses(term);
        let from_place = &uses[uses.partition_point(|each| each.place < place)..];
        &from_place[..from_place.partition_point(|each| each.place == place)]
    }

    /// The term or atom `symbol(arguments...)`, if the store has it.
    pub(crate) fn find(&self, symbol: SymbolId, arguments: impl Iterator<Item = u32>) -> Option<TermId> {
        let arguments: SmallVec<[TermId; 4]> = arguments.map(|argument| self.ids[argument as usize]).collect();
        self.store.find(Term::Apply(symbol, &arguments))
    }

    /// The number of `symbol(arguments...)`, if it is one of the problem's terms.
    pub(crate) fn construct(&self, symbol: SymbolId, arguments: impl Iterator<Item = u32>) -> Option<u32> {
        Some(self.number(self.find(symbol, arguments)?)).filter(|&number| number != ABSENT)
    }
}
