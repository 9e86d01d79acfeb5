//! Closed sets over classes of terms, for when the engine has derived far more facts than there are terms.
//!
//! Any map from terms to classes is sound. `partition.rs` guesses some from what the engine has derived, and
//! `quotient.rs` finds the least closed set over one. The coarsest whose set still lacks the questions is taken.

mod partition;
mod quotient;
mod signatures;

use hornlocal_spec::{SymbolId, TermId};

use self::partition::Partition;
use self::quotient::Quotient;
use super::board::Board;
use super::evidence::Closed;
use crate::engine::{Model, RunError};
use crate::model::Clause;

/// A closed set with no more facts than this is checked at once, so it is written as it is.
const FEW_FACTS: u64 = 1_000;
/// To name the class of a term costs about as much as to list this many facts.
const FACTS_PER_MEMBER: u64 = 4;

pub(super) struct ClosedOverClasses {
    pub(super) relations: Closed,
    /// Each term that does not stand for its own class, with the term that does.
    pub(super) members: Vec<(TermId, TermId)>,
}

impl ClosedOverClasses {
    /// Puts in all atoms of a `predicate` that no rule reads.
    pub(super) fn allow_everything(&mut self, predicate: SymbolId) {
        self.relations.retain(|&(other, _)| other != predicate);
        self.relations.push((predicate, None));
    }
}

/// Whether the facts that the `predicates` depend on are too few to be worth a search for classes.
pub(super) fn is_small(model: &Model<'_>, predicates: &[SymbolId]) -> bool {
    count(model, &relevant(model, predicates)) <= FEW_FACTS
}

/// A set that is closed under the `clauses` and lacks the witnesses of the `denials`, if one is found that is smaller
/// than the `model`. That has all the facts on which the `predicates` depend.
pub(super) fn closed_set(
    board: &Board<'_>,
    model: &Model<'_>,
    predicates: &[SymbolId],
    clauses: &[Clause],
    denials: &[(usize, TermId)],
) -> Result<Option<ClosedOverClasses>, RunError> {
    let (terms, relevant) = (&board.store.terms, relevant(model, predicates));
    let witnesses = Vec::from_iter(denials.iter().map(|&(_, witness)| witness));
    let spelt_out = clauses.iter().flat_map(Clause::atoms).chain(witnesses.iter().copied());
    let landmarks = terms.ground_terms(spelt_out);
    let facts = count(model, &relevant);

    for partition in Partition::guesses(terms, model, &relevant, &landmarks) {
        let members = partition.members();
        let price = members.len() as u64 * FACTS_PER_MEMBER;
        let Some(most_facts) = facts.checked_sub(price).filter(|_| !members.is_empty()) else {
            continue;
        };
        let Some(mut quotient) = Quotient::new(terms, &partition, clauses, &witnesses) else {
            break;
        };
        quotient.give(board.task.facts, &relevant);
        if let Some(relations) = quotient.close(board, &relevant, most_facts)? {
            tracing::info!(facts, merged = members.len(), "a closed set is given over classes");
            return Ok(Some(ClosedOverClasses { relations, members }));
        }
    }
    Ok(None)
}

/// The predicates that the `predicates` depend on, in ascending order.
fn relevant(model: &Model<'_>, predicates: &[SymbolId]) -> Vec<SymbolId> {
    let pairs = model.relevance(predicates);
    let mut relevant = Vec::from_iter(pairs.filter_map(|(predicate, is_relevant)| is_relevant.then_some(predicate)));
    relevant.sort_unstable();
    relevant
}

fn count(model: &Model<'_>, predicates: &[SymbolId]) -> u64 {
    let counts = predicates.iter().map(|&predicate| model.count(predicate));
    counts.fold(0, u64::saturating_add)
}
