//! Where each symbol occurs.

use hornlocal_spec::{Diagnostic, Printer, Problem, Rules, Sentence, Source, Symbol, SymbolId, TermId, Terms};
use rustc_hash::FxHashSet;

use super::symbol_set::SymbolSet;
use crate::model::{Clause, Facts};
use crate::query::slice::{Dependencies, predicates_of};

/// No more warnings than this are given of each kind.
pub(super) const MOST: usize = 20;

/// A rule, or a question.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub(super) source: &'a Source,
    pub(super) sentence: &'a Sentence,
    /// A question has none.
    pub(super) head: Option<TermId>,
    pub(super) premises: &'a [TermId],
}

pub(super) struct Survey<'a> {
    pub(super) rules: &'a Rules,
    pub(super) problem: &'a Problem,
    /// They stand for those of the problem.
    pub(super) facts: &'a Facts,
    pub(super) terms: &'a Terms,
    /// The rules that the questions depend on, and then the questions.
    pub(super) written: Vec<Written<'a>>,
    /// The predicates that have facts, and those that have rules.
    pub(super) given: FxHashSet<SymbolId>,
    pub(super) defined: FxHashSet<SymbolId>,
    /// The predicates that can hold of terms that nothing spells out.
    inventive: FxHashSet<SymbolId>,
    /// The function symbols of the facts, of all heads, and of the premises and questions of what is `written`.
    pub(super) in_facts: SymbolSet,
    pub(super) in_heads: SymbolSet,
    pub(super) demanded: SymbolSet,
}

impl Written<'_> {
    pub(super) fn atoms(&self) -> impl Iterator<Item = TermId> {
        self.head.into_iter().chain(self.premises.iter().copied())
    }

    /// A warning that points at `term`.
    pub(super) fn warn(&self, message: String, term: TermId, label: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.source, message).label(self.sentence.span_of(term), label)
    }
}

impl<'a> Survey<'a> {
    pub(super) fn new(rules: &'a Rules, problem: &'a Problem, facts: &'a Facts) -> Self {
        let (terms, clauses) = (problem.terms(), Clause::all_of(rules));
        let dependencies = Dependencies::new(terms, &clauses);
        let asked = problem.goals().iter().flat_map(|goal| &goal.atoms).copied();
        let slice = dependencies.slice(&predicates_of(terms, asked)).rules;
        let of_rules = slice.iter().map(|&number| &rules.rules()[number]).map(|rule| Written {
            source: rules.source(),
            sentence: &rule.sentence,
            head: Some(rule.head),
            premises: &rule.premises,
        });
        let of_problem = problem
            .questions()
            .iter()
            .zip(problem.goals())
            .map(|(sentence, goal)| Written {
                source: problem.source(),
                sentence,
                head: None,
                premises: &goal.atoms,
            });
        let written = Vec::from_iter(of_rules.chain(of_problem));
        let heads = clauses.iter().map(|clause| clause.head);
        Self {
            rules,
            problem,
            facts,
            terms,
            given: facts.tables.iter().map(|rows| rows.predicate).collect(),
            defined: heads.clone().filter_map(|head| terms.functor(head)).collect(),
            inventive: dependencies.inventive(),
            in_facts: SymbolSet::in_terms(terms, facts.arguments()),
            in_heads: SymbolSet::in_atoms(terms, heads),
            demanded: SymbolSet::in_atoms(terms, written.iter().flat_map(|each| each.premises).copied()),
            written,
        }
    }

    /// Whether a fact or a head has this function symbol.
    pub(super) fn is_supplied(&self, symbol: SymbolId) -> bool {
        self.in_facts.contains(symbol) || self.in_heads.contains(symbol)
    }

    /// Whether a premise of `clause` can hold of a term that nothing spells out.
    pub(super) fn is_open(&self, clause: &Written<'_>) -> bool {
        let mut predicates = clause
            .premises
            .iter()
            .filter_map(|&premise| self.terms.functor(premise));
        predicates.any(|predicate| self.inventive.contains(&predicate))
    }

    pub(super) fn symbol(&self, term: TermId) -> Option<Symbol<'a>> {
        Some(self.terms.symbol(self.terms.functor(term)?))
    }

    /// The subterms of the arguments of `atoms`.
    pub(super) fn inside(&self, atoms: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
        let arguments = atoms.into_iter().flat_map(|atom| self.terms.arguments(atom));
        self.terms.subterms(arguments.copied())
    }

    pub(super) fn printer(&self) -> Printer<'a> {
        Printer::new(self.terms, self.rules.operators()).limit(80)
    }
}
