//! The engine against the naive evaluator, and its derivations against the checker.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;

use fastrand::Rng;
use hornlocal::{Answer, EngineOptions, Limits, QueryOptions, TermId, closure, query};
use hornlocal_tests::Family;

use crate::{corpus, naive, parse, random, seeds};

/// Fast paths on and off, with one thread and with several. The last two have plans that do not look at the data.
fn modes() -> impl Iterator<Item = EngineOptions> {
    [
        (true, true, 1),
        (false, true, 1),
        (true, true, 3),
        (true, false, 3),
        (false, false, 1),
    ]
    .into_iter()
    .map(|(fast_paths, data_plans, threads)| {
        let mut options = EngineOptions::default();
        (options.fast_paths, options.threads) = (fast_paths, NonZeroUsize::new(threads));
        options.data_plans = data_plans;
        options
    })
}

/// Returns how many facts were derived.
#[track_caller]
fn assert_agreement(rules_text: &str, problem_text: &str) -> usize {
    let (rules, problem) = parse(rules_text, problem_text);
    let expected = naive::closure(&rules, &problem);
    for mode in modes() {
        let closure = closure(&rules, &problem, &mode).unwrap();
        let context = || format!("{mode:?}\n{rules_text}\n\n{problem_text}");
        assert!(BTreeSet::from_iter(closure.facts()) == expected, "{}", context());
        assert_eq!(
            closure.counts().values().sum::<u64>(),
            expected.len() as u64,
            "{}",
            context()
        );
        assert_eq!(closure.terms(), naive::terms(&rules, &problem).len(), "{}", context());
    }
    expected.len() - BTreeSet::from_iter(problem.facts()).len()
}

#[test]
fn agrees_with_the_naive_evaluator_on_random_rules() {
    let mut fruitful = 0;
    for seed in seeds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(..11);
        fruitful += u64::from(assert_agreement(&random::rules(rng), &random::problem(rng, size)) > 10);
    }
    assert!(fruitful > seeds(1000).end / 5, "only {fruitful} cases derive much");
}

/// These are large enough for rows of several words, and for rounds that are shared among threads.
#[test]
fn agrees_with_the_naive_evaluator_on_each_family() {
    for family in Family::ALL {
        let size = match family {
            Family::Lattice | Family::Equality => 70,
            Family::Grammar | Family::Paths => 130,
            Family::Intruder => 200,
        };
        let derived = seeds(1).map(|seed| assert_agreement(&family.rules(), &family.problem(size, seed)));
        assert!(derived.sum::<usize>() > seeds(1).count() * size / 10, "{family:?}");
    }
}

#[test]
fn every_mode_gives_the_same_facts_on_larger_random_problems() {
    let mut large = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let (rules_text, problem_text) = (random::rules(rng), random::problem(rng, 90));
        // Where the bound allows it, a rule may have 90⁴ instances.
        let (rules, problem) = parse(&rules_text, &problem_text);
        if hornlocal::exponent(&rules) <= 3 {
            let facts = Vec::from_iter(modes().map(|mode| closure(&rules, &problem, &mode).unwrap()));
            assert!(
                facts.iter().all(|each| each.facts().eq(facts[0].facts())),
                "seed {seed}\n{rules_text}"
            );
            large += usize::from(facts[0].counts().values().sum::<u64>() > 5_000);
        }
    }
    assert!(large >= 3, "only {large} cases are large");
}

/// `query` has the checker verify each certificate, so every instance that it lists has a valid derivation.
#[test]
fn lists_and_certifies_the_instances_that_the_naive_evaluator_finds() {
    let mut refusals = 0;
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(..10);
        let (rules_text, problem_text) = (random::rules(rng), random::problem(rng, size));
        let (rules, problem) = parse(&rules_text, &problem_text);
        let facts = naive::closure(&rules, &problem);
        for mode in modes().take(2) {
            let mut options = QueryOptions::default();
            (options.engine, options.certify) = (mode, true);
            options.engine.limits = Limits::default().steps(500_000);
            let result = query(&rules, &problem, &options);
            let result = result.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{rules_text}\n\n{problem_text}"));
            for (question, reply) in problem.questions().iter().zip(&result.replies) {
                let blank = vec![None; question.variables.len()];
                let expected = naive::extend(problem.terms(), &facts, question.term, &[blank]).len();
                // Other instances may have been found, over other terms.
                let context = format!("seed {seed}: {}", reply.question);
                assert!(reply.instances.len() >= expected, "{context}");
                assert_eq!(reply.answer == Answer::Yes, !reply.instances.is_empty(), "{context}");
                assert_eq!(reply.derivation.is_empty(), reply.instances.is_empty(), "{context}");
                let (values, mut known) = (&reply.values, problem.terms().clone());
                let (terms, copies) = (naive::terms(&rules, &problem), known.import(&values.terms));
                let is_inside = |row: &&Vec<TermId>| row.iter().all(|value| terms.contains(&copies[value.index()]));
                if reply.complete && !reply.exhaustive {
                    assert_eq!(values.instances.iter().filter(is_inside).count(), expected, "{context}");
                }
                refusals += usize::from(reply.answer == Answer::No);
            }
        }
    }
    assert!(refusals > 50, "only {refusals} answers are no");
}

#[test]
fn renaming_and_reordering_change_neither_the_counts_nor_the_exponent() {
    for family in Family::ALL {
        let (rules, problem) = parse(&family.rules(), &family.problem(200, 1));
        let counts = |rules, problem| closure(rules, problem, &EngineOptions::default()).unwrap().counts();
        let expected = (
            BTreeSet::from_iter(counts(&rules, &problem).into_values()),
            hornlocal::exponent(&rules),
        );
        let rename = |text: &str| text.replace(" <= ", " @< ").replace(" = ", " == ").replace("s(", "z(");
        for seed in seeds(4) {
            let rng = &mut Rng::with_seed(seed);
            let mut clauses = Vec::from_iter(rules.rules().iter().cloned());
            clauses.iter_mut().for_each(|clause| rng.shuffle(&mut clause.premises));
            rng.shuffle(&mut clauses);
            let text = Vec::from_iter(clauses.iter().map(|clause| rules.show(clause))).join("\n");
            let (rules, problem) = parse(&rename(&text), &rename(problem.source().text()));
            let counts = closure(&rules, &problem, &EngineOptions::default()).unwrap().counts();
            assert_eq!(
                (BTreeSet::from_iter(counts.into_values()), hornlocal::exponent(&rules)),
                expected,
                "{text}"
            );
        }
    }
}

#[test]
fn the_papers_rule_sets_are_at_most_cubic_and_the_intruder_is_linear() {
    let exponent = |rules: &str| hornlocal::exponent(&parse(rules, "").0);
    let cubic =
        "lattice monotone equality grammar grammar-ambiguous grammar-expressions subtyping description-logic-el";
    cubic
        .split(' ')
        .for_each(|name| assert_eq!(exponent(&corpus(name)), 3, "{name}"));
    ["intruder", "primal-logic"]
        .iter()
        .for_each(|name| assert_eq!(exponent(&corpus(name)), 1, "{name}"));
}

#[test]
fn the_exponent_is_never_below_the_growth_of_the_facts_that_are_read_or_derived() {
    for (rules, expected) in [
        ("p(X, Y, Z, W).", 4),
        ("p(f(X, Y), g(Z, W)).", 2),
        ("p(f(X, Y, Z)) :- q(X, Y, Z).", 3),
        ("p(X, Y) :- q(X), r(Y).", 2),
        ("p(f(X, Y), g(Y, Z)) :- q(Y).", 2),
        ("p(X) :- q(X), r(Y), s(Z).", 1),
        ("p(X, Y, Z) :- e(X, Y), e(Y, Z), e(Z, X).", 3),
        ("p(X) :- e(X, A), e(A, B), e(B, C), e(C, D).", 2),
    ] {
        assert_eq!(hornlocal::exponent(&parse(rules, "").0), expected, "{rules}");
    }
}
