//! Certificates of large problems, whose noes rest on searches and not on the closure.

use fastrand::Rng;
use hornlocal::Certificate;
use hornlocal_certs::Refutation;
use hornlocal_tests::repository;

use crate::evidence::{certified, evidence_bytes, lines, parts, plain};
use crate::{parse, seeds};

const ACCESS: &str = "
    member(U, G) :- joined(U, G).
    member(U, G) :- member(U, Inner), subgroup(Inner, G).
    may(U, D) :- owner(U, D).
    may(U, D) :- member(U, G), grant(G, D).
    may(U, D) :- may(U, Folder), parent(D, Folder).";
const FROM_THE_LEFT: &str = "path(X, Y) :- edge(X, Y). path(X, Z) :- path(X, Y), edge(Y, Z).";
const FROM_THE_RIGHT: &str = "path(X, Y) :- edge(X, Y). path(X, Z) :- edge(X, Y), path(Y, Z).";
const FROM_BOTH: &str = "path(X, Y) :- edge(X, Y). path(X, Z) :- path(X, Y), path(Y, Z).";

fn has_only_tables(certificate: &Certificate) -> bool {
    let (answers, refutations) = parts(certificate);
    answers.refutation.is_none() && refutations.iter().all(|it| matches!(it, Refutation::Search(_)))
}

/// Asserts the answers, and that they rest on tables and take at most so many `bytes`. Returns how many they take.
#[track_caller]
fn assert_searched(rules: &str, problem: &str, expected: &str, bytes: usize) -> usize {
    let (certificate, answers) = certified(rules, problem);
    assert_eq!(answers, expected);
    assert!(has_only_tables(&certificate));
    let taken = evidence_bytes(&certificate);
    assert!(taken <= bytes, "the evidence has {taken} bytes");
    taken
}

/// The same rules, each with its premises in the opposite order.
fn reversed(rules: &str) -> String {
    let (rules, _) = parse(rules, "");
    let mut clauses = rules.rules().to_vec();
    clauses.iter_mut().for_each(|clause| clause.premises.reverse());
    lines(clauses.len(), |index| rules.show(&clauses[index]))
}

/// Trees of 400 groups and 4,000 documents. The user `uN` is in the group `gN`, which is granted the document `dN`.
fn company() -> String {
    let groups = lines(399, |index| format!("subgroup(g{}, g{}).", index + 2, index / 4 + 1));
    let folders = lines(3_999, |index| format!("parent(d{}, d{}).", index + 1, index / 4));
    let grants = lines(400, |index| {
        format!("joined(u{0}, g{0}). grant(g{0}, d{0}).", index + 1)
    });
    groups + &folders + &grants
}

/// A ring of nodes whose names start with `prefix`, with a chord from each.
fn web(prefix: &str, nodes: usize) -> String {
    let edge = |from: usize, to: usize| format!("edge({prefix}{from}, {prefix}{}).", to % nodes);
    lines(nodes, |node| {
        format!("{} {}", edge(node, node + 1), edge(node, 7 * node + 3))
    })
}

#[test]
fn access_checks_take_little_evidence_whatever_the_order_of_the_premises() {
    let problem = company() + "?- may(u399, d1500). ?- may(u399, d3999). ?- may(u7, D), owner(u8, D).";
    let bytes = assert_searched(ACCESS, &problem, "yes no no", 2_000);
    assert_eq!(assert_searched(&reversed(ACCESS), &problem, "yes no no", 2_000), bytes);
}

#[test]
fn hundreds_of_access_checks_have_tables_too() {
    let problem = company() + &lines(300, |index| format!("?- may(u{}, d{}).", index + 1, 13 * index));
    assert_searched(ACCESS, &problem, &plain(ACCESS, &problem), 300 * 1_000);
}

#[test]
fn a_path_is_ruled_out_from_whichever_end_reaches_less() {
    let problem = web("n", 3_000) + "edge(n5, sink). edge(source, n9). ?- path(sink, n1). ?- path(n1, source).";
    for rules in [FROM_THE_LEFT, FROM_THE_RIGHT, FROM_BOTH] {
        assert_searched(rules, &problem, "no no", 500);
        assert_searched(&reversed(rules), &problem, "no no", 500);
    }
}

#[test]
fn where_both_ends_reach_much_the_evidence_is_linear() {
    for nodes in [2_000, 8_000] {
        let problem = web("a", nodes) + &web("b", nodes) + "?- path(a1, b1).";
        assert_searched(FROM_THE_LEFT, &problem, "no", 100 * nodes);
    }
}

#[test]
fn generations_are_compared_along_two_lines_of_descent() {
    let rules = "same(X, X) :- person(X). same(X, Y) :- same(A, B), parent(X, A), parent(Y, B).";
    let tree = lines(4_094, |index| format!("parent(p{}, p{}).", index + 1, index / 2));
    let problem = tree + "person(p0). ?- same(p4000, p3000). ?- same(p4000, p2000).";
    assert_searched(rules, &problem, "yes no", 1_500);
}

#[test]
fn a_fault_at_the_end_of_a_long_text_takes_linear_evidence() {
    let rules = std::fs::read_to_string(repository().join("certs/library/grammar-json.rules")).unwrap();
    let elements = "number, ',', '{', string, ':', '[', null, ']', '}', ',', ".repeat(300);
    let problem = format!("?- parses(['[', {elements} ']']).");
    assert_searched(&rules, &problem, "no", 100 * 3_000);
    assert_searched(&reversed(&rules), &problem, "no", 100 * 3_000);
}

#[test]
fn a_list_is_still_shown_to_be_complete() {
    let (certificate, answers) = certified(ACCESS, &(company() + "?- member(u399, G). ?- may(u399, d3999)."));
    assert_eq!(answers, "yes no");
    let list = &parts(&certificate).0.answers[0];
    assert_eq!((list.instances.len(), list.complete), (6, true));
}

#[test]
fn the_closure_serves_where_a_search_does_not_pay() {
    let ring = |prefix| {
        lines(700, |node| {
            format!("edge({prefix}{node}, {prefix}{}).", (node + 1) % 700)
        })
    };
    let (certificate, answers) = certified(FROM_BOTH, &(ring("a") + &ring("b") + "?- path(a1, b1)."));
    assert_eq!(answers, "no");
    assert!(matches!(parts(&certificate).1, [Refutation::Superset(_)]));
}

/// A rule whose premises make a path from `X0`, with arguments and premises in any order.
fn random_rule(rng: &mut Rng) -> String {
    let length = rng.usize(1..=3);
    let mut premises = Vec::from_iter((0..length).map(|place| {
        let mut ends = [place, place + 1];
        rng.shuffle(&mut ends);
        let predicate = ["e", "f", "e", "f", "r", "s"][rng.usize(..6)];
        format!("{predicate}(X{}, X{})", ends[0], ends[1])
    }));
    rng.shuffle(&mut premises);
    format!(
        "{}(X0, X{length}) :- {}.",
        ["r", "s"][rng.usize(..2)],
        premises.join(", ")
    )
}

#[test]
fn certified_answers_agree_with_plain_ones_on_random_rules_and_many_facts() {
    let (mut searched, mut yeses) = (0, 0);
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let rules = lines(rng.usize(3..7), |_| random_rule(rng));
        // Nodes are related within blocks of six, so that a question has a fair chance.
        let mut atom = |predicates: &[&str]| {
            let (predicate, block) = (predicates[rng.usize(..predicates.len())], 6 * rng.usize(..150));
            format!("{predicate}(n{}, n{}).", block + rng.usize(..6), block + rng.usize(..6))
        };
        let facts = lines(2_000, |_| atom(&["e", "e", "f", "f", "r"]));
        let problem = facts + &lines(8, |_| format!("?- {}", atom(&["r", "s"])));
        let (certificate, answers) = certified(&rules, &problem);
        assert_eq!(answers, plain(&rules, &problem), "seed {seed}");
        searched += u64::from(has_only_tables(&certificate) && answers.contains("no"));
        yeses += u64::from(answers.contains("yes"));
    }
    assert!(
        searched.min(yeses) > seeds(30).end / 2,
        "{searched} cases have tables, and {yeses} a yes"
    );
}
