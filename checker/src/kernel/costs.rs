//! The price of all that the store does not pay for. No step of the soundness argument: these can only reject.

use hornlocal_spec::TermId;

use super::clause::Clause;
use super::flaw::Flaw;
use super::locality::{Assumptions, Case};
use super::store::Store;

/// A join reads about this many columns in the time of one step.
const COLUMNS_PER_STEP: usize = 8;
/// Putting a term into the relations of a closed set takes about this many steps.
const STEPS_PER_TERM_READ: usize = 8;

/// Looking at each of the rules, or each of the ways.
pub(super) fn scanning<T>(store: &mut Store, items: &[T]) -> Result<(), Flaw> {
    store.allowance.spend(items.len())
}

/// Keeping a template or a way. Its known terms include the arguments of Σ, so they can far outnumber its bytes.
pub(super) fn keeping(store: &mut Store, assumptions: &Assumptions) -> Result<(), Flaw> {
    store.allowance.occupy(assumptions.known.len())
}

/// Copying a case in order to narrow it.
pub(super) fn narrowing(store: &mut Store, case: &Case) -> Result<(), Flaw> {
    store.allowance.spend(size(case))
}

/// Copying the `available` members of Γ, and searching them for each that is `needed`.
pub(super) fn matching(store: &mut Store, available: &[TermId], needed: &[TermId]) -> Result<(), Flaw> {
    let passes = needed.len().max(1);
    store.allowance.spend(available.len().saturating_mul(passes))
}

/// Holding a row for each of the `instances` of a question.
pub(super) fn tabulating(store: &Store, question: TermId, instances: &[TermId]) -> Result<(), Flaw> {
    let width = store.terms().arguments(question).len();
    store.allowance.require_room(instances.len().saturating_mul(width))
}

/// Trying one row in a join whose literals have this many `columns` in all, and choosing among the `open` ones.
pub(super) fn trying_a_row(store: &mut Store, columns: usize, open: usize) -> Result<(), Flaw> {
    let reading = columns.div_ceil(COLUMNS_PER_STEP);
    store.allowance.spend(reading.max(open))
}

/// Holding the `atoms` of the instances of a question.
pub(super) fn listing(store: &Store, atoms: &[TermId]) -> Result<(), Flaw> {
    store.allowance.require_room(atoms.len())
}

/// Reading the arguments of a table's `call`, to find the facts that it needs. Many tables may have one wide call.
pub(super) fn indexing(store: &mut Store, call: TermId) -> Result<(), Flaw> {
    let width = store.terms().arguments(call).len();
    store.allowance.spend(width)
}

/// Keeping `depth` cases that are being split, none of which has more than that many premises besides those `left`.
pub(super) fn stacking(store: &Store, depth: usize, left: &[TermId]) -> Result<(), Flaw> {
    store.allowance.require_room(depth.saturating_mul(depth + left.len()))
}

/// Walking over all the subterms of some `clauses`, and of the terms in some `lists`.
pub(super) fn walking(store: &mut Store, clauses: &[Clause], lists: &[&[TermId]]) -> Result<(), Flaw> {
    let mut roots = lists.concat();
    roots.extend(clauses.iter().flat_map(Clause::atoms));
    let subterms = store.subterms(roots)?;
    store
        .allowance
        .spend(subterms.len().saturating_mul(STEPS_PER_TERM_READ))
}

/// A case that waits for its turn in a proof tree, and takes up space until then.
pub(super) struct Waiting {
    case: Option<Case>,
}

impl Waiting {
    pub(super) fn new(store: &mut Store, case: Option<Case>) -> Result<Self, Flaw> {
        if let Some(case) = &case {
            store.allowance.occupy(size(case))?;
        }
        Ok(Self { case })
    }

    /// The case, unchanged.
    pub(super) fn resume(self, store: &mut Store) -> Option<Case> {
        if let Some(case) = &self.case {
            store.allowance.release(size(case));
        }
        self.case
    }
}

/// The number of terms in the lists of a case.
fn size(case: &Case) -> usize {
    let Assumptions {
        known, sigma, gamma, ..
    } = &case.assumptions;
    let atoms = 1 + case.instance.premises.len();
    case.values.len() + known.len() + sigma.len() + gamma.len() + atoms
}
