//! Forgeries about a machine with two stacks. Its questions are undecidable, so no claim of locality or of polynomial
//! time can be true of it.

use hornlocal_certs::{
    Answers, Archive, Certificate, Claim, Counterexample, Definition, Entry, Extension, Lemma, Locality, Node,
    SymbolKind,
};
use hornlocal_checker::{ClaimKind, Verified, check_archive};
use hornlocal_spec::Diagnostic;

use crate::archives::text;
use crate::draft::*;
use crate::honest::answer;
use crate::kept::check;
use crate::lemmas::{addition, definition, induction, lemma, plainly};

const STACKS: &str = "\
seen(Q) :- run(Q, S, T).
run(Q, nil, nil) :- start(Q).
run(Q, on(G, S), T) :- run(P, S, T), push(P, G, Q).
run(Q, S, T) :- run(P, on(G, S), T), pop(P, G, Q).
run(Q, T, S) :- run(P, S, T), swap(P, Q).
";
const INPUT: &str = ":- input([start/1, push/3, pop/3, swap/2]).\n";
/// With these the rules are local, but they no longer describe the machine.
const FLOOD: &str = "run(Q, S, T).\nseen(Q).\n";

fn flooded_locality() -> Locality {
    let (run, seen) = ("rule 5: B, C, D", "rule 6: B");
    let leaves = [
        seen,
        "rule 5: B, nil, nil",
        "rule 5: B, on(C, D), E",
        run,
        run,
        run,
        seen,
    ];
    let starts = leaves.into_iter().zip(0..);
    Locality::Templates {
        templates: vec![],
        rules: starts.map(|(leaf, rule)| branch(rule, [derive(leaf)])).collect(),
    }
}

fn polynomial(appendix: &str, extension: Extension, proof: Locality) -> Draft {
    let claim = Claim::Polynomial {
        appendix: appendix.into(),
        extension,
        proof,
    };
    Draft::new(format!("{INPUT}{STACKS}"), claim)
}

/// The claim that the flood is conservative, by the same `steps` for both of its rules. The definitions start at rule 5.
fn flood(definitions: Vec<Definition>, groups: Vec<Vec<Lemma>>, steps: &str) -> Draft {
    let extension = Extension {
        definitions,
        groups,
        added: vec![addition(5, steps), addition(6, steps)],
    };
    polynomial(FLOOD, extension, flooded_locality())
}

/// The flood follows from `false`, which the first lemma of `group` is to give from the true helper `h`.
fn flood_from_false(group: Vec<Lemma>) -> Draft {
    flood(vec![definition(0, "h")], vec![group], "rule 5; lemma 0")
}

/// An invariant that gets as far as `seen(B) :- run(B, C, α)`, and goes on with `leaf`.
fn invariant(leaf: Node) -> Draft {
    let ways = vec![
        way(3, "A", "", "run(B, C, A)", vec![]),
        way(3, "A", "run(B, C, A)", "seen(A)", vec![]),
    ];
    let tree = [
        decide(0, 0),
        decide(1, 1),
        decide(1, 2),
        derive("rule 0: B, C, D"),
        leaf,
    ];
    let rules = vec![branch(0, tree)];
    Draft::new(STACKS, Claim::Local(Locality::Invariant { ways, rules }))
}

/// An archive in which `stacks.rules` includes the machine, beside a proof about no rules at all.
fn hidden_by_an_include(certificate_version: u32) -> Archive {
    let proof = Draft::by_templates("", vec![], vec![]).seal();
    let bytes = proof.in_version_at_least(certificate_version).encode();
    Archive::new(vec![
        text("moves.pl", STACKS),
        Entry::new("stacks.cert".into(), bytes),
        text("stacks.rules", ":- include('moves.pl').\n"),
    ])
}

fn only_result(archive: &Archive) -> Result<Verified, Diagnostic> {
    let mut results = check_archive(archive, Some(ClaimKind::Local));
    assert_eq!(results.len(), 1);
    results.remove(0).1
}

#[track_caller]
fn assert_rejected(certificate: &Certificate, reason: &str) {
    let error = check(certificate).expect_err("the forgery is accepted");
    assert!(error.message().contains(reason), "expected {reason:?} in\n{error}");
}

#[test]
fn the_flooded_rules_are_local_so_only_the_extension_stands_in_the_way() {
    Draft::new(format!("{INPUT}{STACKS}{FLOOD}"), Claim::Local(flooded_locality())).accepted();
    flood(vec![], vec![], "").rejected("the steps do not reach run(A, B, C)");
}

#[test]
fn rejects_a_flood_that_is_not_listed_as_added() {
    polynomial(FLOOD, Extension::default(), flooded_locality()).rejected("are not those of the appendix");
}

#[test]
fn rejects_a_proof_of_locality_that_uses_a_definition_which_the_final_set_lacks() {
    let extension = Extension {
        definitions: vec![definition(3, "walk(A, B, C)"), definition(1, "met(A)")],
        ..Extension::default()
    };
    polynomial("", extension, flooded_locality()).rejected("rule 7, which does not exist");
}

#[test]
fn rejects_a_proof_of_locality_that_is_about_the_appendix_alone() {
    let extension = Extension {
        definitions: vec![definition(0, "h")],
        groups: vec![],
        added: vec![addition(5, "rule 5")],
    };
    polynomial("h.\n", extension, Locality::Evident).rejected("locality is called evident");
}

#[test]
fn rejects_a_helper_that_is_an_original_predicate_under_a_second_number_or_with_another_kind() {
    for (kind, reason) in [
        (SymbolKind::Name, "its predicate is not new"),
        (SymbolKind::Text, "the steps do not reach run(A, B, C)"),
        (SymbolKind::Number, "the steps do not reach run(A, B, C)"),
    ] {
        symbol("run", 3);
        let helper = symbol("walk", 3) as usize;
        let mut forgery = flood(vec![definition(3, "walk(A, B, C)")], vec![], "rule 5: A, B, C").seal();
        forgery.symbols[helper].name = "run".into();
        forgery.symbols[helper].kind = kind;
        assert_rejected(&forgery, reason);
    }
}

#[test]
fn rejects_a_hypothesis_that_is_passed_through_a_lemma_with_an_empty_gamma() {
    flood_from_false(vec![
        lemma(0, "h", "", "false", induction(&[(5, "rule 5; lemma 1")])),
        lemma(0, "", "h", "false", plainly("lemma 0")),
    ])
    .rejected("uses lemma 1, which has not been proved before it");
}

#[test]
fn rejects_a_hypothesis_on_an_atom_that_another_lemma_of_the_group_gave() {
    flood_from_false(vec![
        lemma(0, "h", "", "false", induction(&[(5, "lemma 1; lemma 0")])),
        lemma(0, "", "", "h", plainly("rule 5")),
    ])
    .rejected("a lemma of the same group needs h, which Γ does not hold");
}

#[test]
fn rejects_a_false_lemma_that_forgets_a_definition_or_repeats_a_case_in_its_place() {
    for cases in [&[(5, "lemma 0")][..], &[(5, "lemma 0"), (5, "lemma 0")]] {
        let definitions = vec![definition(0, "h, h"), definition(0, "h")];
        let never = lemma(0, "h", "", "false", induction(cases));
        flood(definitions, vec![vec![never]], "rule 6; lemma 0").rejected("a case has no proof");
    }
}

#[test]
fn rejects_a_lemma_that_is_used_at_a_rigid_variable_as_if_it_were_unified() {
    // `h(nil)` is never derivable. `h(A)` is, for some values of `A`.
    let never = lemma(0, "h(nil)", "", "false", induction(&[]));
    flood(
        vec![definition(1, "h(on(A, A))")],
        vec![vec![never]],
        "rule 5: A; lemma 0",
    )
    .rejected("a step needs h(nil), which has not been proved");
}

#[test]
fn rejects_an_invariant_that_uses_an_atom_of_a_way_as_a_premise() {
    invariant(derive("way 0: A, B, C; rule 0: B, C, A")).rejected("is not known");
}

#[test]
fn rejects_an_invariant_that_uses_an_atom_of_a_way_as_the_sigma_of_another() {
    invariant(derive("way 0: A, B, C; way 1: A, B, C")).rejected("is not known");
}

#[test]
fn rejects_an_invariant_that_retreats_to_an_empty_stack() {
    let retreat = Node::Retreat {
        values: terms("B, C, nil"),
        steps: vec![],
    };
    invariant(retreat).rejected("a step needs run(B, C, nil), which has not been proved");
}

#[test]
fn rejects_a_no_from_a_set_that_is_closed_only_over_the_problems_terms() {
    let closed = || {
        vec![
            rows("start", 1, "a"),
            rows("push", 3, "a, g, b"),
            rows("run", 3, "a, nil, nil"),
            rows("seen", 1, "a"),
        ]
    };
    let derivation = [(1, "a"), (2, "b, g, nil, nil, a"), (0, "b, on(g, nil), nil")];
    let counterexample = Counterexample {
        facts: terms("start(a), push(a, g, b)"),
        goal: term("seen(b)"),
        derivation: derivation.map(|(rule, values)| instance(rule, values)).into(),
        closed: closed(),
    };
    Draft::new(STACKS, Claim::Nonlocal(counterexample)).accepted();

    let answers = Answers {
        problem: "start(a). push(a, g, b). ?- seen(b).".into(),
        answers: vec![answer(&[], true)],
        derivation: vec![],
        refutation: Some((Locality::Evident, closed())),
    };
    Draft::new(STACKS, Claim::Answers(answers)).rejected("locality is called evident");
}

#[test]
fn an_archive_of_version_1_passes_without_what_its_rules_include_but_only_with_a_warning() {
    let verified = only_result(&hidden_by_an_include(1)).unwrap();
    let warns = |warning: &Diagnostic| warning.message().contains("mean something else today");
    assert!(verified.warnings.iter().any(warns));
}

#[test]
fn rejects_that_reading_once_the_archive_or_the_certificate_is_in_version_2() {
    for archive in [hidden_by_an_include(1).in_version(2), hidden_by_an_include(2)] {
        let error = only_result(&archive).unwrap_err();
        assert!(error.message().contains("the certificate is stale"), "{error}");
    }
}
