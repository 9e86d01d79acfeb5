//! The fast path agrees with the trusted reader.

mod writing;

use std::collections::BTreeMap;

use hornlocal_spec::{Diagnostic, Edition, Problem, Rules, Source, TermId, limits};

use self::writing::{DECLARATIONS, Writer};
use super::read::{Division, read};
use crate::model::Facts;

const SEEDS: u64 = 4_000;
const RULES: &str = "p(X) :- q(X, f(b)).  r(p(c)).";
/// A chunk of this size holds any of the random problems.
const WHOLE: usize = 1 << 16;

/// All that a reading gives. An argument is its place in `terms`, since ids depend on which atoms are stored.
#[derive(Debug, PartialEq)]
struct Outcome {
    /// The subterms of the arguments in the order of their ids, each as its symbol and its arguments.
    terms: Vec<(Option<String>, Vec<usize>)>,
    facts: BTreeMap<String, Vec<Vec<usize>>>,
    /// The warnings, the first use of each predicate, and the questions, all with their spans.
    rest: Vec<String>,
}

impl Outcome {
    fn of(problem: &Problem, facts: &Facts, rules: &Rules) -> Self {
        let store = problem.terms();
        let asked = problem.goals().iter().flat_map(|goal| &goal.atoms);
        let in_questions = asked.flat_map(|&atom| store.arguments(atom)).copied();
        let ids = store.subterms(facts.arguments().chain(in_questions));
        let places = |terms: &[TermId]| Vec::from_iter(terms.iter().map(|term| ids.binary_search(term).unwrap()));
        let name = |symbol| format!("{:?}", store.symbol(symbol));

        let mut by_predicate = BTreeMap::<_, Vec<_>>::new();
        for rows in &facts.tables {
            by_predicate
                .entry(name(rows.predicate))
                .or_default()
                .extend(rows.iter().map(places));
        }
        let mut rest = Vec::from_iter(problem.warnings().iter().map(describe));
        for &(predicate, span) in problem.predicates() {
            rest.push(format!(
                "{} {span:?} {}",
                name(predicate),
                problem.is_declared(predicate)
            ));
        }
        for (index, (question, goal)) in problem.questions().iter().zip(problem.goals()).enumerate() {
            let shown = problem.show_question(index, rules.operators());
            rest.push(format!("{shown} {:?} {:?}", question.span, goal.expected));
        }
        let top = |&id: &TermId| (store.functor(id).map(name), places(store.arguments(id)));
        Self {
            terms: ids.iter().map(top).collect(),
            facts: by_predicate,
            rest,
        }
    }
}

/// The whole report, in which each span is underlined.
fn describe(diagnostic: &Diagnostic) -> String {
    format!("{:?} {diagnostic}", diagnostic.position())
}

fn rules_of(text: &str) -> Rules {
    Rules::parse(Source::new("test.rules", format!("{DECLARATIONS}{text}"))).unwrap()
}

/// Reads `text` in both ways. Unless it is refused, returns how many facts the trusted reader was spared.
#[track_caller]
fn compare(text: &str, rules: &Rules, chunk_bytes: usize, threads: usize) -> Option<usize> {
    let (source, division) = (Source::new("test.problem", text), Division { chunk_bytes, threads });
    let (trusted, fast) = (Problem::parse(source.clone(), rules), read(&source, rules, division));
    let expected = trusted
        .as_ref()
        .map(|problem| Outcome::of(problem, &Facts::of(problem), rules));
    let found = fast.as_ref().map(|(outline, facts)| Outcome::of(outline, facts, rules));
    assert_eq!(
        found.map_err(describe),
        expected.map_err(describe),
        "{division:?} on\n{text}"
    );
    fast.ok().map(|(outline, facts)| facts.len() - outline.facts().len())
}

#[test]
fn random_problems_have_the_same_facts_order_warnings_and_errors() {
    let (open, closed) = (
        rules_of(RULES),
        rules_of(":- input([p/1, p/2, q/1, q/2, (<=)/2, (=)/2]). r(X) :- p(X)."),
    );
    let (mut refused, mut spared) = (0, 0);
    for seed in 0..SEEDS {
        let rules = if seed % 17 == 0 { &closed } else { &open };
        let chunk_bytes = [1, 40, 300, WHOLE][seed as usize % 4];
        let threads = if seed % 7 == 0 { 3 } else { 1 };
        match compare(&Writer::problem(seed), rules, chunk_bytes, threads) {
            Some(facts) => spared += facts as u64,
            None => refused += 1,
        }
    }
    assert!(
        refused > SEEDS / 5 && spared > SEEDS / 2,
        "{refused} refused, {spared} spared"
    );
}

#[test]
fn random_runs_of_flat_facts_are_read_alike() {
    let (rules, mut spared) = (rules_of(RULES), 0);
    for seed in 0..SEEDS {
        let chunk_bytes = [100, WHOLE][seed as usize % 2];
        spared += compare(&Writer::table(seed), &rules, chunk_bytes, 1).unwrap_or(0) as u64;
    }
    assert!(spared > 2 * SEEDS, "{spared} spared");
}

#[test]
fn a_zero_at_the_end_of_a_name_is_not_lost() {
    let rules = rules_of(RULES);
    assert_eq!(
        compare(r"q(b). q(a). q('a\0\'). q(''). q('\0\').", &rules, WHOLE, 1),
        Some(4)
    );
    assert_eq!(compare("q(b). q(a). q('a\0').", &rules, WHOLE, 1), None);
}

/// One flaw hides all that comes after it. So here each sentence is by itself, after facts of the usual predicates.
#[test]
fn random_sentences_are_read_alike_one_by_one() {
    let (rules, known) = (rules_of(RULES), "p(z). p(z, z). q(z). q(z, z). z <= z. z = z.\n");
    let mut spared = 0;
    for seed in 0..SEEDS / 4 {
        for sentence in Writer::problem(seed).split_inclusive(".\n") {
            spared += compare(&format!("{known}{sentence}{sentence}"), &rules, WHOLE, 1).unwrap_or(0) as u64;
        }
    }
    assert!(spared > SEEDS, "{spared} spared");
}

#[test]
fn usual_facts_are_kept_from_the_trusted_reader() {
    let rules = rules_of(RULES);
    let arguments = "a | 12 | -3 | 1.5 | 'New York' | \"text\" | é | f(g(a), b) | [a, b|c] | [] | a + b * (c - d) | \
        - a | {a, b} | a squared | a_name_that_is_longer_than_a_key /* and a comment */";
    for argument in arguments.split(" | ") {
        let text = format!("q({argument}). % one\n({argument}) <= b.\n").repeat(100);
        assert_eq!(compare(&text, &rules, 500, 2), Some(198), "{argument}");
    }
}

#[test]
fn many_constants_keep_their_order() {
    let text = String::from_iter((0..20_000).map(|n| format!("q(n{}, f({})).\n", n * 7 % 9_001, n % 5_003)));
    assert_eq!(compare(&text, &rules_of(RULES), 4_000, 3), Some(19_999));
}

#[test]
fn decimals_have_the_same_names() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut digits = || String::from_iter((0..rng.usize(1..10)).map(|_| if rng.bool() { '0' } else { rng.digit(10) }));
    let text = String::from_iter((0..20_000).map(|_| format!("q({}.{}).\n", digits(), digits())));
    assert_eq!(compare(&text, &rules_of(RULES), WHOLE, 1), Some(19_999));
}

#[test]
fn a_fact_that_is_an_argument_later_has_the_place_of_the_fact() {
    let rules = rules_of("");
    assert_eq!(compare("p(a). p(b). q(c). q(p(b)).", &rules, WHOLE, 1), Some(2));
    let run = "p(a). p(b). p(c). p(d). p(e). q(p(d)).";
    assert_eq!(compare(run, &rules, WHOLE, 1), Some(4));
    assert_eq!(compare("p(a). p(b). q(c). ?- q(p(b)).", &rules, WHOLE, 1), Some(1));
}

#[test]
fn operators_can_change_without_end() {
    let facts = "q(a + b + c). q(b + b * c). q(c + b + a).";
    let text = format!(":- op(200, xfy, +). {facts} :- op(500, yfx, +). {facts}\n");
    assert!(compare(&text.repeat(300), &rules_of(RULES), 200, 2) > Some(0));
}

#[test]
fn the_limits_are_the_same() {
    let rules = rules_of(RULES);
    for excess in [0, 1] {
        let (depth, commas) = (limits::NESTING - 1 + excess, limits::ARITY - 1 + excess);
        let deep = format!("q(a). q({}a{}).", "f(".repeat(depth), ")".repeat(depth));
        let wide = format!("q(a). q(f({}a)).", "a,".repeat(commas));
        for text in [deep, wide] {
            assert_eq!(compare(&text, &rules, WHOLE, 1), (excess == 0).then_some(1));
        }
    }
}

#[test]
fn the_first_edition_is_left_to_the_trusted_reader() {
    let rules = Rules::parse_in(Source::new("old.rules", RULES), Edition::First).unwrap();
    assert_eq!(compare("q(a). q(a : b + c). q('[]').", &rules, WHOLE, 1), Some(0));
}
