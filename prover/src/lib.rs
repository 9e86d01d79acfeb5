//! Proves that Horn rules are local, repairs them, and runs them as a certified decision procedure.

mod budget;
pub mod construct;
mod superficial;
mod tables;

pub use budget::{Exhausted, Limits};
pub use hornlocal_certs::Certificate;
pub use hornlocal_spec::{Diagnostic, Problem, Rules, Source};
