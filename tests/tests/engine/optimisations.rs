//! The engine with and without each of its optimisations, on random rules and skewed data.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;

use fastrand::Rng;
use hornlocal::{Answer, EngineOptions, Limits, Problem, QueryOptions, Reply, Rules, TermId, closure, query};

use crate::{naive, parse, random, seeds, skewed};

/// With so many facts, questions are first tried on demand.
const MANY_FACTS: usize = 2_100;

fn mode([fast_paths, data_plans, goal_directed]: [bool; 3], threads: usize) -> EngineOptions {
    let mut options = EngineOptions::default();
    (options.fast_paths, options.data_plans, options.goal_directed) = (fast_paths, data_plans, goal_directed);
    options.threads = NonZeroUsize::new(threads);
    options
}

/// Says whether the closure has more than twice as many facts as the problem.
fn assert_same_closure(seed: u64, text: &str, facts: &str) -> bool {
    let (rules, problem) = parse(text, facts);
    let run = |mode| closure(&rules, &problem, &mode).unwrap();
    let plain = run(mode([false; 3], 1));
    for (switches, threads) in [
        ([true, false, true], 1),
        ([false, true, true], 2),
        ([true; 3], 1),
        ([true; 3], 3),
    ] {
        let other = run(mode(switches, threads));
        assert_eq!(other.counts(), plain.counts(), "seed {seed}, {switches:?}\n{text}");
        assert!(other.facts().eq(plain.facts()), "seed {seed}, {switches:?}\n{text}");
    }
    plain.counts().values().sum::<u64>() > 2 * problem.facts().len() as u64
}

#[test]
fn the_closure_is_the_same_with_and_without_each_optimisation() {
    let mut large = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let constants = rng.usize(10..60);
        let (rules, facts) = (skewed::rules(rng), skewed::facts(rng, constants));
        large += u64::from(assert_same_closure(seed, &rules, &facts));
    }
    assert!(large > seeds(150).end / 4, "only {large} closures are large");
}

#[test]
fn the_closure_is_the_same_when_tables_are_large() {
    for seed in seeds(6) {
        let rng = &mut Rng::with_seed(seed);
        assert_same_closure(seed, &skewed::sparse_rules(rng), &skewed::sparse_facts(rng));
    }
}

#[test]
fn a_transitive_relation_that_grows_in_batches_has_the_same_closure_and_has_derivations() {
    let mut steps = 0;
    for seed in seeds(60) {
        let (rules, problem) = skewed::growing_order(&mut Rng::with_seed(seed));
        assert_same_closure(seed, &rules, &problem);
        steps += assert_same_answers(seed, &rules, &problem);
    }
    assert!(steps > 1_000, "the derivations have only {steps} steps");
}

#[test]
fn a_long_walk_has_the_same_closure_and_answers_when_facts_are_followed_one_at_a_time() {
    for seed in seeds(400) {
        let (text, facts) = skewed::walk(&mut Rng::with_seed(seed));
        let (rules, problem) = parse(&text, &(facts + "?- at(d50)."));
        let run = |mode| closure(&rules, &problem, &mode).unwrap();
        let (plain, other) = (run(mode([false; 3], 1)), run(mode([true; 3], 1)));
        assert_eq!(other.counts(), plain.counts(), "seed {seed}\n{text}");
        assert!(other.facts().eq(plain.facts()), "seed {seed}\n{text}");

        let mut options = QueryOptions::default();
        options.derivations = false;
        let answer = query(&rules, &problem, &options).unwrap().replies[0].answer;
        let holds = plain.written(false).1.any(|fact| fact == "at(d50)");
        assert_eq!(answer.truth(), Some(holds), "seed {seed}\n{text}");
    }
}

/// Each step is a given fact, or an instance of its rule whose premises are earlier steps.
#[track_caller]
fn assert_derivation(rules: &Rules, problem: &Problem, reply: &Reply, context: &str) {
    let mut store = problem.terms().clone();
    let copies = store.import(&reply.values.terms);
    let atoms = Vec::from_iter(reply.values.derivation.iter().map(|atom| copies[atom.index()]));
    let alone = |atom: TermId| BTreeSet::from([(store.functor(atom).unwrap(), store.arguments(atom).to_vec())]);
    for (place, step) in reply.derivation.iter().enumerate() {
        let Some(rule) = step.rule.map(|rule| &rules.rules()[rule]) else {
            assert!(
                step.added_rule.is_some() || problem.facts().contains(&atoms[place]),
                "{context}: {}",
                step.fact
            );
            continue;
        };
        assert!(
            step.premises.iter().all(|&premise| premise < place),
            "{context}: {}",
            step.fact
        );
        assert_eq!(step.premises.len(), rule.premises.len(), "{context}: {}", step.fact);
        let pairs = rule.atoms().zip([&place].into_iter().chain(&step.premises));
        let fits = pairs.fold(vec![vec![None; rule.variables()]], |values, (pattern, &step)| {
            naive::extend(&store, &alone(atoms[step]), pattern, &values)
        });
        assert!(!fits.is_empty(), "{context}: {}", step.fact);
    }
}

/// Returns how many steps the derivations have.
fn assert_same_answers(seed: u64, text: &str, problem: &str) -> usize {
    let (rules, problem) = parse(text, &("padding.\n".repeat(MANY_FACTS) + problem));
    let ask = |engine: EngineOptions| {
        let mut options = QueryOptions::default();
        options.engine = engine;
        options.engine.limits = Limits::default().steps(100_000).memory(1 << 30);
        query(&rules, &problem, &options).unwrap().replies
    };
    let (plain, mut steps) = (ask(mode([false; 3], 1)), 0);
    for switches in [
        [false, false, true],
        [true, false, true],
        [true, true, false],
        [true; 3],
    ] {
        for (reply, expected) in ask(mode(switches, 1)).iter().zip(&plain) {
            let context = format!("seed {seed}, {switches:?}, {}\n{text}", reply.question);
            if reply.answer != Answer::Unknown && expected.answer != Answer::Unknown {
                assert_eq!(reply.answer, expected.answer, "{context}");
            }
            if reply.complete && expected.complete && reply.exhaustive == expected.exhaustive {
                assert_eq!(reply.instances, expected.instances, "{context}");
            }
            assert_derivation(&rules, &problem, reply, &context);
            steps += reply.derivation.len();
        }
    }
    steps
}

#[test]
fn answers_are_the_same_on_demand_and_have_derivations_by_the_rules() {
    let mut steps = 0;
    for seed in seeds(250) {
        let rng = &mut Rng::with_seed(seed);
        let constants = rng.usize(5..30);
        let (rules, facts) = (skewed::rules(rng), skewed::facts(rng, constants));
        steps += assert_same_answers(seed, &rules, &(facts + &skewed::questions(rng, constants)));
    }
    assert!(steps > 1_000, "the derivations have only {steps} steps");
}

#[test]
fn answers_about_nested_terms_are_the_same_on_demand() {
    let mut steps = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let (rules, problem) = (random::rules(rng), random::problem(rng, 9));
        // The last line asks for whole predicates, which leaves nothing to narrow.
        let (problem, _) = problem.rsplit_once('\n').unwrap();
        steps += assert_same_answers(seed, &rules, problem);
    }
    assert!(steps > 200, "the derivations have only {steps} steps");
}

/// The memory limit ends a derivation that goes in a circle.
#[test]
fn the_reverse_of_a_stated_equation_is_not_explained_by_itself() {
    const EQUIVALENCE: &str = "X = X. X = Y :- Y = X. X = Z :- X = Y, Y = Z.";
    for (rule, facts) in [
        ("X = Z :- a = Z.", "b = a."),
        ("X = b :- X = Y, Y = b.", "b = a."),
        ("X = Y :- X = Y, t(X, Y).", "b = a. t(a, b)."),
        ("X = Y :- X = Y, t(X, Y). b = a.", "t(a, b)."),
        (
            "f(X, Y) = f(U, V) :- X = U, Y = V. X = Y :- f(X, Y) = f(Y, X).",
            "b = a. t(f(a, b), f(b, a)).",
        ),
    ] {
        let (rules, problem) = parse(&format!("{EQUIVALENCE} {rule}"), &format!("{facts} ?- a = b."));
        for data_plans in [false, true] {
            let mut options = QueryOptions::default();
            options.engine = mode([true, data_plans, true], 1);
            options.engine.limits = Limits::default().memory(20 << 20);
            let reply = &query(&rules, &problem, &options).unwrap().replies[0];
            assert_eq!((reply.answer, reply.derivation.len()), (Answer::Yes, 2), "{rule}");
            assert_derivation(&rules, &problem, reply, rule);
        }
    }
}

#[test]
fn derivations_do_not_depend_on_the_threads() {
    let rules = "r(X, Y) :- e(X, Y). r(X, W) :- r(X, Y), e(Y, Z), r(Z, W).";
    let rng = &mut Rng::with_seed(1);
    let edges = String::from_iter((0..1_500).map(|_| format!("e(c{}, c{}).\n", rng.u32(..500), rng.u32(..500))));
    let questions = String::from_iter((0..20).map(|each| format!("?- r(c{each}, c{}).\n", each + 100)));
    let (rules, problem) = parse(rules, &(edges + &questions));
    let derivations = |threads| {
        let mut options = QueryOptions::default();
        options.engine = mode([true, true, false], threads);
        let replies = query(&rules, &problem, &options).unwrap().replies;
        Vec::from_iter(
            replies
                .into_iter()
                .flat_map(|reply| reply.derivation)
                .map(|step| step.fact),
        )
    };
    let alone = derivations(1);
    assert!(alone.len() > 100);
    assert_eq!(derivations(2), alone);
    assert_eq!(derivations(5), alone);
}

/// The memory limit is far below what the whole closure, or the product in the middle of the rule, would take.
#[test]
fn a_small_result_takes_little_memory_in_any_order_of_the_premises() {
    const NODES: usize = 20_000;
    let mut facts = String::from("flagged(z). edge(y, z). edge(x, y).\n");
    facts.extend((0..NODES).map(|node| format!("edge(in{node}, hub). edge(hub, out{node}).\n")));
    let mut premises = ["edge(X, Y)", "edge(Y, Z)", "flagged(Z)"];
    for turn in 0..6 {
        premises.swap(turn % 2, 2);
        let (rules, problem) = parse(&format!("near(X, Z) :- {}.", premises.join(", ")), &facts);
        let mut options = EngineOptions::default();
        options.limits = Limits::default().memory(20 << 20);
        assert_eq!(
            closure(&rules, &problem, &options).unwrap().counts()["near/2"],
            1,
            "{premises:?}"
        );
    }
}

#[test]
fn a_question_about_one_end_of_a_long_chain_takes_little_memory() {
    const NODES: usize = 30_000;
    let mut facts = String::from_iter((0..NODES).map(|node| format!("e(c{node}, c{}).\n", node + 1)));
    facts += &format!("?- r(c0, X). ?- r(X, c{NODES}).");
    for step in ["r(X, Y), e(Y, Z)", "e(X, Y), r(Y, Z)", "r(X, Y), r(Y, Z)"] {
        let (rules, problem) = parse(&format!("r(X, Y) :- e(X, Y). r(X, Z) :- {step}."), &facts);
        let mut options = QueryOptions::default();
        options.engine.limits = Limits::default().memory(60 << 20);
        for reply in query(&rules, &problem, &options).unwrap().replies {
            assert_eq!((reply.instances.len(), reply.exhaustive), (NODES, true), "{step}");
        }
    }
}
