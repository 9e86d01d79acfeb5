//! A problem with classes in place of its terms, on which the engine finds the least closed set.
//!
//! A function symbol's table is a relation on the classes, so it becomes a predicate. `p(f(X)) :- q(X)` is then
//! `p(T) :- q(X), table_of_f(T, X)`, which is just how the checker reads it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use hornlocal_spec::{Symbol, SymbolId, Term, TermId, Terms};
use rustc_hash::FxHashMap;

use super::partition::Partition;
use crate::budget::Exhausted;
use crate::engine::{Input, Model, RunError};
use crate::model::{Clause, Facts, Rows, Store};
use crate::query::slice::predicates_of;
use crate::query::solve::board::Board;
use crate::query::solve::evidence::{Closed, closed_set};

/// Each function symbol over a variable becomes a premise. A rule with more than this is too long to plan.
const MOST_PATTERNS: usize = 32;
/// The engine's work for each fact that it is given or may derive. Past that, the classes are no gain.
const UNITS_PER_FACT: u64 = 256;

pub(super) struct Quotient<'p> {
    partition: &'p Partition<'p>,
    store: Store,
    clauses: Vec<Clause>,
    witnesses: Vec<TermId>,
    facts: Facts,
    /// The predicate that holds of each class.
    domain: SymbolId,
    /// The predicate that stands for each function symbol of the rules.
    tables: BTreeMap<SymbolId, SymbolId>,
}

impl<'p> Quotient<'p> {
    /// The `clauses` and the ground `witnesses` over the classes, as yet without facts. `None` if a clause is too long.
    pub(super) fn new(
        terms: &Terms,
        partition: &'p Partition<'p>,
        clauses: &[Clause],
        witnesses: &[TermId],
    ) -> Option<Self> {
        let mut store = Store::new(terms.clone());
        let mut quotient = Self {
            partition,
            domain: new_predicate(&mut store.terms, "class", 1),
            store,
            clauses: Vec::new(),
            witnesses: Vec::new(),
            facts: Facts::default(),
            tables: BTreeMap::new(),
        };
        for clause in clauses {
            let flat = quotient.flatten(clause)?;
            quotient.clauses.push(flat);
        }
        for &witness in witnesses {
            let image = quotient.with_arguments(witness, |term| partition.class_of(term));
            quotient.witnesses.push(image);
        }
        Some(quotient)
    }

    /// The same clause with a class for each ground term, and a variable for each other compound term.
    fn flatten(&mut self, clause: &Clause) -> Option<Clause> {
        let terms = &self.store.terms;
        let subterms = terms.subterms(clause.atoms().flat_map(|atom| terms.arguments(atom)).copied());
        let (mut images, mut lookups) = (FxHashMap::default(), Vec::new());
        for term in subterms {
            let image = match self.store.terms.get(term) {
                _ if self.store.terms.is_ground(term) => self.partition.class_of(term),
                Term::Variable(_) => term,
                Term::Apply(..) if lookups.len() == MOST_PATTERNS => return None,
                Term::Apply(function, arguments) => {
                    let mut row = Vec::from_iter(arguments.iter().map(|argument| images[argument]));
                    let variable = self.store.variable(clause.variables() + lookups.len());
                    row.insert(0, variable);
                    let table = self.table_of(function);
                    lookups.push(self.store.terms.apply(table, &row));
                    variable
                }
            };
            images.insert(term, image);
        }

        let mut premises = Vec::from_iter(
            clause
                .atoms()
                .map(|atom| self.with_arguments(atom, |term| images[&term])),
        );
        let head = premises.remove(0);
        premises.extend(lookups);
        let bound = self.store.variables_of(premises.clone());
        for variable in self.store.variables_of(vec![head]) {
            if !bound.contains(&variable) {
                premises.push(self.store.terms.apply(self.domain, &[variable]));
            }
        }
        Some(Clause::unnamed(head, premises, 0).canonical(&mut self.store))
    }

    fn with_arguments(&mut self, atom: TermId, image: impl Fn(TermId) -> TermId) -> TermId {
        let terms = &mut self.store.terms;
        let arguments = Vec::from_iter(terms.arguments(atom).iter().copied().map(image));
        terms.apply(terms.functor(atom).expect("an atom has a predicate"), &arguments)
    }

    fn table_of(&mut self, function: SymbolId) -> SymbolId {
        let (terms, number) = (&mut self.store.terms, self.tables.len());
        let arity = 1 + terms.symbol(function).arity;
        let make = || new_predicate(terms, &format!("table{number}"), arity);
        *self.tables.entry(function).or_insert_with(make)
    }

    /// Enters the `given` facts of the `relevant` predicates, which are in ascending order, and the problem's terms.
    pub(super) fn give(&mut self, given: &Facts, relevant: &[SymbolId]) {
        let class_of = |&term: &TermId| self.partition.class_of(term);
        let is_relevant = |rows: &&Rows| relevant.binary_search(&rows.predicate).is_ok();
        let images = given.tables.iter().filter(is_relevant).map(|rows| Rows {
            predicate: rows.predicate,
            count: rows.count,
            arguments: rows.arguments.iter().map(class_of).collect(),
        });
        self.facts.tables.extend(images);

        let mut domain = no_rows(self.domain);
        let mut tables = BTreeMap::from_iter(self.tables.iter().map(|(&function, &table)| (function, no_rows(table))));
        for term in self.partition.terms {
            if class_of(term) == *term {
                domain.count += 1;
                domain.arguments.push(*term);
            }
            if let Term::Apply(function, arguments) = self.store.terms.get(*term)
                && let Some(table) = tables.get_mut(&function)
            {
                table.count += 1;
                table
                    .arguments
                    .extend(std::iter::once(term).chain(arguments).map(class_of));
            }
        }
        self.facts.tables.extend(tables.into_values().chain([domain]));
    }

    /// The least closed set, unless it holds a witness, or more than `most_facts` of the `relevant` predicates.
    pub(super) fn close(
        self,
        board: &Board<'_>,
        relevant: &[SymbolId],
        most_facts: u64,
    ) -> Result<Option<Closed>, RunError> {
        let wanted = predicates_of(&self.store.terms, self.witnesses.iter().copied());
        let of_facts = self.facts.tables.iter().map(|rows| rows.predicate);
        let input = Input {
            store: &self.store.terms,
            clauses: self.clauses,
            facts: Cow::Borrowed(&self.facts),
            goals: self.witnesses.clone(),
            predicates: of_facts.chain(wanted.iter().chain(relevant).copied()).collect(),
            more_terms: &[],
            bytes: 0,
        };
        // With one thread, it runs out of work at the same point each time.
        let mut options = board.task.options.engine.clone();
        options.threads = Some(NonZeroUsize::MIN);
        let mut model = Model::of(input, &options, board.run.clone());
        let facts = most_facts.saturating_add(self.facts.len() as u64);
        model.allow(Some(facts.saturating_mul(UNITS_PER_FACT)));
        match model.saturate(&wanted) {
            Ok(()) => model.allow(None),
            Err(Exhausted::Time) => return Err(Exhausted::Time.into()),
            Err(_) => return Ok(None),
        }

        let derived: u64 = relevant.iter().map(|&predicate| model.count(predicate)).sum();
        if derived > most_facts || self.witnesses.iter().any(|&witness| model.holds(witness)) {
            return Ok(None);
        }
        let mut relations = closed_set(&model, &wanted, board.task.problem)?;
        let is_table = |predicate| self.tables.values().any(|&table| table == predicate);
        relations.retain(|&(predicate, _)| predicate != self.domain && !is_table(predicate));
        Ok(Some(relations))
    }
}

fn no_rows(predicate: SymbolId) -> Rows {
    Rows {
        predicate,
        count: 0,
        arguments: Vec::new(),
    }
}

fn new_predicate(terms: &mut Terms, stem: &str, arity: usize) -> SymbolId {
    let mut name = stem.to_owned();
    while terms.find_symbol(Symbol::name(&name, arity)).is_some() {
        name.push('_');
    }
    terms.intern(Symbol::name(&name, arity))
}
