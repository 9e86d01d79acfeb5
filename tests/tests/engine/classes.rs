//! Closed sets over classes of terms, in certificates of answers.

use std::num::NonZeroUsize;

use fastrand::Rng;
use hornlocal::{Certificate, query};
use hornlocal_certs::{Extent, Refutation, Superset};
use hornlocal_tests::query_options;

use crate::evidence::{certified, evidence_bytes, lines, parts, plain};
use crate::{corpus, parse, seeds};

fn over_classes(certificate: &Certificate) -> Option<&Superset> {
    parts(certificate).1.iter().find_map(|refutation| match refutation {
        Refutation::Superset(superset) if superset.locality.is_some() && !superset.members.is_empty() => Some(superset),
        _ => None,
    })
}

/// The numbers of rows and of members of the closed set over classes, whose predicates are binary.
#[track_caller]
fn rows_and_members(certificate: &Certificate) -> (usize, usize) {
    let superset = over_classes(certificate).expect("the closed set is over classes");
    let cells = superset.closed.iter().map(|relation| match &relation.extent {
        Extent::Rows(cells) => cells.len(),
        _ => 0,
    });
    (cells.sum::<usize>() / 2, superset.members.len())
}

/// `c0 RELATION c1`, and so on up to `cLENGTH`.
fn chain(relation: &str, length: usize) -> String {
    lines(length, |index| format!("c{index} {relation} c{}.", index + 1))
}

#[test]
fn equal_constants_are_one_class_and_one_fact() {
    let problem = chain("=", 599) + "?- c0 = outsider. ?- c7 = c500.";
    let (certificate, answers) = certified(&corpus("equality"), &problem);
    assert_eq!(answers, "no yes");
    assert_eq!(rows_and_members(&certificate), (2, 599));
    assert_eq!(parts(&certificate).0.refutation, None);
}

#[test]
fn the_evidence_grows_with_the_number_of_equal_constants_and_not_with_their_pairs() {
    let problem = chain("=", 20_000) + "?- f(c0) = g(c1, c2).";
    let (certificate, answers) = certified(&corpus("equality"), &problem);
    assert_eq!(answers, "no");
    assert!(evidence_bytes(&certificate) < 20 * 20_000);
}

#[test]
fn a_cycle_of_a_lattice_is_one_class_with_its_joins_and_meets() {
    let joins = lines(100, |index| format!("c{index} \\/ c7 <= c9 /\\ c{}.", 2 * index));
    let problem = chain("<=", 500) + &joins + "c500 <= c0. ?- c0 \\/ outsider <= c3.";
    let (certificate, answers) = certified(&corpus("lattice"), &problem);
    assert_eq!(answers, "no");
    assert_eq!(rows_and_members(&certificate), (5, 700));
}

#[test]
fn a_chain_has_no_twins_but_is_one_class_between_the_terms_of_the_question() {
    let (certificate, answers) = certified(&corpus("lattice"), &(chain("<=", 500) + "?- c500 <= c0."));
    assert_eq!(answers, "no");
    assert_eq!(rows_and_members(&certificate), (6, 498));
}

#[test]
fn only_twins_are_merged_where_coarser_classes_would_let_the_question_in() {
    // Neither `a` nor `b` is equal to a term of the question, but with them merged it would follow.
    let problem = chain("=", 100) + "f(a) = c0. f(b) = d. ?- c0 = d.";
    let (certificate, answers) = certified(&corpus("equality"), &problem);
    assert_eq!(answers, "no");
    assert_eq!(rows_and_members(&certificate), (4, 102));
}

#[test]
fn every_fact_is_listed_where_even_twins_would_let_the_question_in() {
    let rules = corpus("equality") + "both :- left(h(X)), right(k(X)), X = X.";
    let problem = chain("=", 50) + "left(h(c0)). right(k(c1)). ?- both.";
    let (certificate, answers) = certified(&rules, &problem);
    assert_eq!(answers, "no");
    assert!(parts(&certificate).0.refutation.is_some());
    assert_eq!(certificate.version(), 1);
}

#[test]
fn a_small_closed_set_stays_in_the_first_version() {
    let (certificate, answers) = certified(&corpus("equality"), &(chain("=", 20) + "?- c0 = outsider."));
    assert_eq!((answers.as_str(), certificate.version()), ("no", 1));
}

#[test]
fn classes_serve_a_conjunction_and_a_question_with_variables() {
    for question in ["c0 = c1, c2 = outsider", "c0 = X, X = outsider"] {
        let (certificate, answers) = certified(&corpus("equality"), &format!("{}?- {question}.", chain("=", 600)));
        assert_eq!(answers, "no");
        assert_eq!(rows_and_members(&certificate), (2, 600), "{question}");
    }
}

#[test]
fn a_complete_list_keeps_its_closed_set_and_a_no_that_it_does_not_cover_gets_classes() {
    let rules = corpus("equality") + "likes(X, Y) :- knows(X, Y).";
    let problem = chain("=", 300) + "knows(ann, bob). ?- likes(ann, X). ?- likes(bob, ann). ?- c0 = ann.";
    let (certificate, answers) = certified(&rules, &problem);
    assert_eq!(answers, "yes no no");
    let (listed, refutations) = parts(&certificate);
    assert!(listed.answers[0].complete && listed.answers[1].complete);
    assert_eq!(Vec::from_iter(refutations.iter().flat_map(Refutation::questions)), [2]);
    assert_eq!(rows_and_members(&certificate).1, 300);
}

#[test]
fn the_classes_depend_neither_on_threads_nor_on_fast_paths() {
    let problem = chain("<=", 200) + "c100 <= c20. a <= c3 \\/ b. ?- c200 /\\ a <= c0.";
    let (rules, problem) = parse(&corpus("lattice"), &problem);
    let certificates = [(1, true), (3, true), (3, false)].map(|(threads, fast_paths)| {
        let mut options = query_options();
        options.certify = true;
        (options.engine.threads, options.engine.fast_paths) = (NonZeroUsize::new(threads), fast_paths);
        query(&rules, &problem, &options).unwrap().certificate.unwrap()
    });
    assert!(over_classes(&certificates[0]).is_some());
    assert!(certificates.iter().all(|each| *each == certificates[0]));
}

/// Rules that go with an order or an equality `#`, and keep it local.
const READERS: [&str; 8] = [
    "X # X.",
    "Y # X :- X # Y.",
    "f(X) # f(Y) :- X # Y.",
    "p(Y) :- p(X), X # Y.",
    "q(X) :- p(f(X)).",
    "q(X) :- t(X, Y, c1), Y # X.",
    "o :- p(g(X, Y)), q(f(X)).",
    "t(X, Y, Z) :- t(X, W, Z), W # Y.",
];

fn random_term(rng: &mut Rng) -> String {
    let [one, other] = [rng.usize(..70), rng.usize(..70)];
    match rng.u8(..8) {
        0 => format!("f(c{one})"),
        1 => format!("g(c{one}, c{other})"),
        _ => format!("c{one}"),
    }
}

fn random_atom(rng: &mut Rng) -> String {
    let [first, second] = [random_term(rng), random_term(rng)];
    match rng.u8(..8) {
        0 => format!("p({first})"),
        1 => format!("q({first})"),
        2 => format!("t({first}, {second}, c{})", rng.u8(..2)),
        _ => format!("{first} <= {second}"),
    }
}

#[test]
fn certified_answers_agree_with_plain_ones_on_random_orders_and_equalities() {
    let mut with_classes = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let readers = Vec::from_iter(READERS.into_iter().filter(|_| rng.bool())).join("\n");
        let rules = format!("X # Z :- X # Y, Y # Z.\n{readers}").replace('#', "<=");
        let facts = lines(rng.usize(..25), |_| format!("{}.", random_atom(rng)));
        let questions = lines(4, |_| format!("?- {}.", random_atom(rng)));
        let problem = chain("<=", 50) + &facts + &questions + "?- o.";
        let (certificate, answers) = certified(&rules, &problem);
        assert_eq!(answers, plain(&rules, &problem), "seed {seed}");
        with_classes += u64::from(over_classes(&certificate).is_some());
    }
    assert!(
        with_classes > seeds(60).end / 3,
        "only {with_classes} cases have classes"
    );
}
