//! What the tests and benchmarks share.

mod browser;
mod commands;
mod corpus;
mod golden;
mod ground;
mod hand_over;
mod random;
mod steps;
mod verified;
mod workloads;

pub use browser::Browser;
pub use commands::{Outcome, Workspace, binary, cargo, repository, shared};
pub use corpus::{CorpusRow, corpus, corpus_rules, equality_rules, large_rule_sets};
pub use golden::{assert_unchanged, golden_v2};
pub use ground::{Reference, Tree, Trees};
pub use hand_over::hand_over;
pub use random::{random_atom, random_rules, rounds};
pub use steps::{MAX_STEPS, prove_options, query_options};
pub use verified::{Agreement, assert_both_accept, verified_checker};
pub use workloads::{Family, Generator, galen};

#[cfg(doctest)]
#[doc = include_str!("../../docs/api.md")]
struct ApiExamples;
