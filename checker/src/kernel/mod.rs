//! Steps 1 to 13: the logic that decides whether a claim is true.
//!
//! `docs/trust.md` gives the soundness argument in numbered steps, which are also the order in which to read the code.
//!
//! | step | subject | where |
//! | --- | --- | --- |
//! | 1 | terms | `tables.rs`, `store/` |
//! | 2 | derivations | `clause.rs`, `derivation.rs` |
//! | 3 to 7 | locality | `locality/` |
//! | 8 | closed sets | `closed/` |
//! | 9 | lemmas | `lemmas/` |
//! | 10 | extensions | `extension.rs` |
//! | 11 | tables | `search/` |
//! | 12 | supersets | `superset.rs` |
//! | 13 | claims | `claims/` |
//! | 14 | the user's files | `../embedded.rs`, `../compare.rs` |
//!
//! The other files are no step of the argument. `context.rs` holds what the steps share. `flaw.rs` and `place.rs`
//! describe a rejection. `allowance.rs` and `costs.rs` bound work and memory, and can only reject. So a reader who asks
//! whether a false claim could pass may skip every statement that starts with `costs::` or `context.place`, and read a
//! `Waiting` as the case in it.

mod allowance;
mod claims;
mod clause;
mod closed;
mod context;
mod costs;
mod derivation;
mod extension;
mod flaw;
mod lemmas;
mod locality;
mod place;
mod search;
mod store;
mod superset;
mod tables;

#[cfg(test)]
#[path = "../../tests/unit/allowance.rs"]
mod allowance_tests;
#[cfg(test)]
#[path = "../../tests/unit/candidates.rs"]
mod candidates_tests;
#[cfg(test)]
#[path = "../../tests/unit/classes.rs"]
mod classes_tests;

use hornlocal_certs::Certificate;
use hornlocal_spec::Terms;

use self::allowance::Allowance;
use self::clause::{Clause, RuleSet};
use self::context::Context;
pub(crate) use self::derivation::Goal;
pub(crate) use self::flaw::Flaw;
pub(crate) use self::lemmas::Lemma;
pub(crate) use self::locality::{Case, Template};
pub(crate) use self::place::{Place, Subject};
use self::store::Store;
use self::tables::Tables;
use crate::embedded::Embedded;

/// Why a certificate is rejected.
pub(crate) struct Rejection {
    pub(crate) flaw: Flaw,
    pub(crate) place: Place,
    /// The store that holds the terms of `flaw` and `place`.
    pub(crate) terms: Terms,
}

/// Verifies a certificate's claim about the rules, and the problem, that it has `embedded`.
pub(crate) fn verify(certificate: &Certificate, embedded: &Embedded) -> Result<(), Box<Rejection>> {
    let rules = embedded.final_set();
    // A problem's store extends that of its rules.
    let mut terms = match &embedded.problem {
        Some(problem) => problem.terms().clone(),
        None => rules.terms().clone(),
    };
    let clauses = rules.rules().iter().map(Clause::from).collect();
    let rule_set = RuleSet::new(&terms, clauses, certificate.strict);

    let place = Place::default();
    let tables = match Tables::load(&mut terms, certificate) {
        Ok(tables) => tables,
        Err(flaw) => return Err(Box::new(Rejection { flaw, place, terms })),
    };
    let allowance = Allowance::for_certificate(certificate.encode().len());
    let store = Store::new(terms, allowance);
    let mut context = Context { store, tables, place };

    match claims::verify(&mut context, &rule_set, certificate, embedded) {
        Ok(()) => Ok(()),
        Err(flaw) => Err(Box::new(Rejection {
            flaw,
            place: context.place,
            terms: context.store.into_terms(),
        })),
    }
}
