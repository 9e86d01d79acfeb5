//! Takes the facts of batches into the store, and has the trusted reader read all that lies between them.

use std::ops::Range;

use hornlocal_spec::{Diagnostic, ProblemReader, Symbol, SymbolId, Term, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::batch::{Batch, Extent, Step};
use super::lookup::Lookup;
use crate::model::{Facts, Rows};

/// The offset when the text has no more sentences.
const END: usize = usize::MAX;
/// The store is told of the terms of so many steps in advance.
const WARMED_STEPS: usize = 128;

/// What a reading has found besides the problem.
#[derive(Default)]
pub(super) struct Harvest {
    pub(super) facts: Facts,
    /// The symbols that the scanned facts have inside their arguments.
    pub(super) functions: FxHashSet<SymbolId>,
    /// The predicates of which an atom is not in the store.
    pub(super) unstored: FxHashSet<SymbolId>,
}

/// What is known of one functor of the current batch.
#[derive(Clone, Copy, Default)]
struct Known {
    function: Option<SymbolId>,
    predicate: Option<Predicate>,
}

#[derive(Clone, Copy)]
struct Predicate {
    table: usize,
    /// Whether its atoms go into the store, as they must if they can be arguments too.
    is_stored: bool,
}

pub(super) struct Intake<'r, 'a> {
    pub(super) reader: &'r mut ProblemReader<'a>,
    harvest: &'r mut Harvest,
    /// Where the last sentence has ended.
    pub(super) offset: usize,
    /// Whether facts have been taken since the reader last read.
    is_reader_behind: bool,
    /// The reader's count when the operators were taken that the batches are scanned with.
    operator_changes: usize,
    /// The table of each predicate of which the reader has accepted a fact, under those operators. It accepts or refuses a
    /// ground fact for its predicate alone, and warns only of the first.
    tables: FxHashMap<SymbolId, usize>,
    lookup: Lookup,
    known: Vec<Known>,
    stack: Vec<TermId>,
}

impl<'r, 'a> Intake<'r, 'a> {
    pub(super) fn new(reader: &'r mut ProblemReader<'a>, harvest: &'r mut Harvest) -> Self {
        Self {
            reader,
            harvest,
            offset: 0,
            is_reader_behind: false,
            operator_changes: 0,
            tables: FxHashMap::default(),
            lookup: Lookup::default(),
            known: Vec::new(),
            stack: Vec::new(),
        }
    }

    /// Whether the operators are no longer those of the batches.
    pub(super) fn is_stale(&self) -> bool {
        self.operator_changes != self.reader.operator_changes()
    }

    /// Expects batches that are scanned with the operators now in force.
    pub(super) fn refresh(&mut self) {
        self.operator_changes = self.reader.operator_changes();
        self.tables.clear();
    }

    /// Goes on to the last fact of `batch`, or until the operators change.
    pub(super) fn take(&mut self, batch: &Batch<'_>) -> Result<(), Diagnostic> {
        self.lookup.begin_batch();
        self.known.clear();
        self.known.resize(batch.functors.len(), Known::default());
        let (mut passed, mut warmed) = (Extent::default(), 0);
        for fact in &batch.facts {
            if batch.has_nested_terms() && passed.steps >= warmed {
                warmed = batch.steps.len().min(passed.steps + WARMED_STEPS);
                self.warm(batch, passed.constants, &batch.steps[passed.steps..warmed]);
            }
            let steps = &batch.steps[passed.steps..fact.steps_end as usize];
            let (top, inner) = steps.split_last().expect("a fact has a predicate");
            while self.offset <= fact.start as usize {
                if self.offset == fact.start as usize
                    && let Some(predicate) = self.predicate(batch, top.functor as usize)
                {
                    let last_constants = self.build(batch, passed.constants, inner)..top.constants_end as usize;
                    self.add_rows(batch, last_constants, fact.rows as usize, predicate);
                    (self.offset, self.is_reader_behind) = (fact.end as usize, true);
                    break;
                }
                self.read_sentence()?;
                if self.is_stale() {
                    return Ok(());
                }
            }
            passed = Extent {
                constants: top.constants_end as usize,
                steps: fact.steps_end as usize,
            };
        }
        Ok(())
    }

    /// Has the store fetch what it needs to find those terms of some `steps` whose arguments are known constants. Those
    /// begin with the one at `next`.
    fn warm(&mut self, batch: &Batch<'_>, mut next: usize, steps: &[Step]) {
        let (mut pairs, mut count) = ([None; WARMED_STEPS], 0);
        for step in steps {
            let (end, functor) = (step.constants_end as usize, step.functor as usize);
            if let [.., left, right] = batch.numbers[std::mem::replace(&mut next, end)..end]
                && batch.functors[functor].arity == 2
                && let (Some(left), Some(right)) = (self.lookup.known(left), self.lookup.known(right))
            {
                pairs[count] = self.known[functor].function.map(|function| (function, [left, right]));
                count += 1;
            }
        }
        let pairs = pairs[..count].iter().flatten();
        self.reader
            .terms()
            .prefetch_terms(pairs.map(|(function, arguments)| Term::Apply(*function, arguments)));
    }

    /// Has the trusted reader read all that is left.
    pub(super) fn finish(mut self) -> Result<(), Diagnostic> {
        while self.offset != END {
            self.read_sentence()?;
        }
        Ok(())
    }

    #[inline(never)]
    fn read_sentence(&mut self) -> Result<(), Diagnostic> {
        if std::mem::take(&mut self.is_reader_behind) {
            self.reader.skip_to(self.offset)?;
        }
        let facts = self.reader.facts().len();
        self.offset = self.reader.read()?.unwrap_or(END);
        if let Some(&atom) = self.reader.facts().get(facts) {
            let (terms, tables) = (self.reader.terms(), &mut self.harvest.facts.tables);
            let predicate = terms.functor(atom).expect("a fact is not a variable");
            let table = *self.tables.entry(predicate).or_insert_with(|| {
                tables.push(Rows::new(predicate));
                tables.len() - 1
            });
            tables[table].push(terms.arguments(atom));
        }
        Ok(())
    }

    /// A functor as a predicate, if its facts are known to be accepted. One of them is about to be taken.
    #[inline(always)]
    fn predicate(&mut self, batch: &Batch<'_>, functor: usize) -> Option<Predicate> {
        if self.known[functor].predicate.is_none() {
            self.known[functor].predicate = self.find_predicate(batch.functors[functor]);
        }
        self.known[functor].predicate
    }

    #[cold]
    fn find_predicate(&mut self, symbol: Symbol<'_>) -> Option<Predicate> {
        let symbol = self.reader.terms().find_symbol(symbol)?;
        let table = *self.tables.get(&symbol)?;
        let is_stored = self.harvest.functions.contains(&symbol);
        if !is_stored {
            self.harvest.unstored.insert(symbol);
        }
        Some(Predicate { table, is_stored })
    }

    /// Carries out `steps`, whose constants begin with the one at `next`. Returns where they end.
    #[inline(always)]
    fn build(&mut self, batch: &Batch<'_>, mut next: usize, steps: &[Step]) -> usize {
        for step in steps {
            let (end, functor) = (step.constants_end as usize, step.functor as usize);
            let (terms, symbol) = (self.reader.terms(), batch.functors[functor]);
            self.lookup.push_terms(batch, next..end, terms, &mut self.stack);
            next = end;
            let function = *self.known[functor].function.get_or_insert_with(|| {
                let function = terms.intern(symbol);
                self.harvest.functions.insert(function);
                function
            });
            let base = self.stack.len() - symbol.arity;
            self.stack[base] = terms.apply(function, &self.stack[base..]);
            self.stack.truncate(base + 1);
        }
        next
    }

    /// Adds `count` facts to their table. Their arguments are the terms on the stack, and then the constants at `places`.
    #[inline(always)]
    fn add_rows(&mut self, batch: &Batch<'_>, places: Range<usize>, count: usize, predicate: Predicate) {
        let (rows, terms) = (&mut self.harvest.facts.tables[predicate.table], self.reader.terms());
        rows.count += count;
        if !predicate.is_stored {
            if !self.stack.is_empty() {
                rows.arguments.append(&mut self.stack);
            }
            return self.lookup.push_terms(batch, places, terms, &mut rows.arguments);
        }
        let width = places.len() / count;
        for start in (0..count).map(|row| places.start + row * width) {
            self.lookup
                .push_terms(batch, start..start + width, terms, &mut self.stack);
            terms.apply(rows.predicate, &self.stack);
            rows.arguments.append(&mut self.stack);
        }
    }
}
