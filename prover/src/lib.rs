//! Proves that Horn rules are local, repairs them, and runs them as a certified decision procedure.

mod budget;
mod cases;
pub mod construct;
mod contents;
mod report;
mod search;
mod superficial;
mod tables;

pub use budget::{Exhausted, Limits};
pub use hornlocal_certs::Certificate;
pub use hornlocal_spec::{Diagnostic, Problem, Rules, Source};
pub use report::{Counterexample, Inference};
pub use search::{LocalProof, Method, ProveOptions, Undecided, Verdict, prove};
