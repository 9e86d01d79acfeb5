//! Proves that Horn rules are local, repairs them, and runs them as a certified decision procedure.

mod budget;
mod cases;
mod classify;
pub mod construct;
mod contents;
mod engine;
mod explain;
mod export;
mod import;
mod notation;
mod query;
mod repair;
mod report;
mod search;
mod superficial;
mod tables;

pub use budget::{Exhausted, Limits};
pub use classify::{Classification, classify};
pub use engine::{Closure, EngineOptions, RunError, closure, exponent};
pub use explain::{ExplainOptions, Explanation, explain};
pub use export::{Export, Target};
pub use hornlocal_certs::Certificate;
pub use hornlocal_spec::{Diagnostic, Problem, Rules, Source};
pub use import::{Imported, Notation, import_prolog, import_tptp};
pub use notation::Abbreviation;
pub use query::{
    Answer, DerivationStep, ProblemBuilder, QueryOptions, Reason, Replies, Reply, query, unknown_predicates,
};
pub use repair::{Abandoned, Repair, Repaired, repair};
pub use report::{Counterexample, Inference};
pub use search::{LocalProof, Method, ProveOptions, Undecided, Verdict, prove};
