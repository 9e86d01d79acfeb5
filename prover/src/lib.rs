//! Proves that Horn rules are local, repairs them, and runs them as a certified decision procedure.
//!
//! The manual's page on the architecture has a map of the modules.

mod backward;
mod budget;
mod certificate;
pub mod construct;
mod engine;
mod export;
mod finite;
mod import;
mod lemma;
mod locality;
mod model;
mod query;
mod reading;
mod repair;
mod report;
pub mod tables;

pub use budget::{Exhausted, Limits};
pub use certificate::{ExtendedProblem, LocalExtension, archive};
pub use engine::{Closure, EngineOptions, RunError, closure, exponent, extended_closure};
pub use export::{Export, Target};
pub use hornlocal_certs::Certificate;
pub use hornlocal_checker::{Answer, ClaimKind};
pub use hornlocal_spec::{Diagnostic, Printer, Problem, Rules, Source, Term, TermId, Terms, escaped};
pub use import::{Imported, Notation, find_tptp_include, import_prolog, import_tptp};
pub use locality::{
    Classification, Counterexample, CounterexampleValues, Inference, LocalProof, Method, ProveOptions, Undecided,
    Verdict, classify, classify_extended, locality_of, prove,
};
pub use model::Abbreviation;
pub use query::{
    DeadEnd, DerivationStep, FailedRule, Found, ProblemBuilder, QueryOptions, Reason, Replies, Reply, ReplyValues,
    WhyNot, query, query_with, slips, unknown_predicates,
};
pub use reading::CompactProblem;
pub use repair::{Abandoned, Growth, Helper, Objection, Repair, Repaired, Scheme, quick_repair, repair, repair_with};
pub use report::{ExplainOptions, Explanation, explain, explain_against, json, text};
