//! The engine, `closure` and `query`.

mod agreement;
mod classes;
mod commands;
mod compact;
mod counts;
mod directed;
mod evidence;
mod extensions;
mod extremes;
mod forgeries;
#[path = "../../../checker/tests/checker/kept.rs"]
mod kept;
mod naive;
mod optimisations;
mod prolog;
mod questions;
mod random;
mod skewed;
mod slips;
mod workloads;

use hornlocal::{Problem, Rules, Source};

fn parse(rules: &str, problem: &str) -> (Rules, Problem) {
    let rules = Rules::parse(Source::new("test.rules", rules)).expect("the rules parse");
    let problem = Problem::parse(Source::new("test.problem", problem), &rules).expect("the problem parses");
    (rules, problem)
}

fn corpus(name: &str) -> String {
    std::fs::read_to_string(hornlocal_tests::repository().join(format!("tests/corpus/{name}.rules"))).unwrap()
}

/// `cases`, or fifty times as many in a long run.
fn seeds(cases: u64) -> std::ops::Range<u64> {
    0..hornlocal_tests::rounds(cases, 50 * cases)
}
