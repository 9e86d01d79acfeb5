//! Locality that the form of the rules shows.

use hornlocal_certs::{Certificate, Claim, Locality};

use crate::kept::check;

fn is_accepted(rules: &str, strict: bool) -> bool {
    let certificate = Certificate::new(rules.into(), strict, vec![], vec![], Claim::Local(Locality::Evident));
    assert_eq!(certificate.version(), 2);
    let outcome = check(&certificate).inspect_err(|error| assert!(error.message().contains("called evident")));
    outcome.is_ok()
}

#[test]
fn accepts_rules_whose_heads_have_no_new_term() {
    assert!(is_accepted(
        "p(X, Z) :- e(X, Y), p(Y, Z). q :- p(X, a). p(X, g(X)) :- r(f(g(X))).",
        true
    ));
    assert!(is_accepted("p(f(a)). q(X, a) :- r(f(X)).", false));
}

#[test]
fn accepts_rules_in_which_any_term_can_stand_for_a_new_one() {
    assert!(is_accepted("p(X, X). q(X) :- p(X, Y), p(Z, Z). r :- s.", true));
    assert!(is_accepted("p(X). q :- p(X). r(f(a)).", false));
}

#[test]
fn rejects_a_variable_inside_a_term_of_a_head() {
    assert!(!is_accepted("q(f(X)) :- r(X). p(X) :- q(f(X)).", false));
}

#[test]
fn rejects_a_variable_inside_a_term_of_a_premise_once_a_head_has_a_new_term() {
    assert!(!is_accepted("q(X). p(X) :- q(f(X)).", false));
}

#[test]
fn rejects_a_constant_of_a_head_if_the_claim_is_strict() {
    assert!(!is_accepted("e(a). p(X) :- r(X), e(Y).", true));
}

#[test]
fn rejects_a_proposition_that_needs_a_term_where_there_may_be_none() {
    assert!(!is_accepted("p(X). q :- p(X).", false));
}
