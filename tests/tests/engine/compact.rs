//! A `CompactProblem` gives what the `Problem` of the same text does.

use std::num::NonZeroUsize;

use fastrand::Rng;
use hornlocal::{CompactProblem, Diagnostic, EngineOptions, Limits, Problem, QueryOptions, Replies, Rules, RunError};
use hornlocal::{Source, closure, query, slips};
use hornlocal_checker::check_against;
use hornlocal_tests::{Family, Generator};

use crate::{parse, random, seeds};

fn compact(problem: &Problem, rules: &Rules) -> CompactProblem {
    CompactProblem::parse(problem.source().clone(), rules, NonZeroUsize::new(2)).unwrap()
}

fn reports(warnings: Vec<Diagnostic>) -> Vec<String> {
    warnings.iter().map(Diagnostic::to_string).collect()
}

/// The same facts in the same order, and the same warnings. Returns how many facts there are.
#[track_caller]
fn assert_same_closure(rules_text: &str, problem_text: &str) -> usize {
    let (rules, problem) = parse(rules_text, problem_text);
    let (compact, options) = (compact(&problem, &rules), EngineOptions::default());
    let closures = [closure(&rules, &problem, &options), compact.closure(&rules, &options)].map(Result::unwrap);
    let [expected, found] = closures.map(|closure| (closure.terms(), Vec::from_iter(closure.written(true).1)));
    assert!(found == expected, "{rules_text}\n\n{problem_text}");
    assert_eq!(reports(compact.slips(&rules)), reports(slips(&rules, &problem)));
    expected.1.len()
}

#[test]
fn random_problems_have_the_same_closure() {
    let mut facts = 0;
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        facts += assert_same_closure(&random::rules(rng), &random::problem(rng, 12));
    }
    assert!(facts > 3_000, "{facts}");
}

#[test]
fn problems_of_several_chunks_have_the_same_closure() {
    let (flat, nested) = (Generator::named("star"), Family::Intruder);
    for (rules, text) in [
        (flat.rules(), flat.problem(20_000, 1)),
        (nested.rules(), nested.problem(40_000, 1)),
    ] {
        assert!(text.len() > 150_000, "{} bytes", text.len());
        assert_same_closure(&rules, &text);
    }
}

#[test]
fn every_method_sees_the_facts_that_are_only_rows() {
    // The first fact of a predicate goes to the trusted reader. Each answer rests on a later one, and on new terms.
    let (rules, problem) = parse(
        "nat(s(N)) :- nat(N).  big(X) :- nat(s(s(s(X)))).  odd(s(s(N))) :- odd(N).  both(X) :- nat(X), odd(X).",
        "nat(a). nat(b). nat(c). odd(d). odd(s(c)). ?- big(b). ?- big(d). ?- both(X). ?- both(c). ?- nat(f(X)).",
    );
    let answers = |result: Result<Replies, RunError>| {
        let replies = result.unwrap().replies.into_iter();
        Vec::from_iter(replies.map(|reply| (reply.answer.truth(), reply.instances, reply.derivation)))
    };
    let mut options = QueryOptions::default();
    options.engine.limits = Limits::default().steps(5_000_000);
    for certify in [false, true] {
        options.certify = certify;
        let found = answers(compact(&problem, &rules).query_with(&rules, &options, |_| {}));
        assert_eq!(found, answers(query(&rules, &problem, &options)));
        let truths = Vec::from_iter(found.iter().map(|(truth, ..)| *truth));
        assert_eq!(truths, [true, false, true, false, false].map(Some));
    }
}

#[test]
fn a_problem_that_was_read_with_other_rules_is_refused() {
    let ((rules, problem), (others, _)) = (parse("p(X) :- q(X).", "q(a). q(b)."), parse("r(f(X), X).", ""));
    let compact = compact(&problem, &rules);
    let closure = compact.closure(&others, &EngineOptions::default());
    assert!(matches!(closure, Err(RunError::OtherRules)));
    let replies = compact.query_with(&others, &QueryOptions::default(), |_| {});
    assert!(matches!(replies, Err(RunError::OtherRules)));
}

#[test]
fn the_checker_refuses_a_problem_of_which_a_fact_was_skipped() {
    let (rules, problem) = parse("p(X) :- q(X).", "q(a). ?- p(b).");
    let mut options = QueryOptions::default();
    options.certify = true;
    let certificate = query(&rules, &problem, &options).unwrap().certificate.unwrap();
    assert!(check_against(&certificate, &rules, Some(&problem)).is_ok());

    // With the skipped fact, the certified no is false.
    let source = Source::new("more.problem", "q(b). q(a). ?- p(b).");
    let partial = Problem::parse_with(source, &rules, |reader| reader.skip_to("q(b).".len())).unwrap();
    let error = check_against(&certificate, &rules, Some(&partial)).unwrap_err();
    assert_eq!(error.message(), "this problem may have been read only in part");
}
