//! Real certificates of answers, tampered with.

use hornlocal::{Certificate, query};
use hornlocal_certs::{Answers, Claim, Extent, Relation, Term};
use hornlocal_checker::check_against;
use hornlocal_tests::query_options;

use crate::kept::check;
use crate::{corpus, parse};

const PROBLEM: &str = "a <= b. b <= c. ?- f(a) <= f(c). ?- f(c) <= f(a). ?- a <= X.";

fn certificate_of(rules: &str, problem: &str) -> Certificate {
    let ((rules, problem), mut options) = (parse(rules, problem), query_options());
    options.certify = true;
    query(&rules, &problem, &options).unwrap().certificate.unwrap()
}

fn answers(certificate: &mut Certificate) -> &mut Answers {
    let Claim::Answers(answers) = &mut certificate.claim else {
        panic!("query certifies answers")
    };
    answers
}

fn closed_set(answers: &mut Answers) -> &mut Vec<Relation> {
    &mut answers.refutation.as_mut().unwrap().1
}

fn rows(answers: &mut Answers) -> &mut Vec<u32> {
    let Extent::Rows(rows) = &mut closed_set(answers)[0].extent else {
        panic!("the order is listed")
    };
    rows
}

/// The text of a ground term of the certificate's table.
fn show(certificate: &Certificate, term: u32) -> String {
    let Term::Apply(symbol, arguments) = &certificate.terms[term as usize] else {
        panic!("the term is ground")
    };
    let name = &certificate.symbols[*symbol as usize].name;
    let arguments = Vec::from_iter(arguments.iter().map(|&argument| show(certificate, argument)));
    if arguments.is_empty() {
        name.clone()
    } else {
        format!("{name}({})", arguments.join(", "))
    }
}

/// The checker rejects `forgery`, behind a valid digest, for this `flaw`.
#[track_caller]
fn assert_flaw(forgery: &Certificate, flaw: &str) {
    let error = check(&Certificate::decode(&forgery.encode()).unwrap()).unwrap_err();
    assert_eq!(error.message(), format!("certificate rejected: {flaw}"));
}

/// The checker accepts the real certificate, and finds this `flaw` in it after `forge`.
#[track_caller]
fn assert_rejected(flaw: &str, forge: impl FnOnce(&mut Answers)) {
    let mut certificate = certificate_of(&corpus("monotone"), PROBLEM);
    check(&certificate).unwrap();
    forge(answers(&mut certificate));
    assert_flaw(&certificate, flaw);
}

#[test]
fn rejects_an_empty_derivation() {
    assert_rejected("the steps do not reach f(a) <= f(c)", |answers| {
        answers.derivation.clear()
    });
}

#[test]
fn rejects_a_derivation_that_ends_elsewhere() {
    assert_rejected("the steps do not reach f(c) <= f(a)", |answers| {
        answers.answers[1].instances.push(Vec::new());
        answers.answers[1].complete = false;
    });
}

#[test]
fn rejects_a_premise_that_is_proved_later() {
    let flaw = "a step needs a <= c, which has not been proved before it";
    assert_rejected(flaw, |answers| answers.derivation.swap(0, 1));
}

#[test]
fn rejects_a_closed_set_with_any_one_fact_left_out_whether_given_or_derived() {
    let mut honest = certificate_of(&corpus("monotone"), PROBLEM);
    let terms = rows(answers(&mut honest)).clone();
    assert_eq!(terms.len(), 2 * 9);
    for (place, row) in terms.chunks(2).enumerate() {
        let fact = format!("{} <= {}", show(&honest, row[0]), show(&honest, row[1]));
        let flaw = match fact.as_str() {
            "a <= b" | "b <= c" => format!("the closed set lacks the given fact {fact}"),
            _ => format!("the set is not closed: it lacks {fact}"),
        };
        assert_rejected(&flaw, |answers| drop(rows(answers).drain(2 * place..2 * place + 2)));
    }
}

#[test]
fn rejects_an_empty_closed_set() {
    let flaw = "the closed set lacks the given fact a <= b";
    assert_rejected(flaw, |answers| closed_set(answers).clear());
}

#[test]
fn rejects_a_closed_set_that_holds_everything() {
    let flaw = "the closed set holds f(c) <= f(a), which it was to rule out";
    assert_rejected(flaw, |answers| closed_set(answers)[0].extent = Extent::Everything);
}

#[test]
fn rejects_a_set_that_was_closed_over_too_few_terms() {
    let mut certificate = certificate_of(&corpus("monotone"), "a <= b. ?- b <= a.");
    answers(&mut certificate).problem = "a <= b. ?- f(a) <= f(b).".into();
    assert_flaw(&certificate, "the set is not closed: it lacks f(a) <= f(a)");
}

#[test]
fn rejects_a_yes_turned_into_a_no() {
    assert_rejected(
        "the closed set holds f(a) <= f(c), which it was to rule out",
        |answers| {
            answers.answers[0].instances.clear();
            answers.answers[0].complete = true;
        },
    );
}

#[test]
fn rejects_a_complete_list_with_an_answer_left_out() {
    let flaw = "the closed set holds a <= c, which it was to rule out";
    assert_rejected(flaw, |answers| drop(answers.answers[2].instances.pop()));
}

#[test]
fn rejects_a_no_without_a_proof_of_locality() {
    let flaw = "an answer is called complete, without a locality proof and a closed set";
    assert_rejected(flaw, |answers| answers.refutation = None);
}

#[test]
fn rejects_a_no_that_borrows_the_locality_proof_of_other_rules() {
    let mut certificate = certificate_of("q :- p(X).", "?- q.");
    // The proof says that `p` never holds of a new term, and has no case for a rule that makes it so.
    certificate.rules += " p(X).";
    assert_flaw(&certificate, "a case has no proof");
}

#[test]
fn rejects_answers_for_other_rules_or_another_problem() {
    let (rules, certificate) = (corpus("monotone"), certificate_of(&corpus("monotone"), PROBLEM));
    let against = |rules: &str, problem: &str| {
        let (rules, problem) = parse(rules, problem);
        check_against(&certificate, &rules, Some(&problem))
    };
    against(&rules, PROBLEM).unwrap();
    assert_eq!(
        against(&format!("{rules}X <= Y :- Y <= X."), PROBLEM)
            .unwrap_err()
            .message(),
        "the certificate is stale: the rules have changed since the proof"
    );
    for (problem, difference) in [
        (format!("c <= a. {PROBLEM}"), "only the file has the fact c <= a"),
        (format!("{PROBLEM} ?- b <= a."), "only the file has the question b <= a"),
    ] {
        let error = against(&rules, &problem).unwrap_err();
        assert_eq!(error.message(), "the certificate is stale: it answers another problem");
        assert!(error.render(false).contains(difference), "{error}");
    }
}

#[test]
fn rejects_answers_for_a_problem_whose_terms_are_only_numbered_alike() {
    let (rules, proved) = ("q(X) :- p(X).", "p(f(a, b, a)). p(b). ?- q(b).");
    let certificate = certificate_of(rules, proved);
    for (written, difference) in [
        (proved.replace('a', "c"), "the fact p(f(c, b, c))"),
        (proved.replace("b, a", "b, b"), "the fact p(f(a, b, b))"),
        (proved.replace("q(b)", "q(a)"), "the question q(a)"),
        (proved.replace(" p(b)", " ?- p(b)"), "the question p(b)"),
    ] {
        let (rules, problem) = parse(rules, &written);
        let error = check_against(&certificate, &rules, Some(&problem)).unwrap_err();
        assert!(
            error.render(false).contains(&format!("only the file has {difference}")),
            "{error}"
        );
    }
}

#[test]
fn accepts_answers_for_a_problem_that_only_lacks_the_last_terms_of_the_proved_one() {
    let (rules, written) = ("q(X) :- p(X).", "p(a). ?- q(a).");
    let certificate = certificate_of(rules, &format!("{written} :- dynamic(r/1)."));
    let (rules, problem) = parse(rules, written);
    let verified = check_against(&certificate, &rules, Some(&problem)).unwrap();
    assert_eq!(verified.answers[0].answer, hornlocal::Answer::Yes);
}

#[test]
fn rejects_a_default_proof_relabelled_strict() {
    let mut certificate = certificate_of(&corpus("reachability"), "?- path(c, a).");
    certificate.strict = true;
    assert_flaw(&certificate, "it is malformed: answers cannot be strict");
}
