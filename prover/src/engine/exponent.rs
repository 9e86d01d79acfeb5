//! The bound on the running time.

use hornlocal_spec::{Rules, Terms};

use super::compile::Program;
use crate::model::Clause;

/// The k for which the engine takes O(nᵏ) steps on any problem with n terms, besides reading it.
///
/// It is the bound of the join plans, and holds with fast paths or without.
///
/// ```
/// use hornlocal::{Rules, Source, exponent};
///
/// let rules = Rules::parse(Source::new("sums.rules", "e(X, Z) :- e(X, Y), plus(Y, W), t(W, Z)."))?;
/// assert_eq!(exponent(&rules), 3);
/// # Ok::<(), hornlocal::Diagnostic>(())
/// ```
pub fn exponent(rules: &Rules) -> usize {
    exponent_of(&Clause::all_of(rules), rules.terms())
}

pub(crate) fn exponent_of(clauses: &[Clause], store: &Terms) -> usize {
    Program::new(clauses, store, std::iter::empty()).exponent(store)
}
