//! The facts that are tried for a call. No certificate has a call without an index, so this is a module of the kernel.

use hornlocal_spec::{Problem, Rules, Source};

use super::allowance::Allowance;
use super::search::Candidates;
use super::store::Store;

const FACTS: &str = "p(a, b). p(c, b). p(a, c). q(a, b). p(b, b).";

/// The places among [`FACTS`] of the candidates for `call`, in an index that was made for the call `indexed`.
fn candidates(indexed: &str, call: &str) -> Vec<usize> {
    let rules = Rules::parse(Source::new("none.rules", "")).unwrap();
    let text = format!("{FACTS} ?- {indexed}. ?- {call}.");
    let problem = Problem::parse(Source::new("test.problem", text), &rules).unwrap();
    let [indexed, call] = [0, 1].map(|index| problem.questions()[index].term);

    let mut store = Store::new(problem.terms().clone(), Allowance::for_certificate(0));
    let candidates = Candidates::new(&mut store, &[], problem.facts(), &[indexed]).unwrap();
    let place = |fact| problem.facts().iter().position(|each| each == fact).unwrap();
    candidates.facts(store.terms(), call).iter().map(place).collect()
}

#[test]
fn a_call_gets_the_facts_that_share_its_rarest_ground_argument() {
    assert_eq!(candidates("p(a, b)", "p(a, b)"), [0, 2]);
    assert_eq!(candidates("p(f(X), b)", "p(f(X), b)"), [0, 1, 4]);
    assert_eq!(candidates("p(X, Y)", "p(X, Y)"), [0, 1, 2, 4]);
    assert!(candidates("p(d, X)", "p(d, X)").is_empty());
}

#[test]
fn a_call_that_the_index_was_not_made_for_misses_no_fact() {
    assert_eq!(candidates("p(c, X)", "p(a, X)"), [0, 1, 2, 4]);
    assert_eq!(candidates("p(c, X)", "q(a, X)"), [0, 1, 2, 3, 4]);
}
