//! What is to be settled, and with what.

use hornlocal_certs::Certificate;
use hornlocal_spec::{Problem, Rules, SymbolId, TermId, Terms};

use crate::model::{Clause, Facts};
use crate::query::options::QueryOptions;
use crate::query::slice::{Dependencies, is_flat, predicates_of};

/// With more facts than this, a problem is one for the engine first of all.
const MANY_FACTS: usize = 1_000;

/// A conjunction, whose variables are numbered by first occurrence.
#[derive(Clone)]
pub(in crate::query) struct Goal {
    pub(in crate::query) atoms: Vec<TermId>,
    /// The name of each variable. Instances that differ only in those called `_` count as one.
    pub(in crate::query) names: Vec<String>,
}

pub(in crate::query) struct Task<'a> {
    /// The rules, with those that an extension adds.
    pub(in crate::query) rules: &'a Rules,
    pub(in crate::query) clauses: &'a [Clause],
    /// How many of them are not added.
    pub(in crate::query) originals: usize,
    pub(in crate::query) dependencies: &'a Dependencies<'a>,
    /// The checked certificate of that extension.
    pub(in crate::query) extension: Option<&'a Certificate>,
    /// Its own list of facts may lack some, unless there is to be a certificate.
    pub(in crate::query) problem: &'a Problem,
    pub(in crate::query) facts: &'a Facts,
    /// The store of the goals. It extends the problem's.
    pub(in crate::query) terms: &'a Terms,
    pub(in crate::query) goals: Vec<Goal>,
    pub(in crate::query) options: &'a QueryOptions,
    /// Whether the first instance of a goal is all that is wanted, and only if it comes within the limits on searches.
    pub(in crate::query) is_glance: bool,
}

impl Goal {
    pub(in crate::query) fn is_ground(&self) -> bool {
        self.names.is_empty()
    }

    pub(super) fn is_flat(&self, terms: &Terms) -> bool {
        self.atoms.iter().all(|&atom| is_flat(terms, atom))
    }

    /// Of the `values` of its variables, those of the ones that have a name.
    pub(super) fn named(&self, values: &[TermId]) -> Vec<TermId> {
        let pairs = values.iter().zip(&self.names);
        pairs
            .filter(|(_, name)| *name != "_")
            .map(|(&value, _)| value)
            .collect()
    }

    pub(super) fn has_named_variable(&self) -> bool {
        self.names.iter().any(|name| name != "_")
    }

    /// The rule that concludes `head` from this goal.
    pub(super) fn as_rule(&self, head: TermId) -> Clause {
        Clause::unnamed(head, self.atoms.clone(), self.names.len())
    }
}

impl Task<'_> {
    pub(super) fn is_large(&self) -> bool {
        self.facts.len() > MANY_FACTS
    }

    /// The predicates of the goals with these numbers.
    pub(super) fn predicates(&self, goals: &[usize]) -> Vec<SymbolId> {
        predicates_of(
            self.terms,
            goals.iter().flat_map(|&goal| &self.goals[goal].atoms).copied(),
        )
    }

    pub(super) fn limit(&self) -> Option<usize> {
        self.options.limit.map(usize::from)
    }

    /// How many instances of a goal need their derivations.
    pub(super) fn derivations(&self) -> usize {
        match self.options.certify {
            true => usize::MAX,
            false => self.options.derivations.into(),
        }
    }
}
